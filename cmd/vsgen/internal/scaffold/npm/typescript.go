// Package npm writes the model of a TypeScript or JavaScript project.
package npm

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/plain"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

var (
	typedExtensions = []string{".ts", ".tsx", ".mts", ".cts"}
	// Extensions are those of its code.
	Extensions     = append([]string{".js", ".jsx", ".mjs", ".cjs"}, typedExtensions...)
	scriptTestName = regexp.MustCompile(`[._-](test|spec)$|^test[_-]|^tests?$`)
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
	*draft.Draft
	npm
	main, tests []string
	isTyped     bool
}

// Write fills a draft, unless the tree has no TypeScript or JavaScript project.
func Write(d *draft.Draft) {
	p := &scriptProject{Draft: d, npm: readNPM(d)}
	code := strs.Where(d.Code(Extensions), func(file string) bool { return !tree.IsAside(file) && !notRun.MatchString(file) })
	isNamed := func(file string) bool { return scriptTestName.MatchString(tree.StemOf(file)) }
	// Among the sources, a directory such as spec may hold no tests at all.
	testDirs := strs.Distinct(strs.Where(code, func(file string) bool {
		dir := tree.TestDirOf(file)
		isUsual := !strings.Contains(dir, "/") || dir == "src/test" || strings.HasSuffix(dir, "__")
		return dir != "" && (isUsual || isNamed(file) || callsTest.MatchString(d.Read(file)))
	}), tree.TestDirOf)
	p.tests = strs.Where(code, func(file string) bool { return tree.InAny(testDirs, file) || isNamed(file) })
	p.main = strs.Without(code, p.tests)
	p.isTyped = slices.ContainsFunc(tree.WithExtension(p.main, typedExtensions...), func(file string) bool { return !tree.IsDeclaration(file) })
	if len(p.main) == 0 {
		return
	}
	d.About = "JavaScript"
	if p.isTyped {
		d.About = "TypeScript"
		d.Load("typescript")
	}
	if p.isTyped && p.packages["typescript"] == "" {
		d.Caveat("No package.json asks for typescript, which is the compiler: npm install --save-dev typescript")
	}
	if l, ok := plain.LayersOf(code); ok && p.isLaidOver(l, code) {
		p.writeLayered(l)
	} else {
		p.writePackage()
	}
	if p.isTyped {
		outputs := star.Keyword("outputs", star.Texts([]string{"js", "dts"}))
		d.Say("A directory with what is to be shipped.", draft.Slot("dist", draft.Production, outputs, star.Keyword("primary", star.True)))
	}
}

// isLaidOver tells layers from modules: they have directories for kinds of file, or rivals for one import.
func (p *scriptProject) isLaidOver(l plain.Layers, code []string) bool {
	kinds := plain.KindsOf(l, code)
	hasKinds := len(kinds) > 0 && len(strs.Without(kinds, []string{"js", "ts"})) == 0
	leavesItsLayer := regexp.MustCompile(`["']\.\./(\.\./)*(` + strings.Join(l.All(), "|") + `)["'/]`)
	return hasKinds || len(l.OfVariants) > 1 && len(strs.Without(l.OfVariants, plain.VariantNames)) == 0 && len(p.Holding(code, leavesItsLayer)) == 0
}

// defaults returns the keywords for all units.
func (p *scriptProject) defaults() []star.Expr {
	keywords := []star.Expr{star.Keyword("infer", star.True)}
	if len(p.packages) > 0 {
		keywords = append(keywords, star.Keyword("resolve", star.Dict(star.Entry("*", star.Text("@npm//:{name}")))))
	}
	return keywords
}

