package disk

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// Reading the tree is most of a run. These versions make half the system calls
// of package os, which also registers each file with the poller, and allocate
// once for all the names in a directory.

// uninterrupted repeats a call that a signal has cut short.
func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}

func open(name string, flags int) (int, error) {
	return uninterrupted(func() (int, error) { return unix.Open(name, flags|unix.O_RDONLY|unix.O_CLOEXEC, 0) })
}

func statOf(fd int) (stat unix.Stat_t, err error) {
	_, err = uninterrupted(func() (int, error) { return 0, unix.Fstat(fd, &stat) })
	return stat, err
}

func readFile(name string, buffer []byte, limit int) ([]byte, version, error) {
	fd, err := open(name, unix.O_NONBLOCK) // so that a named pipe cannot make it hang
	if err != nil {
		return nil, version{}, err
	}
	defer unix.Close(fd) //nolint:errcheck // only read from
	stat, err := statOf(fd)
	if err != nil {
		return nil, version{}, err
	}
	v := versionFrom(&stat)
	if err := checkReadable(stat.Mode&unix.S_IFMT == unix.S_IFREG, stat.Size, limit); err != nil {
		return nil, v, err
	}
	// A short read is not the end of a file on every file system. Asking for a byte more
	// than the size, and getting just the size, shows the end without another call.
	data := slices.Grow(buffer[:0], int(stat.Size)+1)
	for {
		n, err := uninterrupted(func() (int, error) { return unix.Read(fd, data[len(data):cap(data)]) })
		if err != nil {
			return nil, v, err
		}
		data = data[:len(data)+n]
		if n == 0 || int64(len(data)) == stat.Size {
			return data, v, nil
		}
		if err := checkReadable(true, int64(len(data)), limit); err != nil {
			return nil, v, err
		}
		data = slices.Grow(data, 1)
	}
}

var direntBuffers = sync.Pool{New: func() any { return new([32 << 10]byte) }}

func readDir(name string, needsVersion bool) (entries []Entry, v version, err error) {
	fd, err := open(name, unix.O_DIRECTORY)
	if err != nil {
		return nil, v, err
	}
	defer unix.Close(fd) //nolint:errcheck // only read from
	if needsVersion {
		stat, err := statOf(fd)
		if err != nil {
			return nil, v, err
		}
		v = versionFrom(&stat)
	}
	buffer, _ := direntBuffers.Get().(*[32 << 10]byte)
	defer direntBuffers.Put(buffer)
	for {
		n, err := uninterrupted(func() (int, error) { return unix.Getdents(fd, buffer[:]) })
		if err != nil {
			return nil, v, err
		}
		if n == 0 {
			slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
			return entries, v, nil
		}
		entries = appendEntries(entries, name, buffer[:n])
	}
}

// The layout of struct linux_dirent64, which is the same on every architecture.
const direntLength, direntType, direntName = 16, 18, 19

func appendEntries(entries []Entry, dir string, records []byte) []Entry {
	const shortestRecord = 24
	text := string(records)
	entries = slices.Grow(entries, max(len(records)/shortestRecord-2, 0))
	for at := 0; at < len(records); at += int(binary.NativeEndian.Uint16(records[at+direntLength:])) {
		start := at + direntName
		e := Entry{Name: text[start : start+bytes.IndexByte(records[start:], 0)]}
		if e.Name == "." || e.Name == ".." {
			continue
		}
		switch records[at+direntType] {
		case unix.DT_REG:
			e.Kind = File
		case unix.DT_DIR:
			e.Kind = Directory
		case unix.DT_LNK:
			e.Link = true
		case unix.DT_UNKNOWN: // some file systems do not say
			if info, err := os.Lstat(dir + "/" + e.Name); err == nil {
				e.Kind, e.Link = kindOf(info.Mode()), info.Mode()&fs.ModeSymlink != 0
			}
		}
		entries = append(entries, e)
	}
	return entries
}
