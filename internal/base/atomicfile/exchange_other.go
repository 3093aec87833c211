//go:build !linux

package atomicfile

func renameOverEmpty(from, to string) error { return rename(from, to) }
