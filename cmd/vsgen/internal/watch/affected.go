package watch

import (
	"crypto/sha256"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fsnotify/fsnotify"

	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/workspace"
)

type set = map[string]bool

// An index says which packages a name on disk matters to. Its names are
// absolute and have no links in their directories, as those of events are.
type index struct {
	listers, readers map[string]set
	keys             map[string][]string // of each package, in those two
	written          map[string][sha256.Size]byte
	everywhere       set // the packages that any change may concern
}

func newIndex() index {
	return index{map[string]set{}, map[string]set{}, map[string][]string{}, map[string][sha256.Size]byte{}, set{}}
}

func (x *index) add(to map[string]set, name, pkg string) {
	if to[name] == nil {
		to[name] = set{}
	}
	to[name][pkg], x.keys[pkg] = true, append(x.keys[pkg], name)
}

func (x *index) drop(pkg string) {
	for _, name := range x.keys[pkg] {
		for _, from := range []map[string]set{x.listers, x.readers} {
			if delete(from[name], pkg); len(from[name]) == 0 {
				delete(from, name)
			}
		}
	}
	delete(x.keys, pkg)
	delete(x.everywhere, pkg)
}

// record notes what a package read, and watches it.
func (w *watcher) record(p Package) {
	w.index.drop(p.Path)
	if p.Everywhere {
		w.index.everywhere[p.Path] = true
	}
	unseen := false
	for _, path := range p.Listed {
		dir := w.abs(path)
		if !w.notifier.watched[dir] {
			dir = resolved(dir)
			unseen = w.watch(dir) || unseen
		}
		w.index.add(w.index.listers, dir, p.Path)
	}
	for _, path := range p.Inputs {
		for _, name := range slices.Compact([]string{w.abs(path), linkTarget(w.abs(path)), resolved(w.abs(path))}) {
			w.index.add(w.index.readers, name, p.Path)
			unseen = w.watchAbove(name) || unseen
		}
	}
	if p.BuildFile != "" {
		w.index.written[w.abs(p.BuildFile)] = sha256.Sum256(p.Contents)
	}
	if unseen {
		w.pending.addDirs(set{p.Path: true})
	}
}

// watchAbove watches the directory of name and, in the workspace, those above it,
// since any may come or go. It reports whether one is newly watched.
func (w *watcher) watchAbove(name string) (added bool) {
	for dir := filepath.Dir(name); ; dir = filepath.Dir(dir) {
		added = !w.notifier.watched[dir] && resolved(dir) == dir && w.watch(dir) || added
		if dir == w.Root || !within(w.Root, dir) {
			return added
		}
	}
}

// linkTarget returns where a link points, even if nothing is there, or else name.
func linkTarget(name string) string {
	target, err := os.Readlink(name)
	switch {
	case err != nil:
		return name
	case filepath.IsAbs(target):
		return filepath.Clean(target)
	}
	return filepath.Join(resolved(filepath.Dir(name)), target)
}

func resolved(name string) string {
	if target, err := filepath.EvalSymlinks(name); err == nil {
		return target
	}
	return name
}

// changes is what has to be regenerated.
type changes struct {
	everything  bool
	dirs, trees set
	inputs      []string // Starlark files that were touched
}

func (c *changes) isEmpty() bool { return !c.everything && len(c.dirs)+len(c.trees) == 0 }

func (c *changes) addDirs(paths set) {
	if c.dirs == nil {
		c.dirs = set{}
	}
	maps.Copy(c.dirs, paths)
}

func (c *changes) addTree(path string) {
	if c.trees == nil {
		c.trees = set{}
	}
	c.trees[path] = true
}

func (c *changes) inputVanished() bool {
	return slices.ContainsFunc(c.inputs, func(name string) bool {
		info, err := os.Stat(name)
		return err != nil || info.Size() == 0
	})
}

// note works out whom an event concerns.
func (w *watcher) note(event fsnotify.Event) {
	name, base := event.Name, filepath.Base(event.Name)
	path, inWorkspace := relpath.Below(filepath.ToSlash(w.Root), filepath.ToSlash(name))
	dir, _ := relpath.Split(path)
	isBuildFile := slices.Contains(w.BuildFileNames, base)
	switch {
	case strings.HasPrefix(base, ".vsgen-"), isBuildFile && w.isOwnWrite(event):
		return
	case inWorkspace && (path == workspace.IgnoreFile || path == workspace.RepoFile):
		w.pending.everything = true
	case inWorkspace && (isBuildFile || base == pipeline.ConfigName) && w.covers(dir):
		delete(w.index.written, name)
		w.pending.addDirs(set{dir: true})
	}
	if readers := w.index.readers[name]; readers != nil {
		w.pending.addDirs(readers)
		if !isBuildFile && base != workspace.GitIgnoreFile {
			w.pending.inputs = append(w.pending.inputs, name)
		}
	}
	if event.Op&^(fsnotify.Write|fsnotify.Chmod) == 0 { // kqueue reports a truncation as Chmod
		return // what a source file holds is no concern of a build file
	}
	w.pending.addDirs(w.index.listers[filepath.Dir(name)])
	info, err := os.Lstat(name)
	isDir := err == nil && info.IsDir()
	if !isDir && !w.notifier.watched[name] {
		return
	}
	// A directory came or went, with whatever is in it.
	w.notifier.forget(name)
	for _, by := range []map[string]set{w.index.readers, w.index.listers} {
		for other, packages := range by {
			if within(name, other) {
				w.pending.addDirs(packages)
			}
		}
	}
	if isDir && inWorkspace && w.Recursive && w.covers(path) {
		w.pending.addTree(path)
	}
}

// isOwnWrite reports whether a build file holds what was last planned for it.
// Its coming into being still matters to the package above, but that was told
// of the boundary when the VARIANTS.star beside it came.
func (w *watcher) isOwnWrite(event fsnotify.Event) bool {
	written, known := w.index.written[event.Name]
	if !known {
		return false
	}
	data, err := os.ReadFile(event.Name)
	return err == nil && sha256.Sum256(data) == written
}

// covers reports whether the walk that was asked for reaches a directory.
func (w *watcher) covers(path string) bool {
	return slices.ContainsFunc(w.Dirs, func(start string) bool {
		below, ok := relpath.Below(start, path)
		return ok && (below == "" || w.Recursive && !strings.Contains("/"+below, "/."))
	})
}

// takeJob turns what is pending into a job, without the directories that are gone.
func (w *watcher) takeJob() Job {
	c := w.pending
	w.pending = changes{}
	if c.everything {
		w.watch(w.Root)
		if w.index = newIndex(); w.Recursive {
			return Job{Trees: slices.Clone(w.Dirs)}
		}
		return Job{Dirs: slices.Clone(w.Dirs)}
	}
	c.addDirs(w.index.everywhere)
	gone := func(path string) bool {
		info, err := os.Stat(w.abs(path))
		if err != nil || !info.IsDir() {
			w.index.drop(path)
			return true
		}
		return false
	}
	inTree := func(path string) bool {
		for path != "" && !c.trees[path] {
			path, _ = relpath.Split(path)
		}
		return c.trees[path]
	}
	return Job{
		Trees: slices.DeleteFunc(slices.Sorted(maps.Keys(c.trees)), gone),
		Dirs:  slices.DeleteFunc(slices.Sorted(maps.Keys(c.dirs)), func(path string) bool { return gone(path) || inTree(path) }),
	}
}
