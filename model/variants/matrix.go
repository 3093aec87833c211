package variants

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/placeholder"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/internal/ident"
)

// Matrix declares a variant for each combination of one value from every
// dimension, named as in "freeDebug", with those values as its traits and with
// the given roles. One that has all the words of an item of skip is left out.
func (b *Builder) Matrix(dimensions [][]string, roles map[string][]string, skip [][]string) error {
	if b.view != nil {
		return b.tooLate("declare a variant")
	}
	site := b.Here.Site()
	if err := cmp.Or(checkDimensions(dimensions), checkSkip(dimensions, skip), checkSize(dimensions, roles)); err != nil {
		return diag.From(err, site)
	}
	made := 0
	for values := range combinations(dimensions) {
		hasAll := func(words []string) bool {
			return !slices.ContainsFunc(words, func(word string) bool { return !slices.Contains(values, word) })
		}
		if slices.ContainsFunc(skip, hasAll) {
			continue
		}
		if err := b.addCombination(values, roles); err != nil {
			return diag.From(err, site)
		}
		made++
	}
	if made == 0 {
		return diag.Errorf(site, "skip leaves out every combination of the matrix").Fix("Drop an item of skip, or give it more words.")
	}
	return nil
}

func (b *Builder) addCombination(values []string, roles map[string][]string) error {
	name := values[0]
	for _, value := range values[1:] {
		name += placeholder.Capitalize(value)
	}
	d := b.describe(name)
	if d.values != nil && !slices.Equal(d.values, values) {
		return diag.Errorf(nil, "the combinations (%s) and (%s) are both named %s", strings.Join(d.values, ", "), strings.Join(values, ", "), name).
			Fix("Rename one of those values.")
	}
	if d.values == nil && len(values) > 1 {
		// The values go before any traits that another call has added.
		added := d.traits
		d.traits = nil
		if err := b.Traits(name, slices.Concat(values, added)...); err != nil {
			return err
		}
	}
	d.values = slices.Clone(values)
	return b.Variant(name, roles)
}

// combinations yields one slice again and again, the last dimension changing fastest.
func combinations(dimensions [][]string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		values := make([]string, len(dimensions))
		var fill func(i int) bool
		fill = func(i int) bool {
			if i == len(dimensions) {
				return yield(values)
			}
			for _, values[i] = range dimensions[i] {
				if !fill(i + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

func checkDimensions(dimensions [][]string) error {
	if len(dimensions) == 0 || len(dimensions) > maxTraits {
		return diag.Errorf(nil, "a matrix needs from 1 to %d dimensions", maxTraits).Fix(`Write them as [["free", "paid"], ["debug", "release"]].`)
	}
	seen := map[string]bool{}
	for i, dimension := range dimensions {
		if len(dimension) == 0 {
			return diag.Errorf(nil, "dimension %d of the matrix is empty, so there would be no variants", i+1).
				Fix("Give it a value, or leave it out.")
		}
		for _, value := range dimension {
			if err := ident.Check("trait", value); err != nil {
				return err
			}
			if seen[value] {
				return diag.Errorf(nil, "the matrix has the trait %q twice", value).
					Fix("A value can stand once, in one dimension. Rename or drop one.")
			}
			seen[value] = true
		}
	}
	return nil
}

func checkSkip(dimensions, skip [][]string) error {
	for _, words := range skip {
		chosen := map[int]string{} // by dimension
		for _, word := range words {
			i := slices.IndexFunc(dimensions, func(dimension []string) bool { return slices.Contains(dimension, word) })
			if i < 0 {
				all := slices.Concat(dimensions...)
				return diag.Errorf(nil, "skip matches nothing: the matrix has no %q%s", word, spell.Hint(word, all)).
					Fix("Its values: %s.", spell.List(all))
			}
			if other, taken := chosen[i]; taken && other != word {
				return diag.Errorf(nil, "skip matches nothing: no combination has both %q and %q", other, word).
					Fix("To leave out both, give each an item of its own.")
			}
			chosen[i] = word
		}
	}
	return nil
}

// checkSize refuses a matrix that is too large before any of it is built. It
// counts the combinations that skip leaves out, and no layer that comes by a placeholder.
func checkSize(dimensions [][]string, roles map[string][]string) error {
	layers := map[string]bool{}
	for _, held := range roles {
		for _, layer := range held {
			if !strings.Contains(layer, "{") {
				layers[layer] = true
			}
		}
	}
	units := max(len(layers), 1)
	for _, dimension := range dimensions {
		units *= len(dimension)
		if units > maxUnits {
			return diag.Errorf(nil, "the matrix passes the limit of %d compile units", maxUnits).
				Fix("Drop a dimension, or split it into several packages.")
		}
	}
	return nil
}
