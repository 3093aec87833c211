// Package watch runs an update whenever one of its inputs changes. It knows nothing
// of packages or of vsgen's files: it goes by what the engine says each query has read,
// and tells the engine which of those to verify again.
package watch

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/vsgen/vsgen/internal/engine"
)

const (
	// quiet is how long the disk must rest before a burst of events counts as over.
	quiet = 20 * time.Millisecond
	// vanished is the same when a file that was read is missing or empty. An editor
	// that is saving it may take this long to put it back.
	vanished = 500 * time.Millisecond
	// longest bounds the wait when events never stop.
	longest = 2 * time.Second
	// checkout bounds the wait for git to finish switching branches.
	checkout = 10 * time.Second
)

// A Config says what to watch.
type Config struct {
	Root string // absolute, without symbolic links
	// Engine says how to make the engine that every update is handed.
	Engine engine.Config
	// Update reads all its inputs through the engine. Its errors are its own to report.
	Update func(*engine.Engine)
	// Ready is called once the first update is done, and its inputs are watched.
	Ready func()
}

type watcher struct {
	Config
	engine   *engine.Engine
	notifier *notifier

	mu sync.Mutex // guards what follows while an update runs
	// The names in readers and links are absolute and have no links in their directories, as those of events.
	readers map[string]map[*engine.Node]concern
	links   map[string]bool
	// observed holds the readers of the latest update, and followed its directories, without links.
	observed []*engine.Node
	followed map[string]string

	isPending bool
	touched   []string // files that were read, and have changed since
	err       error
}

func newWatcher(config Config, n *notifier) *watcher {
	w := &watcher{Config: config, notifier: n, readers: map[string]map[*engine.Node]concern{}, links: map[string]bool{}, isPending: true}
	config.Engine.Watch = w.observe
	w.engine = engine.New(config.Engine)
	return w
}

// Watch updates, and does so again after each change, until ctx is done. It
// fails only when the system will not let it watch.
func Watch(ctx context.Context, config Config) error {
	n, err := newNotifier()
	if err != nil {
		return err
	}
	defer n.Close() //nolint:errcheck // nothing is left to do with it
	w := newWatcher(config, n)
	w.settle()
	if w.err == nil {
		config.Ready()
	}
	for w.err == nil && w.collect(ctx) {
		w.settle()
	}
	return w.err
}

// watch watches a directory. If it is new, it may have changed unseen since it was read, so another update follows.
func (w *watcher) watch(dir string) {
	added, err := w.notifier.watch(dir)
	w.isPending, w.err = w.isPending || added, cmp.Or(w.err, err)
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
			w.forgetAll()
		case <-rested:
			switch {
			case w.gitIsBusy() && time.Since(began) < checkout:
				rested = time.After(quiet)
			case !waited && w.inputVanished():
				rested, waited = time.After(vanished), true
			default:
				return true
			}
			continue
		}
		if began.IsZero() && w.isPending {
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
	info, err := os.Stat(filepath.Join(gitDir(w.Root), "index.lock"))
	return err == nil && time.Since(info.ModTime()) < checkout
}

// gitDir returns where git keeps the index of the checkout that a directory is in.
func gitDir(dir string) string {
	name := filepath.Join(dir, ".git")
	if _, err := os.Stat(name); err != nil && filepath.Dir(dir) != dir {
		return gitDir(filepath.Dir(dir))
	}
	// In a worktree or a submodule, it is a file that points there.
	data, _ := os.ReadFile(name)
	elsewhere, isFile := strings.CutPrefix(strings.TrimSpace(string(data)), "gitdir: ")
	switch {
	case !isFile:
		return name
	case filepath.IsAbs(elsewhere):
		return elsewhere
	}
	return filepath.Join(dir, elsewhere)
}

// settle updates until all that has been read was watched while it was read.
func (w *watcher) settle() {
	for w.err == nil && w.isPending {
		w.isPending, w.touched, w.observed, w.followed = false, nil, nil, map[string]string{}
		w.follow(w.Root, nil, itsBeing, mostLinks) // an update reads nothing while it is gone
		w.Update(w.engine)
		if w.isPending {
			w.engine.Invalidate(w.observed)
		}
	}
}
