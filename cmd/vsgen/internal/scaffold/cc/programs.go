package cc

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// mainHead matches a definition of main, with any attributes and macros around its type, and no prototype.
const mainHead = `(?:[\w"\[\]():]+[ \t]+)*(?:int|void|auto)\s+(?:\w+\s+)?(?:w|_t)?main\s*\([^)]*\)\s*[^;\s]`

var (
	cMain     = regexp.MustCompile(`(?m)^` + mainHead + `|^#\s*define\s+(?:CATCH_CONFIG_MAIN|DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN)`)
	cIf       = regexp.MustCompile(`(?m)^\s*#\s*if`)
	cAskedFor = regexp.MustCompile(`(?m)^#\s*ifdef\s+(\w+)\s+` + mainHead)
	cTestCase = regexp.MustCompile(`(?m)^\s*(TEST|TEST_[FP]|TEST_CASE)\s*\(`)
	cEnd      = regexp.MustCompile(`(?m)^\s*#\s*endif`)
)

// programsAmong returns the sources that have a main. In a library, one under #if is taken for a test of the file itself.
func (p *cProject) programsAmong(files []string) []string {
	return strs.Where(tree.WithExtension(files, Sources...), func(file string) bool {
		if slices.Contains(p.tests, file) {
			return cMain.MatchString(p.Read(file))
		}
		return HasMain(p.Read(file))
	})
}

// patternsFor returns those for each that take just some files of a role's sets.
func (p *cProject) patternsFor(files []string, all []draft.Set, usual ...string) []string {
	relative := func(file string) string {
		holds := func(s draft.Set) bool { return s.Holds(file, p.filled) }
		i := slices.IndexFunc(all, holds)
		if i < 0 {
			return file
		}
		return relpath.BelowInnermost(slices.Concat(all[i].Dirs, p.filled(all[i].Dirs)), file)
	}
	return draft.Cover(
		strs.Distinct(files, relative),
		strs.Distinct(strs.Without(slices.Concat(p.main, p.tests), files), relative),
		draft.WithExtensions(usual, files),
	)
}

// addTestLayer adds the tests, and the slots of both roles.
func (p *cProject) addTestLayer(mainSets []draft.Set) {
	all := mainSets
	if len(p.tests) > 0 {
		rootOf := func(file string) string { return cmp.Or(tree.TestDirOf(file), cRootOf(file)) }
		ofMain := strs.SetOf(strs.Each(p.main, func(file string) string { return strings.TrimPrefix(file, cRootOf(file)+"/") }))
		hasNamesake := func(file string) bool { return ofMain[strings.TrimPrefix(file, rootOf(file)+"/")] }
		if draft.HaveNamesakes(p.tests, rootOf) || slices.ContainsFunc(tree.WithExtension(p.tests, Sources...), hasNamesake) {
			rootOf = func(string) string { return "" }
		}
		testSets := p.setsOf(p.tests, rootOf)
		p.narrow(&testSets[0])
		all = slices.Concat(mainSets, testSets)
		p.Add(draft.Layer(draft.TestLayer, draft.Sets(append(p.asSpelt(testSets), p.testData())...)))
	}
	if programs := p.programsAmong(p.main); len(programs) > 0 {
		keywords := []star.Expr{
			star.Keyword("adapter", star.Word("cc.binary")),
			star.Keyword("each", star.Texts(p.patternsFor(programs, all))),
			star.Keyword("primary", star.True),
		}
		p.Say("Each of these files has a main.", draft.Slot("programs", draft.Production, append(keywords, p.onlyFor(programs)...)...))
	}
	p.addTestSlot(all)
}

// narrow has the common set of tests take only code, or only tests where they lie beside the rest.
func (p *cProject) narrow(s *draft.Set) {
	beside := strs.Where(p.tests, func(file string) bool { return !tree.IsTestDir(file) })
	if len(beside) == 0 && len(p.testData().Dirs) == 0 {
		return
	}
	own := strs.Where(p.tests, func(file string) bool { return len(p.markingsOf(file)) == 0 })
	whole := draft.Set{Name: s.Name, Dirs: s.Dirs}
	usual := draft.WithExtensions(append([]string{"**/*"}, draft.TestPatterns...), own)
	if slices.Contains(s.Dirs, "") { // which is too much to go through
		tops := strs.Distinct(own, func(file string) string { return draft.Scope(tree.TopOf(file)) })
		usual = draft.WithExtensions(append(tops, strs.Each(draft.TestPatterns, path.Base)...), own)
	}
	whole.Include = draft.Cover(whole.Relative(own), whole.Relative(strs.Without(p.code, p.tests)), usual)
	*s = p.Leaving(whole, strs.Without(p.code, own))
}

// macrosForMain returns those without which some programs have no main.
func (p *cProject) macrosForMain(programs []string) (macros []string) {
	for _, file := range programs {
		if m := cAskedFor.FindStringSubmatch(p.Read(file)); m != nil && !strings.HasPrefix(m[1], "_") { // or it is the compiler's
			macros = append(macros, m[1])
		}
	}
	return strs.Sorted(macros)
}

func (p *cProject) addTestSlot(all []draft.Set) {
	sources := tree.WithExtension(p.tests, Sources...)
	programs := p.programsAmong(sources)
	for _, framework := range cFrameworks {
		if users := p.Holding(sources, framework.include); len(users) > 0 {
			p.Add(draft.Layer(draft.TestLayer, star.Keyword("deps", star.Texts(framework.labels))))
			// A main with no tests beside it is there to run those of the other files.
			if mains := p.programsAmong(users); len(p.Holding(mains, cTestCase)) == len(mains) {
				named := strs.Where(users, func(file string) bool { return tree.TestFileName.MatchString(tree.StemOf(file)) })
				programs = strs.Sorted(append(programs, named...))
			}
		}
	}
	if macros := p.macrosForMain(programs); len(macros) > 0 {
		p.Add(draft.Layer(draft.TestLayer, star.Keyword("attrs", star.Dict(star.Entry("local_defines", star.Texts(macros))))))
	}
	switch {
	case len(sources) == 0:
	case len(programs) == 0:
		p.Caveat("No test has a main, so none is run. Add a slot with cc.test, and the library that has one to its deps.")
	case len(programs) == 1 && len(sources) > 1:
		p.Say(
			"The tests are one program, whose main is in "+programs[0]+".",
			draft.Slot("tests", draft.TestLayer, append(p.workingDir(), star.Keyword("adapter", star.Word("cc.test")))...),
		)
		p.Next = "bazel test"
	default:
		patterns := p.patternsFor(programs, all, append(slices.Clip(draft.TestPatterns), "**/*")...)
		p.AddTests(star.Word("cc.test"), patterns, append(p.onlyFor(programs), p.workingDir()...)...)
	}
}

// HasMain reports whether a source defines main outside any #if.
func HasMain(source string) bool {
	at := cMain.FindStringIndex(source)
	return at != nil && len(cIf.FindAllString(source[:at[0]], -1)) == len(cEnd.FindAllString(source[:at[0]], -1))
}
