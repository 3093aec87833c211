package scaffold

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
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

func (p *scriptProject) runnerAdapter() expression {
	r := p.runner()
	if r.name == "" {
		return word("node.test")
	}
	args := r.args
	if p.runsUnconfigured(r) {
		args = append(slices.Clip(args), r.plainArgs...)
		p.caveat("%s gets the compiled tests, and runs without its configuration. Give node.runner any option that they need.", r.name)
	}
	if len(args) == 0 {
		return call("node.runner", text("@npm//bin:"+r.name))
	}
	return call("node.runner", text("@npm//bin:"+r.name), texts(args))
}

// testOptions returns the keyword with the compiler's options for tests, if they need any.
func (p *scriptProject) testOptions(r runner) []expression {
	if !p.isTyped || r.readsTypeScript {
		return nil
	}
	options := p.types(r.types...)
	isChecked := len(p.config.Include) == 0 || slices.ContainsFunc(p.config.Include, func(pattern string) bool {
		top, _, _ := strings.Cut(path.Clean(pattern), "/")
		return top == "." || top == "**" || len(under(top, p.tests)) > 0
	})
	if !isChecked && p.compilerIsFrom(5, 6) {
		options = append(options, entry("options", dict(entry("noCheck", yes))))
	}
	if len(options) == 0 {
		return nil
	}
	return []expression{keyword("ts", dict(options...))}
}

// runnerPackages returns the labels of the packages that the runner's configuration names. It is in no unit, so nothing infers them.
func (p *scriptProject) runnerPackages() []string {
	r := p.runner()
	if p.runsUnconfigured(r) {
		return nil
	}
	configs := where(p.Files, func(file string) bool { return topOf(file) == "" && slices.Contains(r.configs, stemOf(file)) })
	source := strings.Join(each(configs, p.Read), "\n")
	named := where(slices.Sorted(maps.Keys(p.packages)), func(name string) bool {
		isQuoted := regexp.MustCompile(`["']` + regexp.QuoteMeta(name) + `["'/]`).MatchString(source)
		isForCoverage := r.coverage != "" && strings.HasPrefix(name, r.coverage) && strings.Contains(source, "coverage")
		return isQuoted || isForCoverage
	})
	return each(named, func(name string) string { return "@npm//:" + name })
}
