package scaffold

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

var (
	typedExtensions  = []string{".ts", ".tsx", ".mts", ".cts"}
	scriptExtensions = append([]string{".js", ".jsx", ".mjs", ".cjs"}, typedExtensions...)
	scriptTestName   = regexp.MustCompile(`[._-](test|spec)$|^test[_-]|^tests?$`)
	// notRun are benchmarks, tests of types, and the configuration of tools.
	notRun = regexp.MustCompile(`\.(bench|e2e|test-d|stories)\.\w+$|^[^/]*\.config\.\w+$`)
	// callsTest tells a test from its helpers, where names do not.
	callsTest = regexp.MustCompile(`(?m)^\s*(test|it|describe|suite)\w*(\.\w+)*\(`)
)

// layerOptions holds the compiler's options for the layers that name a variant.
var layerOptions = map[string]struct {
	module      string
	isOnBrowser bool
}{
	"amd": {"amd", true}, "rjs": {"amd", true}, "browser": {"es2020", true}, "web": {"es2020", true}, "esm": {"es2020", false},
	"cjs": {"commonjs", false}, "commonjs": {"commonjs", false}, "node": {"commonjs", false}, "nodejs": {"commonjs", false},
}

// A scriptProject is the code of one in TypeScript or JavaScript, sorted.
type scriptProject struct {
	*draft
	npm
	main, tests []string
	isTyped     bool
}

func writeTypeScript(d *draft) {
	p := &scriptProject{draft: d, npm: readNPM(d)}
	code := where(d.code(scriptExtensions), func(file string) bool { return !isAside(file) && !notRun.MatchString(file) })
	isNamed := func(file string) bool { return scriptTestName.MatchString(stemOf(file)) }
	// Among the sources, a directory such as spec may hold no tests at all.
	testDirs := distinct(where(code, func(file string) bool {
		dir := testDirOf(file)
		isUsual := !strings.Contains(dir, "/") || dir == "src/test" || strings.HasSuffix(dir, "__")
		return dir != "" && (isUsual || isNamed(file) || callsTest.MatchString(d.Read(file)))
	}), testDirOf)
	p.tests = where(code, func(file string) bool { return inAny(testDirs, file) || isNamed(file) })
	p.main = without(code, p.tests)
	p.isTyped = slices.ContainsFunc(withExtension(p.main, typedExtensions...), func(file string) bool { return !isDeclaration(file) })
	if len(p.main) == 0 {
		return
	}
	d.About = "JavaScript"
	if p.isTyped {
		d.About = "TypeScript"
		d.load("typescript")
	}
	if p.isTyped && p.packages["typescript"] == "" {
		d.caveat("No package.json asks for typescript, which is the compiler: npm install --save-dev typescript")
	}
	if l, ok := layersOf(code); ok && p.isLaidOver(l, code) {
		p.writeLayered(l)
	} else {
		p.writePackage()
	}
	if p.isTyped {
		outputs := keyword("outputs", texts([]string{"js", "dts"}))
		d.say("A directory with what is to be shipped.", slot("dist", production, outputs, keyword("primary", yes)))
	}
}

func isDeclaration(file string) bool { return path.Ext(stemOf(file)) == ".d" }

// isLaidOver tells layers from modules: they have directories for kinds of file, or rivals for one import.
func (p *scriptProject) isLaidOver(l layers, code []string) bool {
	kinds := kindsOf(l, code)
	hasKinds := len(kinds) > 0 && len(without(kinds, []string{"js", "ts"})) == 0
	leavesItsLayer := regexp.MustCompile(`["']\.\./(\.\./)*(` + strings.Join(l.all(), "|") + `)["'/]`)
	return hasKinds || len(l.ofVariants) > 1 && len(without(l.ofVariants, variantNames)) == 0 && len(p.holding(code, leavesItsLayer)) == 0
}

