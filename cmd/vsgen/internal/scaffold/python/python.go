// Package python writes the model of a Python project.
package python

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/manifest/pypi"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports/python"
)

var (
	pythonTestPatterns = []string{"**/test_*.py", "**/*_test.py", "**/*_tests.py", "**/tests.py", "**/test.py"}
	// pythonTools are the scripts at the top of a project that are no part of it.
	pythonTools = []string{"dodo.py", "fabfile.py", "noxfile.py", "setup.py", "tasks.py", "versioneer.py"}
	// needsPytest is what unittest would not run.
	needsPytest = regexp.MustCompile(`(?m)^(import pytest|from pytest|(async )?def test|class Test\w*(\(object\))?:)`)
	hasTests    = regexp.MustCompile(`(?m)^\s*((async )?def (test|load_tests)|class \w*Test|class .*TestCase)`)
)

// isNamedTest goes by pytest's configuration, or else by the usual names.
func (p *pythonProject) isNamedTest(file string) bool {
	return slices.ContainsFunc(p.testPatterns(), func(pattern string) bool { return glob.Matches(pattern, file) })
}

func (p *pythonProject) testPatterns() []string {
	if len(p.pytest.Patterns) == 0 {
		return pythonTestPatterns
	}
	return strs.Each(p.pytest.Patterns, func(pattern string) string { return "**/" + pattern })
}

// A pythonProject is the code of one, sorted.
type pythonProject struct {
	*draft.Draft
	manifests *pypi.Project
	pytest    pypi.Pytest
	// root is where the names of its modules start.
	root string
	// above is set if they start above the package instead.
	above       string
	main, tests []string
}

// Write fills a draft, unless the tree has no Python project.
func Write(d *draft.Draft) {
	p := &pythonProject{Draft: d, manifests: pypi.Open(d.Manifests, d.Package)}
	p.pytest = p.manifests.Pytest(d.Package)
	code := strs.Where(d.Code([]string{".py"}), func(file string) bool { return !tree.IsAside(file) && !slices.Contains(pythonTools, file) })
	// A directory without a test in it, such as mypkg/test_utils, is part of the product.
	runnable := d.Holding(strs.Where(code, func(file string) bool { return p.isNamedTest(file) || tree.IsTestDir(file) }), hasTests)
	// In a package, a test.py without tests is one of its modules.
	named := strs.Where(code, func(file string) bool { return p.isNamedTest(file) && tree.StemOf(file) != "test" })
	atTop := strs.Where(code, func(file string) bool { return tree.TopOf(file) != "" && tree.TopOf(file) == tree.TestDirOf(file) })
	testDirs := strs.Without(strs.Distinct(slices.Concat(runnable, named, atTop), tree.TestDirOf), []string{""})
	isTest := strs.SetOf(slices.Concat(runnable, named))
	p.tests = strs.Where(code, func(file string) bool {
		return tree.InAny(testDirs, file) || isTest[file] || path.Base(file) == "conftest.py"
	})
	p.above = d.RootAbove(&python.Language, code, pathsOfModule)
	p.findMain(strs.Without(code, p.tests))
	if len(p.main) == 0 {
		return
	}
	d.About = "Python"
	d.Load("python")
	d.DeclareSole(draft.UsualVariant("default", len(p.tests) > 0))
	usesPytest := p.usesPytest()
	keywords := []star.Expr{star.Keyword("adapter", star.Word("python.library")), star.Keyword("infer", star.True)}
	d.Say("These read the project's manifests on every run.", star.Keyword("project", star.Call("python.project")))
	d.Say("Each unit is a py_library, whose imports give its dependencies.",
		star.Call("variant_sources.defaults", append(keywords, p.resolve()...)...),
		draft.Layer(draft.MainLayer, draft.Sets(draft.RootedAt(p.above, p.mainSets()...)...)))
	if len(p.tests) > 0 {
		p.addTestLayer(testDirs, strs.Where(runnable, p.isCollected), usesPytest)
	}
	p.addDoctests()
	p.addVersionFile()
	p.doubtIgnored()
	d.Doubt(p.manifests.Problems)
	if p.Has(pypi.ProjectFile) {
		d.Share()
	}
}

// pathsOfModule allows for a name whose last part is a member.
func pathsOfModule(name string) []string {
	module := strings.ReplaceAll(name, ".", "/")
	if name[0] == '.' {
		return nil
	}
	paths := []string{module + ".py", module + "/__init__.py"}
	if holder, _ := relpath.Split(module); holder != "" {
		return append(paths, holder+".py", holder+"/__init__.py")
	}
	return paths
}

func (p *pythonProject) findMain(code []string) {
	if p.above != "" {
		p.main = code
		return
	}
	packages := strs.Where(tree.Children("", code), func(name string) bool { return p.Has(name + "/__init__.py") })
	for _, name := range append(slices.Clip(tree.SourceNames), "python") {
		if len(tree.Under(name, code)) > 0 && !p.Has(name+"/__init__.py") && (len(packages) == 0 || len(tree.Children(name, code)) > 0) {
			p.root, p.main = name, tree.Under(name, code)
			return
		}
	}
	p.main = strs.Where(code, func(file string) bool { return tree.InAny(packages, file) })
	if len(p.main) == 0 {
		p.main = code
	}
}

