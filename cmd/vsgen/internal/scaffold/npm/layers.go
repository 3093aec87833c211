package npm

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/plain"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// layerOptions holds the compiler's options for the layers that name a variant.
var layerOptions = map[string]struct {
	module      string
	isOnBrowser bool
}{
	"amd": {"amd", true}, "rjs": {"amd", true}, "browser": {"es2020", true}, "web": {"es2020", true}, "esm": {"es2020", false},
	"cjs": {"commonjs", false}, "commonjs": {"commonjs", false}, "node": {"commonjs", false}, "nodejs": {"commonjs", false},
}

// isLaidOver tells layers from modules: they have directories for kinds of file, or rivals for one import.
func (p *project) isLaidOver(l plain.Layers, code []string) bool {
	kinds := plain.KindsOf(l, code)
	hasKinds := len(kinds) > 0 && len(strs.Without(kinds, []string{"js", "ts"})) == 0
	leavesItsLayer := regexp.MustCompile(`["']\.\./(\.\./)*(` + strings.Join(l.All(), "|") + `)["'/]`)
	return hasKinds || len(l.OfVariants) > 1 && len(strs.Without(l.OfVariants, plain.VariantNames)) == 0 && len(p.Holding(code, leavesItsLayer)) == 0
}

// writeLayered is for the shape src/LAYER/ts. Its layers import from each other as though they were one directory, so tests get compiled files.
func (p *project) writeLayered(l plain.Layers) {
	p.useConfigFor("src")
	variants := l.Variants()
	for i, v := range variants {
		hasOwn := slices.ContainsFunc(v.Tests, func(layer string) bool { return l.VariantOf(layer) != "" })
		if layerOptions[v.Name].isOnBrowser && len(variants) > 1 && !hasOwn {
			variants[i].Tests = nil // which run on Node.js
		}
	}
	plain.DeclareLayered(p.Draft, l, variants)
	runner := p.runner()
	p.Say("Each unit is compiled by tsc, and its imports give its dependencies.", star.Call("variant_sources.defaults", p.layeredDefaults(runner)...))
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
		for _, file := range strs.Where([]string{"src/" + name + "/tsconfig.json", "src/" + name + "/ts/tsconfig.json"}, p.Has) {
			p.Add(draft.Layer(name, star.Keyword("ts", star.Dict(star.Entry("tsconfig", star.Text(file))))))
		}
	}
	relative := func(file string) string { return relpath.BelowInnermost(dirs, file) }
	more := p.addOverriding(l, relative)
	p.addLayeredTests(l, variants, runner, relative)
	if p.isTyped {
		p.addDist(more...)
	}
}

func (p *project) layeredDefaults(runner string) []star.Expr {
	keywords := []star.Expr{star.Keyword("infer", star.True)}
	if len(p.manifests.Declared()) > 0 {
		keywords = append(keywords, star.Keyword("resolve", star.Dict(star.Entry("*", star.Text("@"+p.NPM+"//:{name}")))))
	}
	if !p.isTyped {
		return keywords
	}
	p.Load("typescript")
	options := p.targetOption()
	if p.config.Files != nil {
		if file, isOwn := relpath.Below(p.Package, p.config.Files[0]); isOwn {
			options = append(options, star.Entry("tsconfig", star.Text(file)))
		}
	}
	types := strs.Where([]string{"@types/node", "@types/" + runner}, p.manifests.Declares)
	if len(types) > 0 {
		options = append(options, star.Entry("types", star.Texts(strs.Each(types, func(name string) string { return "@" + p.NPM + "//:" + name }))))
	}
	adapter := star.Call("typescript.tsc", star.Text("@"+p.NPM+"//bin:tsc"))
	keywords = append(keywords, star.Keyword("adapter", adapter), star.Keyword("outputs", star.Texts([]string{"js", "dts"})))
	if options != nil {
		keywords = append(keywords, star.Keyword("ts", star.Dict(options...)))
	}
	return keywords
}

// addOverriding has each variant's layer use the shared ones whose files it replaces, and returns the keyword that a slot then needs.
func (p *project) addOverriding(l plain.Layers, relative func(string) string) (keywords []star.Expr) {
	modulesOf := func(layer string) []string { return strs.Each(tree.Under("src/"+layer, p.main), relative) }
	for _, name := range l.OfVariants {
		own := modulesOf(name)
		replaced := strs.Where(l.Shared, func(shared string) bool { return len(strs.Without(own, modulesOf(shared))) < len(own) })
		if len(replaced) > 0 {
			p.Say("Some files of "+name+" replace those of the same names.", draft.Layer(name, star.Keyword("uses", star.Texts(replaced))))
			keywords = []star.Expr{star.Keyword("duplicates", star.Text("override"))}
		}
	}
	return keywords
}

// runnerArgs have each runner do without a configuration that is made for TypeScript, since it gets JavaScript.
var runnerArgs = map[string][]string{"ava": nil, "jasmine": nil, "jest": {"--config={}"}, "mocha": {"--no-config", "--no-package"}, "vitest": {"run"}}

// runner returns the one that the test script runs, or "" for Node.js itself.
func (p *project) runner() string {
	if test := p.manifests.Test([]string{"test"}); test != nil {
		for _, word := range strings.Fields(test.Command()) {
			if _, isRunner := runnerArgs[word]; isRunner {
				return word
			}
		}
	}
	return ""
}

// addLayeredTests runs the files of a variant's own layer of tests, which import the others, or else those that look like tests.
func (p *project) addLayeredTests(l plain.Layers, variants []draft.Variant, runner string, relative func(string) string) {
	var running, idle []string
	for _, v := range variants {
		if len(v.Tests) > 0 && layerOptions[v.Name].isOnBrowser && len(variants) > 1 {
			idle = append(idle, v.Name)
		} else if len(v.Tests) > 0 {
			running = append(running, v.Name)
		}
	}
	if idle != nil {
		p.Caveat("The tests of %s are compiled but not run, since Node.js cannot load them. Add a slot with a runner that can.", spell.List(idle))
	}
	code := strs.Where(p.tests, func(file string) bool { return relpath.Within("src", file) && !tree.IsDeclaration(file) })
	tests := strs.Where(code, func(file string) bool { return slices.Contains(running, l.VariantOf(tree.DirsOf(file + "/")[1])) })
	for _, isTest := range []func(string) bool{
		func(file string) bool { return tree.TestFileName.MatchString(tree.StemOf(file)) },
		func(file string) bool { return callsTest.MatchString(p.Read(file)) },
	} {
		if len(tests) == 0 {
			tests = strs.Where(tree.Under("src/test", code), isTest)
		}
	}
	if len(tests) == 0 || running == nil {
		return
	}
	p.Load("node")
	adapter := star.Word("node.test")
	if runner != "" {
		adapter = star.Call("node.runner", star.Text("@"+p.NPM+"//bin:"+runner), star.Texts(runnerArgs[runner]))
	}
	var more []star.Expr
	if idle != nil {
		more = append(more, star.Keyword("variants", star.Texts(running)))
	}
	wanted := strs.Distinct(tests, relative)
	others := strs.Without(strs.Distinct(slices.Concat(p.main, p.tests), relative), wanted)
	p.AddTests(adapter, draft.Cover(wanted, others, draft.WithExtensions(draft.TestPatterns, tests)), more...)
}
