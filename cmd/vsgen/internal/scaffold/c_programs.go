package scaffold

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// mainHead matches a definition of main, with any attributes and macros around its type, and no prototype.
const mainHead = `(?:[\w"\[\]():]+[ \t]+)*(?:int|void|auto)\s+(?:\w+\s+)?(?:w|_t)?main\s*\([^)]*\)\s*[^;\s]`

var (
	cMain     = regexp.MustCompile(`(?m)^` + mainHead + `|^#\s*define\s+(?:CATCH_CONFIG_MAIN|DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN)`)
	cIf       = regexp.MustCompile(`(?m)^\s*#\s*if`)
	cAskedFor = regexp.MustCompile(`(?m)^#\s*ifdef\s+(\w+)\s+` + mainHead)
	cEnd      = regexp.MustCompile(`(?m)^\s*#\s*endif`)
)

// programsAmong returns the sources that have a main. In a library, one under #if is taken for a test of the file itself.
func (p *cProject) programsAmong(files []string) []string {
	return where(withExtension(files, cSources...), func(file string) bool {
		source := p.Read(file)
		at := cMain.FindStringIndex(source)
		if at == nil || slices.Contains(p.tests, file) {
			return at != nil
		}
		return len(cIf.FindAllString(source[:at[0]], -1)) == len(cEnd.FindAllString(source[:at[0]], -1))
	})
}

// patternsFor returns those for each that take just some files of a role's sets.
func (p *cProject) patternsFor(files []string, all []set, usual ...string) []string {
	relative := func(file string) string {
		holds := func(s set) bool { return s.holds(file, p.filled) }
		i := slices.IndexFunc(all, holds)
		if i < 0 {
			return file
		}
		return relpath.BelowInnermost(slices.Concat(all[i].dirs, p.filled(all[i].dirs)), file)
	}
	return cover(distinct(files, relative), distinct(without(slices.Concat(p.main, p.tests), files), relative), withExtensions(usual, files))
}

// addTestLayer adds the tests, and the slots of both roles.
func (p *cProject) addTestLayer(mainSets []set) {
	all := mainSets
	if len(p.tests) > 0 {
		rootOf := func(file string) string { return cmp.Or(testDirOf(file), cRootOf(file)) }
		ofMain := setOf(each(p.main, func(file string) string { return strings.TrimPrefix(file, cRootOf(file)+"/") }))
		hasNamesake := func(file string) bool { return ofMain[strings.TrimPrefix(file, rootOf(file)+"/")] }
		if haveNamesakes(p.tests, rootOf) || slices.ContainsFunc(withExtension(p.tests, cSources...), hasNamesake) {
			rootOf = func(string) string { return "" }
		}
		testSets := p.setsOf(p.tests, rootOf)
		p.narrow(&testSets[0])
		all = slices.Concat(mainSets, testSets)
		p.add(layer(testLayer, sets(append(p.asSpelt(testSets), p.testData())...)))
	}
	if programs := p.programsAmong(p.main); len(programs) > 0 {
		keywords := []expression{keyword("adapter", word("cc.binary")), keyword("each", texts(p.patternsFor(programs, all))), keyword("primary", yes)}
		p.say("Each of these files has a main.", slot("programs", production, append(keywords, p.onlyFor(programs)...)...))
	}
	p.addTestSlot(all)
}

// narrow has the common set of tests take only code, or only tests where they lie beside the rest.
func (p *cProject) narrow(s *set) {
	beside := where(p.tests, func(file string) bool { return !isTestDir(file) })
	if len(beside) == 0 && len(p.testData().dirs) == 0 {
		return
	}
	own := where(p.tests, func(file string) bool { return len(p.markingsOf(file)) == 0 })
	whole := set{name: s.name, dirs: s.dirs}
	usual := withExtensions(append([]string{"**/*"}, testPatterns...), own)
	if slices.Contains(s.dirs, "") { // which is too much to go through
		tops := distinct(own, func(file string) string { return scope(topOf(file)) })
		usual = withExtensions(append(tops, each(testPatterns, path.Base)...), own)
	}
	whole.include = cover(whole.relative(own), whole.relative(without(p.code, p.tests)), usual)
	*s = p.leaving(whole, without(p.code, own))
}

// testData returns the set of the other files in the directories of tests.
func (p *cProject) testData() set {
	data := where(without(p.Files, p.code), func(file string) bool { return isTestDir(file) && !isAside(file) && !prose.MatchString(file) })
	s := set{name: "resources", dirs: distinct(data, testDirOf)}
	unwanted := without(p.Files, data)
	return p.leaving(s, unwanted, withExtensions([]string{"**/*"}, p.code)...)
}

// macrosForMain returns those without which some programs have no main.
func (p *cProject) macrosForMain(programs []string) (macros []string) {
	for _, file := range programs {
		if m := cAskedFor.FindStringSubmatch(p.Read(file)); m != nil && !strings.HasPrefix(m[1], "_") { // or it is the compiler's
			macros = append(macros, m[1])
		}
	}
	return sorted(macros)
}

func (p *cProject) addTestSlot(all []set) {
	sources := withExtension(p.tests, cSources...)
	programs := p.programsAmong(sources)
	for _, framework := range cFrameworks {
		if users := p.holding(sources, framework.include); len(users) > 0 {
			p.add(layer(testLayer, keyword("deps", texts(framework.labels))))
			if len(p.programsAmong(users)) == 0 {
				programs = append(programs, where(users, func(file string) bool { return testFileName.MatchString(stemOf(file)) })...)
			}
		}
	}
	if macros := p.macrosForMain(programs); len(macros) > 0 {
		p.add(layer(testLayer, keyword("attrs", dict(entry("local_defines", texts(macros))))))
	}
	switch {
	case len(sources) == 0:
	case len(programs) == 0:
		p.caveat("No test has a main, so none is run. Add a slot with cc.test, and the library that has one to its deps.")
	case len(programs) == 1 && len(sources) > 1:
		p.say("The tests are one program, whose main is in "+programs[0]+".", slot("tests", testLayer, keyword("adapter", word("cc.test"))))
		p.Next = "bazel test"
	default:
		p.addTests(word("cc.test"), p.patternsFor(programs, all, append(slices.Clip(testPatterns), "**/*")...), p.onlyFor(programs)...)
	}
}
