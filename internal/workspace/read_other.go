//go:build !linux

package workspace

import (
	"errors"
	"io/fs"
	"os"
)

func readFile(name string, limit int) ([]byte, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	if err := checkReadable(info.Mode(), info.Size(), limit); err != nil {
		return nil, err
	}
	return os.ReadFile(name)
}

func readDir(name string) ([]Entry, error) {
	listed, err := os.ReadDir(name)
	entries := make([]Entry, len(listed))
	for i, e := range listed {
		entries[i] = Entry{Name: e.Name(), Kind: kindOf(e.Type()), Link: e.Type()&(fs.ModeSymlink|fs.ModeIrregular) != 0}
	}
	return entries, err
}

func readStart(string, []byte) (int, error) { return 0, errors.ErrUnsupported }
