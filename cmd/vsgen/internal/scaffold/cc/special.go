package cc

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/c"
)

// This file is for the files of a C project that a plain set would get wrong.

var objcSources = []string{".m", ".mm"}

// offIncludePath returns sets, with those directories of the first apart in which a header would hide a standard one.
func (p *cProject) offIncludePath(sets []draft.Set) []draft.Set {
	hides := func(file string) bool {
		onVariant := func(v draft.Variant) bool { return c.Language.HidesStandard(file, imports.Platform{OS: v.Name}) }
		return c.Language.HidesStandard(file, imports.Platform{}) || slices.ContainsFunc(p.variants, onVariant)
	}
	common, apart := sets[0], sets[0]
	apart.Name, apart.Root = "off_path", "."
	apart.Dirs = strs.Where(common.Dirs, func(dir string) bool {
		return dir != "" && slices.ContainsFunc(tree.Below(dir, p.main), hides) && !p.isSearched(dir, hides)
	})
	common.Dirs = strs.Without(common.Dirs, apart.Dirs)
	if len(common.Dirs) == 0 {
		apart.Name = common.Name
	}
	return append([]draft.Set{common, apart}, sets[1:]...)
}

// asSpelt roots sets above the package if the includes start there, but for those that others need on the path.
func (p *cProject) asSpelt(sets []draft.Set) []draft.Set {
	root := p.RootAbove(&c.Language, slices.Concat(p.main, p.tests), func(name string) []string { return []string{name} })
	isSearched := func(dir string) bool { return p.isSearched(dir, func(string) bool { return false }) }
	for i, s := range sets {
		if root != "" && !slices.ContainsFunc(slices.Concat(s.Dirs, p.filled(s.Dirs)), isSearched) {
			sets[i].Root = root
		}
	}
	return sets
}

// resolve returns the keywords for the libraries of other repositories that hand-written rules depend on.
func (p *cProject) resolve() []star.Expr {
	resolver := c.Language.NewResolver(nil)
	written, others := p.ExternalLabels(&c.Language, func(imp imports.Import) string {
		isOwn := func(file string) bool { return strings.HasSuffix("/"+file, "/"+imp.Name) }
		if isStandard, _ := resolver.IsStandard(imp); isStandard || imp.Name[0] == '.' || p.Exists(imp.Name) || slices.ContainsFunc(p.Files, isOwn) {
			return ""
		}
		return imp.Name
	}, nil)
	var entries []star.Expr
	for _, name := range slices.Sorted(maps.Keys(written)) {
		entries = append(entries, star.Entry(name, star.Text(written[name])))
	}
	isFramework := func(text string) bool { return strings.Contains(text, "gtest") || strings.Contains(text, "catch2") } // which the tests get
	return draft.ResolveAndDeps(entries, strs.Without(others, strs.Where(others, isFramework)))
}

// isSearched reports whether any include needs a directory on the path. One that means a standard header does not.
func (p *cProject) isSearched(dir string, isStandard func(name string) bool) bool {
	for _, file := range slices.Concat(p.main, p.tests) {
		for _, imp := range p.ImportsOf(&c.Language, file) {
			isFound := p.Has(path.Join(path.Dir(file), imp.Name))
			if imp.Kind&imports.System != 0 {
				isFound = isStandard(imp.Name)
			}
			if !isFound && p.Has(path.Join(dir, imp.Name)) {
				return true
			}
		}
	}
	return false
}

// offerIncludedSources lets a test include a source of the library, and still link each symbol once.
func (p *cProject) offerIncludedSources() {
	var included []string
	sources := tree.WithExtension(p.main, Sources...)
	for _, test := range p.tests {
		for _, imp := range p.ImportsOf(&c.Language, test) {
			isMeant := func(file string) bool {
				return file == path.Join(path.Dir(test), imp.Name) || file == imp.Name || file == relpath.Join(cRootOf(file), imp.Name)
			}
			included = append(included, strs.Where(sources, isMeant)...)
		}
	}
	if len(included) > 0 {
		attrs := star.Dict(star.Entry("alwayslink", star.Word("False")), star.Entry("textual_hdrs", star.Texts(strs.Sorted(included))))
		p.Say("Tests include these sources, and then do without their compiled code.", draft.Layer(draft.MainLayer, star.Keyword("attrs", attrs)))
	}
}

// addObjectiveC gives such files to the variants for Apple's systems.
func (p *cProject) addObjectiveC() {
	left := p.objc
	for _, v := range p.variants {
		own := strs.Where(p.objc, func(file string) bool { return p.hasAny(v, []string{file}) })
		if p.areSystems && (v.Name == "macos" || v.Name == "ios") && len(own) > 0 {
			p.Say("Only Apple's compiler takes Objective-C.", star.Call(
				"variant_sources.unit",
				star.Text(v.Name),
				star.Text(draft.MainLayer),
				star.Keyword(
					"adapter",
					star.Word("cc.objc"),
				),
				star.Keyword("sets", star.Dict(star.Entry("objc", star.Dict(star.Entry("srcs", star.Texts(own)))))),
			))
			left = strs.Without(left, own)
		}
	}
	if len(left) > 0 {
		p.Caveat("These are Objective-C, and in no variant: %s. To build them, give a unit the adapter cc.objc.", spell.List(left))
	}
}
