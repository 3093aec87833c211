package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// Text returns the report of "vsgen model": the table, then the tree.
func (p Package) Text(style Style) string {
	t := newTree(p, style)
	view := p.Model.View()
	t.line(0, style.bold, fmt.Sprintf("//%s: %s, %s, %s", p.Model.Path(), spell.Count(len(view.Variants()), "variant"),
		spell.Count(len(p.Model.SourceSets()), "compile unit"), spell.Count(len(t.targets), "target")))
	p.table().text(&t.Builder, style)

	withTraits := slices.DeleteFunc(view.Variants(), func(variant string) bool { return len(view.Traits(variant)) == 1 })
	for i, variant := range withTraits {
		t.section(i, "traits")
		traits := view.Traits(variant)
		t.line(1, nil, variant+": "+strings.Join(traits[:len(traits)-1], ", "))
	}
	t.configurations()
	for i, s := range p.Model.SourceSets() {
		t.section(i, "source_sets")
		t.element(1, s.Element, s.Name())
		t.outputsOf(s)
		t.targetsOf(s.Name())
	}
	for i, projection := range p.Model.Projections() {
		t.section(i, "role projections")
		t.line(1, style.bold, projection.Name)
		t.target(2, projection.Name)
		t.line(2, style.link, "units -> "+strings.Join(names(projection.SourceSets), ", "))
		t.gatheredBy(projection)
	}
	for i, slot := range p.Model.Slots() {
		t.section(i, "slots")
		t.element(1, slot.Element, slot.Name())
		t.line(2, style.link, "projection -> "+slot.Projection.Name)
		if p.isPrimary(slot) {
			t.line(2, nil, "primary: also "+p.label(slot.Projection.Variant))
			t.shown[slot.Projection.Variant] = true
		}
		t.targetsOf(slot.Name())
	}
	others := slices.DeleteFunc(p.Disk.Targets(), func(target *model.Target) bool { return t.shown[target.Name] })
	for i, target := range others {
		t.section(i, "other targets")
		t.described(1, target.Name, target.Name)
	}
	for _, root := range p.Model.Elements().Roots() {
		if root.Path() == root.Name() {
			t.WriteString("\n")
			t.element(0, root, root.Name())
		}
	}
	return t.String()
}

type tree struct {
	Package
	strings.Builder
	style     Style
	summaries map[string]*summary.Target
	ofSubject map[string][]string // the targets of each unit and slot
	shown     map[string]bool
}

func newTree(p Package, style Style) *tree {
	t := &tree{Package: p, style: style, summaries: map[string]*summary.Target{}, ofSubject: map[string][]string{}, shown: map[string]bool{}}
	targets := p.Disk.Summary().Targets
	for i := range targets {
		t.summaries[targets[i].Name] = &targets[i]
		t.ofSubject[targets[i].Subject] = append(t.ofSubject[targets[i].Subject], targets[i].Name)
	}
	return t
}

// line writes text at a depth, wrapped to the page.
func (t *tree) line(depth int, paint func(string) string, text string) {
	const hanging = "    "
	indent := strings.Repeat("  ", min(depth, 20))
	lines := []string{printable(text)}
	if len(indent)+utf8.RuneCountInString(text) > pageWidth {
		lines = wrap(lines[0], pageWidth-len(indent)-len(hanging))
	}
	for i, line := range lines {
		if paint != nil {
			line = paint(line)
		}
		t.WriteString(indent + hanging[:min(i, 1)*len(hanging)] + line + "\n")
	}
}

func (t *tree) section(item int, title string) {
	if item == 0 {
		t.WriteString("\n")
		t.line(0, t.style.bold, title)
	}
}

func (t *tree) element(depth int, e *element.Element, title string) {
	title += " (" + e.Type().Name() + ")"
	if e.Type().Is(model.SetType) {
		title += ", " + spell.Count(len(t.filesOf(e)), "file")
	}
	t.line(depth, t.style.bold, title)
	if e.Type() == model.SourceSetType || e.Type().Is(model.SlotType) {
		t.target(depth+1, e.Name())
	}
	for _, p := range t.applying(e) {
		name := p.Name
		if p.View != nil {
			name += " [" + p.View.Name() + "]"
		}
		for _, child := range e.Children(p) {
			if ref, isBorrowed := child.StandsFor(); isBorrowed {
				t.line(depth+1, t.style.link, name+"."+child.Name()+" -> "+string(ref))
			} else if p.Kind == element.Children {
				t.element(depth+1, child, name+"."+child.Name())
			} else {
				t.element(depth+1, child, name)
			}
		}
		// A reference is a link, never a subtree, so that a loop of them ends.
		if v := e.Peek(p); refersToElements(v) {
			t.line(depth+1, t.style.link, name+" -> "+links(v))
		} else if v == nil && p.Kind == element.Ref {
			t.line(depth+1, t.style.link, name+" -> (unset)")
		} else if !value.IsEmpty(v) {
			t.line(depth+1, nil, name+" = "+v.String())
		}
	}
}

// applying returns the properties of e that have a bearing. A slot with an adapter
// is no directory, and a plugin's options may be meant for other units.
func (t *tree) applying(e *element.Element) []*element.Property {
	slot := t.Model.SlotOf(e)
	hasAdapter := slot != nil && !value.IsEmpty(e.Peek(e.Property("adapter")))
	isBuiltIn := slot != nil || t.Model.SourceSetOf(e) != nil
	return slices.DeleteFunc(t.style.properties(e), func(p *element.Property) bool {
		if hasAdapter && slices.Contains([]string{"duplicates", "outputs", "sets"}, p.Name) {
			return !e.WasRead(p)
		}
		child := e.Child(p, p.Name)
		return isBuiltIn && p.Kind == element.Child && child != nil && isUntouched(child)
	})
}

// isUntouched reports whether nothing has read or written e, or anything that it owns.
func isUntouched(e *element.Element) bool {
	untouched := true
	e.Walk(func(e *element.Element) {
		for _, p := range e.Properties() {
			written := slices.ContainsFunc(e.History(p), func(step element.Step) bool { return step.Rule != nil })
			untouched = untouched && !written && !e.WasRead(nil)
		}
	})
	return untouched
}

func refersToElements(v value.Value) (found bool) {
	value.Walk(v, func(leaf value.Value) {
		_, isReference := leaf.(element.Reference)
		found = found || isReference
	})
	return found
}

func links(v value.Value) string {
	var parts []string
	switch v := v.(type) {
	case element.Reference:
		return string(v)
	case value.List:
		for _, item := range v {
			parts = append(parts, links(item))
		}
	case value.Dict:
		for _, entry := range v {
			parts = append(parts, entry.Key+": "+links(entry.Value))
		}
	}
	return strings.Join(parts, ", ")
}
