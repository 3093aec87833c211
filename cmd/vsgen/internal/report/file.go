package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
)

// ExplainFile returns the report of "vsgen explain" for a file of the package.
func (p Package) ExplainFile(file string) string {
	shown := printable(relpath.Join(p.Model.Path(), file))
	if why := p.Disk.Lister().Barred(file); why != "" {
		return fmt.Sprintf("%s is in no unit: %s.\n", shown, printable(why))
	}
	x := &fileExplainer{
		Package: p, holdings: p.holdings(), file: file,
		held: &explainer{Package: p}, leftOut: &explainer{Package: p},
		named: map[string]bool{}, inSets: map[*model.SourceSet]bool{},
	}
	x.namedBy = x.holdings.namedBy(file)
	for alias, actual := range p.Disk.Linked().Shared {
		if slices.ContainsFunc(x.namedBy, func(by ruleAttr) bool { return by.rule == actual }) {
			x.namedBy = append(x.namedBy, ruleAttr{alias, "alias", "actual"})
		}
	}
	slices.SortStableFunc(x.namedBy, func(a, b ruleAttr) int { return strings.Compare(a.rule, b.rule) })
	x.reached = x.holdings.dependents(x.namedBy)
	var dirs []string
	for _, set := range sources.SetsUnder(p.Model.Elements().Roots()...) {
		dirs = append(dirs, set.Dirs()...)
		x.set(set)
	}
	x.groups()
	x.otherTargets()

	switch {
	case x.held.Len() > 0 && x.leftOut.Len() > 0:
		return fmt.Sprintf("%s is in:\n%sIt is left out of:\n%s", shown, x.held, x.leftOut)
	case x.held.Len() > 0:
		return fmt.Sprintf("%s is in:\n%s", shown, x.held)
	case x.leftOut.Len() > 0:
		return fmt.Sprintf("%s is in no target. It is left out of:\n%s", shown, x.leftOut)
	}
	slices.Sort(dirs)
	return fmt.Sprintf("%s is in no unit: no set draws from its directory.\n  The sets of //%s draw from: %s.\n",
		shown, p.Model.Path(), printable(spell.List(slices.Compact(dirs))))
}

type fileExplainer struct {
	Package
	holdings      *holdings
	file          string
	held, leftOut *explainer

	namedBy []ruleAttr
	reached map[string]bool           // the targets that lead to the file
	named   map[string]bool           // the units and slots that are said to hold it
	inSets  map[*model.SourceSet]bool // the units with a set that takes it
}

// holds reports whether a target of a unit or slot has the file itself.
func (x *fileExplainer) holds(subject string) bool {
	return slices.ContainsFunc(x.namedBy, func(by ruleAttr) bool { return x.holdings.subjects[by.rule] == subject })
}

func (x *fileExplainer) set(set model.Set) {
	verdict := x.Disk.Lister().Why(set, x.file)
	if verdict.Reason == "" {
		return
	}
	what := x.describeSet(set) + ": " + verdict.Reason + levelAt(set.Element, verdict.Site)
	root := set.Element.Root()
	isOwn := root.Path() == root.Name()
	if s := x.Model.SourceSetOf(root); s != nil && verdict.Held {
		x.inSets[s] = true
	}
	switch {
	case !verdict.Held:
		x.leftOut.at(what, verdict.Site, "")
	case isOwn && len(x.namedBy) > 0:
		x.held.at(what, verdict.Site, "")
	case isOwn:
		x.leftOut.at(what, verdict.Site, ", but no target gets it")
	case x.holds(root.Name()):
		x.held.at(what, verdict.Site, "")
		x.named[root.Name()] = true
	default:
		x.leftOut.at(what, verdict.Site, ", but no target of "+root.Name()+" gets it")
	}
}

// groups names the projections and slots that have the file from their units.
func (x *fileExplainer) groups() {
	among := func(projection *model.Projection, has func(*model.SourceSet) bool) string {
		units := slices.DeleteFunc(slices.Clone(projection.SourceSets), func(s *model.SourceSet) bool { return !has(s) })
		return strings.Join(names(units), ", ")
	}
	compiles := func(s *model.SourceSet) bool { return x.named[s.Name()] }
	for _, projection := range x.Model.Projections() {
		if units := among(projection, compiles); units != "" && x.reached[projection.Name] {
			x.held.printf("  projection %s, through %s\n", x.label(projection.Name), units)
		}
	}
	for _, slot := range x.Model.Slots() {
		takenFrom := among(slot.Projection, func(s *model.SourceSet) bool { return x.inSets[s] })
		builtFrom := among(slot.Projection, compiles)
		switch {
		case takenFrom != "" && x.holds(slot.Name()):
			x.held.printf("  slot %s, taken from %s\n", x.label(slot.Name()), takenFrom)
			x.ownTargets(slot)
			x.named[slot.Name()] = true
		case builtFrom != "" && x.reached[slot.Name()]:
			x.held.printf("  slot %s, built from %s\n", x.label(slot.Name()), builtFrom)
		}
	}
}

// ownTargets names the targets that each has made for the file.
func (x *fileExplainer) ownTargets(slot *model.Slot) {
	for _, by := range x.namedBy {
		if by.rule != slot.Name() && x.holdings.subjects[by.rule] == slot.Name() {
			x.held.printf("    %s %s\n", by.kind, x.label(by.rule))
		}
	}
}

// otherTargets names what holds the file although no set accounts for that.
func (x *fileExplainer) otherTargets() {
	for _, by := range x.namedBy {
		if !x.named[x.holdings.subjects[by.rule]] {
			x.held.printf("  %s %s, in %s\n", by.kind, x.label(by.rule), by.attr)
		}
	}
}

func (p Package) describeSet(set model.Set) string {
	root := set.Element.Root()
	if p.Model.SourceSetOf(root) == nil {
		return "element " + set.Element.Path()
	}
	return "unit " + p.label(root.Name()) + ", " + strings.TrimPrefix(set.Element.Path(), root.Path()+".")
}

// levelAt names the rule that wrote to e from site, if one did, as part of a sentence.
func levelAt(e *element.Element, site *diag.Site) string {
	for _, p := range e.Properties() {
		for _, step := range e.History(p) {
			if step.Site == site && step.Rule != nil {
				return ", from " + level(step.Rule)
			}
		}
	}
	return ","
}
