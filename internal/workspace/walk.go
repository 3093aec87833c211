package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// Skip says why the walk never reaches the directory at path, or "" if it may
// start there. It lists only the directories above.
func (w *Workspace) Skip(path string) string {
	if path != "" && w.Ignored(path, true) == nil && holdsAny(w.disk, path, borderNames) {
		return path + isNested
	}
	return w.SkipFromAbove(path)
}

// IsWalked reports whether a walk from the root comes to the directory at path, spelt just so. It does not if a
// directory on the way is hidden, ignored or a link, or if one above is a workspace of its own.
func (w *Workspace) IsWalked(path string) bool { return path == "" || w.walked.Get(w.disk.Query, path) }

// findIsWalked is a query of its own, so that a new directory does not count as a change for those beside it.
func (w *Workspace) findIsWalked(path string) bool {
	parent, _ := relpath.Split(path)
	if !w.IsWalked(parent) {
		return false
	}
	_, isThere := slices.BinarySearch(w.subdirs.Get(w.disk.Query, parent), path)
	return isThere
}

func (w *Workspace) listSubdirs(path string) []string {
	d, err := w.list(path, nil)
	if err != nil || path != "" && d.IsWorkspace() {
		return nil
	}
	return d.Subdirs(func(string) {})
}

const isNested = " is a workspace of its own"

// SkipFromAbove is [Workspace.Skip], but does not look into the directory itself.
func (w *Workspace) SkipFromAbove(path string) string {
	if w.IsWalked(path) {
		return ""
	}
	for at := path; at != ""; at, _ = relpath.Split(at) {
		if rule := w.Ignored(at, true); rule != nil {
			return fmt.Sprintf("%s is ignored by %s", at, rule)
		}
		if at != path && holdsAny(w.disk, at, borderNames) {
			return at + isNested
		}
	}
	return ""
}

// CheckDir says why there is no directory at path, and which one may be meant.
func (w *Workspace) CheckDir(path string) error {
	switch kind, err := w.disk.Kind(path); {
	case kind == Directory:
		return nil
	case err == nil:
		return fmt.Errorf("%s is a file; name its directory", path)
	case !errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: %w", path, err)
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

// Subdirs returns the directories under d that a walk has still to visit. It leaves out hidden
// and ignored ones, nested workspaces and symbolic links. Those that have been opened
// through d need no visit unless they are packages, and go to passed instead.
func (d *Dir) Subdirs(passed func(path string)) []string {
	var paths []string
	for i := range d.Entries {
		e := &d.Entries[i]
		if e.Kind != Directory || e.Link || e.Name[0] == '.' || d.Ignored(e) != nil {
			continue
		}
		switch sub := d.opened(i); {
		case sub == nil || sub.IsPackage():
			paths = append(paths, relpath.Join(d.Path, e.Name))
		case !sub.IsWorkspace():
			passed(sub.Path)
			paths = append(paths, sub.Subdirs(passed)...)
		}
	}
	return paths
}
