package link

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/summary"
)

// A Difference is the first thing that keeps a part from being the same as another.
type Difference struct {
	// Other is the chief target of the other part.
	Other string
	// Reason is set if that is no attribute.
	Reason string
	// Attr differs between Target and OtherTarget. Ours and Theirs are set if it is
	// in the dependencies, and hold those that have no match.
	Attr, Target, OtherTarget string
	Ours, Theirs              []string
}

// Apart compares the part of a target with each other of its family that is built.
func (l *Linker) Apart(name string) []Difference {
	g := l.opened[l.own.Path]
	at := g.Index(name)
	if at < 0 || g.nodes[at].part == nil || g.nodes[at].part.Grouping {
		return nil
	}
	n, aliases := &g.nodes[at], l.shared(g.Package)
	var differences []Difference
	for i := range g.Parts {
		other := &g.Parts[i]
		chief := g.nodes[other.Targets[0]].Name
		if other.Family == n.part.Family && other != n.part && aliases[chief] == "" && aliases[name] != chief {
			d := compareParts(g, n.part, other)
			d.Other = chief
			differences = append(differences, d)
		}
	}
	return differences
}

func compareParts(g *openGraph, part, other *summary.Part) Difference {
	if reason := cmp.Or(part.Apart, other.Apart); reason != "" {
		return Difference{Reason: reason}
	}
	if len(part.Targets) != len(other.Targets) {
		return Difference{Reason: "their adapters declare different targets"}
	}
	theirs := g.nodesOf(other)
	for i, ours := range g.nodesOf(part) {
		if d := compareTargets(ours, theirs[i]); d.Attr != "" {
			d.Target, d.OtherTarget = ours.Name, theirs[i].Name
			return d
		}
	}
	return Difference{Reason: "one of them is test-only, or is among what it depends on"}
}

func compareTargets(ours, theirs *node) Difference {
	for _, attr := range slices.Concat(ours.Shape, theirs.Shape) {
		if !slices.Contains(ours.Shape, attr) || !slices.Contains(theirs.Shape, attr) {
			return Difference{Attr: attr.Name}
		}
	}
	onlyOurs, onlyTheirs := unmatched(ours.needs(), theirs.needs()), unmatched(theirs.needs(), ours.needs())
	all := slices.Concat(onlyOurs, onlyTheirs)
	if len(all) == 0 {
		return Difference{}
	}
	attr := all[0].attr
	return Difference{Attr: attr, Ours: labelsIn(attr, onlyOurs), Theirs: labelsIn(attr, onlyTheirs)}
}

func unmatched(needs, others []need) []need {
	return slices.DeleteFunc(needs, func(n need) bool {
		_, found := slices.BinarySearchFunc(others, n.key, func(other need, key string) int { return strings.Compare(other.key, key) })
		return found
	})
}

func labelsIn(attr string, needs []need) []string {
	labels := []string{}
	for _, n := range needs {
		if n.attr == attr {
			labels = append(labels, n.label)
		}
	}
	slices.Sort(labels)
	return labels
}
