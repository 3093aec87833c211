package link

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// An Inferred is a label that an import adds to an attribute.
type Inferred struct {
	Attr, Label, Import string
	Site                *diag.Site
}

// resolveImports returns deps with dependencies in the place of open imports.
func resolveImports(deps []summary.Dep) (resolved []summary.Dep, doubts diag.List) {
	if !slices.ContainsFunc(deps, func(dep summary.Dep) bool { return dep.Open != nil }) {
		return deps, nil
	}
	for _, dep := range deps {
		if dep.Open == nil {
			resolved = append(resolved, dep)
			continue
		}
		given := dep.Open.Resolve()
		resolved = slices.Grow(resolved, len(given.Deps))
		for _, inferred := range given.Deps {
			inferred.Attr, inferred.Place, inferred.Conditional = dep.Attr, dep.Place, dep.Conditional
			resolved = append(resolved, inferred)
		}
		doubts = append(doubts, given.Doubts...)
	}
	return resolved, doubts
}

// inferred returns what the imports of n give. Its edges must be resolved.
func (n *node) inferred() []Inferred {
	var all []Inferred
	for _, dep := range n.deps {
		if dep.Import != "" && dep.Variant == nil {
			all = append(all, Inferred{dep.Attr, label.Shorten(dep.Label), dep.Import, dep.Site})
		}
	}
	for _, e := range n.edges {
		if e.Import != "" && e.Variant != nil && e.err == nil {
			all = append(all, Inferred{e.Attr, label.Shorten(e.ref.String()), e.Import, e.Site})
		}
	}
	return all
}
