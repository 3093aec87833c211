package scaffold

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// The names of the directories of src that show them to be layers.
var (
	sharedNames  = []string{"main", "common", "shared", "core"}
	variantNames = strings.Fields("amd android browser cjs commonjs darwin esm freebsd ios jvm linux " +
		"macos node nodejs rjs wasm web win win32 windows")
	// bookkeeping is what is at the top of a directory without being its sources.
	bookkeeping = regexp.MustCompile(`^(WORKSPACE|MODULE\.bazel|REPO\.bazel|LICENSE|COPYING|README)[^/]*$`)
	prose       = regexp.MustCompile(`(^|/)(README|LICENSE|COPYING|CMakeLists|Makefile|meson\.build)[^/]*$|\.(md|rst|am|in|cmake|mk)$`)
)

// layers are the directories of src, each of which is a layer.
type layers struct {
	shared, ofVariants, tests []string
	// overriding ones have files at the paths of a shared layer's, and so can be in no variant with that.
	overriding []string
}

func (l layers) all() []string { return slices.Concat(l.shared, l.ofVariants, l.tests) }

// layersOf sorts the directories of src that hold code, and reports whether they look like layers at all.
func layersOf(code []string) (l layers, ok bool) {
	names := without(children("src", code), asideNames)
	l.tests = where(names, testDirName.MatchString)
	isShared := func(name string) bool { return slices.Contains(sharedNames, name) }
	within := func(names []string) []string {
		return where(code, func(file string) bool { return slices.Contains(names, topOf(strings.TrimPrefix(file, "src/"))) })
	}
	rest := without(names, l.tests)
	named := where(rest, func(name string) bool { return slices.Contains(variantNames, name) })
	l.ofVariants = sorted(append(named, rivals("src", within(without(rest, sharedNames)), false)...))
	rest = without(rest, l.ofVariants)
	l.overriding = without(rivals("src", within(rest), false), sharedNames)
	l.shared = without(rest, l.overriding)

	// Code beside the directories makes them mere modules, unless one is called main.
	extensions := distinct(within(names), path.Ext)
	isLoose := func(file string) bool {
		return topOf(file) == "" && slices.Contains(extensions, path.Ext(file)) && !isDeclaration(file)
	}
	areModules := !slices.Contains(names, "main") && slices.ContainsFunc(below("src", code), isLoose)
	isTelling := slices.ContainsFunc(names, isShared) || len(l.ofVariants) > 1
	return l, isTelling && !areModules && len(where(names, validName.MatchString)) == len(names)
}

func (l layers) variants() []variant {
	if len(l.ofVariants) == 0 {
		return []variant{{name: "default", production: l.shared, tests: l.tests}}
	}
	variants := make([]variant, len(l.ofVariants))
	for i, name := range l.ofVariants {
		variants[i] = variant{name: name, production: append(slices.Clip(l.shared), name), tests: l.tests}
	}
	return variants
}

func (d *draft) declareLayered(l layers, variants []variant) {
	d.doubtOverriding("src", l.overriding)
	if len(l.ofVariants) == 0 {
		d.declareSole(variants[0])
		return
	}
	if guessed := without(l.ofVariants, variantNames); len(guessed) > 0 {
		d.doubtRivals("src", guessed)
	}
	d.declare("A variant is a way of compiling. Each of these has a layer that the others lack.", variants...)
}

func (d *draft) doubtOverriding(dir string, names []string) {
	if len(names) > 0 {
		d.caveat("These directories of %s are in no variant, since another holds files of the same names: %s. Give each a variant of its own.",
			relpath.Display(dir), spell.List(names))
	}
}

func (d *draft) doubtRivals(dir string, names []string) {
	d.caveat("These directories of %s hold files of the same names, and so were taken for variants: %s.", relpath.Display(dir), spell.List(names))
}

// kindsOf returns the directories of the layers, if all their code is in such, as in src/main/java.
func kindsOf(l layers, code []string) (kinds []string) {
	for _, name := range l.all() {
		kinds = append(kinds, distinct(below("src/"+name, code), topOf)...)
	}
	kinds = sorted(kinds)
	if len(where(kinds, validName.MatchString)) < len(kinds) {
		return nil
	}
	return kinds
}

