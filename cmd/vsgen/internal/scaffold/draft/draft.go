// Package draft is a VARIANTS.star that init is writing, with the statements that all ecosystems use.
package draft

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// A Draft is a guess that is being written.
type Draft struct {
	tree.Tree
	Guess
	adapters   []string
	Paragraphs []string
}

// Say begins a paragraph with a comment.
func (d *Draft) Say(comment string, statements ...star.Expr) {
	d.Paragraphs = append(d.Paragraphs, "# "+strings.ReplaceAll(comment, "\n", "\n# ")+"\n")
	d.Add(statements...)
}

// Add continues the paragraph.
func (d *Draft) Add(statements ...star.Expr) {
	var b strings.Builder
	for _, statement := range statements {
		b.WriteString(statement.Format("") + "\n")
	}
	d.Paragraphs[len(d.Paragraphs)-1] += b.String()
}

// Caveat adds a sentence to what the user should check.
func (d *Draft) Caveat(format string, args ...any) {
	d.Caveats = append(d.Caveats, fmt.Sprintf(format, args...))
}

// Load has the file load a shipped adapter.
func (d *Draft) Load(adapter string) { d.adapters = append(d.adapters, adapter) }

// The layers and roles that most guesses have.
const (
	MainLayer  = "main"
	TestLayer  = "test"
	Production = "production"
)

// A Variant is one that is to be declared. Its other roles are layers of tests, each on top of production.
type Variant struct {
	Name                      string
	Traits, Production, Tests []string
}

// UsualVariant has the layer main, and may have the layer test.
func UsualVariant(name string, hasTests bool) Variant {
	v := Variant{Name: name, Production: []string{MainLayer}}
	if hasTests {
		v.Tests = []string{TestLayer}
	}
	return v
}

// Roles returns the dict of its roles.
func (v Variant) Roles() star.Expr {
	var entries []star.Expr
	if len(v.Production) > 0 {
		entries = append(entries, star.Entry(Production, star.Texts(v.Production)))
	}
	for _, layer := range v.Tests {
		entries = append(entries, star.Entry(layer, star.Texts(append(slices.Clip(v.Production), layer))))
	}
	return star.Dict(entries...)
}

// DeclareNames declares the layers and roles that some variants have.
func (d *Draft) DeclareNames(variants ...Variant) {
	var layers, tests, roles []string
	for _, v := range variants {
		layers, tests = append(layers, v.Production...), append(tests, v.Tests...)
	}
	if len(layers) > 0 {
		roles = []string{Production}
	}
	d.Say("A layer is a slice of the sources that is compiled on its own. A role is a purpose that needs some layers.",
		star.Call("variants.layers", star.TextsOf(once.Each(append(layers, tests...)))...),
		star.Call("variants.roles", star.TextsOf(once.Each(append(roles, tests...)))...))
}

// Declare declares variants, with their layers and roles.
func (d *Draft) Declare(comment string, variants ...Variant) {
	d.DeclareNames(variants...)
	d.Say(comment)
	usual := variants[0].Roles()
	isUsual := func(v Variant) bool { return v.Roles().Line() == usual.Line() }
	isNamed := len(variants) > 2 && isUsual(variants[1])
	if isNamed {
		d.Add(star.Keyword("ROLES", usual))
	}
	for _, v := range variants {
		args := []star.Expr{star.Text(v.Name)}
		if len(v.Traits) > 0 {
			args = append(args, star.Keyword("traits", star.Texts(v.Traits)))
		}
		roles := v.Roles()
		if isNamed && isUsual(v) {
			roles = star.Word("ROLES")
		}
		d.Add(star.Call("variants.variant", append(args, star.Keyword("roles", roles))...))
	}
}

// DeclareSole is for a tree that shows no variants.
func (d *Draft) DeclareSole(v Variant) {
	d.Declare("A variant is a way of compiling. Rename this one, and add another for each other way.", v)
}

// Layer is a call of variant_sources.layer.
func Layer(name string, keywords ...star.Expr) star.Expr {
	return star.Call("variant_sources.layer", append([]star.Expr{star.Text(name)}, keywords...)...)
}

// Slot is a call of variant_artifacts.slot.
func Slot(name, role string, keywords ...star.Expr) star.Expr {
	return star.Call("variant_artifacts.slot", append([]star.Expr{star.Text(name), star.Text(role)}, keywords...)...)
}

// AddTests adds a slot with a test for each file that matches.
func (d *Draft) AddTests(adapter star.Expr, patterns []string, more ...star.Expr) {
	keywords := append([]star.Expr{star.Keyword("adapter", adapter), star.Keyword("each", star.Texts(patterns))}, more...)
	d.Say("Each of these files is a test.", Slot("tests", TestLayer, keywords...))
	d.Next = "bazel test"
}

var blankLines = regexp.MustCompile(`\n{3,}`)

// Finish returns the whole file.
func (d *Draft) Finish() Guess {
	d.doubtSecondSet()
	head := `"""The model from which vsgen writes this package's build file. "vsgen help topics" lists what can go here."""` + "\n"
	loads := ""
	for _, adapter := range strs.Sorted(d.adapters) {
		loads += fmt.Sprintf("load(\"@vsgen//starlark/adapters:%s.star\", %[1]q)\n", adapter)
	}
	paragraphs := slices.Concat([]string{head, loads}, d.Paragraphs)
	if d.HasGitignore {
		paragraphs = append(paragraphs, "# What git ignores is no source.\nvsgen.options(gitignore = True)\n")
	}
	body := strings.Join(d.Paragraphs, "")
	if named := strs.Where(d.Kept, func(file string) bool { return strings.Contains(body, file) }); len(named) > 0 {
		d.Caveat("Git tracks these files though it would ignore them, so the model names each: %s.", spell.List(named))
	}
	if len(d.Subpackages) > 0 {
		d.Caveat("These directories are left out, since they are ignored or are packages of their own: %s.", spell.List(d.Subpackages))
	}
	d.Source = strings.Join(strs.Without(paragraphs, []string{""}), "\n")
	d.Source = strings.TrimRight(blankLines.ReplaceAllString(d.Source, "\n\n"), "\n") + "\n"
	d.Next = cmp.Or(d.Next, "bazel build") + " //" + relpath.Join(d.Package, "...")
	return d.Guess
}

// DoubtOverriding tells of directories that are left out for the sake of their rivals.
func (d *Draft) DoubtOverriding(dir string, names []string) {
	if len(names) > 0 {
		d.Caveat("These directories of %s are in no variant, since another holds files of the same names: %s. Give each a variant of its own.",
			relpath.Display(dir), spell.List(names))
	}
}

// DoubtRivals tells of directories that have become variants for no better reason than being rivals.
func (d *Draft) DoubtRivals(dir string, names []string) {
	d.Caveat("These directories of %s hold files of the same names, and so were taken for variants: %s.", relpath.Display(dir), spell.List(names))
}

// A Guess is a VARIANTS.star, with what to tell its user.
type Guess struct {
	Source string
	// About says what the files were taken for, as in "for C".
	About string
	// Caveats are whole sentences.
	Caveats []string
	// Extra holds any other files that it needs, by their paths in the package.
	Extra map[string]string
	// Next is the command that tries it out.
	Next string
}
