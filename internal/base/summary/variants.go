package summary

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// Exports are the variants of a package.
type Exports struct {
	variants []Variant // sorted by name
}

// NewExports returns those of variants that are sorted by name.
func NewExports(variants []Variant) *Exports { return &Exports{variants} }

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
	// Holders are the units whose files are imported, if imports alone give the dependency.
	Holders []string
}

// Find returns the variant called name, or nil.
func (e *Exports) Find(name string) *Variant {
	i, found := slices.BinarySearchFunc(e.variants, name, func(v Variant, name string) int { return strings.Compare(v.Name, name) })
	if !found {
		return nil
	}
	return &e.variants[i]
}

// Resolve returns the names of the targets that dep stands for. Its error has no position.
func (e *Exports) Resolve(dep *VariantDep) ([]string, error) {
	variant, err := e.Choose(dep)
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
func (e *Exports) Sole() *Variant {
	if len(e.variants) != 1 {
		return nil
	}
	return &e.variants[0]
}

// Words returns what another variant must have among its traits to go with v.
func (v *Variant) Words() []string {
	if v.Values == nil {
		return []string{v.Name}
	}
	return v.Values
}

// Choose takes the variant of the same name, or the best match, or a fallback.
func (e *Exports) Choose(dep *VariantDep) (*Variant, error) {
	own := dep.Traits[len(dep.Traits)-1]
	if variant := e.Find(own); variant != nil {
		return variant, nil
	}
	if variant := e.bestMatch(dep.Traits); variant != nil {
		return variant, nil
	}
	for _, name := range dep.Fallback {
		if variant := e.Find(name); variant != nil {
			return variant, nil
		}
	}
	names := make([]string, len(e.variants))
	for i, variant := range e.variants {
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
func (e *Exports) bestMatch(traits []string) *Variant {
	var best *Variant
	var bestPlaces []int
	for i := range e.variants {
		places := e.variants[i].placesIn(traits)
		if cmp.Or(len(places)-len(bestPlaces), slices.Compare(places, bestPlaces)) > 0 {
			best, bestPlaces = &e.variants[i], places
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
