package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A VariantDep is one of a source set's deps. It stands for the units or a slot
// of another package's variant of the same name, or else of the best match by traits.
type VariantDep struct {
	// Package is written as a label without a name: "//libs/core".
	Package string
	// Role chooses the units, unless Slot is set.
	Role, Slot string
	// Fallback lists the variants to try, in order, if none has the same name or matches.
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

// Labels returns what d stands for in a unit of the given variant, if that has
// no traits. [Deps.Labels] goes by traits too.
func (d VariantDep) Labels(variant string, lookup Lookup) ([]string, error) {
	return d.labels([]string{variant}, lookup)
}

func (d VariantDep) labels(traits []string, lookup Lookup) ([]string, error) {
	exports, err := lookup(d.Path())
	if err != nil {
		return nil, diag.From(err, d.Site)
	}
	names, err := (*summary.Exports)(exports).Resolve(d.from(traits))
	if err != nil {
		return nil, diag.From(err, d.Site)
	}
	labels := make([]string, len(names))
	for i, name := range names {
		labels[i] = label.Ref{Package: d.Path(), Name: name}.String()
	}
	return labels, nil
}

func (d VariantDep) from(traits []string) *summary.VariantDep {
	return &summary.VariantDep{Package: d.Path(), Role: d.Role, Slot: d.Slot, Fallback: d.Fallback, Traits: traits}
}

// bindVariantDeps returns the attributes of a target of e, in which each variant_dep
// stands for what it is to the variant of e.
func (p *Package) bindVariantDeps(attrs value.Dict, e *element.Element) value.Dict {
	if !holdsVariantDep(attrs) {
		return attrs
	}
	bound, _ := bindIn(attrs, Deps{subject: p.subjects[e], pkg: p.path}).(value.Dict)
	return bound
}

func holdsVariantDep(attrs value.Dict) (found bool) {
	for _, attr := range attrs {
		value.Walk(attr.Value, func(leaf value.Value) {
			if _, ok := leaf.(VariantDep); ok {
				found = true
			}
		})
	}
	return found
}

// bindIn turns each list with a variant_dep into a sum of lists and copies of of.
func bindIn(v value.Value, of Deps) value.Value {
	switch v := v.(type) {
	case value.Dict:
		bound := slices.Clone(v)
		for i := range bound {
			bound[i].Value = bindIn(bound[i].Value, of)
		}
		return bound
	case value.Select:
		v.Branches, _ = bindIn(v.Branches, of).(value.Dict)
		return v
	case value.Concat:
		var operands value.Concat
		for _, operand := range v {
			operands = append(operands, value.Operands(bindIn(operand, of))...)
		}
		return operands
	case value.List:
		var operands value.Concat
		var items value.List
		for _, item := range v {
			dep, isDep := item.(VariantDep)
			if !isDep {
				items = append(items, bindIn(item, of))
				continue
			}
			if len(items) > 0 {
				operands, items = append(operands, items), nil
			}
			lone := of
			lone.lone = &dep
			operands = append(operands, &lone)
		}
		if operands == nil {
			return items
		}
		if len(items) > 0 {
			operands = append(operands, items)
		}
		return operands
	}
	return v
}

// Exports is what a package offers to the variant_dep of others. It is small,
// immutable, and does not keep the package in memory.
type Exports summary.Exports

// Exports returns what the finished package offers to others.
func (p *Package) Exports() *Exports { return (*Exports)(p.exports()) }
