// Package scaffold guesses a first VARIANTS.star from the files in a directory.
package scaffold

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/relpath"
)

// A Tree is what is in a package's directory, by paths relative to it.
type Tree struct {
	Files       []string
	Subpackages []string
}

// A part is a directory of sources, and where in the model it goes.
type part struct {
	dirs    []string
	layer   string
	variant string // "" if all have it
	// refines says that the layer is shared, and this part adds to one variant's unit.
	refines bool
}

var (
	validName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*$`)
	testName  = regexp.MustCompile(`^(__)?(tests?|specs?)(__|$|[A-Z_-])|(Tests?|[_-]tests?)$`)
	// perVariant is how Kotlin Multiplatform names source sets, as in jvmMain.
	perVariant = regexp.MustCompile(`^([a-z][A-Za-z0-9]*)(Main|Test)$`)

	sharedNames  = []string{"main", "common", "commonMain", "shared", "core"}
	variantNames = []string{
		"android", "browser", "darwin", "debug", "free", "freebsd", "ios", "jvm", "linux", "mac", "macos", "node", "nodejs", "osx", "paid", "release",
		"wasm", "web", "win", "win32", "windows",
	}
	unwritable = regexp.MustCompile(`[\x00-\x1f\x7f:\\?*\x{FFFD}]+`)
	// bookkeeping is what is in a directory without being its sources.
	bookkeeping = regexp.MustCompile(`^(WORKSPACE|MODULE\.bazel|REPO\.bazel|LICENSE|README)[^/]*$|^node_modules/`)
)

// Config returns the text of a VARIANTS.star, and a phrase that says what is in
// it. Both are empty if there are no sources.
func Config(tree Tree) (source, summary string) {
	g := guess{Tree: tree}
	g.Files = slices.DeleteFunc(slices.Clone(tree.Files), func(file string) bool {
		if label.CheckName(file) != nil {
			g.unusable = append(g.unusable, file)
			return true
		}
		if name := bookkeeping.FindString(file); name != "" {
			// Bazel will add a MODULE.bazel.lock, even beside a WORKSPACE.
			if strings.HasPrefix(name, "MODULE.bazel") || strings.HasPrefix(name, "WORKSPACE") {
				g.bookkeeping, name = append(g.bookkeeping, "MODULE.bazel*"), "WORKSPACE*"
			}
			g.bookkeeping = append(g.bookkeeping, strings.Replace(name, "/", "/**", 1))
			return true
		}
		return false
	})
	parts := g.layered()
	if parts == nil {
		parts = g.flat()
	}
	if len(parts) == 0 {
		return "", ""
	}
	return g.write(parts)
}

type guess struct {
	Tree
	unusable    []string // files that Bazel cannot name
	bookkeeping []string // patterns
}

// children returns the subdirectories of dir that hold files, and whether it holds any itself.
func (g guess) children(dir string) (names []string, loose bool) {
	found := map[string]bool{}
	for _, file := range g.Files {
		if below, ok := relpath.Below(dir, file); ok {
			name, _, nested := strings.Cut(below, "/")
			if loose = loose || !nested; nested {
				found[name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found)), loose
}

func allValid(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !validName.MatchString(name) })
}

// layered reads src/<layer>, or returns nil if the directories of src do not look like layers.
func (g guess) layered() []part {
	names, loose := g.children("src")
	telling := func(name string) bool {
		return slices.Contains(sharedNames, name) || slices.Contains(variantNames, name) || testName.MatchString(name) || perVariant.MatchString(name)
	}
	var parts []part
	if loose {
		// The files of src itself are shared, and only platforms are layers beside them.
		names = slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(variantNames, name) })
		parts = []part{{dirs: []string{"src"}, layer: "main"}}
	}
	if !allValid(names) || !slices.ContainsFunc(names, telling) || loose && len(names) < 2 {
		return nil
	}
	for _, name := range names {
		p := part{dirs: []string{"src/" + name}, layer: name}
		switch m := perVariant.FindStringSubmatch(name); {
		case m != nil && m[1] == "common":
			p.layer = strings.ToLower(m[2])
		case m != nil && (m[2] == "Main" || slices.Contains(names, m[1]+"Main")):
			p.layer, p.variant, p.refines = strings.ToLower(m[2]), m[1], true
		case slices.Contains(variantNames, name):
			p.variant = name
		}
		parts = append(parts, p)
	}
	if tests := g.topLevelTests(); len(tests) > 0 {
		parts = append(parts, part{dirs: tests, layer: "test"})
	}
	return parts
}

func (g guess) topLevelTests() []string {
	names, _ := g.children("")
	return slices.DeleteFunc(names, func(name string) bool { return !testName.MatchString(name) || strings.Contains(name, "*") })
}

// flat makes one layer of the tests, and one of the rest.
func (g guess) flat() []part {
	names, loose := g.children("")
	tests := g.topLevelTests()
	rest := slices.DeleteFunc(names, func(name string) bool { return slices.Contains(tests, name) || strings.Contains(name, "*") })
	usual := slices.DeleteFunc(slices.Clone(rest), func(name string) bool { return name != "src" && name != "lib" && name != "include" })
	var parts []part
	switch {
	case len(usual) > 0:
		parts = append(parts, part{dirs: usual, layer: "main"})
	case loose:
		parts = append(parts, part{dirs: []string{""}, layer: "main"})
	case len(rest) > 0:
		parts = append(parts, part{dirs: rest, layer: "main"})
	}
	if len(tests) > 0 {
		parts = append(parts, part{dirs: tests, layer: "test"})
	}
	return parts
}

// rolesOf returns the layers of a variant's production and test roles.
func rolesOf(variant string, parts []part) (production, test []string) {
	for _, p := range parts {
		isForeign := (p.layer == "posix" || p.layer == "unix") && strings.HasPrefix(variant, "win")
		if cmp.Or(p.variant, variant) != variant || isForeign || slices.Contains(test, p.layer) {
			continue
		}
		if test = append(test, p.layer); !testName.MatchString(p.layer) {
			production = append(production, p.layer)
		}
	}
	if len(test) == len(production) {
		test = nil
	}
	return production, test
}
