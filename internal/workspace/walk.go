package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// Skip says why the walk never reaches the directory at path, or "" if it may
// start there. It lists no directory, so its cost does not depend on the size
// of the workspace.
func (w *Workspace) Skip(path string) string {
	for at := path; at != ""; at, _ = relpath.Split(at) {
		if rule := w.Ignored(at, true); rule != nil {
			return fmt.Sprintf("%s is ignored by %s", at, rule)
		}
		if isRoot(w.Abs(at)) {
			return at + " is a workspace of its own"
		}
	}
	return ""
}

// CheckDir says why there is no directory at path, and which one may be meant.
func (w *Workspace) CheckDir(path string) error {
	switch info, err := os.Stat(w.Abs(path)); {
	case err == nil && info.IsDir():
		return nil
	case err == nil:
		return fmt.Errorf("%s is a file; name its directory", path)
	case !errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: %w", path, Cause(err))
	}
	return fmt.Errorf("there is no directory %s%s", path, spell.Suggest(w.NearDir(path)))
}

// NearDir returns the directory that a missing path may be meant for, as far as
// its first misspelt name, or "".
func (w *Workspace) NearDir(path string) string {
	meant := ""
	for name := range strings.SplitSeq(path, "/") {
		d, err := w.OpenDir(meant)
		if err != nil {
			return ""
		}
		e := cmp.Or(d.Find(name), d.FindFolded(name))
		if e != nil {
			meant = relpath.Join(meant, e.Name)
			continue
		}
		var names []string
		for _, other := range d.Entries {
			if other.Kind == Directory {
				names = append(names, other.Name)
			}
		}
		if nearest := spell.Nearest(name, names); nearest != "" {
			return relpath.Join(meant, nearest)
		}
		return ""
	}
	return meant
}

// A Visitor receives what a walk finds, on several goroutines at once.
type Visitor struct {
	// Dir is called before any directory under d is visited.
	Dir func(d *Dir)
	// Problem is called for a directory that cannot be listed.
	Problem func(path string, d diag.List)
}

// Walk visits the directories at paths and, if recursive, those under them, each
// once. It skips hidden and ignored directories, nested workspaces and symbolic
// links. A listing is dropped once its directory has been passed.
func (w *Workspace) Walk(paths []string, recursive bool, visitor Visitor) {
	workers := runtime.GOMAXPROCS(0)
	walk := &walker{Visitor: visitor, recursive: recursive, queue: make(chan func(), 4*workers), starts: map[string]bool{}}
	paths = slices.Compact(slices.Sorted(slices.Values(paths)))
	for _, path := range paths {
		walk.starts[path] = true
	}
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			for task := range walk.queue {
				task()
				walk.pending.Done()
			}
		})
	}
	for _, path := range paths {
		walk.pending.Add(1)
		walk.queue <- func() {
			if d, err := w.OpenDir(path); walk.opened(path, err) {
				walk.visit(d)
			}
		}
	}
	walk.pending.Wait()
	close(walk.queue)
	running.Wait()
}

type walker struct {
	Visitor
	recursive bool
	starts    map[string]bool
	queue     chan func()
	pending   sync.WaitGroup
}

// opened reports err, unless the directory has only just been removed.
func (walk *walker) opened(path string, err error) bool {
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		walk.Problem(path, diag.From(err, nil))
	}
	return err == nil
}

func (walk *walker) visit(d *Dir) {
	if walk.Dir(d); !walk.recursive {
		return
	}
	for i := range d.Entries {
		e := &d.Entries[i]
		if e.Kind != Directory || e.Link || e.Name[0] == '.' || d.Ignored(e) != nil {
			continue
		}
		if listed := e.dir; listed != nil {
			e.dir = nil
			walk.enter(listed)
			continue
		}
		w, links, git := d.workspace, d.links, d.git // not d, which can then be dropped
		path := relpath.Join(d.Path, e.Name)
		task := func() {
			if sub, err := w.list(path, links, git); walk.opened(path, err) {
				walk.enter(sub)
			}
		}
		// Offer the work to the others, and do it here if they have enough.
		walk.pending.Add(1)
		select {
		case walk.queue <- task:
		default:
			task()
			walk.pending.Done()
		}
	}
}

func (walk *walker) enter(d *Dir) {
	if !walk.starts[d.Path] && !d.IsWorkspace() {
		walk.visit(d)
	}
}
