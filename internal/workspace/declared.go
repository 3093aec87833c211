package workspace

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/engine"
)

// This file finds the packages that have no VARIANTS.star, since one above declares them.

// A Declarer evaluates a VARIANTS.star for its declarations. What it loads, it must read through w.
type Declarer func(w *Workspace, file string, source []byte) []summary.Declaration

// DefineDeclarations defines the query of those that reach below a directory, the nearest first. Without it there are none.
func (w *Workspace) DefineDeclarations(e *engine.Engine, declarer Declarer) {
	query := define(e, w, "declarations", func(w *Workspace, path string) []summary.Declaration {
		file := relpath.Join(path, ConfigName)
		if source, _ := w.ReadConfig(file); summary.MayDeclare(source) {
			return slices.Concat(declarer(w, file, source), w.declarationsAbove(path))
		}
		return w.declarationsAbove(path)
	}).Keeping(func(all []summary.Declaration) engine.Keep {
		return engine.Keep{Volatile: slices.ContainsFunc(all, func(d summary.Declaration) bool { return d.Broken != nil })}
	})
	w.declarations = &query
}

func (w *Workspace) declarationsAbove(path string) []summary.Declaration {
	if path == "" || w.declarations == nil {
		return nil
	}
	parent, _ := relpath.Split(path)
	return w.declarations.Get(w.disk.Query, parent)
}

// Config returns what the directory's VARIANTS.star holds. It is read once.
func (d *Dir) Config() ([]byte, error) {
	if d.config == nil {
		d.config = &contents{}
		if file, e := relpath.Join(d.Path, ConfigName), d.Find(ConfigName); e != nil && e.Link {
			d.config.data, d.config.err = d.workspace.ReadConfig(file)
		} else {
			d.config.data, d.config.err = d.workspace.Read(file, MaxConfigSize)
		}
	}
	return d.config.data, d.config.err
}

// reaching returns the declarations that reach d. Most files declare nothing, and so need no query of their own.
func (d *Dir) reaching() []summary.Declaration {
	if d.parent == nil {
		return d.workspace.declarationsAbove(d.Path)
	}
	if d.parent.HasConfig() {
		if source, _ := d.parent.Config(); summary.MayDeclare(source) {
			return d.workspace.declarationsAbove(d.Path)
		}
	}
	return d.parent.reaching()
}

// Declaration returns the one that makes the directory a package, or nil. Below
// a file with an error, that is for every directory with a build file.
func (d *Dir) Declaration() *summary.Declaration {
	if !d.isDeclarationKnown && !d.HasConfig() && !d.IsWorkspace() && !d.Linked() {
		d.isDeclarationKnown = true
		all := d.reaching()
		if i := slices.IndexFunc(all, d.isDeclaredBy); i >= 0 {
			d.declaration = &all[i]
		}
	}
	return d.declaration
}

func (d *Dir) isDeclaredBy(declaration summary.Declaration) bool {
	if declaration.Broken != nil {
		_, exists := d.BuildFile()
		return exists
	}
	below, _ := relpath.Below(declaration.Path, d.Path)
	if glob.Hidden(below) > 0 || !namesDir(declaration.Dirs, below) {
		return false
	}
	for dir := below; dir != ""; dir, _ = relpath.Split(dir) {
		if namesDir(declaration.Exclude, dir) {
			return false
		}
	}
	return len(declaration.Holding) == 0 || d.holds(declaration.Holding, "")
}

// namesDir takes "src/**" to include src.
func namesDir(patterns []string, dir string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		return glob.Matches(pattern, dir) || glob.Matches(strings.TrimSuffix(pattern, "/**"), dir)
	})
}

// holds reports whether a file in or below d matches a pattern, in which d has a path.
func (d *Dir) holds(patterns []string, path string) bool {
	for i := range d.Entries {
		e := &d.Entries[i]
		name := relpath.Join(path, e.Name)
		fits := func(pattern string) bool {
			return e.Kind == File && glob.Includes(pattern, name) || e.Kind == Directory && glob.Enters(pattern, name)
		}
		if !slices.ContainsFunc(patterns, fits) || d.Ignored(e) != nil {
			continue
		}
		if e.Kind == File {
			return true
		}
		if sub, err := d.Sub(e); err == nil && sub.holds(patterns, name) {
			return true
		}
	}
	return false
}