// writePlain knows no language.
func writePlain(d *draft) {
	files := where(d.Files, func(file string) bool { return !bookkeeping.MatchString(file) && !prose.MatchString(file) })
	if len(files) == 0 {
		return
	}
	d.About = "filegroups"
	const comment = "Where the files are. Each compile unit is a filegroup until it has an adapter: see \"vsgen help adapters\"."
	if l, ok := layersOf(files); ok {
		d.declareLayered(l, l.variants())
		d.say(comment)
		d.addLayerSets(l, kindsOf(l, files), "srcs")
		return
	}
	tests := where(files, isTest)
	rest := without(files, tests)
	main := set{name: "srcs", dirs: children("", rest)}
	if usual := where(main.dirs, func(name string) bool { return slices.Contains(sourceNames, name) }); len(usual) > 0 {
		main.dirs = usual
	} else if slices.Contains(each(rest, topOf), "") {
		// Bazel will add a MODULE.bazel.lock, even beside a WORKSPACE.
		main.dirs, main.exclude = []string{""}, []string{"MODULE.bazel*", "WORKSPACE*", "node_modules/**"}
	}
	v := usualVariant("default", len(tests) > 0)
	if len(rest) == 0 {
		v.production = nil
	}
	d.declareSole(v)
	d.say(comment)
	usual := withExtensions(testPatterns, tests)
	if len(rest) > 0 {
		unwanted := where(d.Files, func(file string) bool { return isTest(file) || bookkeeping.MatchString(file) })
		d.add(layer(mainLayer, sets(d.leaving(main, unwanted, usual...))))
	}
	apart := set{name: "srcs", dirs: without(distinct(tests, testDirOf), []string{""})}
	loose := where(tests, func(file string) bool { return !isTestDir(file) })
	beside := set{name: "beside", dirs: outermost(distinct(loose, topOf))}
	beside.include = cover(beside.relative(loose), beside.relative(without(d.Files, loose)), usual)
	if len(tests) > 0 {
		d.add(layer(testLayer, sets(d.leaving(apart, nil), d.leaving(beside, nil))))
	}
}

// addLayerSets gives each layer its directory of src: a set for each kind, or without kinds one with a name.
func (d *draft) addLayerSets(l layers, kinds []string, name string) {
	all := []set{{name: name, dirs: []string{"src/{layer}"}}}
	if len(kinds) > 0 {
		all = nil
	}
	for _, kind := range kinds {
		all = append(all, set{name: kind, dirs: []string{"src/{layer}/" + kind}})
	}
	in := func(s set, layers ...string) set {
		return set{dirs: each(layers, func(layer string) string { return strings.Replace(s.dirs[0], "{layer}", layer, 1) })}
	}
	for i, s := range all {
		all[i].exclude = d.leaving(in(s, l.all()...), nil).exclude
	}
	d.add(call("variant_sources.defaults", sets(all...)))

	for _, name := range slices.Concat(l.shared, l.ofVariants) {
		strays := where(under("src/"+name, d.Files), isPlainlyTest)
		var entries []expression
		for _, s := range all {
			if patterns := without(d.leaving(in(s, name), strays, withExtensions(testPatterns, strays)...).exclude, s.exclude); len(patterns) > 0 {
				entries = append(entries, entry(s.name, dict(entry("exclude", texts(patterns)))))
			}
		}
		if len(entries) > 0 {
			d.add(layer(name, keyword("sets", dict(entries...))))
			d.caveat("The tests in src/%s are in no unit. Move them to src/test.", name)
		}
	}
}

// isPlainlyTest is for a layer of the product, where a class may well be called TestCase.
func isPlainlyTest(file string) bool {
	stem := stemOf(file)
	isNamedSo := slices.Contains([]string{".spec", ".test"}, path.Ext(stem)) || strings.HasSuffix(stem, "_test")
	return isNamedSo || strings.Contains(file, "/__tests__/")
}
