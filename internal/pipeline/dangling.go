package pipeline

import (
	"cmp"
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/internal/link/handwork"
	"github.com/vsgen/vsgen/model/diag"
)

// UsesOf returns a warning for each label that people have written, anywhere in the workspace, of a target that is gone.
func (g *Generator) UsesOf(isGone func(label.Ref) bool) diag.List {
	var mu sync.Mutex
	var found diag.List
	g.Walk([]string{""}, true, Visitor{Problem: func(string, diag.List) {}, Package: func(p *Package) {
		for user, dep := range handwork.Deps(p.build.Survey()) {
			if ref, isOwn := g.scopeOf(p.Path()).Resolve(dep.Label); isOwn && isGone(ref) {
				d := diag.Warningf(dep.Site, "%s depends on %s, which vsgen no longer writes", label.Ref{Package: p.Path(), Name: user}, ref)
				mu.Lock()
				found = append(found, d.Fix("Correct the label, or keep the old name, as with an alias."))
				mu.Unlock()
			}
		}
	}})
	slices.SortFunc(found, func(a, b *diag.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Site.File, b.Site.File), a.Site.Line-b.Site.Line, a.Site.Column-b.Site.Column)
	})
	return found
}

// Lacks reports whether it is certain that a label names neither a target nor a file.
func (g *Generator) Lacks(ref label.Ref) bool {
	s := g.summaries.Get(g.engine.Root(), ref.Package)
	return !s.Opaque && s.Find(ref.Name) == nil && !link.MayImply(s, ref.Name) && !g.Exists(relpath.Join(ref.Package, ref.Name))
}
