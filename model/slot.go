package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/internal/ident"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// A Slot is an artifact built from one role projection.
type Slot struct {
	// Declared is the name in the [SlotSpec], without the variant.
	Declared   string
	Projection *Projection
	Element    *element.Element

	spec   *slotSpec
	target *Target // once it is adapted
	isIdle bool    // it has each, and no file matches
}

// Name returns the name of the slot's target.
func (s *Slot) Name() string { return s.Element.Name() }

// Sources returns the slot's own set, and whether it has one.
func (s *Slot) Sources() (Set, bool) {
	e := s.Element.Child(slotSources, slotSources.Name)
	return Set{e}, e != nil
}

// Copies reports whether the slot is a directory that holds the files of the sets called name.
func (s *Slot) Copies(name string) bool {
	return s.Element.Peek(slotAdapter) == nil && slices.Contains(texts(s.Element, slotSets), name)
}

// BuildsFrom reports whether the slot takes what one of its units compiles.
func (s *Slot) BuildsFrom(unit *SourceSet) bool {
	return s.Element.Peek(slotAdapter) != nil || slices.ContainsFunc(texts(s.Element, slotOutputs), func(output string) bool {
		_, supplied := unit.Output(output)
		return supplied
	})
}

// A SlotSpec declares a slot for each of several variants.
type SlotSpec struct {
	Name, Role string
	// Variants names variants or traits. It is nil for every variant that has the role.
	Variants []string
	// Primary makes the slot what the variant's own name stands for.
	Primary bool
	// Type extends [SlotType], or is nil for that.
	Type *element.Type
	// Keywords set its properties.
	Keywords element.Keywords
}

type slotSpec struct {
	SlotSpec
	site  *diag.Site
	slots []*Slot
	// hasSwept says that there is a warning about how much its each takes.
	hasSwept bool
}

type slots struct {
	pending   []*slotSpec // until stage 3
	specs     []*slotSpec
	all       []*Slot
	byVariant map[string][]*Slot
	chosen    map[string]choice
	names     map[pair]string // without sites
	// taken holds what each selects, by layer. It is made when first needed.
	taken   map[string]summary.Selections
	takenAt *diag.Site // of the first each
	spared  []spared
	served  map[string]bool // the files that have targets of their own
}

// AddSlot declares a slot. Its targets are named variant_name.
func (p *Package) AddSlot(declared SlotSpec) error {
	spec := &slotSpec{SlotSpec: declared, site: p.here.Site()}
	err := p.tree.CheckConfigurable("declare a slot")
	if err == nil {
		err = ident.Check("slot", spec.Name)
	}
	spec.Type = cmp.Or(spec.Type, SlotType)
	if err == nil && (spec.Type.IsView() || !spec.Type.Is(SlotType)) {
		err = diag.Errorf(nil, "the type of a slot must extend Slot, and %s does not", spec.Type.Name()).
			Fix("Declare it with model.type(..., extends = model.Slot).")
	}
	if err == nil {
		err = p.checkKeywords(spec.Type, spec.Keywords)
	}
	if err == nil && p.view != nil {
		err = spec.check(p.view)
	}
	switch {
	case err != nil:
		return diag.From(err, spec.site)
	case p.slots.byVariant != nil:
		if err := p.nameSlots(spec); err != nil {
			return err
		}
		return p.createSlot(spec)
	}
	p.slots.pending = append(p.slots.pending, spec)
	return nil
}

func (s *slotSpec) check(view *variants.View) error {
	if err := view.CheckRole(s.Role); err != nil {
		return err
	}
	hasRole := func(variant string) bool {
		return len(view.UnitsIn(variants.Projection{Variant: variant, Role: s.Role})) > 0
	}
	var found diag.List
	for _, variant := range s.Variants {
		if err := view.CheckTrait(variant); err != nil {
			found = append(found, diag.From(err, nil)...)
		} else if !slices.ContainsFunc(view.WithTrait(variant), hasRole) {
			found = append(found, diag.Errorf(nil, "slot %q cannot be built for variant %q, which has no role %q", s.Name, variant, s.Role).
				Fix("Give it the role, or leave it out of variants."))
		}
	}
	return found.Err()
}

// projectionsOf returns those that a slot is built from.
func (p *Package) projectionsOf(spec *slotSpec) []*Projection {
	isChosen := func(trait string) bool { return slices.Contains(spec.Variants, trait) }
	return slices.DeleteFunc(p.Projections(), func(projection *Projection) bool {
		return projection.Role != spec.Role || spec.Variants != nil && !slices.ContainsFunc(p.view.Traits(projection.Variant), isChosen)
	})
}

