package cc

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
)

func (p *cProject) markingsOf(file string) []marking {
	var all []marking
	if m, ok := markByDir(file, p.isWord); ok {
		all = append(all, m)
	}
	m, ok := markByName(file)
	switch {
	case !ok || !p.areSystems:
	case tree.IsTest(file) && !slices.Contains(p.words, m.word):
		// If the product has no such code, windows_test.c is about something else.
	case slices.Contains(Headers, path.Ext(file)) && !slices.Contains(otherSystems, m.word):
		// A header may be included on every system, and do nothing on most.
	default:
		all = append(all, m)
	}
	return all
}

// declareVariants returns the systems, if the variants are such.
func (p *cProject) declareVariants() []system {
	p.isWord, p.areSystems = isSystemWord, true
	isSure := false
	for _, file := range slices.Concat(p.main, p.tests, p.objc) {
		for _, m := range p.markingsOf(file) {
			p.words = append(p.words, m.word)
			isSure = isSure || m.dir != "" || !slices.Contains(doubtfulWords, m.word)
		}
	}
	p.words = strs.Sorted(p.words)
	hasCommon := slices.ContainsFunc(p.main, func(file string) bool { return len(p.markingsOf(file)) == 0 })
	dir, names := p.rivalDirs()
	if found := systemsFor(p.words, hasCommon); len(found) > 0 && (isSure || len(p.words) > 1) {
		p.dropRivals(dir, names)
		p.declareSystems(found)
		return found
	}
	p.isWord, p.areSystems = func(string) bool { return false }, false
	if len(names) > 0 {
		p.declareRivals(dir, names)
	} else {
		p.DeclareSole(draft.UsualVariant("default", len(p.tests) > 0))
	}
	return nil
}

// rivalDirs returns the first directories that are rivals for some other reason than a system alone.
func (p *cProject) rivalDirs() (dir string, names []string) {
	library := strs.Without(p.main, p.programsAmong(p.main))
	if sources := tree.WithExtension(library, Sources...); len(sources) > 0 {
		library = sources
	}
	grandparent := func(file string) string { return strings.Join(tree.DirsOf(path.Dir(file)), "/") }
	for _, dir := range strs.Distinct(library, grandparent) {
		names := strs.Without(tree.Rivals(dir, library, true), cRoots)
		if len(names) > 1 && len(strs.Where(names, isSystemWord)) < len(names) {
			return dir, names
		}
	}
	return "", nil
}

// dropRivals leaves a system's own directory to it, or else the first of them to all.
func (p *cProject) dropRivals(dir string, names []string) {
	dropped := strs.Without(names, strs.Where(names, isSystemWord))
	if len(dropped) == len(names) && len(names) > 0 {
		dropped = dropped[1:]
	}
	p.DoubtOverriding(dir, dropped)
	dirs := strs.Each(dropped, func(name string) string { return relpath.Join(dir, name) })
	p.main = strs.Where(p.main, func(file string) bool { return !tree.InAny(dirs, file) })
}

func (p *cProject) declareSystems(found []system) {
	unserved := p.words
	for _, s := range found {
		traits := strs.Where(s.words, func(word string) bool { return word != s.name && slices.Contains(p.words, word) })
		v := draft.UsualVariant(s.name, p.hasAny(draft.Variant{Name: s.name, Traits: traits}, p.tests))
		v.Traits = traits
		p.variants, unserved = append(p.variants, v), strs.Without(unserved, s.words)
	}
	listsOnCondition := func(file string) bool { return listsSourcesIf.MatchString(p.Read(file)) }
	if conditional := strs.Where([]string{"CMakeLists.txt", "meson.build"}, listsOnCondition); len(conditional) > 0 {
		p.Caveat("Only their names have sorted the files, while %s lists some on a condition. Compare the two.", conditional[0])
	}
	if len(unserved) > 0 {
		p.Caveat("The code for %s is in no variant. To build it, add one of that name.", spell.List(unserved))
	}
	p.Declare("A variant for each system. Its traits, and its own name, are the words that mark its files.", p.variants...)
}

func (p *cProject) declareRivals(dir string, names []string) {
	p.isWord = func(name string) bool { return slices.Contains(names, name) }
	p.DoubtRivals(dir, names)
	v := draft.UsualVariant("", len(p.tests) > 0)
	for _, name := range names {
		p.variants = append(p.variants, draft.Variant{Name: name})
	}
	p.DeclareNames(v)
	p.Say("A variant is a way of compiling. Each of these has a directory that the others lack.",
		star.Call("variants.matrix", star.List(star.Texts(names)), star.Keyword("roles", v.Roles())))
}

func (p *cProject) addSwitch(found []system) {
	p.Load("switch")
	var entries []star.Expr
	for _, s := range found {
		entries = append(entries, star.Entry("@platforms//os:"+s.constraint, star.Text(s.name)))
	}
	restrict := star.Call(
		"variant_sources.variant",
		star.Word("variant"),
		star.Keyword("attrs", star.Dict(star.Entry("target_compatible_with", star.List(star.Word("constraint"))))),
	)
	name := "lib"
	for p.Has(name) || p.HasDir(name) {
		name += "rary"
	}
	p.Say("Bazel skips the variants that this machine cannot build, and :"+name+" is the one that it can.",
		star.Keyword("SYSTEMS", star.Dict(entries...)),
		star.Call("switch", star.Text(name), star.Word("SYSTEMS")),
		star.Word("\nfor constraint, variant in SYSTEMS.items():\n    "+restrict.Line()))
}

// hasAny reports whether a variant has one of some files.
func (p *cProject) hasAny(v draft.Variant, files []string) bool {
	isForeign := func(m marking) bool { return m.word != v.Name && !slices.Contains(v.Traits, m.word) }
	return slices.ContainsFunc(files, func(file string) bool { return !slices.ContainsFunc(p.markingsOf(file), isForeign) })
}

// onlyFor returns the keyword that keeps a slot to the variants which have any of its files, unless all do.
func (p *cProject) onlyFor(files []string) []star.Expr {
	var having []string
	for _, v := range p.variants {
		if p.hasAny(v, files) {
			having = append(having, v.Name)
		}
	}
	if len(having) == len(p.variants) || len(having) == 0 {
		return nil
	}
	return []star.Expr{star.Keyword("variants", star.Texts(having))}
}
