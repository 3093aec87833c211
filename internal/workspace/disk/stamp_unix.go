//go:build unix

package disk

import (
	"cmp"
	"errors"
	"os"
	"runtime"
	"sync"

	"golang.org/x/sys/unix"
)

func versionOf(name string) (version, error) { return versionAt(unix.AT_FDCWD, name) }

// versionsBelow returns versionOf for the paths under a root. A run that finds nothing to do is
// mostly those calls, and a fifth of each would go to finding the root again.
func versionsBelow(root string) func(path string) (version, error) {
	open := sync.OnceValues(func() (*os.File, error) { return os.Open(root) }) // the garbage collector closes it
	return func(path string) (version, error) {
		dir, err := open()
		if err != nil {
			return versionOf(Reader{Root: root}.Abs(path))
		}
		defer runtime.KeepAlive(dir)
		return versionAt(int(dir.Fd()), cmp.Or(path, "."))
	}
}

func versionAt(dir int, name string) (version, error) {
	var stat unix.Stat_t
	err := unix.Fstatat(dir, name, &stat, 0)
	for errors.Is(err, unix.EINTR) {
		err = unix.Fstatat(dir, name, &stat, 0)
	}
	return versionFrom(&stat), err
}

func versionFrom(stat *unix.Stat_t) version {
	return version{size: uint64(stat.Size), inode: stat.Ino, modified: stat.Mtim.Nano(), changed: stat.Ctim.Nano()}
}
