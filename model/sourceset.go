package model

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// A SourceSet is the configuration of one compile unit. It exists from stage 3,
// and is materialized when its element is finished. Sets, Uses, Deps and
// Outputs are meant for a finished package.
type SourceSet struct {
	Unit    variants.Unit
	Element *element.Element

	uses     []*SourceSet
	usedAs   []string // for each of uses, the item of the property that gives it, or "" if an import does
	inferred *summary.Inferred
	progress progress // of linking, and then of adapting
	returned value.Dict
	targets  []*Target
}

type progress int

const (
	untouched progress = iota
	linking
	linked
	adapting
	adapted
)

// A Projection is a role projection with its name and its units.
type Projection struct {
	variants.Projection
	Name       string
	SourceSets []*SourceSet

	site *diag.Site
}

// Name returns the name of the unit's target. It materializes nothing.
func (s *SourceSet) Name() string { return s.Element.Name() }

// Sets returns the unit's named sets, sorted by name.
func (s *SourceSet) Sets() []Set {
	children := s.Element.Children(unitSets)
	sets := make([]Set, len(children))
	for i, child := range children {
		sets[i] = Set{child}
	}
	slices.SortFunc(sets, func(a, b Set) int { return strings.Compare(a.Element.Name(), b.Element.Name()) })
	return sets
}

// Uses returns the source sets that s depends on directly, in its own variant.
func (s *SourceSet) Uses() []*SourceSet { return slices.Clone(s.uses) }

// Deps returns the labels among the unit's deps.
func (s *SourceSet) Deps() []string { return texts(s.Element, unitDeps) }

// VariantDeps returns the unit's dependencies on variants of other packages.
func (s *SourceSet) VariantDeps() []VariantDep {
	var deps []VariantDep
	value.Walk(s.Element.Peek(unitDeps), func(v value.Value) {
		if dep, ok := v.(VariantDep); ok {
			deps = append(deps, dep)
		}
	})
	return deps
}

// Output returns the label that the adapter supplied for a declared output.
func (s *SourceSet) Output(name string) (string, bool) {
	v, _ := s.returned.Get(name)
	label, ok := v.(value.String)
	return string(label), ok && slices.Contains(texts(s.Element, unitOutputs), name)
}

// SourceSets returns the source sets, sorted by unit, from stage 3.
func (p *Package) SourceSets() []*SourceSet { return slices.Clone(p.sourceSets) }

// SourceSet returns the source set of a unit, or nil.
func (p *Package) SourceSet(unit variants.Unit) *SourceSet { return p.byUnit[unit] }

// SourceSetOf returns the source set that e is the element of, or nil.
func (p *Package) SourceSetOf(e *element.Element) *SourceSet { return p.subjects[e].sourceSet }

// Projections returns the role projections, sorted, from stage 3.
func (p *Package) Projections() []*Projection { return slices.Clone(p.projections) }

// Projection returns a role projection, or nil.
func (p *Package) Projection(key variants.Projection) *Projection {
	i, ok := slices.BinarySearchFunc(p.projections, key, func(have *Projection, want variants.Projection) int {
		if c := strings.Compare(have.Variant, want.Variant); c != 0 {
			return c
		}
		return strings.Compare(have.Role, want.Role)
	})
	if !ok {
		return nil
	}
	return p.projections[i]
}

// createSourceSets begins stage 3.
func (p *Package) createSourceSets() error {
	p.named = true
	units := p.view.Units()
	pairs := make([]pair, len(units))
	for i, u := range units {
		pairs[i] = pair{u.Variant, u.Layer, p.view.Site(u.Variant)}
	}
	names, err := p.naming.assign("compile unit", pairs, p.naming.unit, unitName)
	if err != nil {
		return err
	}
	p.names = make(map[string]claim, 2*len(units))
	p.byUnit = make(map[variants.Unit]*SourceSet, len(units))
	p.subjects = make(map[*element.Element]subject, len(units))
	p.sourceSets = make([]*SourceSet, 0, len(units))
	var traits value.List
	for i, u := range units {
		if i == 0 || u.Variant != units[i-1].Variant {
			traits = value.Strings(p.view.Traits(u.Variant)...)
		}
		p.names[names[i]] = claim{"compile unit", pairs[i], pairs[i].site}
		e, err := p.tree.Create(element.Root{
			Scope: sourceSetScope, Name: names[i], Type: SourceSetType, Site: pairs[i].site,
			Identity: value.Dict{
				{Key: "variant", Value: value.String(u.Variant)},
				{Key: "layer", Value: value.String(u.Layer)},
				{Key: "roles", Value: value.Strings(p.view.RolesOf(u)...)},
				{Key: "traits", Value: traits},
			},
			Groups: []*element.Group{
				p.selectors.group(variants.Unit{Variant: u.Variant}),
				p.selectors.group(variants.Unit{Layer: u.Layer}),
				p.selectors.group(u),
			},
			Broader: p.selectors.groupsOfTraits(traits[:len(traits)-1], u.Layer),
		})
		if err != nil {
			return err
		}
		s := &SourceSet{Unit: u, Element: e}
		p.sourceSets = append(p.sourceSets, s)
		p.byUnit[u], p.subjects[e] = s, subject{sourceSet: s}
	}
	return p.createProjections()
}

func (p *Package) createProjections() error {
	keys := p.view.Projections()
	pairs := make([]pair, len(keys))
	for i, key := range keys {
		pairs[i] = pair{key.Variant, key.Role, p.view.Site(key.Variant)}
	}
	names, err := p.naming.assign("role projection", pairs, p.naming.projection, projectionName)
	if err != nil {
		return err
	}
	for i, key := range keys {
		if clash := p.claim(names[i], claim{"role projection", pairs[i], pairs[i].site}); clash != nil {
			return clash
		}
		projection := &Projection{Projection: key, Name: names[i], site: pairs[i].site}
		for _, u := range p.view.UnitsIn(key) {
			projection.SourceSets = append(projection.SourceSets, p.byUnit[u])
		}
		p.projections = append(p.projections, projection)
	}
	return nil
}
