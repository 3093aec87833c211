// Package plain guesses a model of filegroups, for a project in any language.
package plain

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
)

// The names of the directories of src that show them to be layers.
var (
	sharedNames  = []string{"main", "common", "shared", "core"}
	VariantNames = strings.Fields("amd android browser cjs commonjs darwin esm freebsd ios jvm linux " +
		"macos node nodejs rjs wasm web win win32 windows")
	// bookkeeping is what is at the top of a directory without being its sources.
	bookkeeping = regexp.MustCompile(`^(WORKSPACE|MODULE\.bazel|REPO\.bazel|LICENSE|COPYING|README)[^/]*$`)
)

// Layers are the directories of src, each of which is a layer.
type Layers struct {
	Shared, OfVariants, Tests []string
	// overriding ones have files at the paths of a shared layer's, and so can be in no variant with that.
	overriding []string
}

// All returns their names.
func (l Layers) All() []string { return slices.Concat(l.Shared, l.OfVariants, l.Tests) }

// LayersOf sorts the directories of src that hold code, and reports whether they look like layers at all.
func LayersOf(code []string) (l Layers, ok bool) {
	names := strs.Without(tree.Children("src", code), tree.AsideNames)
	l.Tests = strs.Where(names, tree.TestDirName.MatchString)
	isShared := func(name string) bool { return slices.Contains(sharedNames, name) }
	within := func(names []string) []string {
		return strs.Where(code, func(file string) bool { return slices.Contains(names, tree.TopOf(strings.TrimPrefix(file, "src/"))) })
	}
	rest := strs.Without(names, l.Tests)
	named := strs.Where(rest, func(name string) bool { return slices.Contains(VariantNames, name) })
	l.OfVariants = strs.Sorted(append(named, tree.Rivals("src", within(strs.Without(rest, sharedNames)), false)...))
	rest = strs.Without(rest, l.OfVariants)
	l.overriding = strs.Without(tree.Rivals("src", within(rest), false), sharedNames)
	l.Shared = strs.Without(rest, l.overriding)

	// Code beside the directories makes them mere modules, unless one is called main.
	extensions := strs.Distinct(within(names), path.Ext)
	isLoose := func(file string) bool {
		return tree.TopOf(file) == "" && slices.Contains(extensions, path.Ext(file)) && !tree.IsDeclaration(file)
	}
	areModules := !slices.Contains(names, "main") && slices.ContainsFunc(tree.Below("src", code), isLoose)
	isTelling := slices.ContainsFunc(names, isShared) || len(l.OfVariants) > 1
	return l, isTelling && !areModules && len(strs.Where(names, tree.ValidName.MatchString)) == len(names)
}

// VariantOf returns the variant that a layer of tests is named after, as testAmd and amdTest are, or "".
func (l Layers) VariantOf(layer string) string {
	for _, name := range l.OfVariants {
		if strings.EqualFold(layer, "test"+name) || strings.EqualFold(layer, name+"test") {
			return name
		}
	}
	return ""
}

// Variants returns one for each layer that is not shared, or else a sole one.
func (l Layers) Variants() []draft.Variant {
	if len(l.OfVariants) == 0 {
		return []draft.Variant{{Name: "default", Production: l.Shared, Tests: l.Tests}}
	}
	variants := make([]draft.Variant, len(l.OfVariants))
	for i, name := range l.OfVariants {
		own := strs.Where(l.Tests, func(layer string) bool { return l.VariantOf(layer) == name })
		shared := strs.Where(l.Tests, func(layer string) bool { return l.VariantOf(layer) == "" })
		variants[i] = draft.Variant{Name: name, Production: append(slices.Clip(l.Shared), name), Tests: append(shared, own...), OwnTests: own}
	}
	return variants
}

// DeclareLayered declares the variants of some layers, and tells what is doubtful about them.
func DeclareLayered(d *draft.Draft, l Layers, variants []draft.Variant) {
	d.DoubtOverriding("src", l.overriding)
	if len(l.OfVariants) == 0 {
		d.DeclareSole(variants[0])
		return
	}
	if guessed := strs.Without(l.OfVariants, VariantNames); len(guessed) > 0 {
		d.DoubtRivals("src", guessed)
	}
	d.Declare("A variant is a way of compiling. Each of these has a layer that the others lack.", variants...)
}

// KindsOf returns the directories of the layers, if all their code is in such, as in src/main/java.
func KindsOf(l Layers, code []string) (kinds []string) {
	for _, name := range l.All() {
		kinds = append(kinds, strs.Distinct(tree.Below("src/"+name, code), tree.TopOf)...)
	}
	kinds = strs.Sorted(kinds)
	if len(strs.Where(kinds, tree.ValidName.MatchString)) < len(kinds) {
		return nil
	}
	return kinds
}

