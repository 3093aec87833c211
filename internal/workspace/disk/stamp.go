package disk

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"syscall"
	"time"

	"github.com/cespare/xxhash/v2"
)

// A Stamp is a digest of an answer, or of what stands for it.
type Stamp uint64

// The stamps of no answer.
const (
	// Absent is that of a path at which there is nothing.
	Absent Stamp = iota
	// failed is that of any other error. It is never taken to be the same again.
	failed
	firstKind
)

// A version tells the contents of a file or a directory from those at any other
// time. No program can set the time of change, so it sees touch -r and cp -p.
type version struct {
	size, inode       uint64
	modified, changed int64 // in nanoseconds
}

func (v version) stamp() Stamp {
	var data [32]byte
	for i, field := range [...]uint64{v.size, v.inode, uint64(v.modified), uint64(v.changed)} {
		binary.LittleEndian.PutUint64(data[8*i:], field)
	}
	return Stamp(xxhash.Sum64(data[:]))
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

func stampOfError(err error) Stamp {
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return Absent
	}
	return failed
}

func stampOfVersion(v version, err error) Stamp {
	if _, isRefused := errors.AsType[refusal](err); err != nil && !isRefused {
		return stampOfError(err)
	}
	return v.stamp()
}

func stampOfKind(kind Kind, err error) Stamp {
	if err != nil && kind != Loop {
		return stampOfError(err)
	}
	return firstKind + Stamp(kind)
}

func stampOfText(text string, err error) Stamp {
	if err != nil {
		return stampOfError(err)
	}
	return Stamp(xxhash.Sum64String(text))
}

// StampOf returns the stamp of what a file holds, given its absolute name.
func StampOf(name string) (Stamp, error) {
	v, err := versionOf(name)
	return v.stamp(), err
}
