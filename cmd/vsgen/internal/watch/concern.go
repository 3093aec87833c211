package watch

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/fsnotify/fsnotify"

	"github.com/vsgen/vsgen/internal/base/atomicfile"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// A concern says which changes to a name on disk matter.
type concern uint8

const (
	itsBeing    concern = 1 << iota // that it comes, goes or is replaced
	itsEntries                      // the same for any name in it
	itsContents                     // any change
)

// observe watches some inputs. A name stays of concern for good, which at worst costs an idle update.
func (w *watcher) observe(inputs disk.Inputs) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.observed[inputs] = true
	if w.observedBefore[inputs] {
		return
	}
	for input := range inputs.All() {
		c := itsBeing
		switch input.Question {
		case disk.Listing:
			c |= itsEntries
		case disk.Contents:
			c |= itsContents
		}
		w.follow(disk.Reader{Root: w.Root}.Abs(input.Path), c, mostLinks)
	}
}

const mostLinks = 40

// follow watches a name and all that leads to it. It returns the name without symbolic links, as events have it.
func (w *watcher) follow(name string, c concern, links int) string {
	dir := filepath.Dir(name)
	if name == w.Root {
		w.watch(dir) // since it may be replaced
	} else if dir != name {
		if w.followed[dir] == "" {
			w.followed[dir] = w.follow(dir, itsBeing, links)
		}
		dir = w.followed[dir]
		name = filepath.Join(dir, filepath.Base(name))
		w.watch(dir)
	}
	w.concerns[name] |= c
	target, err := os.Readlink(name)
	if err != nil || links == 0 {
		if c&itsEntries != 0 {
			w.watch(name)
		}
		return name
	}
	if !filepath.IsAbs(target) {
		target = filepath.Join(dir, target)
	}
	return w.follow(filepath.Clean(target), c, links-1)
}

// note works out whether an event calls for an update.
func (w *watcher) note(event fsnotify.Event) {
	if atomicfile.IsTemporary(event.Name) {
		return // or a write that fails would be tried again for ever
	}
	c := w.concerns[event.Name]
	if c&itsContents != 0 {
		w.isPending, w.touched = true, append(w.touched, event.Name)
	}
	if event.Op&^(fsnotify.Write|fsnotify.Chmod) == 0 { // kqueue reports a truncation as Chmod
		w.isPending = w.isPending || event.Has(fsnotify.Chmod) && c != 0
		return
	}
	w.isPending = w.isPending || c != 0 || w.concerns[filepath.Dir(event.Name)]&itsEntries != 0
	if w.notifier.watched[event.Name] || c != 0 && leadsOn(event.Name) {
		w.forget(event.Name)
	}
}

// leadsOn reports whether a name is a directory or a link, behind which there may be more to watch.
func leadsOn(name string) bool {
	info, err := os.Lstat(name)
	return err == nil && !info.Mode().IsRegular()
}

// forget is for a directory that has come or gone, with whatever is in it.
func (w *watcher) forget(dir string) {
	w.notifier.forget(dir)
	w.isPending, w.observed = true, nil
}

// inputVanished reports whether a file that was read is now missing or empty.
func (w *watcher) inputVanished() bool {
	return slices.ContainsFunc(w.touched, func(name string) bool {
		info, err := os.Stat(name)
		return err != nil || info.Size() == 0
	})
}
