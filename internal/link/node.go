package link

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
)

// An openGraph is a graph with a node for each target.
type openGraph struct {
	*Graph
	nodes []node
}

// A node is a target as one linker knows it. One that another linker has settled has only ref and verdict.
type node struct {
	ref     label.Ref
	verdict *Verdict

	*summary.Target
	graph *openGraph
	index int
	part  *summary.Part // nil unless the package shares
	// arcs is nil until the search has come here, and place is then the node's on its stack.
	arcs  []arc
	place int
}

// An arc is an edge with the node that it leads to. That is nil for a file, and for what is not there.
type arc struct {
	*Edge
	to *node
}

func open(g *Graph) *openGraph {
	o := &openGraph{Graph: g, nodes: make([]node, len(g.Targets))}
	for i := range g.Targets {
		o.nodes[i] = node{ref: label.Ref{Package: g.Path, Name: g.Targets[i].Name}, Target: &g.Targets[i], graph: o, index: i}
	}
	for i := range g.Parts {
		for _, n := range o.nodesOf(&g.Parts[i]) {
			n.part = &g.Parts[i]
		}
	}
	return o
}

func (o *openGraph) nodesOf(part *summary.Part) []*node {
	nodes := make([]*node, len(part.Targets))
	for i, at := range part.Targets {
		nodes[i] = &o.nodes[at]
	}
	return nodes
}

func (n *node) edges() []Edge { return n.graph.Edges[n.index] }

func compareNodes(a, b *node) int {
	return cmp.Or(strings.Compare(a.ref.Package, b.ref.Package), strings.Compare(a.ref.Name, b.ref.Name))
}

// nodeAt returns the node of a target that exists.
func (l *Linker) nodeAt(target label.Ref) *node {
	if o := l.opened[target.Package]; o != nil {
		return &o.nodes[o.Index(target.Name)]
	}
	if n := l.settled[target]; n != nil {
		return n
	}
	verdict, ok := l.workspace.Verdict(target)
	if !ok {
		l.opened[target.Package] = open(l.workspace.Graph(target.Package))
		return l.nodeAt(target)
	}
	if l.settled == nil {
		l.settled = map[label.Ref]*node{}
	}
	l.settled[target] = &node{ref: target, verdict: verdict}
	return l.settled[target]
}

// arcsOf returns the edges of n within the workspace, and then those that tie its part together.
func (l *Linker) arcsOf(n *node) []arc {
	edges := n.edges()
	arcs := make([]arc, 0, len(edges)+1)
	for i := range edges {
		switch e := &edges[i]; {
		case e.To != "":
			arcs = append(arcs, arc{e, l.nodeAt(e.target())})
		case !e.IsExternal:
			arcs = append(arcs, arc{e, nil})
		}
	}
	// A ring through the targets of a part makes them one component, so that they are settled together.
	if n.part != nil && len(n.part.Targets) > 1 {
		at := slices.Index(n.part.Targets, n.index)
		next := &n.graph.nodes[n.part.Targets[(at+1)%len(n.part.Targets)]]
		arcs = append(arcs, arc{&Edge{Dep: summary.Dep{Inert: true}, Ref: next.ref, To: next.Name}, next})
	}
	return arcs
}
