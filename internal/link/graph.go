package link

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// A graph is the nodes of one package.
type graph struct {
	*summary.Package
	scope  label.Scope
	nodes  []node
	byName map[string]*node // also by the names of outputs. It is nil if there are few
	// slot is nil if other packages do not see this graph. One that isRetired has verdicts in the place of edges.
	slot      *slot
	isRetired bool

	face    atomic.Uint64 // a digest, or 0 until needed
	sharing sync.Once
	aliases map[string]string
}

// A node is a target.
type node struct {
	*summary.Target
	graph *graph
	part  *summary.Part // nil unless the package shares

	resolving sync.Once
	// deps are those of the target, with what its open imports have come to, and doubts what those gave rise to.
	deps    []summary.Dep
	doubts  diag.List
	edges   []edge
	verdict atomic.Pointer[verdict]
}

// An edge leads to something in this workspace.
type edge struct {
	*summary.Dep
	ref label.Ref
	// to is nil for a file, and for what is not there.
	to *node
	// in is the package of ref. If err is set, a variant_dep found nothing there.
	in  *graph
	err error
}

func (n *node) ref() label.Ref { return label.Ref{Package: n.graph.Path, Name: n.Name} }

func compareNodes(a, b *node) int {
	return cmp.Or(strings.Compare(a.graph.Path, b.graph.Path), strings.Compare(a.Name, b.Name))
}

func (l *Linker) scopeOf(path string) label.Scope {
	return label.Scope{Package: path, IsOwn: l.Repositories.IsOwn}
}

func (l *Linker) newGraph(s *summary.Package) *graph {
	g := &graph{
		Package: s,
		scope:   l.scopeOf(s.Path),
		nodes:   make([]node, len(s.Targets)),
	}
	for i := range s.Targets {
		n := &g.nodes[i]
		n.Target, n.graph = &s.Targets[i], g
	}
	const few = 4
	if len(s.Targets) > few || slices.ContainsFunc(s.Targets, func(t summary.Target) bool { return t.Outs != nil }) {
		g.byName = g.names()
	}
	for i := range s.Parts {
		for _, at := range s.Parts[i].Targets {
			g.nodes[at].part = &s.Parts[i]
		}
	}
	return g
}

func (g *graph) names() map[string]*node {
	byName := make(map[string]*node, len(g.nodes))
	for i := range g.nodes {
		n := &g.nodes[i]
		for _, out := range n.Outs {
			byName[out] = cmp.Or(byName[out], n)
		}
		byName[n.Name] = n
	}
	return byName
}

// find returns the target that has a name or declares it, or nil.
func (g *graph) find(name string) *node {
	if g.byName != nil {
		return g.byName[name]
	}
	for i := len(g.nodes) - 1; i >= 0; i-- {
		if g.nodes[i].Name == name {
			return &g.nodes[i]
		}
	}
	return nil
}

// isBazels reports whether a package is one of those that Bazel makes up.
func isBazels(path string) bool {
	return path == "conditions" || path == "visibility" || path == "external" || path == "command_line_option"
}

// resolve returns what a dependency of the package names in this workspace. For
// a variant_dep that is only a package.
func resolve(scope label.Scope, dep *summary.Dep) (label.Ref, bool) {
	if dep.Variant != nil {
		return label.Ref{Package: dep.Variant.Package}, true
	}
	ref, ok := scope.Resolve(dep.Label)
	return ref, ok && (ref.Package == scope.Package || !isBazels(ref.Package))
}

func looksOutside(s *summary.Package, scope label.Scope) bool {
	for _, t := range s.Targets {
		for i := range t.Deps {
			if ref, ok := resolve(scope, &t.Deps[i]); t.Deps[i].Open != nil || ok && ref.Package != s.Path {
				return true
			}
		}
	}
	return false
}

// edgesOf resolves the dependencies of n, which summarizes the packages that they name.
func (l *Linker) edgesOf(n *node) []edge {
	n.resolving.Do(func() {
		n.deps, n.doubts = resolveImports(n.Deps)
		n.edges = make([]edge, 0, len(n.deps))
		for i := range n.deps {
			n.edges = l.appendEdges(n.edges, n.graph, &n.deps[i])
		}
		n.edges = append(n.edges, n.ties()...)
	})
	return n.edges
}

func (l *Linker) appendEdges(edges []edge, from *graph, dep *summary.Dep) []edge {
	ref, ok := resolve(from.scope, dep)
	if !ok {
		return edges
	}
	in := from
	if ref.Package != from.Path {
		in = l.graphOf(ref.Package)
	}
	if dep.Variant == nil {
		return append(edges, edge{Dep: dep, ref: ref, in: in, to: in.find(ref.Name)})
	}
	if in.Offer == nil {
		return append(edges, edge{Dep: dep, ref: ref, in: in, err: in.NoOffer})
	}
	names, err := in.Offer.Resolve(dep.Variant)
	if err != nil {
		return append(edges, edge{Dep: dep, ref: ref, in: in, err: err})
	}
	for _, ref.Name = range names {
		edges = append(edges, edge{Dep: dep, ref: ref, in: in, to: in.find(ref.Name)})
	}
	return edges
}
