package variants

import (
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/placeholder"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/internal/ident"
)

// A trait is a word that several variants share, such as "debug" or "apple". A
// variant lists its traits from general to specific, and its own name is always
// the last. Traits only choose among variants: they create no entry.

// described is what a variant has been said to be.
type described struct {
	traits []string // without its own name
	// values are those of the matrix that made it, if one did.
	values []string
}

// Traits declares a variant and adds to its traits. Repeating a call is harmless.
func (b *Builder) Traits(variant string, traits ...string) error {
	if err := b.declare("variant", &b.variants, []string{variant}); err != nil {
		return err
	}
	d := b.describe(variant)
	if slices.Equal(d.traits, traits) {
		return nil
	}
	for _, trait := range traits {
		switch err := ident.Check("trait", trait); {
		case err != nil:
			return diag.From(err, b.Here.Site())
		case trait == variant:
			return diag.Errorf(b.Here.Site(), "variant %q lists its own name as a trait", variant).Fix("Drop it: the name is always the last trait.")
		case slices.Contains(d.traits, trait):
			return diag.Errorf(b.Here.Site(), "variant %q has the trait %q twice", variant, trait).
				Fix("List each trait once, from general to specific.")
		case len(d.traits) == maxTraits:
			return diag.Errorf(b.Here.Site(), "variant %q passes the limit of %d traits", variant, maxTraits).
				Fix("Give it only those that something selects.")
		}
		d.traits = append(d.traits, trait)
	}
	return nil
}

func (b *Builder) describe(variant string) *described {
	if b.described[variant] == nil {
		if b.described == nil {
			b.described = map[string]*described{}
		}
		b.described[variant] = &described{}
	}
	return b.described[variant]
}

// Traits returns a variant's traits from general to specific, its own name last.
func (v *View) Traits(variant string) []string {
	if d := v.described[variant]; d != nil {
		return append(slices.Clip(d.traits), variant)
	}
	return []string{variant}
}

// MatrixValues returns the value of each dimension that a variant was made from,
// or nil if no matrix made it.
func (v *View) MatrixValues(variant string) []string {
	if d := v.described[variant]; d != nil {
		return slices.Clone(d.values)
	}
	return nil
}

// WithTrait returns the variants that have a trait, which may be a variant's name.
func (v *View) WithTrait(trait string) []string { return slices.Clone(v.byTrait[trait]) }

// CheckTrait is like [View.CheckVariant], but takes any trait too.
func (v *View) CheckTrait(name string) error {
	if v.byTrait[name] != nil {
		return nil
	}
	if len(v.byTrait) == len(v.variants) {
		return v.CheckVariant(name)
	}
	all := slices.Sorted(maps.Keys(v.byTrait))
	d := diag.Errorf(nil, "%q is no variant or trait%s", name, spell.Hint(name, all))
	traits := slices.DeleteFunc(all, func(trait string) bool {
		_, isVariant := slices.BinarySearch(v.variants, trait)
		return isVariant
	})
	return d.Fix("Traits: %s. Variants: %s.", spell.List(traits), spell.List(v.variants))
}

func (v *View) indexTraits() {
	v.byTrait = make(map[string][]string, len(v.variants))
	for _, variant := range v.variants {
		for _, trait := range v.Traits(variant) {
			v.byTrait[trait] = append(v.byTrait[trait], variant)
		}
	}
}

// layersOf returns the layers that a mention gives. With {trait}, a name stands
// for as many of them as are declared.
func (v *View) layersOf(m mention) []string {
	if !slices.ContainsFunc(m.layers, func(layer string) bool { return strings.Contains(layer, "{") }) {
		return m.layers
	}
	var layers []string
	for _, written := range m.layers {
		layers = append(layers, v.ExpandLayer(written, m.variant)...)
	}
	return layers
}

// ExpandLayer returns what the name of a layer stands for in a variant. {variant}
// is filled in, and {trait} gives those of the traits that make declared layers.
func (v *View) ExpandLayer(written, variant string) []string {
	written = placeholder.Variant.Fill(written, variant)
	if placeholder.Trait.In(written) == "" {
		return []string{written}
	}
	return slices.DeleteFunc(placeholder.ForTraits(written, v.Traits(variant)), func(layer string) bool {
		_, declared := slices.BinarySearch(v.layers, layer)
		return !declared
	})
}
