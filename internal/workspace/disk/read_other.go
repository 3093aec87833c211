//go:build !linux

package disk

import (
	"io/fs"
	"os"
)

func readFile(name string, _ []byte, limit int) (data []byte, v version, err error) {
	if v, err = versionOf(name); err != nil {
		return nil, v, err
	}
	info, err := os.Stat(name)
	if err != nil {
		return nil, v, err
	}
	if err := checkReadable(info.Mode().IsRegular(), info.Size(), limit); err != nil {
		return nil, v, err
	}
	data, err = os.ReadFile(name)
	return data, v, err
}

func readDir(name string, needsVersion bool) (entries []Entry, v version, err error) {
	if needsVersion {
		if v, err = versionOf(name); err != nil {
			return nil, v, err
		}
	}
	listed, err := os.ReadDir(name)
	entries = make([]Entry, len(listed))
	for i, e := range listed {
		entries[i] = Entry{Name: e.Name(), Kind: kindOf(e.Type()), Link: e.Type()&(fs.ModeSymlink|fs.ModeIrregular) != 0}
	}
	return entries, v, err
}
