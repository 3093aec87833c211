package link

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
)

// mostEdges keeps a cycle through a whole workspace readable.
const mostEdges = 50

// A step is an arc with the target that it starts from.
type step struct {
	from *node
	arc
}

// findCycle describes a cycle among the sorted members, or returns nil. One that
// leads through a select is only a warning, since its branches may never meet.
func findCycle(members []*node) *diag.Diagnostic {
	if len(members) == 1 && !slices.ContainsFunc(members[0].arcs, func(a arc) bool { return a.to == members[0] }) {
		return nil
	}
	if steps := cycleAlong(members, func(a arc) bool { return a.Sure && !a.Conditional }); steps != nil {
		return describeCycle(steps)
	}
	steps := cycleAlong(members, func(a arc) bool { return a.Sure })
	if steps == nil {
		return nil
	}
	d := describeCycle(steps)
	d.Severity = diag.Warning
	return d.Fix("Bazel refuses any configuration that chooses all the branches of select on the way. Drop one of these.")
}

// cycleAlong returns the first cycle among members whose edges all count.
func cycleAlong(members []*node, counts func(arc) bool) []step {
	const done = -1
	places := map[*node]int{} // on the trail
	var trail []step
	var visit func(n *node) []step
	visit = func(n *node) []step {
		if place, seen := places[n]; seen && place != done {
			return trail[place:]
		} else if seen {
			return nil
		}
		places[n] = len(trail)
		for _, a := range n.arcs {
			if a.to == nil || !counts(a) || a.to.verdict != nil {
				continue
			}
			trail = append(trail, step{n, a})
			if cycle := visit(a.to); cycle != nil {
				return cycle
			}
			trail = trail[:len(trail)-1]
		}
		places[n] = done
		return nil
	}
	for _, n := range members {
		if cycle := visit(n); cycle != nil {
			return cycle
		}
	}
	return nil
}

func describeCycle(steps []step) *diag.Diagnostic {
	if first := steps[0]; len(steps) == 1 && first.IsVariant {
		return diag.Errorf(first.Site, "this variant_dep makes %s depend on itself", first.from.Name).Fix("Within a package, name layers in uses.")
	}
	d := diag.Errorf(steps[0].Site, "")
	names := []string{steps[0].from.ref.String()}
	for i, s := range steps {
		if i == mostEdges {
			names = append(names, fmt.Sprintf("%d more", len(steps)-i))
			break
		}
		names = append(names, s.to.ref.String())
		d.See(s.Site, "%s depends on %s", s.from.ref, s.Ref)
	}
	d.Message = "cycle of dependencies: " + strings.Join(names, " -> ")
	if i := slices.IndexFunc(steps, func(s step) bool { return s.IsAlong }); i >= 0 {
		return d.Fix(`No import needs %s itself: it comes with its role. To avoid that, give //%s vsgen.options(imported_as = "unit").`,
			steps[i].Ref, steps[i].Ref.Package)
	}
	return d.Fix("Drop one of these, or move what both sides need to a layer or package of its own.")
}