// compiled returns the keywords that have tsc compile a unit, with some more packages of @types.
func (p *scriptProject) compiled(types ...string) []star.Expr {
	if !p.isTyped {
		return nil
	}
	var options []star.Expr
	if p.Has("tsconfig.json") {
		options = append(options, star.Entry("tsconfig", star.Text("tsconfig.json")))
		// Then a bundler has chosen it. The compiler's own default was es5 or older.
		if p.config.Options.Target == "" && p.config.Extends == nil && !p.compilerIsFrom(6, 0) {
			options = append(options, star.Entry("target", star.Text("es2020")))
		}
	}
	options = append(options, p.types(append([]string{"node"}, types...)...)...)
	keywords := []star.Expr{
		star.Keyword("adapter", star.Call("typescript.tsc", star.Text("@npm//bin:tsc"))),
		star.Keyword("outputs", star.Texts([]string{"js", "dts"})),
	}
	if len(options) > 0 {
		keywords = append(keywords, star.Keyword("ts", star.Dict(options...)))
	}
	return keywords
}

const compiledComment = "Each unit is compiled by tsc, and its imports give its dependencies."

func (p *scriptProject) writeLayered(l plain.Layers) {
	variants := l.Variants()
	for i := range variants {
		if layerOptions[variants[i].Name].isOnBrowser && len(variants) > 1 {
			variants[i].Tests = nil // which run on Node.js
		}
	}
	plain.DeclareLayered(p.Draft, l, variants)
	p.Say(compiledComment, star.Call("variant_sources.defaults", append(p.defaults(), p.compiled(p.runner().types...)...)...))
	kinds := plain.KindsOf(l, strs.Where(tree.Under("src", p.Files), func(file string) bool { return len(tree.DirsOf(file)) > 2 }))
	if !slices.Contains(kinds, "ts") && !slices.Contains(kinds, "js") {
		kinds = nil
	}
	plain.AddLayerSets(p.Draft, l, kinds, "ts")
	for _, name := range l.OfVariants {
		if options, isKnown := layerOptions[name]; isKnown && p.isTyped {
			p.Add(star.Call("variant_sources.variant", star.Text(name), star.Keyword("ts", star.Dict(p.asModule(options.module)...))))
		}
	}
	var dirs []string
	for _, name := range l.All() {
		dirs = append(dirs, "src/"+name, "src/"+name+"/ts", "src/"+name+"/js")
	}
	if slices.Contains(l.Tests, draft.TestLayer) && slices.ContainsFunc(variants, func(v draft.Variant) bool { return v.Tests != nil }) {
		p.addRunner(tree.Under("src/test", p.tests), func(file string) string { return relpath.BelowInnermost(dirs, file) })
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
	if slices.ContainsFunc(p.tests, func(file string) bool { return !tree.InAny(main.Dirs, file) }) && main.Dirs[0] != "" {
		main.Root = "." // since the tests import "../src/index"
	}
	comment := compiledComment
	if !p.isTyped {
		comment = "Each unit is a filegroup, whose imports give its dependencies."
	}
	p.Say(comment, star.Call("variant_sources.defaults", defaults...), draft.Layer(draft.MainLayer, append(ofMain, draft.Sets(main))...))
	if len(p.tests) > 0 {
		p.Add(draft.Layer(draft.TestLayer, append(p.testOptions(runner), draft.Sets(tests))...))
	}
	for _, v := range variants {
		if options := p.formatOptions(v.Name); len(options) > 0 {
			p.Add(star.Call("variant_sources.variant", star.Text(v.Name), star.Keyword("ts", star.Dict(options...))))
		}
	}
	p.addRunner(p.tests, func(file string) string { return relpath.BelowInnermost(slices.Concat(main.Dirs, tests.Dirs), file) })
}

var scriptTestPlaces = []string{
	"**/__tests__/**", "**/__snapshots__/**", "**/__mocks__/**",
	"**/*.test.*", "**/*.spec.*", "**/*.test-d.*", "**/*.bench.*",
}

// withData returns the tests, with all else in their directories.
func (p *scriptProject) withData() []string {
	dirs := strs.Without(strs.Distinct(p.tests, tree.TestDirOf), []string{""})
	return strs.Where(p.Files, func(file string) bool {
		isData := tree.InAny(dirs, file) && !tree.IsAside(file) && !notRun.MatchString(file)
		return isData || strings.Contains(file, "__snapshots__/") || slices.Contains(p.tests, file)
	})
}

func (p *scriptProject) mainSet() draft.Set {
	s := draft.Set{Name: "ts", Dirs: []string{""}}
	if i := slices.IndexFunc(tree.SourceNames, func(name string) bool { return len(tree.Under(name, p.main)) > 0 }); i >= 0 && !p.hasEntryAtTop() {
		s.Dirs, p.main = []string{tree.SourceNames[i]}, tree.Under(tree.SourceNames[i], p.main)
		p.tests = strs.Where(p.tests, func(file string) bool {
			return relpath.Within(tree.SourceNames[i], file) || tree.TestDirName.MatchString(tree.TopOf(file)) || tree.TopOf(file) == ""
		})
	} else {
		s.Include = draft.WithExtensions(strs.Distinct(p.main, func(file string) string { return draft.Scope(tree.TopOf(file)) }), p.main)
	}
	return p.Leaving(s, append(p.withData(), strs.Where(p.Files, notRun.MatchString)...), scriptTestPlaces...)
}

func (p *scriptProject) hasEntryAtTop() bool {
	return slices.ContainsFunc(p.main, func(file string) bool { return tree.TopOf(file) == "" && tree.StemOf(file) == "index" })
}

// testSet has its paths start where those of main do, or else at the package.
func (p *scriptProject) testSet(main draft.Set) draft.Set {
	own := p.withData()
	s := draft.Set{Name: "ts", Dirs: main.Dirs}
	usual := scriptTestPlaces
	if slices.ContainsFunc(own, func(file string) bool { return !tree.InAny(main.Dirs, file) }) || main.Dirs[0] == "" {
		s.Dirs, usual = []string{""}, []string{"*.test.*", "*.spec.*"}
		for _, top := range tree.Children("", own) {
			usual = append(usual, draft.AsPattern(top)+"/**")
			usual = append(usual, strs.Each(scriptTestPlaces, func(pattern string) string { return draft.AsPattern(top) + "/" + pattern })...)
		}
	}
	unwanted := strs.Where(p.Files, func(file string) bool {
		return tree.IsTestDir(file) && (tree.IsAside(file) || notRun.MatchString(file))
	})
	s.Include = draft.Cover(s.Relative(own), s.Relative(strs.Without(p.Files, append(own, unwanted...))), usual)
	return p.Leaving(s, unwanted, scriptTestPlaces...)
}

// addRunner adds the slot for those of some files that are tests.
func (p *scriptProject) addRunner(files []string, relative func(string) string) {
	files = strs.Where(files, func(file string) bool { return !tree.IsDeclaration(file) })
	tests := strs.Where(files, func(file string) bool { return scriptTestName.MatchString(tree.StemOf(file)) })
	if len(tests) == 0 {
		tests = p.Holding(files, callsTest)
	} else if calling := p.Holding(tests, callsTest); len(calling) > 0 && p.runner().name != "" {
		tests = calling // a runner fails on a file without any
	}
	if len(tests) == 0 {
		return
	}
	p.Load("node")
	if labels := p.runnerPackages(); len(labels) > 0 {
		p.Say("What the runner's configuration needs.", draft.Layer(draft.TestLayer, star.Keyword("deps", star.Texts(labels))))
	}
	usual := slices.Concat(
		draft.TestPatterns,
		strs.Distinct(tests, func(file string) string { return path.Join(draft.AsPattern(path.Dir(relative(file))), "*") }),
	)
	others := strs.Without(slices.Concat(p.main, p.tests), tests)
	p.AddTests(p.runnerAdapter(), draft.Cover(strs.Distinct(tests, relative), strs.Distinct(others, relative), draft.WithExtensions(usual, tests)))
}
