package disk

import (
	"errors"
	"strings"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"
)

// The calls that each file costs are made without telling the scheduler, which would add a sixth to their
// time. It could do nothing with the core meanwhile, since there is one goroutine at work for each.

const usualName = 256

// terminated appends a name as the system takes it.
func terminated(text []byte, name string) ([]byte, error) {
	if strings.Contains(name, "\x00") {
		return nil, unix.EINVAL
	}
	return append(append(text, name...), 0), nil
}

func openAt(dir int, name string, flags int) (int, error) {
	var space [usualName]byte
	text, err := terminated(space[:0], name)
	if err != nil {
		return -1, err
	}
	flags |= unix.O_RDONLY | unix.O_CLOEXEC | unix.O_LARGEFILE
	for {
		fd, _, errno := unix.RawSyscall(unix.SYS_OPENAT, uintptr(dir), uintptr(unsafe.Pointer(&text[0])), uintptr(flags))
		if errno != unix.EINTR {
			return resultOf(fd, errno)
		}
	}
}

func open(name string, flags int) (int, error) { return openAt(unix.AT_FDCWD, name, flags) }

// read needs a buffer that is not empty.
func read(fd int, buffer []byte) (int, error) {
	for {
		n, _, errno := unix.RawSyscall(unix.SYS_READ, uintptr(fd), uintptr(unsafe.Pointer(&buffer[0])), uintptr(len(buffer)))
		if errno != unix.EINTR {
			return resultOf(n, errno)
		}
	}
}

// release closes what has only been read from, so that nothing can be lost.
func release(fd int) { _, _, _ = unix.RawSyscall(unix.SYS_CLOSE, uintptr(fd), 0, 0) }

// A run is descriptors with consecutive numbers that have been read from. One call closes them all.
type run struct{ first, end int }

const longestRun = 16

func (r *run) add(fd int) {
	if fd != r.end || r.end-r.first == longestRun {
		r.release()
		r.first = fd
	}
	r.end = fd + 1
}

// lacksCloseRange is set before Linux 5.9, and in some containers.
var lacksCloseRange atomic.Bool

func (r *run) release() {
	first, end := r.first, r.end
	*r = run{}
	if end-first > 1 && !lacksCloseRange.Load() {
		if unix.CloseRange(uint(first), uint(end-1), 0) == nil {
			return
		}
		lacksCloseRange.Store(true)
	}
	for fd := first; fd < end; fd++ {
		release(fd)
	}
}

func resultOf(n uintptr, errno unix.Errno) (int, error) {
	if errno != 0 {
		return -1, errno
	}
	return int(n), nil
}

func readRecords(fd int, buffer []byte) (int, error) {
	for {
		n, err := unix.Getdents(fd, buffer)
		if !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
