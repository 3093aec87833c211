package disk

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"path/filepath"
	"syscall"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/engine"
)

// The stamps that are no digests.
const (
	// absent is that of a path at which there is nothing. Any other error is [engine.Unreliable].
	absent = engine.Unreliable + 1 + iota
	firstKind
)

// Stamper returns the function that gives the stamp which the answer to a question has now.
func Stamper(root string) engine.Stamper {
	r, versionAt := Reader{Root: root}, versionsBelow(root)
	return func(question Question, path string) uint64 {
		switch question {
		case Target:
			return stampOfKind(r.kind(path))
		case Name:
			return stampOfText(r.link(path))
		case Route:
			return stampOfText(filepath.EvalSymlinks(r.Abs(path)))
		}
		return stampOfVersion(versionAt(path))
	}
}

// A version tells the contents of a file or a directory from those at any other
// time. No program can set the time of change, so it sees touch -r and cp -p.
type version struct {
	size, inode       uint64
	modified, changed int64 // in nanoseconds
}

func (v version) stamp() uint64 {
	var data [32]byte
	for i, field := range [...]uint64{v.size, v.inode, uint64(v.modified), uint64(v.changed)} {
		binary.LittleEndian.PutUint64(data[8*i:], field)
	}
	return xxhash.Sum64(data[:])
}

// A file system's clock moves in ticks, and a second change within one leaves the version as it is.
const (
	// Tick is longer than that of any file system that keeps parts of a second.
	Tick = 30 * time.Millisecond
	// coarseTick is for the others.
	coarseTick = 2*time.Second + Tick
)

// isBefore reports whether any change from a moment on must give another version.
func (v version) isBefore(moment time.Time) bool {
	latest, tick := max(v.modified, v.changed), Tick
	if v.changed%int64(time.Second) == 0 {
		tick = coarseTick
	}
	return latest < moment.Add(-tick).UnixNano()
}

func isLoop(err error) bool { return errors.Is(err, syscall.ELOOP) }

func stampOfError(err error) uint64 {
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return absent
	}
	return engine.Unreliable
}

func stampOfVersion(v version, err error) uint64 {
	if err == nil || errors.As(err, new(refusal)) {
		return v.stamp()
	}
	return stampOfError(err)
}

func stampOfKind(kind Kind, err error) uint64 {
	if err != nil && kind != Loop {
		return stampOfError(err)
	}
	return firstKind + uint64(kind)
}

func stampOfText(text string, err error) uint64 {
	if err != nil {
		return stampOfError(err)
	}
	return xxhash.Sum64String(text)
}

// StampOf returns the stamp of what a file holds, given its absolute name.
func StampOf(name string) (uint64, error) {
	v, err := versionOf(name)
	return v.stamp(), err
}
