package npm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
)

// The formats of modules and the hosts, which are also the names of variants.
const (
	esm, cjs      = "esm", "cjs"
	browser, node = "browser", "node"
)

// declareVariants returns the statements that set the variants apart.
func (p *project) declareVariants(hasTests, isCompiled bool) (statements []star.Expr) {
	switch {
	case len(p.sourcesOnlyOf(browser)) > 0:
		return p.declareHosts(hasTests)
	case isCompiled && !p.IsMember && p.isDual():
		p.Declare("A variant for each format that package.json publishes. The tests read the sources, and so run in only one.",
			draft.UsualVariant(esm, hasTests && p.ownFormat() == esm), draft.UsualVariant(cjs, hasTests && p.ownFormat() == cjs))
		for _, format := range strs.Without([]string{esm, cjs}, []string{p.compiledFormat()}) {
			options := p.asModule(map[string]string{esm: "esnext", cjs: "commonjs"}[format])
			statements = append(statements, star.Call("variant_sources.variant", star.Text(format), star.Keyword("ts", star.Dict(options...))))
		}
		return statements
	}
	v := draft.UsualVariant("default", hasTests)
	if isCompiled && !p.IsMember {
		v.Name = cmp.Or(p.compiledFormat(), p.ownFormat())
	}
	if p.IsMember || p.Package != "" {
		v.Traits = []string{node} // which picks that variant of another package
	}
	p.DeclareSole(v)
	return nil
}

// sourcesOnlyOf returns the files of main that package.json leads to for one host, and not for the other.
func (p *project) sourcesOnlyOf(host string) []string {
	sources := func(conditions ...string) []string {
		return tree.Below(p.Package, strs.Distinct(p.manifests.Own().Entries(conditions), p.manifests.SourceOf))
	}
	own, others := sources(browser), sources()
	if host == node {
		own, others = others, own
	}
	return strs.Where(strs.Without(own, others), func(file string) bool { return slices.Contains(p.main, file) })
}

// rivals returns the files that only one host's variant has. One that another source imports stays in both.
func (p *project) rivals() []string {
	if p.onlyOfOne == nil {
		p.onlyOfOne = []string{}
		if ofBrowser := p.sourcesOnlyOf(browser); len(ofBrowser) > 0 {
			p.onlyOfOne = slices.Concat(ofBrowser, p.sourcesOnlyOf(node))
		}
		for i := 0; len(p.onlyOfOne) > 0 && i < len(p.main); i++ {
			p.eachRelative(p.main[i], func(name string) { p.onlyOfOne = strs.Without(p.onlyOfOne, []string{p.find(p.main[i], name)}) })
		}
	}
	return p.onlyOfOne
}

func (p *project) declareHosts(hasTests bool) []star.Expr {
	p.Declare("A variant for each host for which package.json has sources of its own. The tests run on Node.js.",
		draft.UsualVariant(browser, false), draft.UsualVariant(node, hasTests))
	statements := []star.Expr{star.Call("variant_sources.defaults", star.Keyword("conditions", star.Texts([]string{"{trait}"})))}
	for _, hosts := range [][2]string{{browser, node}, {node, browser}} {
		foreign := strs.Where(p.sourcesOnlyOf(hosts[1]), func(file string) bool { return slices.Contains(p.rivals(), file) })
		if len(foreign) > 0 {
			patterns := strs.Each(tree.Below(p.sourceDir, foreign), draft.AsPattern)
			sets := star.Dict(star.Entry("ts", star.Dict(star.Entry("exclude", star.Texts(patterns)))))
			statements = append(
				statements,
				star.Call("variant_sources.unit", star.Text(hosts[0]), star.Text(draft.MainLayer), star.Keyword("sets", sets)),
			)
		}
	}
	return statements
}

// ownFormat is what Node.js takes the package's .js files for.
func (p *project) ownFormat() string {
	if p.manifests.Own().Type == "module" {
		return esm
	}
	return cjs
}

// compiledFormat is what the tsconfig gives.
func (p *project) compiledFormat() string {
	switch module := strings.ToLower(p.config.Module); {
	case strings.HasPrefix(module, "node"):
		return p.ownFormat()
	case module == "commonjs":
		return cjs
	case module == "":
		return "" // it goes by the target and the version
	}
	return esm
}

// isDual reports whether tsc makes both formats. What a bundler makes of the sources, tsc may not be able to.
func (p *project) isDual() bool {
	own := p.manifests.Own()
	hasBoth := own.Exports.Mentions("import") && own.Exports.Mentions("require") || own.Module != "" && own.Main != "" && own.Module != own.Main
	return hasBoth && !p.isBundled()
}

// asModule returns the option module, with those that must change along with it.
func (p *project) asModule(module string) []star.Expr {
	options := []star.Expr{star.Entry("module", star.Text(module))}
	if resolution := strings.ToLower(p.config.ModuleResolution); p.manifests.MayBeFrom("typescript", 6, 0) && module != "amd" {
		if resolution != "bundler" {
			options = append(options, star.Entry("module_resolution", star.Text("bundler")))
		}
	} else if resolution != "node" && (resolution != "bundler" || module == "commonjs" || module == "amd") {
		options = append(options, star.Entry("module_resolution", star.Text("node")))
	}
	if p.config.VerbatimModuleSyntax && !strings.HasPrefix(module, "es") {
		options = append(options, star.Entry("switches", star.Dict(star.Entry("verbatimModuleSyntax", star.Word("False")))))
	}
	return options
}