// defaults returns the keywords for all units.
func (p *scriptProject) defaults() []expression {
	keywords := []expression{keyword("infer", yes)}
	if len(p.packages) > 0 {
		keywords = append(keywords, keyword("resolve", dict(entry("*", text("@npm//:{name}")))))
	}
	return keywords
}

// compiled returns the keywords that have tsc compile a unit, with some more packages of @types.
func (p *scriptProject) compiled(types ...string) []expression {
	if !p.isTyped {
		return nil
	}
	var options []expression
	if p.has("tsconfig.json") {
		options = append(options, entry("tsconfig", text("tsconfig.json")))
		// Then a bundler has chosen it. The compiler's own default was es5 or older.
		if p.config.Options.Target == "" && p.config.Extends == nil && !p.compilerIsFrom(6, 0) {
			options = append(options, entry("target", text("es2020")))
		}
	}
	options = append(options, p.types(append([]string{"node"}, types...)...)...)
	keywords := []expression{keyword("adapter", call("typescript.tsc", text("@npm//bin:tsc"))), keyword("outputs", texts([]string{"js", "dts"}))}
	if len(options) > 0 {
		keywords = append(keywords, keyword("ts", dict(options...)))
	}
	return keywords
}

const compiledComment = "Each unit is compiled by tsc, and its imports give its dependencies."

func (p *scriptProject) writeLayered(l layers) {
	variants := l.variants()
	for i := range variants {
		if layerOptions[variants[i].name].isOnBrowser && len(variants) > 1 {
			variants[i].tests = nil // which run on Node.js
		}
	}
	p.declareLayered(l, variants)
	p.say(compiledComment, call("variant_sources.defaults", append(p.defaults(), p.compiled(p.runner().types...)...)...))
	kinds := kindsOf(l, where(under("src", p.Files), func(file string) bool { return len(dirsOf(file)) > 2 }))
	if !slices.Contains(kinds, "ts") && !slices.Contains(kinds, "js") {
		kinds = nil
	}
	p.addLayerSets(l, kinds, "ts")
	for _, name := range l.ofVariants {
		if options, isKnown := layerOptions[name]; isKnown && p.isTyped {
			p.add(call("variant_sources.variant", text(name), keyword("ts", dict(p.asModule(options.module)...))))
		}
	}
	var dirs []string
	for _, name := range l.all() {
		dirs = append(dirs, "src/"+name, "src/"+name+"/ts", "src/"+name+"/js")
	}
	if slices.Contains(l.tests, testLayer) && slices.ContainsFunc(variants, func(v variant) bool { return v.tests != nil }) {
		p.addRunner(under("src/test", p.tests), func(file string) string { return relpath.BelowInnermost(dirs, file) })
	}
}

func (p *scriptProject) writePackage() {
	main := p.mainSet()
	runner := p.runner()
	variants := p.declareFormats(runner)
	defaults, ofMain := p.defaults(), p.compiled()
	// A runner that reads TypeScript is given the tests as they are.
	if !runner.readsTypeScript {
		defaults, ofMain = append(defaults, ofMain...), nil
	}
	tests := p.testSet(main)
	if slices.ContainsFunc(p.tests, func(file string) bool { return !inAny(main.dirs, file) }) && main.dirs[0] != "" {
		main.root = "." // since the tests import "../src/index"
	}
	comment := compiledComment
	if !p.isTyped {
		comment = "Each unit is a filegroup, whose imports give its dependencies."
	}
	p.say(comment, call("variant_sources.defaults", defaults...), layer(mainLayer, append(ofMain, sets(main))...))
	if len(p.tests) > 0 {
		p.add(layer(testLayer, append(p.testOptions(runner), sets(tests))...))
	}
	for _, v := range variants {
		if options := p.formatOptions(v.name); len(options) > 0 {
			p.add(call("variant_sources.variant", text(v.name), keyword("ts", dict(options...))))
		}
	}
	p.addRunner(p.tests, func(file string) string { return relpath.BelowInnermost(slices.Concat(main.dirs, tests.dirs), file) })
}