// inside returns the tests that lie among the product's modules, with their data.
func (p *pythonProject) inside(dirs []string) []string {
	testDirs := strs.Without(strs.Distinct(p.tests, tree.TestDirOf), []string{""})
	return strs.Where(p.Files, func(file string) bool {
		return tree.InAny(dirs, file) && (tree.InAny(testDirs, file) || slices.Contains(p.tests, file))
	})
}

var pythonTestPlaces = append([]string{"**/tests/**", "**/test/**", "**/conftest.py"}, pythonTestPatterns...)

func (p *pythonProject) mainSets() []draft.Set {
	if p.root != "" {
		return []draft.Set{p.Leaving(draft.Set{Name: "py", Dirs: []string{p.root}}, p.inside([]string{p.root}), pythonTestPlaces...)}
	}
	dirs := tree.Children("", p.main)
	packages := p.Leaving(draft.Set{Name: "py", Dirs: dirs, Root: "."}, p.inside(dirs), pythonTestPlaces...)
	if modules := strs.Where(p.main, func(file string) bool { return tree.TopOf(file) == "" }); len(modules) > 0 {
		atTop := draft.Set{Name: "modules", Dirs: []string{""}, Include: []string{"*.py"}}
		return []draft.Set{packages, p.Leaving(atTop, strs.Without(p.Files, modules), "test_*.py", "*_test.py")}
	}
	return []draft.Set{packages}
}

func (p *pythonProject) addTestLayer(testDirs, runnable []string, usesPytest bool) {
	// The names of tests in a package, or of one, start above it.
	apart := draft.Set{Name: "py", Dirs: strs.Where(testDirs, func(dir string) bool { return !strings.Contains(dir, "/") })}
	if slices.ContainsFunc(apart.Dirs, func(dir string) bool { return p.Has(dir + "/__init__.py") }) {
		apart.Root = "."
	}
	beside := draft.Set{Name: "beside", Dirs: []string{p.root}}
	own := strs.Where(p.tests, func(file string) bool { return !tree.InAny(apart.Dirs, file) && relpath.Within(p.root, file) })
	own = strs.Sorted(append(own, p.inside(strs.Without(strs.Distinct(p.main, tree.TopOf), []string{""}))...))
	usual := pythonTestPlaces
	if p.root == "" { // which is too much to go through
		usual = []string{"test_*.py", "*_test.py"}
		for _, top := range tree.Children("", own) {
			usual = append(usual, strs.Each(pythonTestPlaces, func(pattern string) string { return draft.AsPattern(top) + "/" + pattern })...)
		}
	}
	beside.Include = draft.Cover(beside.Relative(own), beside.Relative(strs.Without(p.Files, own)), usual)
	if len(own) == 0 {
		beside.Dirs = nil
	}
	if draft.HaveNamesakes(runnable, tree.TopOf) && len(apart.Dirs) > 1 {
		apart.Dirs, apart.Include = []string{""}, strs.Each(apart.Dirs, func(dir string) string { return draft.AsPattern(dir) + "/**" })
	}
	var top draft.Set
	if atTop := strs.Where(p.tests, func(file string) bool { return tree.TopOf(file) == "" }); p.root != "" && len(atTop) > 0 {
		top = draft.Set{
			Name:    "top",
			Dirs:    []string{""},
			Include: draft.Cover(atTop, strs.Without(p.Files, atTop), []string{"test_*.py", "*_test.py"}),
		}
	}
	sets := draft.RootedAt(p.above, p.Leaving(apart, nil), p.Leaving(beside, nil), top)
	p.Add(draft.Layer(draft.TestLayer, draft.Sets(append(sets, p.testData())...)))

	all := draft.Set{Dirs: slices.Concat(apart.Dirs, beside.Dirs, top.Dirs)}
	// As for pytest, a file with another name is a helper, unless there is nothing else.
	if named := strs.Where(runnable, p.isNamedTest); len(named) > 0 {
		runnable = named
	}
	if len(runnable) == 0 {
		return
	}
	adapter := star.Word("project.unittest")
	if usesPytest {
		adapter = star.Word("project.pytest")
	}
	relative := func(files []string) []string {
		return strs.Distinct(files, func(file string) string { return relpath.BelowInnermost(all.Dirs, file) })
	}
	others := strs.Without(slices.Concat(p.main, p.tests), runnable)
	patterns := draft.Cover(relative(runnable), relative(others), p.testPatterns())
	p.AddTests(adapter, patterns, p.sharedTests(runnable, apart, beside)...)
}

// sharedTests returns the keyword that gives each test those others that one imports, if there are such.
func (p *pythonProject) sharedTests(tests []string, sets ...draft.Set) []star.Expr {
	isImported := map[string]bool{}
	for _, file := range p.tests {
		for _, imp := range p.ImportsOf(&python.Language, file) {
			maps.Copy(isImported, strs.SetOf(strings.Split(imp.Name, ".")))
		}
	}
	shared := strs.Where(tests, func(file string) bool { return isImported[tree.StemOf(file)] && tree.StemOf(file) != "tests" })
	for _, s := range sets {
		s.Include = strs.Each(s.Relative(shared), draft.AsPattern)
		if len(s.Include) > 0 {
			return []star.Expr{star.Keyword("sources", s.Value())}
		}
	}
	return nil
}

func (p *pythonProject) usesPytest() bool {
	isAskedFor := p.pytest.File != "" || p.Has("conftest.py") || slices.Contains(p.manifests.Names(), "pytest")
	return len(p.tests) > 0 && isAskedFor || len(p.Holding(p.tests, needsPytest)) > 0
}
