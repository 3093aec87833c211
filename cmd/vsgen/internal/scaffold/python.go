package scaffold

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports/python"
)

var (
	pythonTestPatterns = []string{"**/test_*.py", "**/*_test.py", "**/*_tests.py", "**/tests.py", "**/test.py"}
	// pythonTools are the scripts at the top of a project that are no part of it.
	pythonTools = []string{"conftest.py", "dodo.py", "fabfile.py", "noxfile.py", "setup.py", "tasks.py", "versioneer.py"}
	// needsPytest is what unittest would not run.
	needsPytest = regexp.MustCompile(`(?m)^(import pytest|from pytest|(async )?def test|class Test\w*(\(object\))?:)`)
	hasTests    = regexp.MustCompile(`(?m)^\s*((async )?def (test|load_tests)|class \w*Test|class .*TestCase)`)
	// pytestSections are those in which each file configures pytest.
	pytestSections = map[string]string{
		"pyproject.toml": "[tool.pytest",
		"pytest.ini":     "[pytest]",
		"setup.cfg":      "[tool:pytest]",
		"tox.ini":        "[pytest]",
	}
)

func isPythonTest(file string) bool {
	return slices.ContainsFunc(pythonTestPatterns, func(pattern string) bool { return glob.Matches(pattern, file) })
}

// A pythonProject is the code of one, sorted.
type pythonProject struct {
	*draft
	// root is where the names of its modules start.
	root string
	// above is set if they start above the package instead.
	above       string
	main, tests []string
}