// Write knows no language.
func Write(d *draft.Draft) {
	files := strs.Where(d.Files, func(file string) bool { return !bookkeeping.MatchString(file) && !tree.Prose.MatchString(file) })
	if len(files) == 0 {
		return
	}
	d.About = "filegroups"
	const comment = "Where the files are. Each compile unit is a filegroup until it has an adapter: see \"vsgen help adapters\"."
	if l, ok := LayersOf(files); ok {
		DeclareLayered(d, l, l.Variants())
		d.Say(comment)
		AddLayerSets(d, l, KindsOf(l, files), "srcs")
		return
	}
	tests := strs.Where(files, tree.IsTest)
	rest := strs.Without(files, tests)
	main := draft.Set{Name: "srcs", Dirs: tree.Children("", rest)}
	if usual := strs.Where(main.Dirs, func(name string) bool { return slices.Contains(tree.SourceNames, name) }); len(usual) > 0 {
		main.Dirs = usual
	} else if slices.Contains(strs.Each(rest, tree.TopOf), "") {
		// Bazel will add a MODULE.bazel.lock, even beside a WORKSPACE.
		main.Dirs, main.Exclude = []string{""}, []string{"MODULE.bazel*", "WORKSPACE*", "node_modules/**"}
	}
	v := draft.UsualVariant("default", len(tests) > 0)
	if len(rest) == 0 {
		v.Production = nil
	}
	d.DeclareSole(v)
	d.Say(comment)
	usual := draft.WithExtensions(draft.TestPatterns, tests)
	if len(rest) > 0 {
		unwanted := strs.Where(d.Files, func(file string) bool { return tree.IsTest(file) || bookkeeping.MatchString(file) })
		d.Add(draft.Layer(draft.MainLayer, draft.Sets(d.Leaving(main, unwanted, usual...))))
	}
	apart := draft.Set{Name: "srcs", Dirs: strs.Without(strs.Distinct(tests, tree.TestDirOf), []string{""})}
	loose := strs.Where(tests, func(file string) bool { return !tree.IsTestDir(file) })
	beside := draft.Set{Name: "beside", Dirs: tree.Outermost(strs.Distinct(loose, tree.TopOf))}
	beside.Include = draft.Cover(beside.Relative(loose), beside.Relative(strs.Without(d.Files, loose)), usual)
	if len(tests) > 0 {
		d.Add(draft.Layer(draft.TestLayer, draft.Sets(d.Leaving(apart, nil), d.Leaving(beside, nil))))
	}
}

// AddLayerSets gives each layer its directory of src: a set for each kind, or without kinds one with a name.
func AddLayerSets(d *draft.Draft, l Layers, kinds []string, name string) {
	all := []draft.Set{{Name: name, Dirs: []string{"src/{layer}"}}}
	if len(kinds) > 0 {
		all = nil
	}
	for _, kind := range kinds {
		all = append(all, draft.Set{Name: kind, Dirs: []string{"src/{layer}/" + kind}})
	}
	in := func(s draft.Set, layers ...string) draft.Set {
		return draft.Set{Dirs: strs.Each(layers, func(layer string) string { return strings.Replace(s.Dirs[0], "{layer}", layer, 1) })}
	}
	for i, s := range all {
		all[i].Exclude = d.Leaving(in(s, l.All()...), nil).Exclude
	}
	d.Add(star.Call("variant_sources.defaults", draft.Sets(all...)))

	for _, name := range slices.Concat(l.Shared, l.OfVariants) {
		strays := strs.Where(tree.Under("src/"+name, d.Files), isPlainlyTest)
		var entries []star.Expr
		for _, s := range all {
			if patterns := strs.Without(
				d.Leaving(in(s, name), strays, draft.WithExtensions(draft.TestPatterns, strays)...).Exclude,
				s.Exclude,
			); len(
				patterns,
			) > 0 {
				entries = append(entries, star.Entry(s.Name, star.Dict(star.Entry("exclude", star.Texts(patterns)))))
			}
		}
		if len(entries) > 0 {
			d.Add(draft.Layer(name, star.Keyword("sets", star.Dict(entries...))))
			d.Caveat("The tests in src/%s are in no unit. Move them to src/test.", name)
		}
	}
}

// isPlainlyTest is for a layer of the product, where a class may well be called TestCase.
func isPlainlyTest(file string) bool {
	stem := tree.StemOf(file)
	isNamedSo := slices.Contains([]string{".spec", ".test"}, path.Ext(stem)) || strings.HasSuffix(stem, "_test")
	return isNamedSo || strings.Contains(file, "/__tests__/")
}
