package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// Text returns the report of "vsgen model": the table, then the tree.
func (p Package) Text(style Style) string {
	t := &tree{Package: p, style: style, targets: p.targetsByName()}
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
	for i, s := range p.Model.SourceSets() {
		t.section(i, "source_sets")
		t.element(1, s.Element, s.Name())
	}
	for i, projection := range p.Model.Projections() {
		t.section(i, "role projections")
		t.line(1, style.bold, projection.Name)
		t.target(2, projection.Name)
		t.line(2, style.link, "units -> "+strings.Join(names(projection.SourceSets), ", "))
	}
	for i, slot := range p.Model.Slots() {
		t.section(i, "slots")
		t.element(1, slot.Element, slot.Name())
		t.line(2, style.link, "projection -> "+slot.Projection.Name)
		if p.isPrimary(slot) {
			t.line(2, nil, "primary: also "+p.label(slot.Projection.Variant))
		}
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
	style   Style
	targets map[string]*model.Target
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

func (t *tree) target(depth int, name string) {
	t.line(depth, t.style.faint, t.targets[name].Kind+": "+t.command(t.targets[name]))
	if actual := t.Disk.Linked().Shared[name]; actual != "" {
		t.line(depth, t.style.link, "shared -> "+actual)
	}
}

func (t *tree) element(depth int, e *element.Element, title string) {
	title += " (" + e.Type().Name() + ")"
	if e.Type().Is(model.SetType) {
		title += ", " + spell.Count(len(t.filesOf(e)), "file")
	}
	t.line(depth, t.style.bold, title)
	if e.Type() == model.SourceSetType || e.Type() == model.SlotType {
		t.target(depth+1, e.Name())
	}
	for _, p := range t.style.properties(e) {
		name := p.Name
		if p.View != nil {
			name += " [" + p.View.Name() + "]"
		}
		for _, child := range e.Children(p) {
			if p.Kind == element.Children {
				t.element(depth+1, child, name+"."+child.Name())
			} else {
				t.element(depth+1, child, name)
			}
		}
		// A reference is a link, never a subtree, so that a loop of them ends.
		if v := e.Peek(p); refersToElements(v) {
			t.line(depth+1, t.style.link, name+" -> "+links(v))
		} else if !value.IsEmpty(v) {
			t.line(depth+1, nil, name+" = "+v.String())
		}
	}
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
