package sources

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model/diag"
)

// A barrier is a reason that no set of the package can hold a path, whatever its patterns.
type barrier struct {
	path, reason string
	subpackage   *workspace.Dir
	// hole is the pattern that keeps Bazel's glob out too, or "" if it needs none.
	hole string
	// isMeant says that the subpackage is declared, which leaves no doubt.
	isMeant bool
}

// enter steps from d to one of its entries, which is at path. For a directory
// that the package may enter it returns the listing.
func (l *Lister) enter(d *workspace.Dir, e *workspace.Entry, path string) (*workspace.Dir, *barrier, error) {
	stop := func(needsHole bool, format string, args ...any) *barrier {
		b := &barrier{path: path, reason: l.inWorkspace(path) + " " + fmt.Sprintf(format, args...)}
		if needsHole && e.Kind == workspace.File {
			b.hole = path
		} else if needsHole {
			b.hole = path + "/**"
		}
		return b
	}
	if rule := d.Ignored(e); rule != nil {
		return nil, stop(rule.OursAlone || e.Kind == workspace.File, "is ignored by %s", rule), nil
	}
	switch {
	case d.IsOutputLink(e):
		return nil, stop(false, "is one of Bazel's output links"), nil
	case e.Kind == workspace.File && d == l.top && slices.Contains(l.own(), e.Name):
		return nil, stop(false, "describes the package, so it is no source"), nil
	case e.Kind == workspace.File || e.Kind == workspace.Other:
		return nil, nil, nil
	}
	sub, err := d.Sub(e)
	switch {
	case err != nil:
		return nil, nil, err
	case sub.IsPackage():
		// A package of vsgen's may not have its build file yet. The hole does
		// not depend on that, or the run that writes the file would change it.
		isDeclared := sub.Declaration() != nil
		b := stop(sub.HasConfig() || isDeclared || !sub.IsBazelPackage(), "is a package of its own")
		b.subpackage, b.isMeant = sub, isDeclared
		return nil, b, nil
	case sub.IsWorkspace():
		return nil, stop(true, "is a workspace of its own"), nil
	}
	return sub, nil, nil
}

func (l *Lister) own() []string {
	if l.ownFiles == nil {
		l.ownFiles = l.top.Workspace().OwnFiles()
	}
	return l.ownFiles
}

func (l *Lister) warnOf(b *barrier, site func() *diag.Site) {
	if b.subpackage == nil || b.isMeant || l.warned[b.path] {
		return
	}
	d := diag.Warningf(site(), "%s, so its files are left out", b.reason).
		Fix(`Depend on its targets instead. Excluding the directory, as "dir/**", ends this warning.`)
	if l.IsLeftover != nil && l.IsLeftover(b.subpackage) {
		name, _ := b.subpackage.BuildFile()
		file := relpath.Join(b.subpackage.Path, name)
		d.Fix(`%s holds nothing, and can be deleted. If the package is meant, exclude the directory, as "dir/**".`, file)
	}
	l.reportOnce(b.path, d)
}

// A location is where a path leads. All of it is zero if nothing is there.
type location struct {
	entry   *workspace.Entry
	dir     *workspace.Dir
	barrier *barrier
	failed  bool
}

// locate follows a path down from the package. With a site, it reports what is
// wrong with the path; without, it only looks.
func (l *Lister) locate(path string, site func() *diag.Site) location {
	at := location{dir: l.top}
	for done := 0; done < len(path); done++ {
		if at.dir == nil {
			return location{}
		}
		name, _, _ := strings.Cut(path[done:], "/")
		done += len(name)
		parent := at.dir
		at.entry = parent.Find(name)
		if at.entry == nil {
			if site == nil {
				return location{}
			}
			return location{failed: l.reportWrongCase(parent, path, done-len(name), site)}
		}
		var err error
		if at.dir, at.barrier, err = l.enter(parent, at.entry, path[:done]); err != nil {
			if site != nil {
				l.reportOnce(path[:done], diag.From(err, site())...)
			}
			return location{failed: true}
		}
		if at.barrier != nil {
			return location{barrier: at.barrier}
		}
	}
	return at
}

// reportWrongCase reports a path that would exist if letter case did not
// matter. The path up to from exists, and is d.
func (l *Lister) reportWrongCase(d *workspace.Dir, path string, from int, site func() *diag.Site) bool {
	meant := strings.TrimSuffix(path[:from], "/")
	for name := range strings.SplitSeq(path[from:], "/") {
		if d == nil {
			return false
		}
		e := d.Find(name)
		if e == nil {
			e = d.FindFolded(name)
		}
		if e == nil {
			return false
		}
		meant = relpath.Join(meant, e.Name)
		d, _, _ = l.enter(d, e, meant)
		if d == nil && len(meant) < len(path) {
			return false
		}
	}
	l.reportOnce(path, diag.Errorf(site(), "there is no %s, but there is %s", l.inWorkspace(path), l.inWorkspace(meant)).
		Fix("Write %q: letter case counts on every system, so that all give the same result.", meant))
	return true
}

// Missing reports whether a path names nothing on disk.
func (l *Lister) Missing(path string) bool { return l.locate(path, nil) == location{} }

// HoldsNothing reports whether a path is missing, or a tree of empty directories. Git tracks neither.
func (l *Lister) HoldsNothing(path string) bool {
	at := l.locate(path, nil)
	if at.dir == nil {
		return at == location{}
	}
	return !slices.ContainsFunc(at.dir.Entries, func(e workspace.Entry) bool { return e.Link || !l.HoldsNothing(relpath.Join(path, e.Name)) })
}

// IsDir reports whether a path names a directory of the package.
func (l *Lister) IsDir(path string) bool { return l.locate(path, nil).dir != nil }

// IsFile reports whether a path names a file of the package.
func (l *Lister) IsFile(path string) bool {
	if !strings.Contains(path, "/") {
		e := l.top.Find(path)
		return e != nil && e.Kind == workspace.File
	}
	at := l.locate(path, nil)
	return at.entry != nil && at.entry.Kind == workspace.File
}
