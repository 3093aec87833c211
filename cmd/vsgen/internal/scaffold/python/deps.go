package python

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/python"
	"github.com/vsgen/vsgen/internal/manifest/pypi"
)

// Members returns those of a workspace of uv's at the top of a tree, and the patterns that it has for them.
func Members(t tree.Tree) (dirs, patterns []string) {
	if !t.Has(pypi.ProjectFile) {
		return nil, nil
	}
	p := pypi.Open(t.Manifests, t.Package)
	dirs = tree.Below(t.Package, p.Members(t.Package, p.Patterns, pypi.ProjectFile))
	return strs.Where(dirs, func(dir string) bool { return t.Has(dir + "/" + pypi.ProjectFile) }), p.Patterns
}

// foreign returns a function for the top-level module of an import, which gives "" unless that may be installed.
func (p *pythonProject) foreign() func(imports.Import) string {
	own := strs.SetOf(strs.Each(p.tests, tree.StemOf))
	inTests := strs.Each(p.tests, func(file string) string { return strings.TrimPrefix(file, tree.TopOf(file)+"/") })
	for _, file := range slices.Concat(tree.Below(p.root, p.main), p.tests, inTests) {
		own[cmp.Or(tree.TopOf(file), tree.StemOf(file))] = p.above == ""
	}
	resolver := python.Language.NewResolver(nil)
	return func(imp imports.Import) string {
		top, _ := resolver.Distribution(imp.Name)
		isStandard, isDropped := resolver.IsStandard(imp)
		// Inference finds what other packages of the workspace have.
		inWorkspace := func(name string) bool { return p.Exists(relpath.Join(strings.TrimPrefix(p.above, "//"), name)) }
		if top == "" || own[top] || isStandard && !isDropped || slices.ContainsFunc(pathsOfModule(imp.Name), inWorkspace) {
			return ""
		}
		return top
	}
}

// resolve returns the keywords that lead imports to packages. A run finds those by their names, so only the exceptions get an entry:
// what hand-written rules depend on, and what the virtual environment shows to be in another package.
func (p *pythonProject) resolve() []star.Expr {
	aliases := map[string]string{}
	for module, names := range pypi.Aliases {
		aliases[module] = names[0]
	}
	labels, others := p.ExternalLabels(&python.Language, p.foreign(), aliases)
	installed, foreign, resolver := p.manifests.Installed(), p.foreign(), python.Language.NewResolver(nil)
	for _, file := range slices.Concat(p.main, p.tests) {
		for _, imp := range p.ImportsOf(&python.Language, file) {
			top := foreign(imp)
			if top == "" || labels[top] != "" {
				continue
			}
			byName, isSure := p.manifests.DistributionOf(imp.Name)
			module, name := ownerOf(imp.Name, installed)
			isDeclared := slices.Contains(p.manifests.Names(), name)
			// A run takes a module that Python has dropped for a standard one.
			if _, isDropped := resolver.IsStandard(imp); isDropped && isSure {
				labels[top] = "@pypi//" + byName
			} else if name != "" && name != byName && !p.manifests.IsLocal(name) && (isDeclared || imp.Kind&imports.Conditional == 0) {
				labels[module] = "@pypi//" + name
			}
		}
	}
	var entries []star.Expr
	for _, module := range slices.Sorted(maps.Keys(labels)) {
		entries = append(entries, star.Entry(module, star.Text(labels[module])))
	}
	return append([]star.Expr{star.Keyword("resolve", star.Union("project.resolve", entries...))}, draft.ResolveAndDeps(nil, others)...)
}

// ownerOf returns the shortest start of an import's name that is a module of some distribution, and that distribution.
func ownerOf(name string, installed map[string]string) (module, distribution string) {
	parts := strings.Split(name, ".")
	for i := range parts {
		if module = strings.Join(parts[:i+1], "."); installed[module] != "" {
			return module, installed[module]
		}
	}
	return "", ""
}
