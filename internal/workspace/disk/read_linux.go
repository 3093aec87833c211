package disk

import (
	"bytes"
	"encoding/binary"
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

func readFile(name string, limit int, _ bool) ([]byte, version, error) {
	fd, err := open(name, unix.O_NONBLOCK) // so that a named pipe cannot make it hang
	if err != nil {
		return nil, version{}, err
	}
	defer release(fd)
	return readRest(fd, nil, limit)
}

func (b *base) readFile(below string, buffer []byte, limit int, needsVersion bool) ([]byte, version, error) {
	if err := b.open(); err != nil {
		return nil, version{}, err
	}
	fd, err := openAt(b.fd, below, unix.O_NONBLOCK)
	if err != nil {
		return nil, version{}, err
	}
	defer b.finished.add(fd)
	if needsVersion {
		return readRest(fd, buffer[:0], limit)
	}
	n, err := read(fd, buffer)
	if err == nil && n < min(len(buffer), limit) {
		return buffer[:n], version{}, nil
	}
	return readRest(fd, buffer[:max(n, 0)], limit)
}

// readRest appends to data, which is what has been read so far.
func readRest(fd int, data []byte, limit int) ([]byte, version, error) {
	var stat unix.Stat_t
	if err := statOf(fd, &stat); err != nil {
		return nil, version{}, err
	}
	v := versionFrom(&stat)
	if err := checkReadable(stat.Mode&unix.S_IFMT == unix.S_IFREG, stat.Size, limit); err != nil {
		return nil, v, err
	}
	// Asking for a byte more than there is shows the end without another call.
	if size := max(int(stat.Size), len(data)); cap(data) <= size {
		data = append(make([]byte, 0, size+1), data...)
	}
	for {
		n, err := read(fd, data[len(data):cap(data)])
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

// The layout of struct linux_dirent64, which is the same on every architecture.
const direntNext, direntLength, direntType, direntName = 8, 16, 18, 19

func readDir(name string, needsVersion bool) ([]Entry, version, error) {
	fd, err := open(name, unix.O_DIRECTORY)
	if err != nil {
		return nil, version{}, err
	}
	defer release(fd)
	var stat unix.Stat_t
	if needsVersion {
		if err := statOf(fd, &stat); err != nil {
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
		n, err := readRecords(fd, buffer[:])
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
	name     string
	isOpen   bool
	fd       int
	finished run
}

func (b *base) close() {
	b.finished.release()
	if b.isOpen {
		release(b.fd)
		b.isOpen = false
	}
}

func (b *base) open() (err error) {
	if !b.isOpen {
		b.fd, err = open(b.name, unix.O_PATH)
		b.isOpen = err == nil
	}
	return err
}

func (b *base) versionOf(below string) (version, error) {
	if err := b.open(); err != nil {
		return version{}, err
	}
	var stat unix.Stat_t
	err := statAt(b.fd, below, &stat)
	return versionFrom(&stat), err
}
