package npm

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
)

// A runner runs tests.
type runner struct {
	name string
	args []string
	// types names the packages of @types with its globals.
	types []string
	// format is the only one that it takes, if there is one.
	format          string
	readsTypeScript bool
	// plainArgs have it do without a configuration that is made for TypeScript, since it gets JavaScript.
	plainArgs []string
	// configs holds the names of its configuration, without extensions.
	configs []string
	// coverage is how the names of the packages start that it loads to measure that.
	coverage string
}

var runners = []runner{
	{
		name: "vitest", args: []string{"run"}, format: esm, readsTypeScript: true,
		configs: []string{"vitest.config", "vite.config"}, coverage: "@vitest/coverage-",
	},
	{name: "jest", types: []string{"jest"}, plainArgs: []string{"--config={}"}, configs: []string{"jest.config"}},
	{name: "mocha", types: []string{"mocha"}, plainArgs: []string{"--no-config", "--no-package"}},
	{name: "ava"},
	{name: "jasmine", types: []string{"jasmine"}},
}

// runner returns the one that the scripts name, or else one that is asked for. With no name it is Node.js itself.
func (n *npm) runner() runner {
	scripts := strings.Fields(strings.Join(slices.Collect(maps.Values(n.Scripts)), " "))
	for _, mustBeRun := range []bool{true, false} {
		for _, r := range runners {
			if n.packages[r.name] != "" && (!mustBeRun || slices.Contains(scripts, r.name)) {
				return r
			}
		}
	}
	return runner{}
}

// runsUnconfigured reports whether a runner gets compiled tests, and so does without its configuration.
func (p *scriptProject) runsUnconfigured(r runner) bool { return p.isTyped && r.plainArgs != nil }

func (p *scriptProject) runnerAdapter() star.Expr {
	r := p.runner()
	if r.name == "" {
		return star.Word("node.test")
	}
	args := r.args
	if p.runsUnconfigured(r) {
		args = append(slices.Clip(args), r.plainArgs...)
		p.Caveat("%s gets the compiled tests, and runs without its configuration. Give node.runner any option that they need.", r.name)
	}
	if len(args) == 0 {
		return star.Call("node.runner", star.Text("@npm//bin:"+r.name))
	}
	return star.Call("node.runner", star.Text("@npm//bin:"+r.name), star.Texts(args))
}

// testOptions returns the keyword with the compiler's options for tests, if they need any.
func (p *scriptProject) testOptions(r runner) []star.Expr {
	if !p.isTyped || r.readsTypeScript {
		return nil
	}
	options := p.types(r.types...)
	isChecked := len(p.config.Include) == 0 || slices.ContainsFunc(p.config.Include, func(pattern string) bool {
		top, _, _ := strings.Cut(path.Clean(pattern), "/")
		return top == "." || top == "**" || len(tree.Under(top, p.tests)) > 0
	})
	if !isChecked && p.compilerIsFrom(5, 6) {
		options = append(options, star.Entry("options", star.Dict(star.Entry("noCheck", star.True))))
	}
	if len(options) == 0 {
		return nil
	}
	return []star.Expr{star.Keyword("ts", star.Dict(options...))}
}

// runnerPackages returns the labels of the packages that the runner's configuration names. It is in no unit, so nothing infers them.
func (p *scriptProject) runnerPackages() []string {
	r := p.runner()
	if p.runsUnconfigured(r) {
		return nil
	}
	configs := strs.Where(p.Files, func(file string) bool { return tree.TopOf(file) == "" && slices.Contains(r.configs, tree.StemOf(file)) })
	source := strings.Join(strs.Each(configs, p.Read), "\n")
	named := strs.Where(slices.Sorted(maps.Keys(p.packages)), func(name string) bool {
		isQuoted := regexp.MustCompile(`["']` + regexp.QuoteMeta(name) + `["'/]`).MatchString(source)
		isForCoverage := r.coverage != "" && strings.HasPrefix(name, r.coverage) && strings.Contains(source, "coverage")
		return isQuoted || isForCoverage
	})
	return strs.Each(named, func(name string) string { return "@npm//:" + name })
}
