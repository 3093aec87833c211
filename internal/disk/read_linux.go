package disk

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// Reading the tree is most of a run. These versions make half the system calls
// of package os, which also registers each file with the poller, and allocate
// once for all the names in a directory.

func retry(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}

func open(name string, flags int) (int, error) {
	return retry(func() (int, error) { return unix.Open(name, unix.O_RDONLY|unix.O_CLOEXEC|flags, 0) })
}

func readFile(name string, buffer []byte, limit int, needsVersion bool) ([]byte, version, error) {
	fd, err := open(name, unix.O_NONBLOCK) // so that a named pipe cannot make it hang
	if err != nil {
		return nil, version{}, err
	}
	defer unix.Close(fd) //nolint:errcheck // only read from
	if buffer != nil && !needsVersion {
		n, err := retry(func() (int, error) { return unix.Pread(fd, buffer, 0) })
		if err == nil && n < min(len(buffer), limit) {
			return buffer[:n], version{}, nil
		}
	}
	var stat unix.Stat_t
	if err := unix.Fstat(fd, &stat); err != nil {
		return nil, version{}, err
	}
	if err := checkReadable(stat.Mode&unix.S_IFMT == unix.S_IFREG, stat.Size, limit); err != nil {
		return nil, versionFrom(&stat), err
	}
	data, err := readAll(fd, buffer, stat.Size, limit)
	return data, versionFrom(&stat), err
}

func readAll(fd int, buffer []byte, size int64, limit int) ([]byte, error) {
	// Asking for a byte more than there is shows the end without another call.
	data := buffer[:0]
	if int64(cap(data)) <= size {
		data = make([]byte, 0, size+1)
	}
	for {
		n, err := retry(func() (int, error) { return unix.Read(fd, data[len(data):cap(data)]) })
		if err != nil {
			return nil, err
		}
		data = data[:len(data)+n]
		if n == 0 || int64(len(data)) == size {
			return data, nil
		}
		if err := checkReadable(true, int64(len(data)), limit); err != nil {
			return nil, err
		}
		data = slices.Grow(data, 1)
	}
}

var direntBuffers = sync.Pool{New: func() any { return new([32 << 10]byte) }}

// The layout of struct linux_dirent64, which is the same on every architecture.
const direntNext, direntLength, direntType, direntName = 8, 16, 18, 19

func readDir(name string, needsVersion bool) ([]Entry, version, error) {
	fd, err := open(name, unix.O_DIRECTORY)
	if err != nil {
		return nil, version{}, err
	}
	defer unix.Close(fd) //nolint:errcheck // only read from
	var stat unix.Stat_t
	if needsVersion {
		if err := unix.Fstat(fd, &stat); err != nil {
			return nil, version{}, err
		}
	}
	entries, err := readEntries(fd, name)
	return entries, versionFrom(&stat), err
}

func readEntries(fd int, name string) ([]Entry, error) {
	buffer, _ := direntBuffers.Get().(*[32 << 10]byte)
	defer direntBuffers.Put(buffer)
	var entries []Entry
	for ended := false; !ended; {
		n, err := retry(func() (int, error) { return unix.Getdents(fd, buffer[:]) })
		if err != nil {
			return nil, err
		}
		entries, ended = appendEntries(entries, name, buffer[:n])
	}
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
	return entries, nil
}

// appendEntries also reports whether the directory is at its end. A short read
// does not show that, since a signal can cut one short. No records do, and so
// does the greatest possible offset, which ext4 gives and which saves a call.
func appendEntries(entries []Entry, dir string, records []byte) (_ []Entry, ended bool) {
	const shortestRecord = 24
	text := string(records)
	entries = slices.Grow(entries, len(records)/shortestRecord-min(2, len(records)/shortestRecord))
	for at := 0; at < len(records); at += int(binary.NativeEndian.Uint16(records[at+direntLength:])) {
		ended = binary.NativeEndian.Uint64(records[at+direntNext:]) == math.MaxInt64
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
	return entries, ended || len(records) == 0
}

// A base is a directory in which many names are looked at. It is opened when first
// needed, so that the system need not find it again for each.
type base struct {
	name   string
	isOpen bool
	fd     int
}

func (b *base) close() {
	if b.isOpen {
		_ = unix.Close(b.fd) // nothing was written
	}
}

func (b *base) versionOf(below string) (_ version, err error) {
	if !b.isOpen {
		if b.fd, err = open(b.name, unix.O_PATH); err != nil {
			return version{}, err
		}
		b.isOpen = true
	}
	var stat unix.Stat_t
	err = unix.Fstatat(b.fd, below, &stat, unix.AT_EMPTY_PATH)
	return versionFrom(&stat), err
}
