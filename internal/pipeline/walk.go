package pipeline

import (
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/base/spread"
	"github.com/vsgen/vsgen/model/diag"
)

// A Visitor receives what a walk finds, on several goroutines at once.
type Visitor struct {
	// Dir, if set, is called for every directory, before any under it.
	Dir func(path string)
	// Package is called for every directory with a VARIANTS.star or a build
	// file. The package must not be used after it returns.
	Package func(*Package)
	// Problem is called for what is wrong with a directory itself.
	Problem func(path string, found diag.List)
}

// Walk visits the directories at paths and, if recursive, those under them, each once.
func (g *Generator) Walk(paths []string, recursive bool, visitor Visitor) {
	w := &walk{Generator: g, Visitor: visitor, recursive: recursive}
	spread.Over(g.startsAt(paths, visitor.Problem), w.visit)
}

// startsAt returns those of some paths at which a walk can start, sorted, and tells of the others.
func (g *Generator) startsAt(paths []string, problem func(path string, found diag.List)) []string {
	var starts []string
	for _, path := range paths {
		if err := g.workspace.CheckDir(path); err != nil {
			problem(path, diag.From(err, nil))
		} else if why := g.workspace.Skip(path); why != "" {
			problem(path, diag.List{diag.Notef(&diag.Site{File: path}, "skipped: %s", why)})
		} else {
			starts = append(starts, path)
		}
	}
	slices.Sort(starts)
	return starts
}

// A walk goes through directories, and drops each listing once it has been passed.
type walk struct {
	*Generator
	Visitor
	recursive bool
	// With several starts, it may come to a directory twice.
	visited, announced sync.Map
}

// visit returns the directories that are left to visit.
func (w *walk) visit(path string) []string {
	if _, isVisited := w.visited.LoadOrStore(path, true); isVisited {
		return nil
	}
	d, err := w.openDir(w.workspace, path)
	if problem := problemWith(err); problem != nil {
		w.Problem(path, problem)
	}
	if err != nil || d.isNestedWorkspace() {
		return nil
	}
	w.announce(path)
	if d.isVisited() {
		w.Package(&Package{directory: d})
	}
	if !w.recursive {
		return nil
	}
	return d.dir.Subdirs(w.announce)
}

func (w *walk) announce(path string) {
	if w.Dir == nil {
		return
	}
	if _, isAnnounced := w.announced.LoadOrStore(path, true); !isAnnounced {
		w.Dir(path)
	}
}
