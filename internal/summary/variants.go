package summary

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// An Offer is the variants of a package.
type Offer struct {
	variants []Variant // sorted by name
}

// NewOffer returns an offer of variants that are sorted by name.
func NewOffer(variants []Variant) *Offer { return &Offer{variants} }

// A Variant is a variant's name, and the targets that stand for its roles and slots.
type Variant struct {
	Name         string
	Roles, Slots []Group
}

// A Group is the targets of one role or slot.
type Group struct {
	Name    string
	Targets []string
}

// A VariantDep is a call of variant_dep, as one variant makes it.
type VariantDep struct {
	// Package is a path.
	Package string
	// Role chooses the units, unless Slot is set.
	Role, Slot string
	Fallback   []string
	// From is the variant that depends.
	From string
}

// Find returns the variant called name, or nil.
func (o *Offer) Find(name string) *Variant {
	i, found := slices.BinarySearchFunc(o.variants, name, func(v Variant, name string) int { return strings.Compare(v.Name, name) })
	if !found {
		return nil
	}
	return &o.variants[i]
}

// Resolve returns the names of the targets that dep stands for. Its error has no position.
func (o *Offer) Resolve(dep *VariantDep) ([]string, error) {
	variant, err := o.choose(dep)
	if err != nil {
		return nil, err
	}
	what, name, groups := "role", dep.Role, variant.Roles
	if dep.Slot != "" {
		what, name, groups = "slot", dep.Slot, variant.Slots
	}
	var have []string
	for _, group := range groups {
		if group.Name == name {
			return group.Targets, nil
		}
		have = append(have, group.Name)
	}
	slices.Sort(have)
	return nil, diag.Errorf(nil, "variant %s of //%s has no %s %q%s", variant.Name, dep.Package, what, name, spell.Hint(name, have)).
		Fix("Its %ss: %s.", what, spell.List(have))
}

func (o *Offer) choose(dep *VariantDep) (*Variant, error) {
	candidates := append([]string{dep.From}, dep.Fallback...)
	for _, name := range candidates {
		if variant := o.Find(name); variant != nil {
			return variant, nil
		}
	}
	names := make([]string, len(o.variants))
	for i, variant := range o.variants {
		names[i] = variant.Name
	}
	return nil, diag.Errorf(nil, "//%s has no variant %s", dep.Package, strings.Join(candidates, " or ")).
		Fix("Its variants: %s. Name one of them in fallback = [...].", spell.List(names))
}
