package atomicfile

import "golang.org/x/sys/unix"

// renameOverEmpty is rename for a file that has nothing to lose. On a rename over a file,
// ext4 first sends the new one to the disk, which an exchange spares.
func renameOverEmpty(from, to string) error {
	if unix.Renameat2(unix.AT_FDCWD, from, unix.AT_FDCWD, to, unix.RENAME_EXCHANGE) != nil {
		return rename(from, to)
	}
	_ = unix.Unlink(from) // at worst a hidden file stays behind
	return nil
}
