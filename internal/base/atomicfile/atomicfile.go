// Package atomicfile replaces a file so that it is whole at every moment, and so
// that an edit made since it was read is not overwritten.
package atomicfile

import (
	"bytes"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// ErrChanged says that the file is no longer as the caller read it.
var ErrChanged = errors.New("it was changed while vsgen ran")

// temporaryPrefix hides a file that is being written, so that no set and no glob takes it.
const temporaryPrefix = ".vsgen-"

// IsTemporary reports whether a name is that of a file which is being written.
func IsTemporary(name string) bool { return strings.HasPrefix(filepath.Base(name), temporaryPrefix) }

// Create writes a file that must not exist. If it has come to exist with the
// same contents, as when two runs race, that is no error.
func Create(name string, data []byte) error {
	temporary, err := writeTemporary(name, data, nil)
	if err != nil {
		return err
	}
	defer os.Remove(temporary) //nolint:errcheck // at worst a hidden file stays behind
	// Unlike a rename, a link fails if the name is taken.
	switch err = os.Link(temporary, name); {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrExist):
		return checkHolds(name, data)
	}
	// Some file systems have no links.
	if _, statErr := os.Lstat(name); statErr == nil {
		return checkHolds(name, data)
	}
	return rename(temporary, name)
}

// Replace writes data over a file that must still hold old, and keeps its mode.
func Replace(name string, old, data []byte) error {
	info, err := os.Stat(name)
	if errors.Is(err, fs.ErrNotExist) {
		return ErrChanged
	} else if err != nil {
		return err
	}
	temporary, err := writeTemporary(name, data, info)
	if err != nil {
		return err
	}
	move := rename
	if len(old) == 0 {
		move = renameOverEmpty
	}
	// Checked as late as can be. No portable call does it together with the rename.
	if err = checkHolds(name, old); err == nil {
		if err = move(temporary, name); err == nil {
			return nil
		}
	} else if errors.Is(err, ErrChanged) {
		err = checkHolds(name, data)
	}
	return errors.Join(err, os.Remove(temporary))
}

func checkHolds(name string, want []byte) error {
	have, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !bytes.Equal(have, want) {
		return ErrChanged
	}
	return err
}

func writeTemporary(name string, data []byte, like fs.FileInfo) (string, error) {
	temporary := filepath.Join(filepath.Dir(name), temporaryPrefix+strconv.FormatUint(rand.Uint64(), 36))
	// Not os.CreateTemp, whose mode 0600 would override the user's umask.
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", err
	}
	if like != nil {
		err = setMode(f, like.Mode())
	}
	if err == nil {
		_, err = f.Write(data)
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		return "", errors.Join(err, os.Remove(temporary))
	}
	return temporary, nil
}

// setMode looks first, which is much cheaper than a change that goes to the journal.
func setMode(f *os.File, mode fs.FileMode) error {
	if info, err := f.Stat(); err == nil && info.Mode() == mode {
		return nil
	}
	return f.Chmod(mode)
}
