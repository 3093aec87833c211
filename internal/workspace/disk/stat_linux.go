//go:build amd64 || arm64

package disk

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// These are made as the calls of call_linux.go are. Other architectures have other calls and layouts.

func statOf(fd int, stat *unix.Stat_t) error {
	for {
		_, _, errno := unix.RawSyscall(unix.SYS_FSTAT, uintptr(fd), uintptr(unsafe.Pointer(stat)), 0)
		if errno != unix.EINTR {
			_, err := resultOf(0, errno)
			return err
		}
	}
}

// statAt follows a symbolic link, and takes "" for the directory itself.
func statAt(dir int, name string, stat *unix.Stat_t) error {
	var space [usualName]byte
	text, err := terminated(space[:0], name)
	if err != nil {
		return err
	}
	for {
		_, _, errno := unix.RawSyscall6(unix.SYS_NEWFSTATAT,
			uintptr(dir), uintptr(unsafe.Pointer(&text[0])), uintptr(unsafe.Pointer(stat)), unix.AT_EMPTY_PATH, 0, 0)
		if errno != unix.EINTR {
			_, err := resultOf(0, errno)
			return err
		}
	}
}
