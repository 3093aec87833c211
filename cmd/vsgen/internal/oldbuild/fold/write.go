package fold

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/once"
)

// A writer writes the model.
type writer struct {
	*draft.Draft
	variants  []*variant
	files     *index
	traits    *traits
	templates *templates
	infers    bool
	// layers are those of all variants, and places has the place of each, from 1.
	layers []string
	places map[string]int
	// having holds the variants that have each layer.
	having map[string][]string
}

func write(t tree.Tree, files *index, variants []*variant, infers bool) draft.Guess {
	w := &writer{Draft: &draft.Draft{Tree: t}, variants: variants, files: files, infers: infers}
	w.traits, w.templates, w.places, w.having = newTraits(variants), newTemplates(variants), map[string]int{}, map[string][]string{}
	for _, v := range variants {
		w.having[allLayers] = append(w.having[allLayers], v.Variant)
		for _, l := range v.layers {
			if w.having[l.name] == nil {
				w.layers, w.places[l.name] = append(w.layers, l.name), len(w.layers)+1
			}
			w.having[l.name] = append(w.having[l.name], v.Variant)
		}
	}
	// The variants come first in the file, but only the rest tells which traits they need.
	sources, slots, configurations := w.sources(), w.slots(), w.configurations()
	w.Load("cc")
	w.declare()
	if calls := w.templates.calls(); calls != nil {
		w.Load("configure_file")
		w.Say("A set with one of these names holds a file that is made from a template.", calls...)
	}
	w.Say("Each unit is a cc_library.", sources...)
	if slots != nil {
		w.Say("The programs and the tests.", slots...)
	}
	if configurations != nil {
		w.Say("These settings also reach whatever a variant depends on.", configurations...)
	}
	w.About, w.Caveats, w.Extra = about(variants), caveatsOf(variants), w.templates.snapshots
	return w.Finish()
}

// roleOf returns the one that a layer of programs has to itself.
func roleOf(layer string) string { return "for_" + layer }

// rolesOf returns the layers of each role. Production has the libraries that are not only for tests.
func (w *writer) rolesOf(v *variant) map[string][]string {
	roles, isNeeded := map[string][]string{}, map[*layer]bool{}
	add := func(role string, l *layer) {
		roles[role] = append(roles[role], l.name)
		for library := range l.below {
			roles[role], isNeeded[library] = append(roles[role], library.name), true
		}
	}
	for _, l := range slices.Backward(v.layers) {
		if !l.isLibrary() {
			add(roleOf(l.name), l)
		} else if !isNeeded[l] || len(l.sources) == 0 || !tree.IsTestDir(l.sources[0]) {
			add(draft.Production, l)
		}
	}
	for role, layers := range roles {
		roles[role] = slices.SortedFunc(slices.Values(strs.Sorted(layers)), w.compareLayers)
	}
	return roles
}

func (w *writer) declare() {
	var all []map[string][]string
	for _, v := range w.variants {
		all = append(all, w.rolesOf(v))
	}
	var roles []string
	var shared []star.Expr
	own := make([][]star.Expr, len(all))
	for _, role := range append([]string{draft.Production}, strs.Each(w.layers, roleOf)...) {
		isShared := !slices.ContainsFunc(all, func(of map[string][]string) bool { return !slices.Equal(of[role], all[0][role]) })
		for i, of := range all {
			if entry := star.Entry(role, star.Words(of[role])); of[role] != nil && !isShared {
				roles, own[i] = append(roles, role), append(own[i], entry)
			} else if of[role] != nil && i == 0 {
				roles, shared = append(roles, role), append(shared, entry)
			}
		}
	}
	w.Say("A layer is a library, or programs that are built alike. A role is the layers that some purpose needs.")
	w.Add(inLines("variants.layers", w.layers)...)
	w.Add(inLines("variants.roles", once.Each(roles))...)
	w.Say("A variant for each configuration of the old build.")
	isNamed := len(all) > 1 && shared != nil
	if isNamed {
		w.Add(star.Keyword("ROLES", star.Dict(shared...)))
	}
	for i, v := range w.variants {
		args := []star.Expr{star.Text(v.Variant)}
		if traits := w.traits.of[v.Variant]; traits != nil {
			args = append(args, star.Keyword("traits", star.Texts(traits)))
		}
		roles := star.Dict(slices.Concat(shared, own[i])...)
		if isNamed {
			roles = star.Union("ROLES", own[i]...)
		}
		w.Add(star.Call("variants.variant", append(args, star.Keyword("roles", roles))...))
	}
}

// inLines declares some names in as few calls as fit on a line each.
func inLines(function string, names []string) (calls []star.Expr) {
	for len(names) > 0 {
		n := 1
		for n < len(names) && !strings.Contains(star.Call(function, star.TextsOf(names[:n+1])...).Format(""), "\n") {
			n++
		}
		calls, names = append(calls, star.Call(function, star.TextsOf(names[:n])...)), names[n:]
	}
	return calls
}

func (w *writer) sources() (statements []star.Expr) {
	all := w.selectorsOf(w.tabulate())
	defaults := []star.Expr{star.Keyword("adapter", star.Word("cc.library"))}
	if w.infers {
		defaults = append(defaults, star.Keyword("infer", star.True))
	}
	statements = append(statements, w.statement(selector{}, append(defaults, w.keywords(selector{}, all.facts[selector{}])...)))
	slices.SortStableFunc(all.order, func(a, b selector) int {
		return cmp.Or(w.compareLayers(a.layers, b.layers), cmp.Compare(a.word, b.word))
	})
	for _, where := range all.order {
		if where != (selector{}) {
			statements = append(statements, w.inFewLines(where, w.keywords(where, all.facts[where]))...)
		}
	}
	return statements
}

// inFewLines returns one call for all keywords, or one for each if that is shorter.
func (w *writer) inFewLines(where selector, keywords []star.Expr) []star.Expr {
	lines := func(e star.Expr) int { return 1 + strings.Count(e.Format(""), "\n") }
	together, total := w.statement(where, keywords), 0
	var apart []star.Expr
	for i := range keywords {
		apart = append(apart, w.statement(where, keywords[i:i+1]))
		total += lines(apart[i])
	}
	if total < lines(together) {
		return apart
	}
	return []star.Expr{together}
}
