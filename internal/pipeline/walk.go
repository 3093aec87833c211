package pipeline

import (
	"errors"
	"io/fs"
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/spread"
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
	// nothing. It is for a visitor whose Package makes a plan, and that has no Dir.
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
	w.visit = w.visitPackage
	if g.memory != nil && visitor.Current != nil {
		w.visit = w.visitUnlessCurrent
		g.memory.sawAll = g.memory.sawAll || recursive && slices.Contains(paths, "")
	}
	w.from(paths)
}

// A walk goes through directories, and drops each listing once it has been passed.
type walk struct {
	*Generator
	Visitor
	recursive bool
	// visit returns the directories that are left to visit under one.
	visit func(stop) []string
	// seen is set if the walk could come to a directory twice.
	seen *sync.Map
}

// A stop is a directory on a walk.
type stop struct {
	path     string
	isLinked bool
}

func (w *walk) from(paths []string) {
	var starts []stop
	for _, path := range paths {
		if err := w.workspace.CheckDir(path); err != nil {
			w.Problem(path, diag.From(err, nil))
		} else if why := w.workspace.Skip(path); why != "" {
			w.Problem(path, diag.List{diag.Notef(&diag.Site{File: path}, "skipped: %s", why)})
		} else {
			starts = append(starts, stop{path, w.workspace.IsLinked(path)})
		}
	}
	if len(starts) > 1 {
		w.seen = &sync.Map{}
	}
	spread.Over(starts, func(at stop) []stop {
		if !w.isFirst(visited, at.path) {
			return nil
		}
		var next []stop
		for _, path := range w.visit(at) {
			if w.recursive {
				next = append(next, stop{path, at.isLinked})
			}
		}
		return next
	})
}

// A mark is something that is done once for each directory.
type mark int

const (
	visited mark = iota
	announced
)

func (w *walk) isFirst(m mark, path string) bool {
	if w.seen == nil {
		return true
	}
	type key struct {
		mark mark
		path string
	}
	_, seen := w.seen.LoadOrStore(key{m, path}, true)
	return !seen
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

func (w *walk) visitPackage(at stop) []string {
	p := w.open(at, w.workspace.Apart())
	if p.isVisited() {
		w.Package(p)
	}
	return w.beyond(p)
}
