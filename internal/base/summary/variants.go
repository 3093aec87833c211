package summary

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/spell"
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
	Name string
	// Values are those of the matrix that made the variant, if one did.
	Values       []string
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
	// Traits are those of the variant that depends, its name last.
	Traits []string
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
	variant, err := o.Choose(dep)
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

// Sole returns the only variant, or nil.
func (o *Offer) Sole() *Variant {
	if len(o.variants) != 1 {
		return nil
	}
	return &o.variants[0]
}

// Words returns what another variant must have among its traits to go with v.
func (v *Variant) Words() []string {
	if v.Values == nil {
		return []string{v.Name}
	}
	return v.Values
}

// Choose takes the variant of the same name, or the best match, or a fallback.
func (o *Offer) Choose(dep *VariantDep) (*Variant, error) {
	own := dep.Traits[len(dep.Traits)-1]
	if variant := o.Find(own); variant != nil {
		return variant, nil
	}
	if variant := o.bestMatch(dep.Traits); variant != nil {
		return variant, nil
	}
	for _, name := range dep.Fallback {
		if variant := o.Find(name); variant != nil {
			return variant, nil
		}
	}
	names := make([]string, len(o.variants))
	for i, variant := range o.variants {
		names[i] = variant.Name
	}
	d := diag.Errorf(nil, "//%s has no variant %s", dep.Package, strings.Join(append([]string{own}, dep.Fallback...), " or "))
	if len(dep.Traits) > 1 {
		d.Message += ", and none that fits the traits " + spell.List(dep.Traits[:len(dep.Traits)-1])
	}
	return nil, d.Fix("Its variants: %s. Name one of them in fallback = [...].", spell.List(names))
}

// bestMatch returns the variant all of whose words are among traits: the one with
// the most words, and of those the one with the latest. It returns nil for none.
func (o *Offer) bestMatch(traits []string) *Variant {
	var best *Variant
	var bestPlaces []int
	for i := range o.variants {
		places := o.variants[i].placesIn(traits)
		if cmp.Or(len(places)-len(bestPlaces), slices.Compare(places, bestPlaces)) > 0 {
			best, bestPlaces = &o.variants[i], places
		}
	}
	return best
}

// placesIn returns where the variant's words are among traits, the latest first, or nil if one is not.
func (v *Variant) placesIn(traits []string) []int {
	words := v.Words()
	if slices.ContainsFunc(words, func(word string) bool { return !slices.Contains(traits, word) }) {
		return nil
	}
	var places []int
	for i, trait := range slices.Backward(traits) {
		if slices.Contains(words, trait) {
			places = append(places, i)
		}
	}
	return places
}
