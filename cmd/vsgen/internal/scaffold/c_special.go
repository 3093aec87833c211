package scaffold

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/c"
)

// This file is for the files of a C project that a plain set would get wrong.

var objcSources = []string{".m", ".mm"}

// offIncludePath returns sets, with those directories of the first apart in which a header would hide a standard one.
func (p *cProject) offIncludePath(sets []set) []set {
	hides := func(file string) bool {
		onVariant := func(v variant) bool { return c.Language.HidesStandard(file, imports.Platform{OS: v.name}) }
		return c.Language.HidesStandard(file, imports.Platform{}) || slices.ContainsFunc(p.variants, onVariant)
	}
	common, apart := sets[0], sets[0]
	apart.name, apart.root = "off_path", "."
	apart.dirs = where(common.dirs, func(dir string) bool {
		return dir != "" && slices.ContainsFunc(below(dir, p.main), hides) && !p.isSearched(dir, hides)
	})
	common.dirs = without(common.dirs, apart.dirs)
	if len(common.dirs) == 0 {
		apart.name = common.name
	}
	return append([]set{common, apart}, sets[1:]...)
}

// asSpelt roots sets above the package if the includes start there, but for those that others need on the path.
func (p *cProject) asSpelt(sets []set) []set {
	root := p.rootAbove(&c.Language, slices.Concat(p.main, p.tests), func(name string) []string { return []string{name} })
	isSearched := func(dir string) bool { return p.isSearched(dir, func(string) bool { return false }) }
	for i, s := range sets {
		if root != "" && !slices.ContainsFunc(slices.Concat(s.dirs, p.filled(s.dirs)), isSearched) {
			sets[i].root = root
		}
	}
	return sets
}

// resolve returns the keywords for the libraries of other repositories that hand-written rules depend on.
func (p *cProject) resolve() []expression {
	resolver := c.Language.NewResolver(nil)
	written, others := p.externalLabels(&c.Language, func(imp imports.Import) string {
		isOwn := func(file string) bool { return strings.HasSuffix("/"+file, "/"+imp.Name) }
		if isStandard, _ := resolver.IsStandard(imp); isStandard || imp.Name[0] == '.' || p.Exists(imp.Name) || slices.ContainsFunc(p.Files, isOwn) {
			return ""
		}
		return imp.Name
	})
	var entries []expression
	for _, name := range slices.Sorted(maps.Keys(written)) {
		entries = append(entries, entry(name, text(written[name])))
	}
	isFramework := func(text string) bool { return strings.Contains(text, "gtest") || strings.Contains(text, "catch2") } // which the tests get
	return resolveAndDeps(entries, without(others, where(others, isFramework)))
}

// isSearched reports whether any include needs a directory on the path. One that means a standard header does not.
func (p *cProject) isSearched(dir string, isStandard func(name string) bool) bool {
	for _, file := range slices.Concat(p.main, p.tests) {
		for _, imp := range p.importsOf(&c.Language, file) {
			isFound := p.has(path.Join(path.Dir(file), imp.Name))
			if imp.Kind&imports.System != 0 {
				isFound = isStandard(imp.Name)
			}
			if !isFound && p.has(path.Join(dir, imp.Name)) {
				return true
			}
		}
	}
	return false
}

// offerIncludedSources lets a test include a source of the library, and still link each symbol once.
func (p *cProject) offerIncludedSources() {
	var included []string
	sources := withExtension(p.main, cSources...)
	for _, test := range p.tests {
		for _, imp := range p.importsOf(&c.Language, test) {
			isMeant := func(file string) bool {
				return file == path.Join(path.Dir(test), imp.Name) || file == imp.Name || file == relpath.Join(cRootOf(file), imp.Name)
			}
			included = append(included, where(sources, isMeant)...)
		}
	}
	if len(included) > 0 {
		attrs := dict(entry("alwayslink", word("False")), entry("textual_hdrs", texts(sorted(included))))
		p.say("Tests include these sources, and then do without their compiled code.", layer(mainLayer, keyword("attrs", attrs)))
	}
}

// addObjectiveC gives such files to the variants for Apple's systems.
func (p *cProject) addObjectiveC() {
	left := p.objc
	for _, v := range p.variants {
		own := where(p.objc, func(file string) bool { return p.hasAny(v, []string{file}) })
		if p.areSystems && (v.name == "macos" || v.name == "ios") && len(own) > 0 {
			p.say("Only Apple's compiler takes Objective-C.", call("variant_sources.unit", text(v.name), text(mainLayer),
				keyword("adapter", word("cc.objc")), keyword("sets", dict(entry("objc", dict(entry("srcs", texts(own))))))))
			left = without(left, own)
		}
	}
	if len(left) > 0 {
		p.caveat("These are Objective-C, and in no variant: %s. To build them, give a unit the adapter cc.objc.", spell.List(left))
	}
}
