package model

import (
	"cmp"
	"maps"
	"slices"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// Targets returns the targets of the finished package, in the order of a new
// build file: units, projections, slots, aliases, and then those of callbacks.
func (p *Package) Targets() []*Target { return slices.Clone(p.targets) }

// assemble runs the adapters, and adds the targets that vsgen makes itself.
func (p *Package) assemble() error {
	for _, s := range p.sourceSets {
		if err := p.adaptSourceSet(s); err != nil {
			return err
		}
		p.targets = append(p.targets, s.targets...)
	}
	for _, projection := range p.projections {
		if err := p.addProjection(projection); err != nil {
			return err
		}
	}
	if err := p.addSlots(); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(p.declared)) {
		p.targets = append(p.targets, p.declared[name])
	}
	p.warnOfUnused()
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

// replaceable returns standard, or the target that a callback declared in its place.
func (p *Package) replaceable(standard *Target) *Target {
	t := p.declared[standard.Name]
	if t == nil {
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
		p.targets = append(p.targets, p.replaceable(t))
	}
	group(projection.Name, labelsOf(projection.SourceSets), projection.SourceSets)

	labels, suppliers := map[string][]string{}, map[string][]*SourceSet{}
	for _, s := range projection.SourceSets {
		if s.returned == nil {
			continue
		}
		for _, output := range texts(s.Element, unitOutputs) {
			label, _ := s.Output(output)
			labels[output], suppliers[output] = append(labels[output], label), append(suppliers[output], s)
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
		primary, err := p.slots.primary(variant)
		if err != nil {
			return err
		}
		var primaryTarget *Target
		byName := slices.Clone(p.slots.byVariant[variant])
		slices.SortFunc(byName, func(a, b *Slot) int { return cmp.Compare(a.Name(), b.Name()) })
		for _, slot := range byName {
			t, err := p.addSlot(slot)
			if err != nil {
				return err
			}
			if slot == primary {
				primaryTarget = t
			}
		}
		if err := p.addAlias(variant, primaryTarget, primary.spec.site); err != nil {
			return err
		}
	}
	return nil
}

func (p *Package) addSlot(slot *Slot) (*Target, error) {
	e := slot.Element
	if e.Peek(slotAdapter) == nil && p.declared[slot.Name()] == nil && value.IsEmpty(e.Peek(slotOutputs)) && value.IsEmpty(e.Peek(slotSets)) {
		p.warnings = append(p.warnings, diag.Warningf(slot.spec.site, "slot %q is an empty directory", slot.Declared).
			Fix("Name its outputs or sets, or give it an adapter."))
	}
	targets, _, err := p.adapt(e, slotAdapter, slot.defaultTarget)
	if err != nil {
		return nil, err
	}
	targets[0].needs = ownTargets(slot.Projection.SourceSets)
	p.targets = append(p.targets, targets...)
	return targets[0], nil
}

// addAlias lets a variant's name stand for its primary slot. Bazel runs no test
// through an alias, so a test gets a suite.
func (p *Package) addAlias(variant string, primary *Target, site *diag.Site) error {
	if clash := p.claim(variant, claim{what: "the alias of variant " + variant, site: site}); clash != nil {
		return clash
	}
	t := &Target{Kind: "alias", Name: variant, Site: site, Attrs: value.Dict{{Key: "actual", Value: value.String(":" + primary.Name)}}}
	if primary.IsTest() {
		t.Kind, t.Attrs = "test_suite", value.Dict{{Key: "tests", Value: value.Strings(":" + primary.Name)}}
	}
	p.targets = append(p.targets, p.replaceable(t))
	return nil
}
