package report

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
)

// holdings says what the targets of a package hold. It goes by the text of the
// build file as a run leaves it, so it counts what adapters drop and people add.
type holdings struct {
	listing map[string][]ruleAttr // by the file or target that is named
	globs   []globHolder
	// subjects has every generated target, with the unit or slot that it was made for, if any.
	subjects map[string]string
}

// A ruleAttr is an attribute of a rule.
type ruleAttr struct{ rule, kind, attr string }

type globHolder struct {
	ruleAttr
	glob syntax.Glob
}

func (p Package) holdings() *holdings {
	h := &holdings{listing: map[string][]ruleAttr{}, subjects: map[string]string{}}
	for _, t := range p.Disk.Summary().Targets {
		if t.Generated {
			h.subjects[t.Name] = t.Subject
		}
	}
	outs := map[string]bool{}
	rules := p.Disk.Written()
	for _, rule := range rules {
		for _, out := range rule.Outs() {
			outs[out] = true
		}
	}
	for _, rule := range rules {
		for _, attr := range rule.Attrs {
			by := ruleAttr{rule.Name, rule.Kind, attr.Name}
			for _, item := range attr.Items {
				if name, local := label.Key(p.Model.Path(), item.Text); local && !outs[name] && label.ReadingOf(attr.Name) != label.Text {
					h.listing[name] = append(h.listing[name], by)
				}
			}
			for _, g := range attr.Globs {
				h.globs = append(h.globs, globHolder{by, g})
			}
		}
	}
	return h
}

// namedBy returns the attributes that list a file, or take it by a glob.
func (h *holdings) namedBy(file string) []ruleAttr {
	namedBy := slices.Clone(h.listing[file])
	for _, g := range h.globs {
		if g.glob.Takes(file) {
			namedBy = append(namedBy, g.ruleAttr)
		}
	}
	return slices.Compact(namedBy)
}

// uses reports whether a file is built with. The glob of a hand-written rule does
// not count, since one that takes all of a package is common.
func (h *holdings) uses(file string) bool {
	return len(h.listing[file]) > 0 || slices.ContainsFunc(h.globs, func(g globHolder) bool {
		_, generated := h.subjects[g.rule]
		return generated && g.glob.Takes(file)
	})
}

// dependents returns the rules of namedBy, and all in the package that lead to them.
func (h *holdings) dependents(namedBy []ruleAttr) map[string]bool {
	reached := map[string]bool{}
	pending := slices.Clone(namedBy)
	for i := 0; i < len(pending); i++ { // the loop adds to pending
		if rule := pending[i].rule; !reached[rule] {
			reached[rule] = true
			pending = append(pending, h.listing[rule]...)
		}
	}
	return reached
}
