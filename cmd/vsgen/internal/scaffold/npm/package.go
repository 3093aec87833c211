package npm

import (
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// writePackage is for the usual shape, with sources in one directory.
func (p *project) writePackage() {
	main := p.mainSet()
	p.useConfigFor(main.Dirs[0])
	hasTests := len(p.tests) > 0 || p.IsMember
	isCompiled := p.isTyped && (!p.IsMember || p.isBuiltMember())
	ofVariants := p.declareVariants(hasTests, isCompiled)
	p.Load("npm")
	p.Say("These adapters read package.json and the tsconfig on every run.", star.Keyword("project", star.Call("npm.project", p.arguments(main)...)))

	tests, resolve, scripts := p.testSets(main)
	p.Say("Imports give each unit its dependencies. Tests get the sources as they are written.", star.Keyword("TESTS", star.Texts(testPlaces)),
		star.Call("variant_sources.defaults", star.Keyword("infer", star.True), star.Keyword("resolve", star.Union("project.resolve", resolve...))))
	p.Add(draft.Layer(draft.MainLayer, append(p.mainKeywords(isCompiled), star.Keyword("sets", star.Dict(withTests(main))))...))
	if hasTests {
		p.Add(draft.Layer(draft.TestLayer, star.Keyword("adapter", star.Word("project.sources")), star.Keyword("sets", star.Dict(tests...))))
	}
	p.Add(ofVariants...)
	if hasTests {
		p.addTestSlot(scripts)
	}
	if isCompiled {
		p.addDist()
	}
}

// isBuiltMember reports whether the workspace itself compiles a member. An example is often only ever run.
func (p *project) isBuiltMember() bool {
	own := p.manifests.Own()
	hasProduct := len(own.Entries(nil)) > 0 || len(own.Steps("build")) > 0
	return hasProduct && p.manifests.Declares("typescript") && p.config.Files != nil
}

func (p *project) usesRulesJS() bool { return p.HasRepository("aspect_rules_js") }

// arguments returns those of npm.project that differ from its defaults.
func (p *project) arguments(main draft.Set) (args []star.Expr) {
	add := func(name, text string) { args = append(args, star.Keyword(name, star.Text(text))) }
	switch {
	case p.usesRulesJS():
		add("packages", "//{dir}:node_modules/{declared}")
		add("tsc", "@npm_typescript//:tsc")
	case p.NPM != "npm":
		add("packages", "@"+p.NPM+"//{dir}:{declared}")
		add("tsc", "@"+p.NPM+"//{dir}:typescript.tsc")
	}
	if main.Dirs[0] != "src" {
		add("source_dir", relpath.Display(main.Dirs[0]))
	}
	return args
}

func (p *project) mainKeywords(isCompiled bool) []star.Expr {
	if !isCompiled {
		return []star.Expr{star.Keyword("adapter", star.Word("project.sources"))}
	}
	adapter, options := star.Word("project.tsc"), p.targetOption()
	if p.usesRulesJS() && p.HasRepository("aspect_rules_ts") {
		p.Load("typescript")
		adapter = star.Call("typescript.ts_project")
		if p.Has("tsconfig.json") {
			options = append(options, star.Entry("tsconfig", star.Text("tsconfig.json")))
		}
	} else if p.usesRulesJS() && !p.HasRepository("npm_typescript") {
		p.Caveat("Give npm.project the label of your compiler as tsc, or add rules_ts, which has one.")
	}
	keywords := []star.Expr{star.Keyword("adapter", adapter), star.Keyword("outputs", star.Texts([]string{"js", "dts"}))}
	if options != nil {
		keywords = append(keywords, star.Keyword("ts", star.Dict(options...)))
	}
	return keywords
}

// targetOption is for a tsconfig that leaves the target to a bundler. The compiler's own default was es5 or older.
func (p *project) targetOption() []star.Expr {
	if p.config.Files != nil && p.config.Target == "" && p.config.Bases == nil && !strings.HasPrefix(strings.ToLower(p.config.Module), "node") &&
		!p.manifests.MayBeFrom("typescript", 6, 0) {
		return []star.Expr{star.Entry("target", star.Text("es2020"))}
	}
	return nil
}

func (p *project) addTestSlot(scripts []string) {
	test := p.manifests.Test([]string{"test"})
	if test != nil && len(test.Dropped) > 0 && len(p.tests) > 0 {
		var programs []string
		for _, step := range test.Dropped {
			programs = append(programs, step.Program())
		}
		p.Caveat("The test leaves out these steps of the script, which check something else: %s.", spell.List(once.Each(programs)))
	}
	if test == nil && len(p.tests) > 0 {
		p.Caveat("No test is run, since the script has no step that runs on Node.js.")
	}
	p.Say(
		`What "npm test" runs, but for linters.`,
		draft.Slot("tests", draft.TestLayer, star.Keyword("adapter", star.Call("project.test", star.TextsOf(scripts)...))),
	)
	if len(p.tests) > 0 {
		p.Next = "bazel test"
	}
}
