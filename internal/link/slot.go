package link

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/vsgen/vsgen/internal/base/summary"
)

// A slot holds the one graph of a package, at whose nodes all edges meet.
type slot struct {
	filling sync.Once
	graph   atomic.Pointer[graph]
}

func (l *Linker) slotOf(path string) *slot {
	l.mu.RLock()
	s := l.slots[path]
	l.mu.RUnlock()
	if s != nil {
		return s
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.slots == nil {
		l.slots = map[string]*slot{}
	}
	if l.slots[path] == nil {
		l.slots[path] = &slot{}
	}
	return l.slots[path]
}

func (l *Linker) graphOf(path string) *graph {
	return l.graphWith(path, func() *summary.Package { return l.Summarize(path) })
}

// graphWith returns the graph of a package, of which summarize gives the summary unless another has come first.
func (l *Linker) graphWith(path string, summarize func() *summary.Package) *graph {
	s := l.slotOf(path)
	s.filling.Do(func() {
		g := l.newGraph(summarize())
		g.slot = s
		s.graph.Store(g)
	})
	return s.graph.Load()
}

// graphFor returns the graph of a package that is being linked. If its edges can
// lead back to it, that must be the one in its slot. Any other package is dropped,
// and summarized again if one depends on it.
func (l *Linker) graphFor(own *summary.Package) *graph {
	if !looksOutside(own, l.scopeOf(own.Path)) {
		return l.newGraph(own)
	}
	if g := l.graphWith(own.Path, func() *summary.Package { return own }); !g.isRetired {
		return g
	}
	return l.newGraph(own)
}

// retire drops the dependencies of a package that has been linked, which are most of
// its memory. Others then need only its verdicts, unless their edges lead back.
func (l *Linker) retire(g *graph) {
	if g.slot == nil {
		return
	}
	for i := range g.nodes {
		if v := g.nodes[i].verdict.Load(); v == nil || v.isLooped {
			return
		}
	}
	face := *g.Package
	face.Targets = slices.Clone(face.Targets)
	for i := range face.Targets {
		face.Targets[i].Deps = nil
	}
	retired := l.newGraph(&face)
	retired.isRetired = true
	retired.face.Store(g.face.Load())
	for i := range g.nodes {
		v := g.nodes[i].verdict.Load()
		retired.nodes[i].verdict.Store(verdict{testOnly: v.testOnly, identity: v.identity}.stored())
	}
	g.slot.graph.Store(retired)
}
