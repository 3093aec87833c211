package report

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

// This file has "vsgen model" account for every target that it counts.

func (t *tree) target(depth int, name string) {
	t.shown[name] = true
	t.line(depth, t.style.faint, t.targets[name].Kind+": "+t.command(t.targets[name]))
	if actual := t.Disk.Linked().Shared[name]; actual != "" {
		t.line(depth, t.style.link, "shared -> "+actual)
	}
	if inferred := t.inferredFor(name); inferred != nil {
		t.line(depth, t.style.link, "imports -> "+spell.List(inferred))
	}
}

// described shows a target under a title, with what builds it and from what.
func (t *tree) described(depth int, title, name string) {
	t.line(depth, t.style.bold, title)
	t.target(depth+1, name)
	var from []string
	seen := map[string]bool{}
	for _, dep := range t.summaries[name].Deps {
		text := dep.Label
		if dep.Variant != nil {
			text = "//" + dep.Variant.Package
		}
		text = strings.TrimPrefix(text, ":")
		if dep.Sure && dep.Import == "" && dep.Open == 0 && !seen[text] {
			seen[text], from = true, append(from, text)
		}
	}
	if count := t.countFiles(t.targets[name]); count > 0 {
		from = append(from, spell.Count(count, "file"))
	}
	if len(from) > 0 {
		t.line(depth+1, t.style.link, "from -> "+spell.List(from))
	}
}

func (t *tree) countFiles(target *model.Target) int {
	count := 0
	value.Walk(target.Attrs, func(leaf value.Value) {
		if files, ok := leaf.(*model.Files); ok {
			count += len(t.Disk.Lister().List(files, t.Model.Options()))
		}
	})
	return count
}

// outputsOf shows the outputs that a unit's adapter supplies.
func (t *tree) outputsOf(s *model.SourceSet) {
	for _, output := range outputsOf(s) {
		supplied, _ := s.Output(output)
		if name, _ := label.Key(t.Model.Path(), supplied); t.targets[name] != nil && !t.shown[name] {
			t.described(2, "output "+output+": "+name, name)
		} else {
			t.line(2, t.style.link, "output "+output+" -> "+strings.TrimPrefix(supplied, ":"))
		}
	}
}

func outputsOf(s *model.SourceSet) []string {
	declared, _ := s.Element.Peek(s.Element.Property("outputs")).(value.List)
	return slices.DeleteFunc(declared.Texts(), func(output string) bool {
		_, supplied := s.Output(output)
		return !supplied
	})
}

// targetsOf shows the rest of what was made for a unit or a slot.
func (t *tree) targetsOf(subject string) {
	for _, name := range t.ofSubject[subject] {
		if !t.shown[name] {
			t.described(2, name, name)
		}
	}
}

// gatheredBy shows the groups of a projection's outputs.
func (t *tree) gatheredBy(projection *model.Projection) {
	for _, s := range projection.SourceSets {
		for _, output := range outputsOf(s) {
			if name := projection.Name + "_" + output; !t.shown[name] {
				t.described(2, "output "+output+": "+name, name)
			}
		}
	}
}
