package model

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/standin"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// A variant's own name stands for its primary slot, or for all its slots if they are tests.

// A choice is a primary slot that someone has read.
type choice struct {
	slot *Slot
	site *diag.Site
}

func (p *Package) checkChoiceHolds(added *Slot) error {
	variant := added.Projection.Variant
	read, ok := p.slots.chosen[variant]
	if now, _ := p.slots.primary(variant); !ok || now != nil && now == read.slot {
		return nil
	}
	return diag.Errorf(added.spec.site, "slot %q would change the primary slot of variant %q, which is fixed", added.Declared, variant).
		See(read.site, "the primary slot was read here").Fix("Declare the slot earlier, or mark the primary one with primary = True.")
}

// PrimarySlot returns a variant's only slot, or the one marked, or nil if it
// has none. Reading the choice fixes it.
func (p *Package) PrimarySlot(variant string) (*Slot, error) {
	slot, err := p.slots.primary(variant)
	if _, read := p.slots.chosen[variant]; !read && err == nil {
		if p.slots.chosen == nil {
			p.slots.chosen = map[string]choice{}
		}
		p.slots.chosen[variant] = choice{slot, p.here.Site()}
	}
	return slot, err
}

func (s *slots) primary(variant string) (*Slot, error) {
	candidates := s.byVariant[variant]
	marked := slices.DeleteFunc(slices.Clone(candidates), func(slot *Slot) bool { return !slot.spec.Primary })
	problem := "several slots, and none is marked primary"
	if len(marked) > 0 {
		candidates, problem = marked, "several slots that are marked primary"
	}
	switch len(candidates) {
	case 0:
		return nil, nil
	case 1:
		return candidates[0], nil
	}
	d := diag.Errorf(candidates[len(candidates)-1].spec.site, "variant %q has %s", variant, problem)
	for _, slot := range candidates {
		d.See(slot.spec.site, "slot %q is declared here", slot.Declared)
	}
	return nil, d.Fix("Set primary = True on the one that :%s should stand for.", variant)
}

// addAlias declares the target that is named like a variant, once its slots are adapted.
func (p *Package) addAlias(variant string) error {
	all := p.slots.byVariant[variant]
	primary, err := p.slots.primary(variant)
	chosen := []*Slot{primary}
	if err != nil {
		isMarkedOrNoTest := func(slot *Slot) bool { return slot.spec.Primary || !slot.target.IsTest() && !slot.isIdle }
		if slices.ContainsFunc(all, isMarkedOrNoTest) {
			return err
		}
		chosen = all
	}
	site := chosen[0].spec.site
	if clash := p.claim(variant, claim{what: "the alias of variant " + variant, site: site}); clash != nil {
		return clash
	}
	var tests []string
	for _, slot := range chosen {
		if slot.target.IsTest() {
			tests = append(tests, ":"+slot.Name())
		}
	}
	// Bazel runs no test through an alias, so tests get a suite.
	t := &Target{Kind: "test_suite", Name: variant, Site: site, Attrs: value.Dict{{Key: "tests", Value: value.Strings(tests...)}}}
	if len(tests) == 0 {
		t.Kind, t.Attrs = "alias", value.Dict{{Key: "actual", Value: value.String(":" + chosen[0].Name())}}
	}
	for _, slot := range chosen {
		if tags, isManual := standin.Attrs(slot.target.Attrs).Get("tags"); isManual {
			t.Attrs = t.Attrs.With("tags", tags)
		}
	}
	p.add(summary.Part{Family: "variant", Variant: variant, Grouping: true}, p.replaceable(t))
	return nil
}
