package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// ExplainFile returns the report of "vsgen explain" for a file of the package.
func (p Package) ExplainFile(file string) string {
	shown := printable(relpath.Join(p.Model.Path(), file))
	if why := p.Disk.Lister().Barred(file); why != "" {
		return fmt.Sprintf("%s is in no unit: %s.\n", shown, printable(why))
	}
	held, leftOut := &explainer{Package: p}, &explainer{Package: p}
	holders := map[*model.SourceSet][]string{} // with the names of the sets
	var dirs []string
	for _, root := range p.Model.Elements().Roots() {
		for _, set := range setsUnder(root) {
			dirs = append(dirs, set.Dirs()...)
			verdict, list := p.Disk.Lister().Why(set, file), leftOut
			if verdict.Held {
				list = held
				if s := p.Model.SourceSetOf(root); s != nil {
					holders[s] = append(holders[s], set.Element.Name())
				}
			}
			if verdict.Reason != "" {
				list.at(p.describeSet(set)+": "+verdict.Reason+", from "+levelAt(set.Element, verdict.Site), verdict.Site, "")
			}
		}
	}
	p.describeGroups(held, holders)

	switch {
	case held.Len() > 0 && leftOut.Len() > 0:
		return fmt.Sprintf("%s is in:\n%sIt is left out of:\n%s", shown, held, leftOut)
	case held.Len() > 0:
		return fmt.Sprintf("%s is in:\n%s", shown, held)
	case leftOut.Len() > 0:
		return fmt.Sprintf("%s is in no unit. It is left out of:\n%s", shown, leftOut)
	}
	slices.Sort(dirs)
	return fmt.Sprintf("%s is in no unit: no set draws from its directory.\n  The sets of //%s draw from: %s.\n",
		shown, p.Model.Path(), printable(spell.List(slices.Compact(dirs))))
}

func (p Package) describeSet(set model.Set) string {
	root := set.Element.Root()
	if p.Model.SourceSetOf(root) == nil {
		return "element " + set.Element.Path()
	}
	return "unit " + p.label(root.Name()) + ", " + strings.TrimPrefix(set.Element.Path(), root.Path()+".")
}

// levelAt names the rule that wrote to e from site.
func levelAt(e *element.Element, site *diag.Site) string {
	for _, p := range e.Properties() {
		for _, step := range e.History(p) {
			if step.Site == site && step.Rule != nil {
				return level(step.Rule)
			}
		}
	}
	return "the rule"
}

func (p Package) describeGroups(x *explainer, holders map[*model.SourceSet][]string) {
	through := func(projection *model.Projection) []*model.SourceSet {
		return slices.DeleteFunc(slices.Clone(projection.SourceSets), func(s *model.SourceSet) bool { return holders[s] == nil })
	}
	for _, projection := range p.Model.Projections() {
		if units := through(projection); len(units) > 0 {
			x.printf("  projection %s, through %s\n", p.label(projection.Name), strings.Join(names(units), ", "))
		}
	}
	for _, slot := range p.Model.Slots() {
		units := through(slot.Projection)
		switch {
		case slices.ContainsFunc(units, func(s *model.SourceSet) bool { return slices.ContainsFunc(holders[s], slot.Copies) }):
			x.printf("  slot %s, copied from %s\n", p.label(slot.Name()), strings.Join(names(units), ", "))
		case slices.ContainsFunc(units, slot.BuildsFrom):
			x.printf("  slot %s, built from %s\n", p.label(slot.Name()), strings.Join(names(units), ", "))
		}
	}
}

// Audit returns the findings of "vsgen audit", one on each line.
func (p Package) Audit() string {
	var sets []model.Set
	for _, root := range p.Model.Elements().Roots() {
		sets = append(sets, setsUnder(root)...)
	}
	var b strings.Builder
	finding := func(file, format string, args ...any) {
		fmt.Fprintf(&b, "%s: %s\n", printable(relpath.Join(p.Model.Path(), file)), fmt.Sprintf(format, args...))
	}
	used := p.filesInTargets()
	for _, file := range p.Disk.Lister().Strays(sets) {
		if !used[file] {
			finding(file, "no unit holds this file")
		}
	}
	for _, s := range p.Model.SourceSets() {
		for _, set := range s.Sets() {
			for _, src := range p.Disk.Sources(set) {
				if file, _ := label.Key(p.Model.Path(), src); src == label.OfFile(file) && !label.Is(strings.TrimPrefix(file, "@")) && !used[file] {
					used[file] = true
					finding(file, "it is in the set %s of %s, but no adapter gives it to a target", set.Element.Name(), s.Name())
				}
			}
		}
	}
	for _, rule := range p.Model.IdleSelectors() {
		b.WriteString(diag.Errorf(rule.Site, "%s reaches no compile unit", rule.Label).Error() + "\n")
	}
	return b.String()
}

func (p Package) filesInTargets() map[string]bool {
	used := map[string]bool{}
	use := func(labels ...string) {
		for _, text := range labels {
			name, _ := label.Key(p.Model.Path(), text)
			used[name] = true
		}
	}
	for _, t := range p.Model.Targets() {
		value.Walk(t.Attrs, func(leaf value.Value) {
			switch leaf := leaf.(type) {
			case value.String:
				use(string(leaf))
			case *model.Files:
				use(p.Disk.Lister().Files(leaf)...)
			}
		})
	}
	return used
}
