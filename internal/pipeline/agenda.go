package pipeline

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// An agenda lets a walk take a package's dependencies before the package itself. Linking needs their
// summaries, and a package that has been evaluated for one is then visited before its model is dropped,
// which saves evaluating it again. Only time and memory depend on this.
//
// A nil agenda holds nothing.
type agenda struct {
	walk *walk
	// starts holds those of the walk that no symbolic link leads to.
	starts map[string]bool
	// below holds, by path, a function that returns the directories which the walk goes on to from there.
	below sync.Map

	mu   sync.Mutex
	held map[string]held // evaluated, and not yet come to
	load int64           // of those

	waiting atomic.Int64 // the load of the packages whose dependencies are being visited
}

type held struct {
	*Package
	load int64
}

// mostLoad limits the models that are held, and those that wait, to about 16 MiB each. Past it, packages are taken as they come.
const mostLoad = 16 << 10

func newAgenda(w *walk, starts []stop) *agenda {
	a := &agenda{walk: w, starts: map[string]bool{}, held: map[string]held{}}
	for _, at := range starts {
		a.starts[at.path] = !at.isLinked
	}
	return a
}

// loadOf returns about how many KiB an evaluated package takes.
func loadOf(p *Package) int64 {
	const ofTarget = 8
	return int64(ofTarget*len(p.summarized.Targets) + p.dir.Size())
}

// isAhead reports whether the walk has yet to come to a directory, and will.
func (a *agenda) isAhead(path string) bool {
	return a != nil && !a.walk.hasVisited(path) && a.leadsTo(path)
}

// leadsTo goes by the listings above a path, as the walk does, and so by its very spelling.
func (a *agenda) leadsTo(path string) bool {
	if isPlain, isStart := a.starts[path]; isStart {
		return isPlain
	}
	parent, _ := relpath.Split(path)
	if path == "" || !a.walk.recursive || !a.leadsTo(parent) {
		return false
	}
	stored, isKnown := a.below.Load(parent)
	if !isKnown {
		stored, _ = a.below.LoadOrStore(parent, sync.OnceValue(func() []string { return a.list(parent) }))
	}
	list, _ := stored.(func() []string)
	_, isThere := slices.BinarySearch(list(), path)
	return isThere
}

func (a *agenda) list(path string) []string {
	d, err := a.walk.workspace.With(nil).List(path, false)
	if err != nil || path != "" && d.IsWorkspace() {
		return nil
	}
	return d.Beyond(func(string) {})
}

// hold keeps a package that has just been summarized for its visit. The caller must not use it any more.
func (a *agenda) hold(p *Package) {
	if p.model == nil || !a.isAhead(p.Path()) {
		return
	}
	load := loadOf(p)
	a.mu.Lock()
	defer a.mu.Unlock()
	_, isHeld := a.held[p.Path()]
	if !isHeld && !a.walk.hasVisited(p.Path()) && a.load+load <= mostLoad {
		a.held[p.Path()] = held{p, load}
		a.load += load
	}
}

// take returns the package that is held for a directory which the walk has come to, or nil.
func (a *agenda) take(path string) *Package {
	if a == nil {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	h := a.held[path]
	delete(a.held, path)
	a.load -= h.load
	return h.Package
}

func (a *agenda) holds(path string) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	_, isHeld := a.held[path]
	return isHeld
}

// visitNeedsOf visits the held packages that p depends on, and returns the stops under them.
func (a *agenda) visitNeedsOf(p *Package) (next []stop) {
	if a == nil {
		return nil
	}
	needed := a.walk.linker.Needs(p.Summary())
	if needed == nil {
		return nil
	}
	load := loadOf(p)
	defer a.waiting.Add(-load)
	if a.waiting.Add(load) > mostLoad {
		return nil
	}
	for _, path := range needed {
		if a.holds(path) {
			next = append(next, a.walk.visit(stop{path: path})...)
		}
	}
	return next
}
