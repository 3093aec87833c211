package fold

import (
	"maps"
	"slices"
	"strings"
)

// traits gives a word to each group of variants that has something in common.
type traits struct {
	variants []*variant
	// words holds them by the names of the variants, and of holds those of each variant.
	words map[string]string
	of    map[string][]string
	names names
}

func newTraits(variants []*variant) *traits {
	t := &traits{variants: variants, words: map[string]string{}, of: map[string][]string{}, names: names{}}
	for _, v := range variants {
		t.names.take(v.Variant)
	}
	return t
}

// wordFor returns the name of one variant, or a trait of just the several.
func (t *traits) wordFor(group []string) string {
	if len(group) == 1 {
		return group[0]
	}
	key := strings.Join(group, "_or_")
	if t.words[key] == "" {
		t.words[key] = t.names.pick(t.optionOf(group), key)
		for _, name := range group {
			t.of[name] = append(t.of[name], t.words[key])
		}
	}
	return t.words[key]
}

// optionOf returns a word for the option that sets a group apart, or "". One that is on comes before others.
func (t *traits) optionOf(group []string) string {
	first := t.variants[slices.IndexFunc(t.variants, func(v *variant) bool { return v.Variant == group[0] })]
	word := ""
	for _, name := range slices.Sorted(maps.Keys(first.Options)) {
		value := first.Options[name]
		isMisfit := func(v *variant) bool { return (v.Options[name] == value) != slices.Contains(group, v.Variant) }
		switch {
		case value == "" || slices.ContainsFunc(t.variants, isMisfit):
		case value == "ON":
			return strings.ToLower(name)
		case word != "":
		case value == "OFF":
			word = "no_" + name
		case name == "CMAKE_BUILD_TYPE":
			word = value
		default:
			word = name + "_" + value
		}
	}
	return strings.ToLower(word)
}
