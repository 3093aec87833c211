package model

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// Targets returns the targets of the finished package, in the order of a new
// build file: units, projections, slots, aliases, and then those of callbacks.
func (p *Package) Targets() []*Target { return slices.Clone(p.targets) }

// assemble runs the adapters, and adds the targets that vsgen makes itself.
func (p *Package) assemble() error {
	p.adapting = true
	for _, s := range p.sourceSets {
		if err := p.adaptSourceSet(s); err != nil {
			return err
		}
		p.add(summary.Part{Family: "layer " + s.Unit.Layer, Variant: s.Unit.Variant}, s.targets...)
	}
	for _, projection := range p.projections {
		if err := p.addProjection(projection); err != nil {
			return err
		}
	}
	if err := p.addSlots(); err != nil {
		return err
	}
	for _, variant := range slices.Sorted(maps.Keys(p.configurations.byVariant)) {
		if err := p.addUnwrappedUnits(variant); err != nil {
			return err
		}
	}
	p.addDeclared()
	last := &Context{pkg: p, last: true}
	if err := p.whenAdapted.Fire(last); err != nil {
		return err
	}
	last.closed = true
	p.warnOfUnused()
	if err := p.finishWrappers(); err != nil {
		return err
	}
	spreadTestOnly(p.path, p.targets)
	if len(p.options.Visibility) > 0 {
		for _, t := range p.targets {
			if own, _ := t.Attrs.Get("visibility"); own == nil {
				t.Attrs = t.Attrs.With("visibility", value.Strings(p.options.Visibility...))
			}
		}
	}
	return nil
}

func (p *Package) addDeclared() {
	for _, name := range slices.Sorted(maps.Keys(p.declared)) {
		p.targets = append(p.targets, p.declared[name])
	}
}

// replaceable returns standard, or the target that a callback declared in its place.
func (p *Package) replaceable(standard *Target) *Target {
	t := p.declared[standard.Name]
	if t == nil {
		standard.isStandard = true
		return standard
	}
	delete(p.declared, t.Name)
	t.needs = standard.needs
	return t
}

func (p *Package) addProjection(projection *Projection) error {
	group := func(name string, labels []string, units []*SourceSet) {
		t := &Target{Kind: "filegroup", Name: name, Site: projection.site, Attrs: value.Dict{{Key: "srcs", Value: value.Strings(labels...)}}}
		t.needs = ownTargets(units)
		family := "role " + projection.Role + strings.TrimPrefix(name, projection.Name)
		p.add(summary.Part{Family: family, Variant: projection.Variant, Grouping: true}, p.replaceable(t))
	}
	group(projection.Name, labelsOf(projection.SourceSets), projection.SourceSets)

	labels, suppliers := map[string][]string{}, map[string][]*SourceSet{}
	for _, s := range projection.SourceSets {
		if s.returned == nil {
			continue
		}
		for _, output := range texts(s.Element, unitOutputs) {
			if label, isSupplied := s.Output(output); isSupplied {
				labels[output], suppliers[output] = append(labels[output], label), append(suppliers[output], s)
			}
		}
	}
	for _, output := range slices.Sorted(maps.Keys(labels)) {
		name, site := projection.Name+"_"+output, suppliers[output][0].Element.Origin(unitOutputs, value.String(output))
		if clash := p.claim(name, claim{what: "output " + output + " of " + projection.Name, site: site}); clash != nil {
			return clash
		}
		group(name, labels[output], suppliers[output])
	}
	return nil
}

func ownTargets(sourceSets []*SourceSet) []*Target {
	targets := make([]*Target, len(sourceSets))
	for i, s := range sourceSets {
		targets[i] = s.targets[0]
	}
	return targets
}

func (p *Package) addSlots() error {
	var found diag.List
	for _, spec := range p.slots.specs {
		found = append(found, diag.From(spec.checkContents(), nil)...)
	}
	if len(found) > 0 {
		return found
	}
	for _, variant := range slices.Sorted(maps.Keys(p.slots.byVariant)) {
		byName := slices.Clone(p.slots.byVariant[variant])
		slices.SortFunc(byName, func(a, b *Slot) int { return cmp.Compare(a.Name(), b.Name()) })
		for _, slot := range byName {
			if err := p.addSlot(slot); err != nil {
				return err
			}
		}
		if err := p.addAlias(variant); err != nil {
			return err
		}
	}
	for _, spec := range p.slots.specs {
		p.warnOfIdleEach(spec)
	}
	p.warnOfUnserved()
	return nil
}

func (p *Package) addSlot(slot *Slot) error {
	e := slot.Element
	if !value.IsEmpty(e.Peek(slotEach)) {
		return p.addEach(slot)
	}
	_, hasSources := slot.Sources()
	hasContents := hasSources || slot.Inputs() != nil || !value.IsEmpty(e.Peek(slotOutputs)) || !value.IsEmpty(e.Peek(slotSets))
	if e.Peek(slotAdapter) == nil && p.declared[slot.Name()] == nil && !hasContents {
		p.warnings = append(p.warnings, diag.Warningf(slot.spec.site, "slot %q is an empty directory", slot.Declared).
			Fix("Name its outputs or sets, or give it an adapter."))
	}
	targets, err := p.adaptSlot(slot, slot.Name(), nil)
	if err != nil {
		return err
	}
	slot.target = cmp.Or(targets[0].actual, targets[0])
	p.add(summary.Part{Family: "slot " + slot.Declared, Variant: slot.Projection.Variant}, targets...)
	return nil
}

// add appends the targets of one part of the package, the chief one first.
func (p *Package) add(part summary.Part, targets ...*Target) {
	if p.options.Share {
		for i := range targets {
			part.Targets = append(part.Targets, len(p.targets)+i)
		}
		p.parts = append(p.parts, part)
	}
	p.targets = append(p.targets, targets...)
}
