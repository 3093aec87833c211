package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/summary"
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
	var found diag.List
	for _, dep := range d.variantDeps() {
		resolved, err := dep.Labels(d.sourceSet.Unit.Variant, lookup)
		if dep.Path() == d.pkg && slices.Contains(resolved, "//"+d.pkg+":"+d.sourceSet.Name()) {
			err = diag.Errorf(nil, "this variant_dep makes %s depend on itself", d.sourceSet.Name()).Fix("Within a package, name layers in uses.")
		}
		labels, found = append(labels, resolved...), append(found, diag.From(err, dep.Site)...)
	}
	return labels, found.Err()
}

func (d *Deps) variantDeps() []VariantDep {
	if d.sourceSet == nil {
		return nil
	}
	return d.sourceSet.VariantDeps()
}

// each visits the labels that need no other package, with where each was asked for.
func (d *Deps) each(visit func(label string, site *diag.Site)) {
	if d.slot != nil {
		for _, s := range d.slot.Projection.SourceSets {
			visit(":"+s.Name(), d.slot.spec.site)
		}
		return
	}
	s := d.sourceSet
	inUses, inDeps := originsOf(s.Element, unitUses), originsOf(s.Element, unitDeps)
	for _, used := range s.uses {
		visit(":"+used.Name(), inUses(value.String(used.Unit.Layer)))
	}
	for _, dep := range s.Deps() {
		visit(dep, inDeps(value.String(dep)))
	}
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
	names, err := (*summary.Offer)(exports).Resolve(d.from(variant))
	if err != nil {
		return nil, diag.From(err, d.Site)
	}
	labels := make([]string, len(names))
	for i, name := range names {
		labels[i] = label.Ref{Package: d.Path(), Name: name}.String()
	}
	return labels, nil
}

func (d VariantDep) from(variant string) *summary.VariantDep {
	return &summary.VariantDep{Package: d.Path(), Role: d.Role, Slot: d.Slot, Fallback: d.Fallback, From: variant}
}

// Exports is what a package offers to the variant_dep of others. It is small,
// immutable, and does not keep the package in memory.
type Exports summary.Offer

// Exports returns what the finished package offers to others.
func (p *Package) Exports() *Exports { return (*Exports)(p.offer()) }
