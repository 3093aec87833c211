// Package watch turns changes on disk into the few packages that need to be
// regenerated. It knows nothing of how that is done: each regeneration tells it
// which directories and files the package read.
package watch

import (
	"context"
	"os"
	"path/filepath"
	"sync"
	"time"
)

const (
	// quiet is how long the disk must rest before a burst of events counts as over.
	quiet = 20 * time.Millisecond
	// vanished is the same when a Starlark file is missing or empty. An editor
	// that is saving it may take this long to put it back.
	vanished = 500 * time.Millisecond
	// longest bounds the wait when events never stop.
	longest = 2 * time.Second
	// checkout bounds the wait for git to finish switching branches.
	checkout = 10 * time.Second
)

// A Config says what to watch. Its paths are relative to Root, with forward slashes.
type Config struct {
	Root           string // absolute, without symbolic links
	Dirs           []string
	Recursive      bool
	BuildFileNames []string
	// Discover calls each for every directory of the walk, maybe concurrently.
	Discover func(each func(path string))
	// Regenerate does a job. Its errors are its own to report.
	Regenerate func(Job)
	// Ready is called after the first regeneration.
	Ready func()
}

// A Job is what has to be regenerated. Its functions are safe for concurrent use.
type Job struct {
	// Dirs are to be visited alone, and Trees with all that is under them.
	Dirs, Trees []string
	// Seen must be called for each directory visited, and Done for each package.
	Seen func(path string)
	Done func(Package)
}

// A Package is what one regeneration read and wrote.
type Package struct {
	Path   string
	Listed []string // directories
	Inputs []string // files that were read and symbolic links, whether or not they lead anywhere
	// Everywhere says that a change to any package may bear on it, as imports can lead to any.
	Everywhere bool
	// BuildFile now holds Contents. It is "" after an error.
	BuildFile string
	Contents  []byte
}

type watcher struct {
	Config
	notifier *notifier

	mu      sync.Mutex // guards what follows while a job runs
	index   index
	pending changes
	err     error
}

// Watch regenerates everything, and then what changes, until ctx is done. It
// fails only when the system will not let it watch.
func Watch(ctx context.Context, config Config) error {
	n, err := newNotifier()
	if err != nil {
		return err
	}
	defer n.Close() //nolint:errcheck // nothing is left to do with it
	w := &watcher{Config: config, notifier: n, index: newIndex()}
	// Watching comes before listing, so that no change falls between the two.
	w.watch(w.Root)
	config.Discover(func(path string) { w.locked(func() { w.watch(w.abs(path)) }) })
	w.pending.everything = true
	if w.settle(); w.err == nil {
		config.Ready()
	}
	for w.err == nil && w.collect(ctx) {
		w.settle()
	}
	return w.err
}

func (w *watcher) locked(action func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	action()
}

func (w *watcher) abs(path string) string { return filepath.Join(w.Root, filepath.FromSlash(path)) }

// watch reports whether dir is newly watched.
func (w *watcher) watch(dir string) bool {
	added, err := w.notifier.watch(dir)
	if w.err == nil {
		w.err = err
	}
	return added
}

// collect waits for a burst of events. It returns false when it is time to stop.
func (w *watcher) collect(ctx context.Context) bool {
	var rested <-chan time.Time
	var began time.Time
	for waited := false; ; {
		select {
		case <-ctx.Done():
			return false
		case event := <-w.notifier.Events:
			w.note(event)
		case <-w.notifier.trouble:
			w.notifier.forget(w.Root)
			w.pending.everything = true
		case <-rested:
			switch {
			case w.gitIsBusy() && time.Since(began) < checkout:
				rested = time.After(quiet)
			case !waited && w.pending.inputVanished():
				rested, waited = time.After(vanished), true
			default:
				return true
			}
			continue
		}
		if began.IsZero() && !w.pending.isEmpty() {
			began = time.Now()
		}
		if !began.IsZero() && time.Since(began) < longest {
			rested, waited = time.After(quiet), false
		}
	}
}

// gitIsBusy reports whether git may be rewriting the tree. A build file written
// meanwhile would mix two branches.
func (w *watcher) gitIsBusy() bool {
	info, err := os.Stat(filepath.Join(w.Root, ".git", "index.lock"))
	return err == nil && time.Since(info.ModTime()) < checkout
}

// settle regenerates what is pending. A directory that was listed before it was
// watched may have changed unseen, so whoever listed it goes again.
func (w *watcher) settle() {
	for w.err == nil && !w.pending.isEmpty() {
		job := w.takeJob()
		job.Seen = func(path string) {
			w.locked(func() {
				if w.watch(w.abs(path)) && w.Recursive {
					w.pending.addTree(path)
				}
			})
		}
		job.Done = func(p Package) { w.locked(func() { w.record(p) }) }
		w.Regenerate(job)
	}
}
