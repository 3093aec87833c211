package fold

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// snapshotDir is where init puts the generated files for which the project has no template.
const snapshotDir = "snapshots"

// A template is one call of configure_file.
type template struct {
	out, source      string
	atOnly, copyOnly bool
}

// templates are those of all variants.
type templates struct {
	variants []*variant
	order    []template
	// sets holds the name of the set for each.
	sets  map[template]string
	names names
	// snapshots holds the text of each, by its path.
	snapshots map[string]string
}

func newTemplates(variants []*variant) *templates {
	t := &templates{variants: variants, sets: map[template]string{}, names: names{}, snapshots: map[string]string{}}
	t.names.take(codeSet, textualSet, dataSet, "private_hdrs")
	return t
}

// factsOf returns those by which a layer gets a generated file.
func (t *templates) factsOf(v *variant, l *layer, file string) []fact {
	made := v.Generated(file)
	call := template{file, made.Template, made.AtOnly, made.CopyOnly}
	if call.source == "" {
		call.source = t.snapshot(v, file)
	}
	if t.sets[call] == "" {
		below, _ := relpath.Below(oldbuild.GeneratedDir, file)
		t.sets[call], t.order = t.names.pick(path.Base(file), below, v.Variant+"_"+below), append(t.order, call)
	}
	set := t.sets[call]
	facts := append([]fact{{inMade, set, ""}}, factsOf(inDefined, set, made.Defined)...)
	for _, name := range slices.Sorted(maps.Keys(made.Values)) {
		facts = append(facts, fact{inValues, set, name + "=" + oldbuild.SeenFrom(l.start, made.Values[name])})
	}
	return facts
}

// snapshot keeps a file as it is now, once for all variants if they agree on it.
func (t *templates) snapshot(v *variant, file string) string {
	text := v.Generated(file).Text
	below, _ := relpath.Below(oldbuild.GeneratedDir, file)
	name := path.Join(snapshotDir, below)
	if slices.ContainsFunc(t.variants, func(other *variant) bool { return other.Generated(file) != nil && other.Generated(file).Text != text }) {
		name = path.Join(snapshotDir, v.Variant, below)
	}
	t.snapshots[name] = text
	v.lose("The old build made these files from no template that fits, so they are kept as they are now: %s.", name)
	return name
}

func (t *templates) calls() (calls []star.Expr) {
	for _, c := range t.order {
		args := []star.Expr{star.Text(t.sets[c]), star.Text(c.source), star.Text(c.out)}
		if c.atOnly {
			args = append(args, star.Keyword("at_only", star.True))
		}
		if c.copyOnly {
			args = append(args, star.Keyword("copy_only", star.True))
		}
		calls = append(calls, star.Call("configure_file", args...))
	}
	return calls
}

// madeSet returns the properties of a generated file's set.
func madeSet(defined, values []string) star.Expr {
	var entries, pairs []star.Expr
	if defined != nil {
		entries = append(entries, star.Entry("defined", star.Words(defined)))
	}
	for _, pair := range values {
		name, value, _ := strings.Cut(pair, "=")
		pairs = append(pairs, star.Entry(name, star.Text(value)))
	}
	if pairs != nil {
		entries = append(entries, star.Entry("values", star.Dict(pairs...)))
	}
	return star.Dict(entries...)
}