// nameSlots names the targets of some slots by the naming policy. Those that have names keep them.
func (p *Package) nameSlots(specs ...*slotSpec) error {
	var pairs []pair
	if p.slots.names == nil {
		p.slots.names = map[pair]string{}
	}
	for _, spec := range specs {
		for _, projection := range p.projectionsOf(spec) {
			// One that is declared twice is a clash under any policy, which its claim reports.
			key := pair{variant: projection.Variant, other: spec.Name}
			if _, named := p.slots.names[key]; !named {
				p.slots.names[key], pairs = "", append(pairs, pair{key.variant, key.other, spec.site})
			}
		}
	}
	slices.SortFunc(pairs, func(a, b pair) int { return cmp.Or(cmp.Compare(a.variant, b.variant), cmp.Compare(a.other, b.other)) })
	earlier := make([]pair, len(p.slots.all))
	for i, slot := range p.slots.all {
		earlier[i] = pair{slot.Projection.Variant, slot.Declared, slot.spec.site}
	}
	names, err := p.naming.assign("slot", append(earlier, pairs...), nil, func(variant, slot string) (string, error) {
		return cmp.Or(p.slots.names[pair{variant: variant, other: slot}], variant+"_"+slot), nil
	})
	if err != nil {
		return err
	}
	for i, named := range pairs {
		p.slots.names[pair{variant: named.variant, other: named.other}] = names[len(earlier)+i]
	}
	return nil
}

func (p *Package) createSlots() error {
	p.slots.byVariant = map[string][]*Slot{}
	if err := p.nameSlots(p.slots.pending...); err != nil {
		return err
	}
	for _, spec := range p.slots.pending {
		if err := p.createSlot(spec); err != nil {
			return err
		}
	}
	return nil
}

func (p *Package) createSlot(spec *slotSpec) error {
	p.slots.specs = append(p.slots.specs, spec)
	group := &element.Group{}
	for _, projection := range p.projectionsOf(spec) {
		variant := projection.Variant
		traits := p.view.Traits(variant)
		name := p.slots.names[pair{variant: variant, other: spec.Name}]
		if clash := p.claim(name, claim{"slot", pair{variant: variant, other: spec.Name}, spec.site}); clash != nil {
			if p.view.CheckRole(spec.Name) == nil {
				clash.Fix("A slot cannot be named like a role; call it %q, for instance.", otherSlotName(spec.Name))
			}
			return clash
		}
		e, err := p.tree.Create(element.Root{
			Scope: slotScope, Name: name, Type: spec.Type, Site: spec.site, Groups: []*element.Group{group},
			Identity: value.Dict{
				{Key: "variant", Value: value.String(variant)},
				{Key: "role", Value: value.String(spec.Role)},
				{Key: "traits", Value: value.Strings(traits...)},
			},
		})
		if err != nil {
			return err
		}
		slot := &Slot{Declared: spec.Name, Projection: projection, Element: e, spec: spec}
		p.subjects[e] = subject{slot: slot}
		spec.slots, p.slots.all = append(spec.slots, slot), append(p.slots.all, slot)
		p.slots.byVariant[variant] = append(p.slots.byVariant[variant], slot)
		if err := p.checkChoiceHolds(slot); err != nil {
			return err
		}
	}
	return p.tree.ForGroup(group, &element.Rule{Phase: element.Initial, Label: call("slot", spec.Name), Site: spec.site, Keywords: spec.Keywords})
}

func otherSlotName(role string) string {
	if role == "test" {
		return "tests"
	}
	return role + "_dist"
}

// Slots returns the slots, in the order declared, from stage 3.
func (p *Package) Slots() []*Slot { return slices.Clone(p.slots.all) }

// SlotOf returns the slot that e is the element of, or nil.
func (p *Package) SlotOf(e *element.Element) *Slot { return p.subjects[e].slot }

// checkContents reports an output or set that none of the slot's units has, in
// any of its variants.
func (s *slotSpec) checkContents() error {
	outputs, supplied, sets := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, slot := range s.slots {
		for _, unit := range slot.Projection.SourceSets {
			for _, output := range texts(unit.Element, unitOutputs) {
				outputs[output] = true
				if _, ok := unit.Output(output); ok {
					supplied[output] = true
				}
			}
			for _, set := range unit.Sets() {
				sets[set.Element.Name()] = true
			}
		}
	}
	var found diag.List
	for _, slot := range s.slots {
		found = append(found, slot.checkKnown("output", slotOutputs, outputs)...)
		found = append(found, slot.checkKnown("set", slotSets, sets)...)
		for _, output := range texts(slot.Element, slotOutputs) {
			if outputs[output] && !supplied[output] {
				found = append(found, diag.Errorf(slot.Element.Origin(slotOutputs, value.String(output)),
					"slot %q names the output %q, which its units declare but no adapter supplies", s.Name, output).
					Fix("%s", slot.adviceOnOutput(output)))
			}
		}
	}
	return found.Err()
}

func (s *Slot) adviceOnOutput(output string) string {
	for _, unit := range s.Projection.SourceSets {
		if adapter := unit.Element.Peek(unitAdapter); adapter != nil && slices.Contains(texts(unit.Element, unitOutputs), output) {
			return fmt.Sprintf("The adapter %s has no such output. Name one that it has, or choose another adapter.", adapter)
		}
	}
	return "Give the units an adapter that compiles; the default one only groups files."
}

func (s *Slot) checkKnown(what string, p *element.Property, known map[string]bool) diag.List {
	var found diag.List
	for _, name := range texts(s.Element, p) {
		if !known[name] {
			known := slices.Sorted(maps.Keys(known))
			found = append(found, diag.Errorf(s.Element.Origin(p, value.String(name)),
				"slot %q names the %s %q, which no unit of role %q has%s", s.Declared, what, name, s.Projection.Role, spell.Hint(name, known)).
				Fix("Their %ss: %s.", what, spell.List(known)))
		}
	}
	return found
}
