package link

import (
	"crypto/sha256"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
)

// Parts are the same if their targets have the same shapes and depend on things
// that are the same. So each part gets an identity, a digest of both, after all
// that it depends on has one. That never looks at another variant, which could
// lead in a circle although the targets do not.

type digest = [sha256.Size]byte

// tie stands for the dependency of the targets of one part on one another.
var tie = &summary.Dep{Inert: true}

// ties returns the edges that make the part of n one component, so that it is settled as a whole.
func (n *node) ties() []edge {
	if n.part == nil || len(n.part.Targets) == 1 {
		return nil
	}
	members := n.graph.nodesOf(n.part)
	next := members[(slices.Index(members, n)+1)%len(members)]
	return []edge{{Dep: tie, ref: next.ref(), in: n.graph, to: next}}
}

func (g *graph) nodesOf(part *summary.Part) []*node {
	nodes := make([]*node, len(part.Targets))
	for i, at := range part.Targets {
		nodes[i] = &g.nodes[at]
	}
	return nodes
}

// identify returns the identity of a component, if it is just one part that may be shared.
func identify(members []*node, verdicts []verdict) *digest {
	part := members[0].part
	if part == nil || part.Apart != "" || len(members) != len(part.Targets) {
		return nil
	}
	hash := sha256.New()
	write := func(text string) { _, _ = io.WriteString(hash, text+"\x00") } // a hash takes anything
	write(members[0].graph.Path)
	write(part.Family)
	for _, n := range members[0].graph.nodesOf(part) {
		i, _ := slices.BinarySearchFunc(members, n, compareNodes)
		write(strconv.FormatBool(verdicts[i].testOnly))
		for _, attr := range n.Shape {
			write(attr.Name + string(attr.Digest[:]))
		}
		for _, need := range n.needs() {
			write(need.key)
		}
	}
	return (*digest)(hash.Sum(nil))
}

// A need is something that a target names. The keys of two are equal if they
// are the same thing in the same place.
type need struct{ key, attr, label string }

// needs returns what n names, sorted. All of that outside its part must be settled.
func (n *node) needs() []need {
	var needs []need
	add := func(dep *summary.Dep, what, label string) {
		if dep.Attr != "" {
			needs = append(needs, need{dep.Attr + " " + strconv.Itoa(dep.Place) + " " + what, dep.Attr, label})
		}
	}
	for i := range n.deps {
		if _, inWorkspace := resolve(n.graph.scope, &n.deps[i]); !inWorkspace {
			add(&n.deps[i], label.Shorten(n.deps[i].Label), n.deps[i].Label)
		}
	}
	for _, e := range n.edges {
		add(e.Dep, e.identity(n.part), e.ref.String())
	}
	slices.SortFunc(needs, func(a, b need) int { return strings.Compare(a.key, b.key) })
	return slices.CompactFunc(needs, func(a, b need) bool { return a.key == b.key })
}

// identity tells what an edge from a target of part leads to.
func (e edge) identity(part *summary.Part) string {
	if e.to == nil || e.to.part == nil || e.to.Name != e.ref.Name {
		return e.ref.String()
	}
	place := strconv.Itoa(slices.Index(e.in.nodesOf(e.to.part), e.to))
	if e.to.part == part {
		return "own " + place
	}
	if identity := e.to.verdict.Load().identity; identity != nil {
		return string(identity[:]) + place
	}
	return e.ref.String()
}

// shared returns the targets of g that give way to aliases, each with its actual one.
// Parts come in the order of their variants, so the first by name keeps its targets.
func (l *Linker) shared(g *graph) map[string]string {
	g.sharing.Do(func() {
		first := map[digest]*summary.Part{}
		for i := range g.Parts {
			part := &g.Parts[i]
			identity := l.settle(&g.nodes[part.Targets[0]]).identity
			switch {
			case identity == nil || part.Grouping:
			case first[*identity] == nil:
				first[*identity] = part
			default:
				g.alias(part, first[*identity])
			}
		}
	})
	return g.aliases
}

func (g *graph) alias(part, actual *summary.Part) {
	if g.aliases == nil {
		g.aliases = map[string]string{}
	}
	for i, at := range part.Targets {
		g.aliases[g.nodes[at].Name] = g.nodes[actual.Targets[i]].Name
	}
}
