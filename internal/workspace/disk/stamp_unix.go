//go:build unix

package disk

import (
	"errors"

	"golang.org/x/sys/unix"
)

func versionOf(name string) (version, error) {
	var stat unix.Stat_t
	err := unix.Stat(name, &stat)
	for errors.Is(err, unix.EINTR) {
		err = unix.Stat(name, &stat)
	}
	return versionFrom(&stat), err
}

func versionFrom(stat *unix.Stat_t) version {
	return version{size: uint64(stat.Size), inode: stat.Ino, modified: stat.Mtim.Nano(), changed: stat.Ctim.Nano()}
}
