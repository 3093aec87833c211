package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// Deps stands for the labels that a source set or a slot depends on. Some may
// come from other packages, so the generator works them out.
type Deps struct {
	subject
	pkg string
}

// Deps describes the uses and deps of a source set, or the units of a slot.
// Nothing is materialized.
func (p *Package) Deps(e *element.Element) (*Deps, error) {
	subject, ok := p.subjects[e]
	if !ok {
		return nil, fmt.Errorf("%s is a %s; want a source set or a slot", e.Path(), e.Type().Name())
	}
	return &Deps{subject, p.path}, nil
}

// A Lookup returns what the package at a path offers to others.
type Lookup func(path string) (*Exports, error)

// Labels returns the labels that d stands for, once the package is finished.
func (d *Deps) Labels(lookup Lookup) ([]string, error) {
	labels := d.plainLabels()
	if d.sourceSet == nil {
		return labels, nil
	}
	var found diag.List
	for _, dep := range d.sourceSet.VariantDeps() {
		resolved, err := dep.Labels(d.sourceSet.Unit.Variant, lookup)
		if dep.Path() == d.pkg && slices.Contains(resolved, "//"+d.pkg+":"+d.sourceSet.Name()) {
			err = diag.Errorf(nil, "this variant_dep makes %s depend on itself", d.sourceSet.Name()).Fix("Within a package, name layers in uses.")
		}
		labels, found = append(labels, resolved...), append(found, diag.From(err, dep.Site)...)
	}
	return labels, found.Err()
}

func (d *Deps) plainLabels() []string {
	if d.slot != nil {
		return labelsOf(d.slot.Projection.SourceSets)
	}
	return append(labelsOf(d.sourceSet.uses), d.sourceSet.Deps()...)
}

func labelsOf(sourceSets []*SourceSet) []string {
	labels := make([]string, len(sourceSets))
	for i, s := range sourceSets {
		labels[i] = ":" + s.Name()
	}
	return labels
}

// StandsForList marks d as a [value.Deferred].
func (*Deps) StandsForList() {}

// Type returns "deps".
func (*Deps) Type() string { return "deps" }

func (d *Deps) String() string {
	if d.slot != nil {
		return "ctx.deps(" + d.slot.Name() + ")"
	}
	return "ctx.deps(" + d.sourceSet.Name() + ")"
}

// A VariantDep is one of a source set's deps. It stands for the units or a slot
// of another package's variant of the same name.
type VariantDep struct {
	// Package is written as a label without a name: "//libs/core".
	Package string
	// Role chooses the units, unless Slot is set.
	Role, Slot string
	// Fallback lists the variants to try, in order, if there is none of the same name.
	Fallback []string
	Site     *diag.Site
}

// Type returns "variant_dep".
func (VariantDep) Type() string { return "variant_dep" }

func (d VariantDep) String() string {
	text := fmt.Sprintf("variant_dep(%q, role = %q", d.Package, d.Role)
	if d.Slot != "" {
		text = fmt.Sprintf("variant_dep(%q, slot = %q", d.Package, d.Slot)
	}
	if len(d.Fallback) > 0 {
		text += ", fallback = " + value.Strings(d.Fallback...).String()
	}
	return text + ")"
}

// Path returns the other package's path in the workspace.
func (d VariantDep) Path() string {
	return strings.TrimSuffix(strings.TrimPrefix(d.Package, "//"), "/")
}

func (d VariantDep) check() error {
	if !strings.HasPrefix(d.Package, "//") || d.Path() != "" && label.CheckName(d.Path()) != nil {
		return diag.Errorf(d.Site, "variant_dep: %q is not a package of this workspace", d.Package).
			Fix(`Write its path from the root, without a target's name: "//libs/core".`)
	}
	return nil
}

// Labels returns what d stands for in a unit of the given variant.
func (d VariantDep) Labels(variant string, lookup Lookup) ([]string, error) {
	exports, err := lookup(d.Path())
	if err != nil {
		return nil, diag.From(err, d.Site)
	}
	candidates := append([]string{variant}, d.Fallback...)
	i := slices.IndexFunc(candidates, func(name string) bool { return exports.variants[name] != nil })
	if i < 0 {
		return nil, diag.Errorf(d.Site, "%s has no variant %s", d.Package, strings.Join(candidates, " or ")).
			Fix("Its variants: %s. Name one of them in fallback = [...].", spell.List(slices.Sorted(maps.Keys(exports.variants))))
	}
	what, name, offered := "role", d.Role, exports.variants[candidates[i]].roles
	if d.Slot != "" {
		what, name, offered = "slot", d.Slot, exports.variants[candidates[i]].slots
	}
	if offered[name] == nil {
		have := slices.Sorted(maps.Keys(offered))
		return nil, diag.Errorf(d.Site, "variant %s of %s has no %s %q%s", candidates[i], d.Package, what, name, spell.Hint(name, have)).
			Fix("Its %ss: %s.", what, spell.List(have))
	}
	labels := make([]string, len(offered[name]))
	for i, target := range offered[name] {
		labels[i] = "//" + d.Path() + target
	}
	return labels, nil
}

// Exports is all that other packages need to know of a package. It is small,
// immutable, and does not keep the package in memory.
type Exports struct{ variants map[string]*exported }

type exported struct{ roles, slots map[string][]string }

// Exports returns what the finished package offers to others.
func (p *Package) Exports() *Exports {
	exports := &Exports{map[string]*exported{}}
	for _, variant := range p.view.Variants() {
		exports.variants[variant] = &exported{map[string][]string{}, map[string][]string{}}
	}
	for _, projection := range p.projections {
		exports.variants[projection.Variant].roles[projection.Role] = labelsOf(projection.SourceSets)
	}
	for _, slot := range p.slots.all {
		exports.variants[slot.Projection.Variant].slots[slot.Declared] = []string{":" + slot.Name()}
	}
	return exports
}
