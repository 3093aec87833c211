package link

import (
	"slices"

	"github.com/vsgen/vsgen/model/diag"
)

// A verdict is what follows for a target from all that it depends on.
type verdict struct {
	testOnly bool
	// through is the dependency that makes it test-only, unless it is so by itself.
	through *node
	// cycle is set if the target and what it depends on lead back to it.
	cycle *diag.Diagnostic
	// isLooped says that there is such a cycle, or edges of any kind that lead back through another package.
	isLooped bool
	// identity is equal for the targets of parts that are the same. It is nil for one that is like no other.
	identity *digest
}

// The verdicts on most targets, shared to save memory.
var plain, testOnly = &verdict{}, &verdict{testOnly: true}

func (v verdict) stored() *verdict {
	switch v {
	case *plain:
		return plain
	case *testOnly:
		return testOnly
	}
	return new(v)
}

// settle returns the verdict on n, and first settles all that n depends on.
func (l *Linker) settle(n *node) *verdict {
	if n.verdict.Load() == nil {
		(&search{linker: l, order: map[*node]int{}}).visit(n)
	}
	return n.verdict.Load()
}

// A search finds the strongly connected components below a node, by Tarjan's
// algorithm, and settles each as it is completed. Searches on several goroutines
// may do the same work, but none waits for another.
type search struct {
	linker *Linker
	order  map[*node]int // the place on the stack
	stack  []*node
}

// visit returns the lowest place on the stack that n leads to.
func (s *search) visit(n *node) int {
	place := len(s.stack)
	s.order[n], s.stack = place, append(s.stack, n)
	lowest := place
	for _, e := range s.linker.edgesOf(n) {
		if e.to == nil || e.to.verdict.Load() != nil {
			continue
		}
		reached, onStack := s.order[e.to]
		if !onStack {
			reached = s.visit(e.to)
		}
		lowest = min(lowest, reached)
	}
	if lowest == place {
		s.linker.settleTogether(s.stack[place:])
		s.stack = s.stack[:place]
	}
	return lowest
}

// settleTogether settles targets that all lead to one another, or else a single one.
func (l *Linker) settleTogether(members []*node) {
	slices.SortFunc(members, compareNodes)
	l.settling.Lock()
	defer l.settling.Unlock()
	if members[0].verdict.Load() != nil {
		return // another search has come first, and has settled all that lead to it and back
	}
	verdicts := spreadTestOnly(members)
	cycle := findCycle(members)
	identity := identify(members, verdicts)
	for i, n := range members {
		v := verdicts[i]
		v.cycle, v.identity = cycle, identity
		v.isLooped = cycle != nil || members[0].graph != members[len(members)-1].graph
		n.verdict.Store(v.stored())
	}
}

// spreadTestOnly makes each of the sorted members test-only that depends on something which is.
func spreadTestOnly(members []*node) []verdict {
	verdicts := make([]verdict, len(members))
	dependents := map[int][]int{}
	var marked []int
	for i, n := range members {
		v := &verdicts[i]
		v.testOnly = n.TestOnly && n.Kind != "alias" // of which only what it stands for counts
		for _, e := range n.edges {
			if e.to == nil || e.Inert || v.testOnly || !n.canTurnTestOnly() {
				continue
			}
			if j, isMember := slices.BinarySearchFunc(members, e.to, compareNodes); isMember {
				dependents[j] = append(dependents[j], i)
			} else if e.to.verdict.Load().testOnly {
				v.testOnly, v.through = true, e.to
			}
		}
		if v.testOnly {
			marked = append(marked, i)
		}
	}
	for k := 0; k < len(marked); k++ { // the loop adds to marked
		for _, i := range dependents[marked[k]] {
			if !verdicts[i].testOnly {
				verdicts[i] = verdict{testOnly: true, through: members[marked[k]]}
				marked = append(marked, i)
			}
		}
	}
	return verdicts
}

// canTurnTestOnly reports whether vsgen can mark n, or need not since Bazel looks through it.
func (n *node) canTurnTestOnly() bool { return !n.Fixed || n.Kind == "alias" }
