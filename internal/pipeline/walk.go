package pipeline

import (
	"errors"
	"io/fs"
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/base/spread"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model/diag"
)

// A Visitor receives what a walk finds, on several goroutines at once.
type Visitor struct {
	// Dir, if set, is called for every directory, before any under it.
	Dir func(path string)
	// Package is called for every directory with a VARIANTS.star or a build
	// file. The package must not be used after it returns.
	Package func(*Package)
	// Current, if set, is called in place of Package where the cache shows that a plan would change
	// nothing. It is for a visitor whose Package makes a plan, and that has no Dir. While such a one
	// makes the plan, it may be called again for the package's dependencies.
	Current func(Current)
	// Problem is called for what is wrong with a directory itself.
	Problem func(path string, found diag.List)
}

// Current is what there is to say of a package whose build file is up to date.
type Current struct {
	Path                 string
	HasConfig, IsManaged bool
	Found                diag.List
}

// Walk visits the directories at paths and, if recursive, those under them, each once.
func (g *Generator) Walk(paths []string, recursive bool, visitor Visitor) {
	w := &walk{Generator: g, Visitor: visitor, recursive: recursive}
	starts := w.startsAt(paths)
	onlyPlans := visitor.Current != nil
	if len(starts) > 1 || onlyPlans {
		w.seen = &sync.Map{}
	}
	if onlyPlans {
		w.agenda = newAgenda(w, starts)
		g.ahead.Store(w.agenda)
		defer g.ahead.Store(nil)
	}
	if w.remembers() {
		g.memory.sawAll = g.memory.sawAll || recursive && slices.Contains(paths, "")
	}
	spread.Over(starts, w.visit)
}

// A walk goes through directories, and drops each listing once it has been passed.
type walk struct {
	*Generator
	Visitor
	recursive bool
	// agenda is nil if the packages are taken as they come.
	agenda *agenda
	// seen is set if the walk could come to a directory twice.
	seen *sync.Map
}

// remembers reports whether visits are recalled from the cache, and kept in it.
func (w *walk) remembers() bool { return w.Current != nil && w.memory != nil }

// A stop is a directory on a walk.
type stop struct {
	path     string
	isLinked bool
}

func (w *walk) startsAt(paths []string) []stop {
	var starts []stop
	for _, path := range paths {
		if err := w.workspace.CheckDir(path); err != nil {
			w.Problem(path, diag.From(err, nil))
		} else if why := w.workspace.Skip(path); why != "" {
			w.Problem(path, diag.List{diag.Notef(&diag.Site{File: path}, "skipped: %s", why)})
		} else {
			starts = append(starts, stop{path: path, isLinked: w.workspace.IsLinked(path)})
		}
	}
	return starts
}

func (w *walk) visit(at stop) []stop {
	if !w.isFirst(visited, at.path) {
		return nil
	}
	p := w.agenda.take(at.path)
	if beyond, isCurrent := w.recallVisit(at); isCurrent {
		return w.stopsAt(at, beyond)
	}
	var in *workspace.Workspace
	if p == nil {
		in = w.workspace.Apart()
		p = w.open(at, in)
	} else {
		in = p.dir.Workspace()
	}

	var next []stop
	isPackage := p.isVisited()
	if isPackage {
		p.beforeLink = func() { next = w.agenda.visitNeedsOf(p) }
		w.Package(p)
	}
	beyond := w.beyond(p)
	if w.remembers() {
		w.keepVisit(at, in, p, keptVisit{isPackage: isPackage, beyond: beyond})
	}
	return append(w.stopsAt(at, beyond), next...)
}

func (w *walk) stopsAt(above stop, paths []string) []stop {
	if !w.recursive {
		return nil
	}
	stops := make([]stop, len(paths))
	for i, path := range paths {
		stops[i] = stop{path: path, isLinked: above.isLinked}
	}
	return stops
}

// A mark is something that is done once for each directory.
type mark int

const (
	visited mark = iota
	announced
)

type marked struct {
	mark mark
	path string
}

func (w *walk) isFirst(m mark, path string) bool {
	if w.seen == nil {
		return true
	}
	_, seen := w.seen.LoadOrStore(marked{m, path}, true)
	return !seen
}

func (w *walk) hasVisited(path string) bool {
	_, seen := w.seen.Load(marked{visited, path})
	return seen
}

func (w *walk) announce(path string) {
	if w.Dir != nil && w.isFirst(announced, path) {
		w.Dir(path)
	}
}

// open lists a directory, and returns it as a package, or nil if the walk must not enter it.
func (w *walk) open(at stop, in *workspace.Workspace) *Package {
	d, err := in.List(at.path, at.isLinked)
	if err != nil && !errors.Is(err, fs.ErrNotExist) { // or it has only just been removed
		w.Problem(at.path, diag.From(err, nil))
	}
	if err != nil || at.path != "" && d.IsWorkspace() {
		return nil
	}
	w.announce(at.path)
	return w.newPackage(d)
}

// beyond returns what is left to visit under p, which may be nil.
func (w *walk) beyond(p *Package) []string {
	if p == nil {
		return nil
	}
	return p.dir.Beyond(func(path string) {
		if w.recursive {
			w.announce(path)
		}
	})
}

// isVisited reports whether a visitor is handed p, which may be nil.
func (p *Package) isVisited() bool {
	if p == nil {
		return false
	}
	_, exists := p.dir.BuildFile()
	return exists || p.HasConfig()
}
