package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/fsnotify/fsnotify"

	"github.com/vsgen/vsgen/model/diag"
)

// A notifier is fsnotify, which watches single directories, with a record of which.
type notifier struct {
	*fsnotify.Watcher
	watched map[string]bool
	// trouble receives a value when events may have been lost.
	trouble chan struct{}
}

func newNotifier() (*notifier, error) {
	w, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, describe("start watching", err)
	}
	n := &notifier{w, map[string]bool{}, make(chan struct{}, 1)}
	go n.drainErrors()
	return n, nil
}

// drainErrors has a goroutine to itself, because fsnotify sends an error while it
// holds the lock that Add and Remove need. It ends when the watcher is closed.
func (n *notifier) drainErrors() {
	for err := range n.Errors {
		if errors.Is(err, syscall.EINVAL) || errors.Is(err, fs.ErrNotExist) {
			continue // a directory went before its watch could be removed
		}
		select {
		case n.trouble <- struct{}{}:
		default:
		}
	}
}

// watch reports whether dir is newly watched. One that is gone is no error.
func (n *notifier) watch(dir string) (bool, error) {
	if n.watched[dir] {
		return false, nil
	}
	switch err := n.Add(dir); {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.ENOTDIR):
		return false, nil
	case err != nil:
		return false, describe(fmt.Sprintf("watch more than %d directories", len(n.watched)), err)
	}
	n.watched[dir] = true
	return true, nil
}

// forget stops watching dir and all under it. After a move, the system would
// go on reporting those by their old names.
func (n *notifier) forget(dir string) {
	for watched := range n.watched {
		if within(dir, watched) {
			_ = n.Remove(watched) // the system may have dropped it already
			delete(n.watched, watched)
		}
	}
}

func within(dir, name string) bool {
	rest, isUnder := strings.CutPrefix(name, dir)
	return isUnder && (rest == "" || rest[0] == filepath.Separator)
}

func describe(action string, err error) error {
	const narrower = "or watch fewer directories: name some, or list large ones in .bazelignore."
	switch {
	case errors.Is(err, syscall.ENOSPC):
		return diag.Errorf(nil, "cannot %s: the system's limit on watches is reached", action).
			Fix(`Raise it with "sudo sysctl fs.inotify.max_user_watches=1048576", %s`, narrower)
	case errors.Is(err, syscall.EMFILE), errors.Is(err, syscall.ENFILE):
		return diag.Errorf(nil, "cannot %s: the system's limit on open files or watchers is reached", action).
			Fix(`Raise "ulimit -n", and on Linux fs.inotify.max_user_instances, %s`, narrower)
	}
	return fmt.Errorf("cannot %s: %w", action, err)
}
