//go:build !amd64 && !arm64

package disk

import "golang.org/x/sys/unix"

func statOf(fd int, stat *unix.Stat_t) error { return unix.Fstat(fd, stat) }

func statAt(dir int, name string, stat *unix.Stat_t) error {
	return unix.Fstatat(dir, name, stat, unix.AT_EMPTY_PATH)
}