var scriptTestPlaces = []string{
	"**/__tests__/**", "**/__snapshots__/**", "**/__mocks__/**",
	"**/*.test.*", "**/*.spec.*", "**/*.test-d.*", "**/*.bench.*",
}

// withData returns the tests, with all else in their directories.
func (p *scriptProject) withData() []string {
	dirs := without(distinct(p.tests, testDirOf), []string{""})
	return where(p.Files, func(file string) bool {
		isData := inAny(dirs, file) && !isAside(file) && !notRun.MatchString(file)
		return isData || strings.Contains(file, "__snapshots__/") || slices.Contains(p.tests, file)
	})
}

func (p *scriptProject) mainSet() set {
	s := set{name: "ts", dirs: []string{""}}
	if i := slices.IndexFunc(sourceNames, func(name string) bool { return len(under(name, p.main)) > 0 }); i >= 0 && !p.hasEntryAtTop() {
		s.dirs, p.main = []string{sourceNames[i]}, under(sourceNames[i], p.main)
		p.tests = where(p.tests, func(file string) bool {
			return relpath.Within(sourceNames[i], file) || testDirName.MatchString(topOf(file)) || topOf(file) == ""
		})
	} else {
		s.include = withExtensions(distinct(p.main, func(file string) string { return scope(topOf(file)) }), p.main)
	}
	return p.leaving(s, append(p.withData(), where(p.Files, notRun.MatchString)...), scriptTestPlaces...)
}

func (p *scriptProject) hasEntryAtTop() bool {
	return slices.ContainsFunc(p.main, func(file string) bool { return topOf(file) == "" && stemOf(file) == "index" })
}

// testSet has its paths start where those of main do, or else at the package.
func (p *scriptProject) testSet(main set) set {
	own := p.withData()
	s := set{name: "ts", dirs: main.dirs}
	usual := scriptTestPlaces
	if slices.ContainsFunc(own, func(file string) bool { return !inAny(main.dirs, file) }) || main.dirs[0] == "" {
		s.dirs, usual = []string{""}, []string{"*.test.*", "*.spec.*"}
		for _, top := range children("", own) {
			usual = append(usual, asPattern(top)+"/**")
			usual = append(usual, each(scriptTestPlaces, func(pattern string) string { return asPattern(top) + "/" + pattern })...)
		}
	}
	unwanted := where(p.Files, func(file string) bool { return isTestDir(file) && (isAside(file) || notRun.MatchString(file)) })
	s.include = cover(s.relative(own), s.relative(without(p.Files, append(own, unwanted...))), usual)
	return p.leaving(s, unwanted, scriptTestPlaces...)
}

// addRunner adds the slot for those of some files that are tests.
func (p *scriptProject) addRunner(files []string, relative func(string) string) {
	files = where(files, func(file string) bool { return !isDeclaration(file) })
	tests := where(files, func(file string) bool { return scriptTestName.MatchString(stemOf(file)) })
	if len(tests) == 0 {
		tests = p.holding(files, callsTest)
	} else if calling := p.holding(tests, callsTest); len(calling) > 0 && p.runner().name != "" {
		tests = calling // a runner fails on a file without any
	}
	if len(tests) == 0 {
		return
	}
	p.load("node")
	if labels := p.runnerPackages(); len(labels) > 0 {
		p.say("What the runner's configuration needs.", layer(testLayer, keyword("deps", texts(labels))))
	}
	usual := slices.Concat(testPatterns, distinct(tests, func(file string) string { return path.Join(asPattern(path.Dir(relative(file))), "*") }))
	others := without(slices.Concat(p.main, p.tests), tests)
	p.addTests(p.runnerAdapter(), cover(distinct(tests, relative), distinct(others, relative), withExtensions(usual, tests)))
}
