package link

import (
	"maps"
	"slices"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/wire"
)

// An Outlook is a digest of all that linking a package learns from others. While that and the
// package's own inputs are the same, so is the result. It holds verdicts and not their
// reasons, so a change goes only as far as it makes a difference.
type Outlook uint64

// The outlooks that are no digests.
const (
	// Closed is that of a package that names no other.
	Closed Outlook = iota
	// Looped is that of one whose edges lead back to it through another. It tells nothing.
	Looped
)

// Sees reports whether the package at path has an outlook that it had before. If so, it counts as linked.
func (l *Linker) Sees(path string, before Outlook) bool {
	if before == Closed || before == Looped {
		return before == Closed
	}
	g := l.graphOf(path)
	if g.isRetired || l.outlookOf(g) != before {
		return false
	}
	l.retire(g)
	return true
}

// Face returns a digest of what other packages can see of the one at path, short of following its edges.
func (l *Linker) Face(path string) uint64 { return l.graphOf(path).faceDigest() }

func (g *graph) faceDigest() uint64 {
	if g.face.Load() == 0 {
		g.face.Store(wire.Digest(g.WireFace))
	}
	return g.face.Load()
}

// outlookOf settles little more than [Linker.Link] does.
func (l *Linker) outlookOf(g *graph) Outlook {
	if !looksOutside(g.Package, g.scope) {
		return Closed
	}
	isLooped := false
	digest := wire.Digest(func(c *wire.Codec) {
		judge := func(n *node) {
			v := l.settle(n)
			isLooped = isLooped || v.isLooped && n.graph == g
			wire.Bools(c, &v.testOnly)
			wire.Pointer(c, &v.identity, func(c *wire.Codec, identity *digest) { wire.Array(c, identity[:]) })
		}
		for i := range g.nodes {
			n := &g.nodes[i]
			for _, e := range l.edgesOf(n) {
				l.describeEdge(c, g, e)
				if e.to != nil && (n.Generated || e.to.Generated) {
					judge(e.to)
				}
			}
			if n.Generated {
				judge(n)
			}
			wire.Slice(c, &n.deps, summary.WireDep)
			wire.Diagnostics(c, &n.doubts)
		}
	})
	if isLooped {
		return Looped
	}
	return Outlook(digest)
}

func (l *Linker) describeEdge(c *wire.Codec, from *graph, e edge) {
	if e.in == from {
		return
	}
	wire.Hash(c, new(e.in.faceDigest()))
	if e.to != nil && !e.to.IsTestProgram() || e.to == nil && e.in.implying(e.ref.Name) == "" {
		return
	}
	aliases := l.shared(e.in)
	for _, name := range slices.Sorted(maps.Keys(aliases)) {
		wire.String(c, new(name+" "+aliases[name]))
	}
}
