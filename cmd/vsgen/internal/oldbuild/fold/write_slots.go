package fold

import (
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/internal/base/once"
)

func (s slot) call(name, cmd star.Expr, variants []string) star.Expr {
	args := []star.Expr{name, star.Text(roleOf(s.layer.name))}
	if variants != nil {
		args = append(args, star.Keyword("variants", star.Texts(variants)))
	}
	attrs := s.attrs
	if s.cmd != "" {
		attrs = append([]star.Expr{star.Entry("cmd", cmd)}, attrs...)
	}
	if args = append(args, s.keywords...); attrs != nil {
		args = append(args, star.Keyword("attrs", star.Dict(attrs...)))
	}
	return star.Call("variant_artifacts.slot", args...)
}

// slots writes one call for a slot that is the same in several variants, and one loop for commands that are run alike.
func (w *writer) slots() (statements []star.Expr) {
	var all []slot
	having := map[string][]string{}
	keyOf := func(s slot) string { return s.call(star.Text(s.name), star.Text(s.cmd), nil).Line() }
	for _, v := range w.variants {
		for _, s := range v.slots {
			if having[keyOf(s)] == nil {
				all = append(all, s)
			}
			having[keyOf(s)] = append(having[keyOf(s)], v.Variant)
		}
	}
	var order []string
	alike, variants := map[string][]slot{}, map[string][]string{}
	for _, s := range all {
		var only []string
		if group := having[keyOf(s)]; len(group) < len(w.having[s.layer.name]) {
			only = []string{w.traits.wordFor(group)}
		}
		key := keyOf(s)
		if s.cmd != "" {
			w.Load("command")
			key = s.call(star.Word("name"), star.Word("cmd"), only).Line()
		}
		if s.isTest {
			w.Next = "bazel test"
		}
		order, alike[key], variants[key] = append(order, key), append(alike[key], s), only
	}
	for _, key := range once.Each(order) {
		first := alike[key][0]
		if len(alike[key]) == 1 {
			statements = append(statements, first.call(star.Text(first.name), star.Text(first.cmd), variants[key]))
			continue
		}
		var entries []star.Expr
		for _, s := range alike[key] {
			entries = append(entries, star.Entry(s.name, star.Text(s.cmd)))
		}
		statements = append(statements, star.For("name, cmd", star.Dict(entries...), first.call(star.Word("name"), star.Word("cmd"), variants[key])))
	}
	return statements
}

// configurations writes one call for the variants that have the same settings.
func (w *writer) configurations() (statements []star.Expr) {
	var order []string
	keywords, having := map[string][]star.Expr{}, map[string][]string{}
	for _, v := range w.variants {
		if v.Cross != nil {
			statements = append(statements, v.platform())
		}
		var own []star.Expr
		for _, name := range slices.Sorted(maps.Keys(v.settings)) {
			if values := v.settings[name]; len(values) > 0 && strings.HasSuffix(name, "opt") {
				own = append(own, star.Keyword(name, star.Texts(values)))
			} else if len(values) > 0 {
				own = append(own, star.Keyword(name, star.Text(values[0])))
			}
		}
		if key := star.List(own...).Line(); own != nil {
			order, keywords[key], having[key] = append(order, key), own, append(having[key], v.Variant)
		}
	}
	for _, key := range once.Each(order) {
		word := star.Text(w.traits.wordFor(having[key]))
		statements = append(statements, star.Call("variant_artifacts.configuration", append([]star.Expr{word}, keywords[key]...)...))
	}
	return statements
}
