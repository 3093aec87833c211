package watch

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/fsnotify/fsnotify"

	"github.com/vsgen/vsgen/internal/base/atomicfile"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// A concern says which changes to a name on disk matter.
type concern uint8

const (
	itsBeing    concern = 1 << iota // that it comes, goes or is replaced
	itsEntries                      // the same for any name in it
	itsContents                     // any change
)

// observe watches an input of a reader. It stays of concern for good, which at worst costs an idle update.
func (w *watcher) observe(reader *engine.Node, input engine.Input) {
	c := itsBeing
	switch input.Kind {
	case disk.Listing:
		c |= itsEntries
	case disk.Contents:
		c |= itsContents
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.observed = append(w.observed, reader)
	w.follow(disk.Reader{Root: w.Root}.Abs(input.Name), reader, c, mostLinks)
}

const mostLinks = 40

// follow watches a name and all that leads to it. It returns the name without symbolic links, as events have it.
func (w *watcher) follow(name string, reader *engine.Node, c concern, links int) string {
	dir := filepath.Dir(name)
	if name == w.Root {
		w.watch(dir) // since it may be replaced
	} else if dir != name {
		if w.followed[dir] == "" {
			w.followed[dir] = w.follow(dir, nil, itsBeing, links)
		}
		dir = w.followed[dir]
		name = filepath.Join(dir, filepath.Base(name))
		w.watch(dir)
	}
	if w.readers[name] == nil {
		w.readers[name] = map[*engine.Node]concern{}
	}
	w.readers[name][reader] |= c
	target, err := os.Readlink(name)
	if err != nil || links == 0 {
		if c&itsEntries != 0 {
			w.watch(name)
		}
		return name
	}
	w.links[name] = true
	if !filepath.IsAbs(target) {
		target = filepath.Join(dir, target)
	}
	return w.follow(filepath.Clean(target), reader, c, links-1)
}

// note invalidates the readers that an event concerns.
func (w *watcher) note(event fsnotify.Event) {
	name := event.Name
	if atomicfile.IsTemporary(name) {
		return // or a write that fails would be tried again for ever
	}
	if w.invalidate(name, itsContents) {
		w.touched = append(w.touched, name)
	}
	if event.Op == fsnotify.Write {
		return
	}
	isRead := w.invalidate(name, itsBeing)
	if event.Op&^(fsnotify.Write|fsnotify.Chmod) != 0 { // kqueue reports a truncation as Chmod
		w.invalidate(filepath.Dir(name), itsEntries)
	}
	if w.notifier.watched[name] || w.links[name] || isRead && leadsOn(name) {
		w.forget(name)
	}
}

// invalidate calls for an update of those readers of a name that have a concern, and reports whether there are any.
func (w *watcher) invalidate(name string, c concern) bool {
	var concerned []*engine.Node
	for reader, has := range w.readers[name] {
		if has&c != 0 {
			concerned = append(concerned, reader)
		}
	}
	w.engine.Invalidate(concerned)
	w.isPending = w.isPending || concerned != nil
	return concerned != nil
}

// leadsOn reports whether a name is a directory or a link, behind which there may be more to watch.
func leadsOn(name string) bool {
	info, err := os.Lstat(name)
	return err == nil && !info.Mode().IsRegular()
}

// forget is for a directory or a link that has come or gone, with whatever is in it.
func (w *watcher) forget(dir string) {
	for link := range w.links {
		if within(dir, link) {
			w.forgetAll() // what was read through it is known by other names
			return
		}
	}
	w.notifier.forget(dir)
	for name := range w.readers {
		if within(dir, name) {
			w.invalidate(name, itsBeing)
			delete(w.readers, name)
		}
	}
	w.isPending = true
}

// forgetAll is for when there is no telling what has changed.
func (w *watcher) forgetAll() {
	w.notifier.forget(w.Root)
	w.engine.InvalidateAll()
	clear(w.readers)
	clear(w.links)
	w.isPending = true
}

// inputVanished reports whether a file that was read is now missing or empty.
func (w *watcher) inputVanished() bool {
	return slices.ContainsFunc(w.touched, func(name string) bool {
		info, err := os.Stat(name)
		return err != nil || info.Size() == 0
	})
}
