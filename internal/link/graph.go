package link

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// A Graph is the targets of one package, with all that each of them names. It is plain data.
type Graph struct {
	// Package holds the targets, without their Deps.
	*summary.Package
	// Edges holds those of each target, and ImportWarnings what is wrong with its imports.
	Edges          [][]Edge
	ImportWarnings []diag.List
}

// An Edge is a dependency that has been resolved. It has neither Variant nor Open.
type Edge struct {
	summary.Dep
	// Ref is what it leads to, unless it IsExternal. To is the target that has that name or declares it, or "".
	Ref label.Ref
	To  string
	// IsVariant says that a variant_dep gave it. If that found nothing, Err says why.
	IsExternal, IsVariant bool
	Err                   *diag.List
	// IsAlong says that only its role brings it along with a unit that is imported.
	IsAlong bool
}

// A Resolver is what it takes to make a graph.
type Resolver struct {
	Scope label.Scope
	// Summary returns that of another package.
	Summary func(path string) *summary.Package
	// Imports returns what a group of open imports comes to.
	Imports func(open int32) ([]summary.Dep, diag.List)
}

// Graph resolves the dependencies of a package.
func (r Resolver) Graph(own *summary.Package) *Graph {
	g := &Graph{Package: own.WithoutDeps(), Edges: make([][]Edge, len(own.Targets)), ImportWarnings: make([]diag.List, len(own.Targets))}
	for i := range own.Targets {
		var deps []summary.Dep
		deps, g.ImportWarnings[i] = r.withImports(own.Targets[i].Deps)
		edges := make([]Edge, 0, len(deps))
		for _, dep := range deps {
			edges = r.appendEdges(edges, g.Package, dep)
		}
		g.Edges[i] = placeInferred(edges, own, &own.Targets[i])
	}
	return g
}

// withImports returns deps with dependencies in the place of open imports.
func (r Resolver) withImports(deps []summary.Dep) (resolved []summary.Dep, warnings diag.List) {
	if !slices.ContainsFunc(deps, func(dep summary.Dep) bool { return dep.Open != 0 }) {
		return deps, nil
	}
	for _, dep := range deps {
		if dep.Open == 0 {
			resolved = append(resolved, dep)
			continue
		}
		given, found := r.Imports(dep.Open)
		resolved = slices.Grow(resolved, len(given))
		for _, inferred := range given {
			inferred.Attr, inferred.Place, inferred.Conditional = dep.Attr, dep.Place, dep.Conditional
			resolved = append(resolved, inferred)
		}
		warnings = append(warnings, found...)
	}
	return resolved, warnings
}

func (r Resolver) appendEdges(edges []Edge, own *summary.Package, dep summary.Dep) []Edge {
	ref, isInWorkspace := resolve(r.Scope, &dep)
	if !isInWorkspace {
		return append(edges, Edge{Dep: dep, IsExternal: true})
	}
	in := own
	if ref.Package != own.Path {
		in = r.Summary(ref.Package)
	}
	e := Edge{Dep: dep, Ref: ref, IsVariant: dep.Variant != nil}
	e.Variant = nil
	names := []string{ref.Name}
	if e.IsVariant {
		var err error = in.NoExports
		if in.Exports != nil {
			names, err = in.Exports.Resolve(dep.Variant)
		}
		if err != nil {
			e.Err = new(diag.From(err, dep.Site))
			return append(edges, e)
		}
	}
	for _, e.Ref.Name = range names {
		e.To, e.IsAlong = "", e.IsVariant && dep.Variant.Holders != nil && !slices.Contains(dep.Variant.Holders, e.Ref.Name)
		if to := in.Find(e.Ref.Name); to != nil {
			e.To = to.Name
		}
		edges = append(edges, e)
	}
	return edges
}

// target returns the label of e.To.
func (e *Edge) target() label.Ref { return label.Ref{Package: e.Ref.Package, Name: e.To} }

// resolve returns what a dependency names in this workspace. For a variant_dep that is only a package.
func resolve(scope label.Scope, dep *summary.Dep) (label.Ref, bool) {
	if dep.Variant != nil {
		return label.Ref{Package: dep.Variant.Package}, true
	}
	ref, ok := scope.Resolve(dep.Label)
	return ref, ok && (ref.Package == scope.Package || !isBazels(ref.Package))
}

// isBazels reports whether a package is one of those that Bazel makes up.
func isBazels(path string) bool {
	return path == "conditions" || path == "visibility" || path == "external" || path == "command_line_option"
}

// LooksOutside reports whether a package names another of the workspace, or may import from one.
func LooksOutside(s *summary.Package, scope label.Scope) bool {
	for _, t := range s.Targets {
		for i := range t.Deps {
			if ref, ok := resolve(scope, &t.Deps[i]); t.Deps[i].Open != 0 || ok && ref.Package != s.Path {
				return true
			}
		}
	}
	return false
}

// Dependencies returns the paths of the other packages whose targets g leads to, maybe with repeats.
func (g *Graph) Dependencies() []string {
	var paths []string
	for _, edges := range g.Edges {
		for i := range edges {
			if e := &edges[i]; e.To != "" && e.Ref.Package != g.Path {
				paths = append(paths, e.Ref.Package)
			}
		}
	}
	return paths
}

// Size returns about how many bytes g takes.
func (g *Graph) Size() int {
	const ofTarget, ofEdge = 400, 300
	size := ofTarget * len(g.Targets)
	for _, edges := range g.Edges {
		size += ofEdge * len(edges)
	}
	return size
}
