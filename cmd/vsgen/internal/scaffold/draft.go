package scaffold

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// A draft is a guess that is being written.
type draft struct {
	Tree
	Guess
	adapters   []string
	paragraphs []string
}

// say begins a paragraph with a comment.
func (d *draft) say(comment string, statements ...expression) {
	d.paragraphs = append(d.paragraphs, "# "+strings.ReplaceAll(comment, "\n", "\n# ")+"\n")
	d.add(statements...)
}

// add continues the paragraph.
func (d *draft) add(statements ...expression) {
	for _, statement := range statements {
		d.paragraphs[len(d.paragraphs)-1] += statement.format("") + "\n"
	}
}

func (d *draft) caveat(format string, args ...any) {
	d.Caveats = append(d.Caveats, fmt.Sprintf(format, args...))
}

// load has the file load a shipped adapter.
func (d *draft) load(adapter string) { d.adapters = append(d.adapters, adapter) }

// The layers and roles that most guesses have.
const (
	mainLayer  = "main"
	testLayer  = "test"
	production = "production"
)

// A variant is one that is to be declared. Its other roles are layers of tests, each on top of production.
type variant struct {
	name                      string
	traits, production, tests []string
}

func usualVariant(name string, hasTests bool) variant {
	v := variant{name: name, production: []string{mainLayer}}
	if hasTests {
		v.tests = []string{testLayer}
	}
	return v
}

func (v variant) roles() expression {
	var entries []expression
	if len(v.production) > 0 {
		entries = append(entries, entry(production, texts(v.production)))
	}
	for _, layer := range v.tests {
		entries = append(entries, entry(layer, texts(append(slices.Clip(v.production), layer))))
	}
	return dict(entries...)
}

// declareNames declares the layers and roles that some variants have.
func (d *draft) declareNames(variants ...variant) {
	var layers, tests, roles []string
	for _, v := range variants {
		layers, tests = append(layers, v.production...), append(tests, v.tests...)
	}
	if len(layers) > 0 {
		roles = []string{production}
	}
	d.say("A layer is a slice of the sources that is compiled on its own. A role is a purpose that needs some layers.",
		call("variants.layers", textsOf(once.Each(append(layers, tests...)))...),
		call("variants.roles", textsOf(once.Each(append(roles, tests...)))...))
}

// declare declares variants, with their layers and roles.
func (d *draft) declare(comment string, variants ...variant) {
	d.declareNames(variants...)
	d.say(comment)
	usual := variants[0].roles()
	isUsual := func(v variant) bool { return v.roles().line() == usual.line() }
	isNamed := len(variants) > 2 && isUsual(variants[1])
	if isNamed {
		d.add(keyword("ROLES", usual))
	}
	for _, v := range variants {
		args := []expression{text(v.name)}
		if len(v.traits) > 0 {
			args = append(args, keyword("traits", texts(v.traits)))
		}
		roles := v.roles()
		if isNamed && isUsual(v) {
			roles = word("ROLES")
		}
		d.add(call("variants.variant", append(args, keyword("roles", roles))...))
	}
}

// declareSole is for a tree that shows no variants.
func (d *draft) declareSole(v variant) {
	d.declare("A variant is a way of compiling. Rename this one, and add another for each other way.", v)
}

func layer(name string, keywords ...expression) expression {
	return call("variant_sources.layer", append([]expression{text(name)}, keywords...)...)
}

func slot(name, role string, keywords ...expression) expression {
	return call("variant_artifacts.slot", append([]expression{text(name), text(role)}, keywords...)...)
}

// addTests adds a slot with a test for each file that matches.
func (d *draft) addTests(adapter expression, patterns []string, more ...expression) {
	keywords := append([]expression{keyword("adapter", adapter), keyword("each", texts(patterns))}, more...)
	d.say("Each of these files is a test.", slot("tests", testLayer, keywords...))
	d.Next = "bazel test"
}

func (d *draft) finish() Guess {
	d.doubtSecondSet()
	head := `"""The model from which vsgen writes this package's build file. "vsgen help topics" lists what can go here."""` + "\n"
	loads := ""
	for _, adapter := range sorted(d.adapters) {
		loads += fmt.Sprintf("load(\"@vsgen//starlark/adapters:%s.star\", %[1]q)\n", adapter)
	}
	paragraphs := slices.Concat([]string{head, loads}, d.paragraphs)
	if d.HasGitignore {
		paragraphs = append(paragraphs, "# What git ignores is no source.\nvsgen.options(gitignore = True)\n")
	}
	if len(d.Subpackages) > 0 {
		d.caveat("These directories are left out, since they are ignored or are packages of their own: %s.", spell.List(d.Subpackages))
	}
	d.Source = strings.Join(without(paragraphs, []string{""}), "\n")
	d.Next = cmp.Or(d.Next, "bazel build") + " //" + relpath.Join(d.Package, "...")
	return d.Guess
}