func writePython(d *draft) {
	p := &pythonProject{draft: d}
	code := where(d.code([]string{".py"}), func(file string) bool { return !isAside(file) && !slices.Contains(pythonTools, file) })
	// A directory without a test in it, such as mypkg/test_utils, is part of the product.
	runnable := d.holding(where(code, func(file string) bool { return isPythonTest(file) || isTestDir(file) }), hasTests)
	// In a package, a test.py without tests is one of its modules.
	named := where(code, func(file string) bool { return isPythonTest(file) && stemOf(file) != "test" })
	atTop := where(code, func(file string) bool { return topOf(file) != "" && topOf(file) == testDirOf(file) })
	testDirs := without(distinct(slices.Concat(runnable, named, atTop), testDirOf), []string{""})
	isTest := setOf(slices.Concat(runnable, named))
	p.tests = where(code, func(file string) bool {
		return inAny(testDirs, file) || isTest[file] || path.Base(file) == "conftest.py"
	})
	p.above = d.rootAbove(&python.Language, code, pathsOfModule)
	p.findMain(without(code, p.tests))
	if len(p.main) == 0 {
		return
	}
	d.About = "Python"
	d.load("python")
	d.declareSole(usualVariant("default", len(p.tests) > 0))
	usesPytest := p.usesPytest()
	keywords := []expression{keyword("adapter", word("python.library")), keyword("infer", yes)}
	d.say("Each unit is a py_library, whose imports give its dependencies.",
		call("variant_sources.defaults", append(keywords, p.resolve()...)...),
		layer(mainLayer, sets(rootedAt(p.above, p.mainSets()...)...)))
	if len(p.tests) > 0 {
		p.addTestLayer(testDirs, runnable, usesPytest)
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
	packages := where(children("", code), func(name string) bool { return p.has(name + "/__init__.py") })
	for _, name := range append(slices.Clip(sourceNames), "python") {
		if len(under(name, code)) > 0 && !p.has(name+"/__init__.py") && (len(packages) == 0 || len(children(name, code)) > 0) {
			p.root, p.main = name, under(name, code)
			return
		}
	}
	p.main = where(code, func(file string) bool { return inAny(packages, file) })
	if len(p.main) == 0 {
		p.main = code
	}
}

// inside returns the tests that lie among the product's modules, with their data.
func (p *pythonProject) inside(dirs []string) []string {
	testDirs := without(distinct(p.tests, testDirOf), []string{""})
	return where(p.Files, func(file string) bool {
		return inAny(dirs, file) && (inAny(testDirs, file) || slices.Contains(p.tests, file))
	})
}

var pythonTestPlaces = append([]string{"**/tests/**", "**/test/**", "**/conftest.py"}, pythonTestPatterns...)

func (p *pythonProject) mainSets() []set {
	if p.root != "" {
		return []set{p.leaving(set{name: "py", dirs: []string{p.root}}, p.inside([]string{p.root}), pythonTestPlaces...)}
	}
	dirs := children("", p.main)
	packages := p.leaving(set{name: "py", dirs: dirs, root: "."}, p.inside(dirs), pythonTestPlaces...)
	if modules := where(p.main, func(file string) bool { return topOf(file) == "" }); len(modules) > 0 {
		atTop := set{name: "modules", dirs: []string{""}, include: []string{"*.py"}}
		return []set{packages, p.leaving(atTop, without(p.Files, modules), "test_*.py", "*_test.py")}
	}
	return []set{packages}
}

func (p *pythonProject) addTestLayer(testDirs, runnable []string, usesPytest bool) {
	// The names of tests in a package, or of one, start above it.
	apart := set{name: "py", dirs: where(testDirs, func(dir string) bool { return !strings.Contains(dir, "/") })}
	if slices.ContainsFunc(apart.dirs, func(dir string) bool { return p.has(dir + "/__init__.py") }) {
		apart.root = "."
	}
	beside := set{name: "beside", dirs: []string{p.root}}
	own := where(p.tests, func(file string) bool { return !inAny(apart.dirs, file) && relpath.Within(p.root, file) })
	own = sorted(append(own, p.inside(without(distinct(p.main, topOf), []string{""}))...))
	usual := pythonTestPlaces
	if p.root == "" { // which is too much to go through
		usual = []string{"test_*.py", "*_test.py"}
		for _, top := range children("", own) {
			usual = append(usual, each(pythonTestPlaces, func(pattern string) string { return asPattern(top) + "/" + pattern })...)
		}
	}
	beside.include = cover(beside.relative(own), beside.relative(without(p.Files, own)), usual)
	if len(own) == 0 {
		beside.dirs = nil
	}
	if haveNamesakes(runnable, topOf) && len(apart.dirs) > 1 {
		apart.dirs, apart.include = []string{""}, each(apart.dirs, func(dir string) string { return asPattern(dir) + "/**" })
	}
	var top set
	if atTop := where(p.tests, func(file string) bool { return topOf(file) == "" }); p.root != "" && len(atTop) > 0 {
		top = set{name: "top", dirs: []string{""}, include: cover(atTop, without(p.Files, atTop), []string{"test_*.py", "*_test.py"})}
	}
	p.add(layer(testLayer, sets(rootedAt(p.above, p.leaving(apart, nil), p.leaving(beside, nil), top)...)))

	all := set{dirs: slices.Concat(apart.dirs, beside.dirs, top.dirs)}
	// As for pytest, a file with another name is a helper, unless there is nothing else.
	if named := where(runnable, isPythonTest); len(named) > 0 {
		runnable = named
	}
	if len(runnable) == 0 {
		return
	}
	adapter := word("python.unittest")
	if usesPytest {
		adapter = call("python.pytest", text("@pypi//pytest"))
	}
	relative := func(files []string) []string {
		return distinct(files, func(file string) string { return relpath.BelowInnermost(all.dirs, file) })
	}
	others := without(slices.Concat(p.main, p.tests), runnable)
	patterns := cover(relative(runnable), relative(others), pythonTestPatterns)
	p.addTests(adapter, patterns, p.sharedTests(runnable, apart, beside)...)
}

// sharedTests returns the keyword that gives each test those others that one imports, if there are such.
func (p *pythonProject) sharedTests(tests []string, sets ...set) []expression {
	isImported := map[string]bool{}
	for _, file := range p.tests {
		for _, imp := range p.importsOf(&python.Language, file) {
			maps.Copy(isImported, setOf(strings.Split(imp.Name, ".")))
		}
	}
	shared := where(tests, func(file string) bool { return isImported[stemOf(file)] && stemOf(file) != "tests" })
	for _, s := range sets {
		s.include = each(s.relative(shared), asPattern)
		if len(s.include) > 0 {
			return []expression{keyword("sources", s.value())}
		}
	}
	return nil
}

func (p *pythonProject) usesPytest() bool {
	for file, section := range pytestSections {
		if strings.Contains(p.Read(file), section) {
			return len(p.tests) > 0
		}
	}
	return len(p.tests) > 0 && p.has("conftest.py") || len(p.holding(p.tests, needsPytest)) > 0
}
