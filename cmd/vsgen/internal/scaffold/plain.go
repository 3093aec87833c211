package scaffold

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/spell"
)

// The names of the directories of src that show them to be layers.
var (
	sharedNames  = []string{"main", "common", "shared", "core"}
	variantNames = strings.Fields("amd android browser cjs commonjs darwin esm freebsd ios jvm linux macos node nodejs rjs wasm web win win32 windows")
	// bookkeeping is what is at the top of a directory without being its sources.
	bookkeeping = regexp.MustCompile(`^(WORKSPACE|MODULE\.bazel|REPO\.bazel|LICENSE|COPYING|README)[^/]*$`)
	prose       = regexp.MustCompile(`(^|/)(README|LICENSE|COPYING|CMakeLists|Makefile|meson\.build)[^/]*$|\.(md|rst|am|in|cmake|mk)$`)
)

// layers are the directories of src, each of which is a layer.
type layers struct {
	shared, ofVariants, tests []string
}

func (l layers) all() []string { return slices.Concat(l.shared, l.ofVariants, l.tests) }

// layersOf sorts the directories of src that hold code, and reports whether they look like layers at all.
func layersOf(code []string) (l layers, ok bool) {
	names := children("src", code)
	tests := where(names, testDirName.MatchString)
	rest := without(names, tests)
	isShared := func(name string) bool { return slices.Contains(sharedNames, name) }
	candidates := where(code, func(file string) bool {
		name := topOf(strings.TrimPrefix(file, "src/"))
		return !isShared(name) && !slices.Contains(tests, name)
	})
	named := where(rest, func(name string) bool { return slices.Contains(variantNames, name) })
	l = layers{ofVariants: sorted(append(named, rivals("src", candidates, false)...)), tests: tests}
	l.shared = without(rest, l.ofVariants)
	isLoose := slices.ContainsFunc(below("src", code), func(file string) bool { return topOf(file) == "" })
	isTelling := slices.ContainsFunc(names, isShared) || len(l.ofVariants) > 1
	return l, isTelling && !isLoose && len(where(names, validName.MatchString)) == len(names)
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
	if len(l.ofVariants) == 0 {
		d.declareSole(variants[0])
		return
	}
	if guessed := without(l.ofVariants, variantNames); len(guessed) > 0 {
		d.doubtRivals("src", guessed)
	}
	d.declare("A variant is a way of compiling. Each of these has a layer that the others lack.", variants...)
}

func (d *draft) doubtRivals(dir string, names []string) {
	d.doubt("These directories of %s hold files of the same names, and so were taken for variants: %s.", relpath.Display(dir), spell.List(names))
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
	tests := where(children("", files), testDirName.MatchString)
	rest := where(files, func(file string) bool { return !inAny(tests, file) })
	main := set{name: "srcs", dirs: where(children("", rest), func(name string) bool { return slices.Contains(sourceNames, name) })}
	if len(main.dirs) == 0 && !slices.Contains(each(rest, topOf), "") {
		main.dirs = children("", rest)
	} else if len(main.dirs) == 0 {
		// Bazel will add a MODULE.bazel.lock, even beside a WORKSPACE.
		main.dirs, main.exclude = []string{""}, []string{"MODULE.bazel*", "WORKSPACE*", "node_modules/**"}
	}
	v := usualVariant("default", len(tests) > 0)
	if len(rest) == 0 {
		v.production = nil
	}
	d.declareSole(v)
	d.say(comment)
	if len(rest) > 0 {
		d.add(layer(mainLayer, sets(d.leaving(main, where(d.Files, func(file string) bool { return inAny(tests, file) || bookkeeping.MatchString(file) })))))
	}
	if len(tests) > 0 {
		d.add(layer(testLayer, sets(d.leaving(set{name: "srcs", dirs: tests}, nil))))
	}
}

// addLayerSets gives each layer its directory of src: a set for each kind, or without kinds one with a name.
func (d *draft) addLayerSets(l layers, kinds []string, name string, keywords ...expression) {
	within := func(kind string) []string {
		return each(l.all(), func(layer string) string { return path.Join("src", layer, kind) })
	}
	all := []set{{name: name, dirs: []string{"src/{layer}"}, exclude: d.leaving(set{dirs: within("")}, nil).exclude}}
	if len(kinds) > 0 {
		all = nil
	}
	for _, kind := range kinds {
		all = append(all, set{name: kind, dirs: []string{"src/{layer}/" + kind}, exclude: d.leaving(set{dirs: within(kind)}, nil).exclude})
	}
	d.add(call("variant_sources.defaults", append(keywords, sets(all...))...))
}
