package model

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/placeholder"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// warnOfUnused reports the settings that came to nothing, because no adapter passed them on.
func (p *Package) warnOfUnused() {
	given := sync.OnceValue(p.givenToTargets)
	for _, root := range p.tree.Roots() {
		root.Walk(func(e *element.Element) {
			if e.Type().Is(SetType) {
				p.warnOfUnusedSrcs(Set{e}, given)
				p.warnOfStrayRoot(Set{e})
			}
		})
	}
	for _, s := range p.sourceSets {
		p.warnOfUnusedDeps(s, given)
		p.warnOfUnusedInputs(s.Element, given)
		p.warnOfUnfilledTrait(s.Element)
	}
	for _, slot := range p.slots.all {
		p.warnOfUnusedInputs(slot.Element, given)
		p.warnOfUnfilledTrait(slot.Element)
	}
	for _, spec := range p.slots.specs {
		p.warnOfUnreadSettings(spec)
	}
}

// warnOfStrayRoot reports an import_root from which no import could reach a file of the set.
func (p *Package) warnOfStrayRoot(set Set) {
	written, isSet := set.Element.Peek(setImportRoot).(value.String)
	if !isSet || written == "." || strings.HasPrefix(string(written), "//") || len(set.Srcs()) > 0 || len(set.Dirs()) == 0 {
		return
	}
	for _, root := range placeholder.ForTraits(string(written), traitsOf(set.Element)) {
		if slices.ContainsFunc(set.Dirs(), func(dir string) bool { return relpath.Within(root, dir) || relpath.Within(dir, root) }) {
			return
		}
	}
	d := diag.Warningf(set.Element.Origin(setImportRoot, nil), "import_root = %s holds none of the source directories of its set", written)
	p.warnings = append(p.warnings, d.Fix("Name one of them, or a directory above."))
}

func (p *Package) warnOfUnfilledTrait(subject *element.Element) {
	value.Walk(subject.Peek(attrsOf(subject)), func(leaf value.Value) {
		if text, ok := leaf.(value.String); ok && placeholder.Trait.In(string(text)) != "" {
			d := diag.Warningf(subject.Origin(attrsOf(subject), leaf), "%s is written as it stands: {trait} is not filled in attrs", text)
			p.warnings = append(p.warnings, d.Fix("Set it for each trait, with variant_sources.variant."))
		}
	})
}

// given is what the targets of a package get from its settings.
type given struct {
	labels map[string]bool
	depsOf map[*element.Element]bool
	// namedFor holds the strings in the targets of each unit or slot.
	namedFor map[*element.Element]map[string]bool
}

func (p *Package) givenToTargets() given {
	g := given{labels: map[string]bool{}, depsOf: map[*element.Element]bool{}, namedFor: map[*element.Element]map[string]bool{}}
	for _, t := range p.targets {
		if g.namedFor[t.subject] == nil {
			g.namedFor[t.subject] = map[string]bool{}
		}
		value.Walk(t.Attrs, func(leaf value.Value) {
			switch leaf := leaf.(type) {
			case value.String:
				key := p.keyOf(string(leaf))
				g.labels[key], g.namedFor[t.subject][key] = true, true
			case *Deps:
				if leaf.lone != nil {
					g.labels[leaf.lone.String()] = true
				} else {
					g.depsOf[leaf.element()] = true
				}
			case *Files:
				for _, set := range leaf.Sets() {
					for _, src := range leaf.named(set) {
						g.labels[p.keyOf(src)] = true
					}
				}
			}
		})
	}
	return g
}

func (p *Package) keyOf(text string) string {
	key, _ := label.Key(p.path, text)
	return key
}

func (p *Package) warnOfUnusedSrcs(set Set, given func() given) {
	origin := originsOf(set.Element, setSrcs)
	for _, src := range set.Srcs() {
		if given().labels[p.keyOf(src)] {
			continue
		}
		site := cmp.Or(origin(value.String(src)), set.Element.Site())
		d := diag.Warningf(site, "%q is named in the set %s, but no target gets it", src, set.Element.Name())
		if label.Is(src) {
			d.Fix("An adapter goes by the set's name and the label's extension. Name the file that the rule generates, or add the label in attrs.")
		} else {
			d.Fix("An adapter goes by the set's name and the file's extension. Put it in a set that the adapter takes, or add it in attrs.")
		}
		p.warnings = append(p.warnings, d)
	}
}

func (p *Package) warnOfUnusedDeps(s *SourceSet, given func() given) {
	deps, _ := s.Element.Peek(unitDeps).(value.List)
	if len(deps) == 0 || given().depsOf[s.Element] {
		return
	}
	origin := originsOf(s.Element, unitDeps)
	for _, dep := range deps {
		var site *diag.Site
		switch dep := dep.(type) {
		case VariantDep:
			if given().labels[dep.String()] {
				continue
			}
			site = dep.Site
		case value.String:
			if given().labels[p.keyOf(string(dep))] {
				continue
			}
			site = origin(dep)
		}
		p.warnings = append(p.warnings, diag.Warningf(site, "%s is among the deps of layer %q, but no target gets it", dep, s.Unit.Layer).
			Fix("Have the adapter pass on ctx.deps(s), or add it in attrs."))
	}
}

func (p *Package) warnOfUnusedInputs(e *element.Element, given func() given) {
	for _, input := range p.subjects[e].inputs() {
		if !given().depsOf[e] && !given().namedFor[e][p.keyOf(input.label)] {
			p.warnings = append(p.warnings, diag.Warningf(input.site, "%s is an input of %s, but no target gets it", input.label, e.Name()).
				Fix("Have the adapter pass on ctx.deps(s)."))
		}
	}
}

func (p *Package) warnOfDroppedOutputs(s *SourceSet) {
	adapter := s.Element.Peek(unitAdapter)
	for _, output := range texts(s.Element, unitOutputs) {
		if _, isSupplied := s.Output(output); !isSupplied && adapter != nil {
			d := diag.Warningf(s.Element.Origin(unitOutputs, value.String(output)), "the adapter %s does not supply the output %q", adapter, output)
			p.warnings = append(p.warnings, d.Fix("Drop it from outputs, or have the adapter return a label for it."))
		}
	}
}

// warnOfUnreadSettings is about what describes a directory, which an adapter need not make.
func (p *Package) warnOfUnreadSettings(spec *slotSpec) {
	for _, property := range []*element.Property{slotOutputs, slotSets, slotDuplicates} {
		used := func(slot *Slot) bool { return slot.Element.Peek(slotAdapter) == nil || slot.Element.WasRead(property) }
		isSet := func(slot *Slot) bool {
			v := slot.Element.Peek(property)
			return !value.IsEmpty(v) && !value.Equal(v, property.Default)
		}
		i := slices.IndexFunc(spec.slots, isSet)
		if i < 0 || slices.ContainsFunc(spec.slots, used) {
			continue
		}
		site := spec.slots[i].Element.Origin(property, nil)
		p.warnings = append(p.warnings, diag.Warningf(site, "%s does nothing for slot %q, whose adapter never reads it", property.Name, spec.Name).
			Fix("Drop it, or drop the adapter to have the slot be a directory."))
	}
}
