package model

import (
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// Deps stands for the labels that a source set or a slot depends on. Some may
// come from other packages, so the generator works them out.
type Deps struct {
	subject
	pkg         string
	withoutUses bool
	// lone, if set, is all that is meant: a variant_dep that stands in an attribute.
	lone *VariantDep
}

// Deps describes the uses and deps of a source set, or the units of a slot, and the inputs of either.
// Nothing is materialized.
func (p *Package) Deps(e *element.Element) (*Deps, error) {
	subject, ok := p.subjects[e]
	if !ok {
		return nil, fmt.Errorf("%s is a %s; want a source set or a slot", e.Path(), e.Type().Name())
	}
	return &Deps{subject: subject, pkg: p.path}, nil
}

// WithoutUses returns d less the uses of its source set, or the units of its slot.
func (d *Deps) WithoutUses() *Deps {
	less := *d
	less.withoutUses = true
	return &less
}

// A Lookup returns what the package at a path offers to others.
type Lookup func(path string) (*Exports, error)

// Labels returns the labels that d stands for, once the package is finished.
func (d *Deps) Labels(lookup Lookup) ([]string, error) {
	labels := append(labelsOf(d.publicUnits()), d.plain()...)
	var found diag.List
	for _, dep := range d.variantDeps() {
		resolved, err := dep.labels(traitsOf(d.element()), lookup)
		if self := (label.Ref{Package: d.pkg, Name: d.element().Name()}); dep.Path() == d.pkg && slices.Contains(resolved, self.String()) {
			err = diag.Errorf(nil, "this variant_dep makes %s depend on itself", self.Name).Fix("Within a package, name layers in uses.")
		}
		labels, found = append(labels, resolved...), append(found, diag.From(err, dep.Site)...)
	}
	return labels, found.Err()
}

// units returns the source sets of this package that d stands for.
func (d *Deps) units() []*SourceSet {
	switch {
	case d.withoutUses || d.lone != nil:
		return nil
	case d.slot != nil:
		return d.slot.Projection.SourceSets
	}
	return d.sourceSet.uses
}

// publicUnits leaves out those that only private imports give. Link finds the attribute for them.
func (d *Deps) publicUnits() []*SourceSet {
	var public []*SourceSet
	for i, used := range d.units() {
		if s := d.sourceSet; s == nil || s.usedAs[i] != "" || !s.importOf(used).IsPrivate {
			public = append(public, used)
		}
	}
	return public
}

func (d *Deps) plain() []string {
	switch {
	case d.lone != nil:
		return nil
	case d.slot != nil:
		return d.inputLabels()
	}
	return append(d.sourceSet.Deps(), d.inputLabels()...)
}

func (d *Deps) variantDeps() []VariantDep {
	switch {
	case d.lone != nil:
		return []VariantDep{*d.lone}
	case d.sourceSet == nil:
		return nil
	}
	return d.sourceSet.VariantDeps()
}

// each visits the labels that need no other package, with where each was asked for.
func (d *Deps) each(visit func(label string, site *diag.Site)) {
	if d.lone != nil {
		return
	}
	for _, input := range d.inputs() {
		visit(input.label, input.site)
	}
	if d.slot != nil {
		for _, s := range d.units() {
			visit(":"+s.Name(), d.slot.spec.site)
		}
		return
	}
	s := d.sourceSet
	inUses, inDeps := originsOf(s.Element, unitUses), originsOf(s.Element, unitDeps)
	for i, used := range d.units() {
		if s.usedAs[i] != "" { // or else it is among what is inferred
			visit(":"+used.Name(), inUses(value.String(s.usedAs[i])))
		}
	}
	for _, dep := range s.Deps() {
		visit(dep, inDeps(value.String(dep)))
	}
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
	switch {
	case d.lone != nil:
		return value.List{*d.lone}.String()
	case d.withoutUses:
		return "ctx.deps(" + d.element().Name() + ", uses = False)"
	}
	return "ctx.deps(" + d.element().Name() + ")"
}
