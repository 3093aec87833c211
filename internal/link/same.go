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

// identify returns the identity of a component, if it is just one part that may be shared, and otherwise "".
func identify(members []*node, verdicts []Verdict) string {
	part := members[0].part
	if part == nil || part.Apart != "" || len(members) != len(part.Targets) {
		return ""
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
	return string(hash.Sum(nil))
}

func (n *node) placeInPart() string { return strconv.Itoa(slices.Index(n.part.Targets, n.index)) }

// A need is something that a target names. The keys of two are equal if they
// are the same thing in the same place.
type need struct{ key, attr, label string }

// needs returns what n names, sorted. All of that outside its part must be settled.
func (n *node) needs() []need {
	var needs []need
	add := func(e *Edge, what, label string) {
		if e.Attr != "" {
			needs = append(needs, need{e.Attr + " " + strconv.Itoa(int(e.Place)) + " " + what, e.Attr, label})
		}
	}
	for _, e := range n.edges() {
		if e.IsExternal {
			add(&e, label.Shorten(e.Label), e.Label)
		}
	}
	for _, a := range n.arcs {
		add(a.Edge, a.identity(n.part), a.Ref.String())
	}
	slices.SortFunc(needs, func(a, b need) int { return strings.Compare(a.key, b.key) })
	return slices.CompactFunc(needs, func(a, b need) bool { return a.key == b.key })
}

// identity tells what an arc from a target of part leads to.
func (a arc) identity(part *summary.Part) string {
	switch {
	case a.to == nil || a.To != a.Ref.Name:
	case a.to.part == part:
		return "own " + a.to.placeInPart()
	case a.to.verdict.identity != "":
		return a.to.verdict.identity
	}
	return a.Ref.String()
}

// shared returns the targets of a package that give way to aliases, each with its actual one.
// Parts come in the order of their variants, so the first by name keeps its targets.
func (l *Linker) shared(s *summary.Package) map[string]string {
	if aliases, isKnown := l.aliases[s.Path]; isKnown || s.Parts == nil {
		return aliases
	}
	aliases, first := map[string]string{}, map[string]summary.Part{}
	for _, part := range s.Parts {
		chief := label.Ref{Package: s.Path, Name: s.Targets[part.Targets[0]].Name}
		identity := l.settle(l.nodeAt(chief)).identity
		switch actual, isRepeat := first[identity]; {
		case identity == "" || part.Grouping:
		case !isRepeat:
			first[identity] = part
		default:
			for i, at := range part.Targets {
				aliases[s.Targets[at].Name] = s.Targets[actual.Targets[i]].Name
			}
		}
	}
	if l.aliases == nil {
		l.aliases = map[string]map[string]string{}
	}
	l.aliases[s.Path] = aliases
	return aliases
}
