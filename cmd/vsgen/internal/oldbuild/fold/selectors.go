package fold

import (
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
)

// A selector says where some facts hold.
type selector struct {
	// word is a variant or a trait, or "" for all that have the layers.
	word string
	// layers has their names with spaces between them, or is "" for all.
	layers string
}

// selectors are the facts of all variants, each under its selector.
type selectors struct {
	order []selector
	facts map[selector][]fact
}

func (s *selectors) add(where selector, f fact) {
	if s.facts[where] == nil {
		s.order = append(s.order, where)
	}
	s.facts[where] = append(s.facts[where], f)
}

// A table holds the variants in which each layer has each fact.
type table struct {
	order    []fact
	variants map[fact]map[string][]string
}

func (t *table) add(f fact, layer, variant string) {
	if t.variants[f] == nil {
		t.order, t.variants[f] = append(t.order, f), map[string][]string{}
	}
	if known := t.variants[f][layer]; !slices.Contains(known, variant) {
		t.variants[f][layer] = append(known, variant)
	}
}

// allLayers stands in a table for those of a variant.
const allLayers = ""

func isPrivateFlag(f fact) bool {
	return f.keyword == inAttrs && slices.Contains([]string{"local_defines", "copts", "conlyopts", "cxxopts"}, f.key)
}

// tabulate moves the flags that all compiled layers of a variant have to allLayers.
func (w *writer) tabulate() *table {
	t := &table{variants: map[fact]map[string][]string{}}
	for _, v := range w.variants {
		facts, counts, compiled := v.facts(w.templates, w.infers), map[fact]int{}, 0
		for _, l := range v.layers {
			if len(l.sources) == 0 {
				continue
			}
			compiled++
			for _, f := range facts[l] {
				counts[f]++
			}
		}
		for _, l := range v.layers {
			for _, f := range facts[l] {
				if isPrivateFlag(f) && compiled > 1 && counts[f] == compiled {
					t.add(f, allLayers, v.Variant)
				} else {
					t.add(f, l.name, v.Variant)
				}
			}
		}
	}
	return t
}

// selectorsOf says each fact as seldom as it can. Flags that several layers have are said together, if they are long.
func (w *writer) selectorsOf(t *table) *selectors {
	shared := &selectors{facts: map[selector][]fact{}}
	for _, f := range t.order {
		layers := map[string][]string{}
		for _, name := range slices.SortedFunc(maps.Keys(t.variants[f]), w.compareLayers) {
			word := ""
			// Data does no harm in a variant that does not need it, and a set has only one list of exceptions.
			if having := t.variants[f][name]; len(having) < len(w.having[name]) && f.key != dataSet {
				word = w.traits.wordFor(having)
			}
			if name == allLayers || f.keyword != inAttrs {
				shared.add(selector{word, name}, f)
			} else {
				layers[word] = append(layers[word], name)
			}
		}
		for _, word := range slices.Sorted(maps.Keys(layers)) {
			shared.add(selector{word, strings.Join(layers[word], " ")}, f)
		}
	}
	all := &selectors{facts: map[selector][]fact{}}
	for _, where := range shared.order {
		layers, length := strings.Split(where.layers, " "), 0
		for _, f := range shared.facts[where] {
			length += len(f.item) + len(`"", `)
		}
		const worthALoop = 100
		if length*(len(layers)-1) >= worthALoop {
			layers = []string{where.layers}
		}
		for _, name := range layers {
			for _, f := range shared.facts[where] {
				all.add(selector{where.word, name}, f)
			}
		}
	}
	return all
}

// compareLayers has all layers first, then each in its order, and then several at once.
func (w *writer) compareLayers(a, b string) int {
	place := func(name string) int {
		if strings.Contains(name, " ") {
			return len(w.places) + 1
		}
		return w.places[name]
	}
	return place(a) - place(b)
}

// statement returns the call that says some facts.
func (w *writer) statement(where selector, keywords []star.Expr) star.Expr {
	var args []star.Expr
	if where.word != "" {
		args = append(args, star.Text(where.word))
	}
	layers := strings.Fields(where.layers)
	if len(layers) == 1 {
		args = append(args, star.Text(layers[0]))
	} else if len(layers) > 1 {
		args = append(args, star.Word("layer"))
	}
	function := map[[2]bool]string{{false, false}: "defaults", {true, false}: "variant", {false, true}: "layer", {true, true}: "unit"}
	call := star.Call("variant_sources."+function[[2]bool{where.word != "", where.layers != ""}], append(args, keywords...)...)
	if len(layers) > 1 {
		return star.For("layer", star.Words(layers), call)
	}
	return call
}

// attrOrder is the one in which attributes are written.
var attrOrder = []string{"includes", "defines", "local_defines", "copts", "conlyopts", "cxxopts", "linkopts", "alwayslink"}

// keywords returns those that say some facts.
func (w *writer) keywords(where selector, facts []fact) (keywords []star.Expr) {
	items := map[[2]string][]string{}
	var made []string
	for _, f := range facts {
		items[[2]string{f.keyword, f.key}] = append(items[[2]string{f.keyword, f.key}], f.item)
		if f.keyword == inMade || f.keyword == inDefined || f.keyword == inValues {
			made = append(made, f.key)
		}
	}
	var sets, attrs []star.Expr
	for _, name := range []string{codeSet, textualSet, dataSet} {
		if files := items[[2]string{inSets, name}]; files != nil {
			sets = append(sets, w.set(name, where.word, files))
		}
	}
	for _, name := range strs.Sorted(made) {
		sets = append(sets, star.Entry(name, madeSet(items[[2]string{inDefined, name}], items[[2]string{inValues, name}])))
	}
	for _, name := range attrOrder {
		if list := items[[2]string{inAttrs, name}]; name == "alwayslink" && list != nil {
			attrs = append(attrs, star.Entry(name, star.Word("False")))
		} else if list != nil {
			attrs = append(attrs, star.Entry(name, star.Words(list)))
		}
	}
	if sets != nil {
		keywords = append(keywords, star.Keyword(inSets, star.Dict(sets...)))
	}
	for _, keyword := range []string{inUses, inDeps} {
		if list := items[[2]string{keyword, ""}]; list != nil {
			keywords = append(keywords, star.Keyword(keyword, star.Words(list)))
		}
	}
	if attrs != nil {
		keywords = append(keywords, star.Keyword(inAttrs, star.Dict(attrs...)))
	}
	return keywords
}

// set returns the entry for some files. Those of a trait get a set of their own, to which the exceptions of the common one do not apply.
func (w *writer) set(name, word string, files []string) star.Expr {
	if name == textualSet {
		return star.Entry(name, star.Dict(star.Entry("srcs", star.Words(strs.Sorted(files)))))
	}
	if name == dataSet {
		return star.Entry(name, w.files.coverData(files).Value())
	}
	if word != "" {
		name += "_" + word
	}
	return star.Entry(name, w.files.cover(files).Value())
}
