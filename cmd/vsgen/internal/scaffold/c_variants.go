package scaffold

import (
	"path"
	"slices"
	"strings"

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
	case isTest(file) && !slices.Contains(p.words, m.word):
		// If the product has no such code, windows_test.c is about something else.
	case slices.Contains(cHeaders, path.Ext(file)) && !slices.Contains(otherSystems, m.word):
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
	p.words = sorted(p.words)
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
		p.declareSole(usualVariant("default", len(p.tests) > 0))
	}
	return nil
}

// rivalDirs returns the first directories that are rivals for some other reason than a system alone.
func (p *cProject) rivalDirs() (dir string, names []string) {
	library := without(p.main, p.programsAmong(p.main))
	if sources := withExtension(library, cSources...); len(sources) > 0 {
		library = sources
	}
	grandparent := func(file string) string { return strings.Join(dirsOf(path.Dir(file)), "/") }
	for _, dir := range distinct(library, grandparent) {
		names := without(rivals(dir, library, true), cRoots)
		if len(names) > 1 && len(where(names, isSystemWord)) < len(names) {
			return dir, names
		}
	}
	return "", nil
}

// dropRivals leaves a system's own directory to it, or else the first of them to all.
func (p *cProject) dropRivals(dir string, names []string) {
	dropped := without(names, where(names, isSystemWord))
	if len(dropped) == len(names) && len(names) > 0 {
		dropped = dropped[1:]
	}
	p.doubtOverriding(dir, dropped)
	dirs := each(dropped, func(name string) string { return relpath.Join(dir, name) })
	p.main = where(p.main, func(file string) bool { return !inAny(dirs, file) })
}

func (p *cProject) declareSystems(found []system) {
	unserved := p.words
	for _, s := range found {
		traits := where(s.words, func(word string) bool { return word != s.name && slices.Contains(p.words, word) })
		v := usualVariant(s.name, p.hasAny(variant{name: s.name, traits: traits}, p.tests))
		v.traits = traits
		p.variants, unserved = append(p.variants, v), without(unserved, s.words)
	}
	listsOnCondition := func(file string) bool { return listsSourcesIf.MatchString(p.Read(file)) }
	if conditional := where([]string{"CMakeLists.txt", "meson.build"}, listsOnCondition); len(conditional) > 0 {
		p.caveat("Only their names have sorted the files, while %s lists some on a condition. Compare the two.", conditional[0])
	}
	if len(unserved) > 0 {
		p.caveat("The code for %s is in no variant. To build it, add one of that name.", spell.List(unserved))
	}
	p.declare("A variant for each system. Its traits, and its own name, are the words that mark its files.", p.variants...)
}

func (p *cProject) declareRivals(dir string, names []string) {
	p.isWord = func(name string) bool { return slices.Contains(names, name) }
	p.doubtRivals(dir, names)
	v := usualVariant("", len(p.tests) > 0)
	for _, name := range names {
		p.variants = append(p.variants, variant{name: name})
	}
	p.declareNames(v)
	p.say("A variant is a way of compiling. Each of these has a directory that the others lack.",
		call("variants.matrix", list(texts(names)), keyword("roles", v.roles())))
}

func (p *cProject) addSwitch(found []system) {
	p.load("switch")
	var entries []expression
	for _, s := range found {
		entries = append(entries, entry("@platforms//os:"+s.constraint, text(s.name)))
	}
	restrict := call("variant_sources.variant", word("variant"), keyword("attrs", dict(entry("target_compatible_with", list(word("constraint"))))))
	name := "lib"
	for p.has(name) || p.hasDir(name) {
		name += "rary"
	}
	p.say("Bazel skips the variants that this machine cannot build, and :"+name+" is the one that it can.",
		keyword("SYSTEMS", dict(entries...)),
		call("switch", text(name), word("SYSTEMS")),
		word("\nfor constraint, variant in SYSTEMS.items():\n    "+restrict.line()))
}

// hasAny reports whether a variant has one of some files.
func (p *cProject) hasAny(v variant, files []string) bool {
	isForeign := func(m marking) bool { return m.word != v.name && !slices.Contains(v.traits, m.word) }
	return slices.ContainsFunc(files, func(file string) bool { return !slices.ContainsFunc(p.markingsOf(file), isForeign) })
}

// onlyFor returns the keyword that keeps a slot to the variants which have any of its files, unless all do.
func (p *cProject) onlyFor(files []string) []expression {
	var having []string
	for _, v := range p.variants {
		if p.hasAny(v, files) {
			having = append(having, v.name)
		}
	}
	if len(having) == len(p.variants) || len(having) == 0 {
		return nil
	}
	return []expression{keyword("variants", texts(having))}
}
