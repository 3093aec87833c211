package link

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/model/diag"
)

// A Verdict is what follows for a target from all that it depends on.
type Verdict struct {
	testOnly bool
	// identity is equal for the targets in one place of parts that are the same. It is "" for one that is like no other.
	identity string
	// component holds the verdicts of all the targets that lead to this one and back, if those are in several packages.
	component map[label.Ref]*Verdict

	// The rest is only for the target's own package.

	// through is the dependency that makes it test-only, unless it is so by itself.
	through string
	// cycle is set if the target and what it depends on lead back to it.
	cycle *diag.Diagnostic
}

// SpansPackages reports whether v holds the verdicts of other packages' targets, of which there may be thousands.
func (v *Verdict) SpansPackages() bool { return v.component != nil }

// Verdict returns what other packages need to know of one of the linker's own targets. It has no reasons,
// so that a change goes only as far as it makes a difference.
func (l *Linker) Verdict(name string) *Verdict {
	i := l.own.Index(name)
	if i < 0 {
		return &Verdict{}
	}
	v := l.settle(&l.opened[l.own.Path].nodes[i])
	return &Verdict{testOnly: v.testOnly, identity: v.identity, component: v.component}
}

// settle returns the verdict on n, and first settles all that n depends on.
func (l *Linker) settle(n *node) *Verdict {
	if n.verdict == nil {
		l.visit(n)
	}
	return n.verdict
}

// visit finds the strongly connected components below n, by Tarjan's algorithm, and settles
// each as it is completed. It returns the lowest place on the stack that n leads to.
func (l *Linker) visit(n *node) int {
	n.place, l.stack = len(l.stack), append(l.stack, n)
	n.arcs = l.arcsOf(n)
	lowest := n.place
	for _, a := range n.arcs {
		switch {
		case a.to == nil || a.to.verdict != nil:
		case a.to.arcs == nil:
			lowest = min(lowest, l.visit(a.to))
		default:
			lowest = min(lowest, a.to.place)
		}
	}
	if lowest == n.place {
		settleTogether(l.stack[n.place:])
		l.stack = l.stack[:n.place]
	}
	return lowest
}

// settleTogether settles targets that all lead to one another, or else a single one.
func settleTogether(members []*node) {
	if known := componentOf(members); known != nil {
		for _, n := range members {
			n.verdict = known[n.ref]
		}
		return
	}
	slices.SortFunc(members, compareNodes)
	verdicts := spreadTestOnly(members)
	cycle := findCycle(members)
	identity := identify(members, verdicts)
	var component map[label.Ref]*Verdict
	if members[0].graph != members[len(members)-1].graph {
		component = map[label.Ref]*Verdict{}
	}
	for i, n := range members {
		n.verdict = &verdicts[i]
		n.verdict.cycle, n.verdict.component = cycle, component
		if identity != "" {
			n.verdict.identity = identity + n.placeInPart()
		}
		if component != nil {
			component[n.ref] = n.verdict
		}
	}
}

// componentOf is for members that are only some of a component, since another linker has settled the rest.
// That one has come through these too, so it returns its verdicts. For a whole component it returns nil.
func componentOf(members []*node) map[label.Ref]*Verdict {
	for _, n := range members {
		for _, a := range n.arcs {
			if a.to != nil && a.to.verdict != nil && a.to.verdict.component[n.ref] != nil {
				return a.to.verdict.component
			}
		}
	}
	return nil
}

// spreadTestOnly makes each of the sorted members test-only that depends on something which is.
func spreadTestOnly(members []*node) []Verdict {
	verdicts := make([]Verdict, len(members))
	dependents := map[int][]int{}
	var marked []int
	for i, n := range members {
		v := &verdicts[i]
		v.testOnly = n.TestOnly && n.Kind != "alias" // of which only what it stands for counts
		for _, e := range n.edges() {
			if e.IsTestOnly && !v.testOnly && n.canTurnTestOnly() {
				v.testOnly, v.through = true, e.Label
			}
		}
		for _, a := range n.arcs {
			if a.to == nil || a.Inert || v.testOnly || !n.canTurnTestOnly() {
				continue
			}
			if j, isMember := slices.BinarySearchFunc(members, a.to, compareNodes); isMember {
				dependents[j] = append(dependents[j], i)
			} else if a.to.verdict.testOnly {
				v.testOnly, v.through = true, a.to.ref.String()
			}
		}
		if v.testOnly {
			marked = append(marked, i)
		}
	}
	for k := 0; k < len(marked); k++ { // the loop adds to marked
		for _, i := range dependents[marked[k]] {
			if !verdicts[i].testOnly {
				verdicts[i] = Verdict{testOnly: true, through: members[marked[k]].ref.String()}
				marked = append(marked, i)
			}
		}
	}
	return verdicts
}

// canTurnTestOnly reports whether vsgen can mark n, or need not since Bazel looks through it.
func (n *node) canTurnTestOnly() bool { return !n.Fixed || n.Kind == "alias" }
