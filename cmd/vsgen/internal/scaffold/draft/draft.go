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
	// OwnTests are those of Tests that only this variant has. They are part of the role test.
	OwnTests []string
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
	for _, layer := range strs.Without(v.Tests, v.OwnTests) {
		layers := append(slices.Clip(v.Production), layer)
		if layer == TestLayer {
			layers = append(layers, v.OwnTests...)
		}
		entries = append(entries, star.Entry(layer, star.Texts(layers)))
	}
	if len(v.OwnTests) > 0 && !slices.Contains(v.Tests, TestLayer) {
		entries = append(entries, star.Entry(TestLayer, star.Texts(slices.Concat(v.Production, v.OwnTests))))
	}
	return star.Dict(entries...)
}

// DeclareNames declares the layers and roles that some variants have.
func (d *Draft) DeclareNames(variants ...Variant) {
	var layers, tests, roles []string
	for _, v := range variants {
		layers, tests = append(layers, v.Production...), append(tests, v.Tests...)
		roles = append(roles, strs.Without(v.Tests, v.OwnTests)...)
		if len(v.OwnTests) > 0 {
			roles = append(roles, TestLayer)
		}
	}
	if len(layers) > 0 {
		roles = slices.Insert(roles, 0, Production)
	}
	d.Say("A layer is a slice of the sources that is compiled on its own. A role is a purpose that needs some layers.",
		star.Call("variants.layers", star.TextsOf(once.Each(append(layers, tests...)))...),
		star.Call("variants.roles", star.TextsOf(once.Each(roles))...))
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

// Loads returns the statements for the adapters that it uses.
func (d *Draft) Loads() []string {
	return strs.Each(strs.Sorted(d.adapters), func(adapter string) string {
		return fmt.Sprintf("load(\"@vsgen//starlark/adapters:%s.star\", %[1]q)\n", adapter)
	})
}

// Body returns the rest of the model.
func (d *Draft) Body() string {
	paragraphs := slices.Clone(d.Paragraphs)
	if d.HasGitignore && len(paragraphs) > 0 {
		paragraphs = append(paragraphs, "# What git ignores is no source.\nvsgen.options(gitignore = True)\n")
	}
	return strings.TrimRight(blankLines.ReplaceAllString(strings.Join(paragraphs, "\n"), "\n\n"), "\n") + "\n"
}

// Share lets other packages depend on a project that is one of several.
func (d *Draft) Share() {
	if d.Package != "" || d.IsMember {
		d.Say(
			"Other packages may import this one.",
			star.Call("vsgen.options", star.Keyword("visibility", star.Texts([]string{"//visibility:public"}))),
		)
	}
}

// Doubt tells of the manifests that could not be read.
func (d *Draft) Doubt(problems []string) {
	for _, problem := range problems {
		d.Caveat("%s.", problem)
	}
}

// Head is the first line of a model.
const Head = `"""The model from which vsgen writes this package's build file. "vsgen help topics" lists what can go here."""` + "\n"

// Finish returns the whole file.
func (d *Draft) Finish() Guess {
	d.doubtSecondSet()
	body := strings.Join(d.Paragraphs, "")
	if named := strs.Where(d.Kept, func(file string) bool { return strings.Contains(body, file) }); len(named) > 0 {
		d.Caveat("Git tracks these files though it would ignore them, so the model names each: %s.", spell.List(named))
	}
	if len(d.Subpackages) > 0 {
		d.Caveat("These directories are left out, since they are ignored or are packages of their own: %s.", spell.List(d.Subpackages))
	}
	d.Source = strings.Join(strs.Without([]string{Head, strings.Join(d.Loads(), ""), d.Body()}, []string{""}), "\n")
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
	// Members holds the model of each package below that it declares, as though that had a file of its own.
	Members map[string]string
	// Extra holds any other files that it needs, by their paths in the package.
	Extra map[string]string
	// Next is the command that tries it out.
	Next string
}
