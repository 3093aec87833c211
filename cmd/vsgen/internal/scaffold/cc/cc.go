// Package cc guesses the model of a C or C++ project from the names of its files.
package cc

import (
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

var (
	// Sources are the extensions of the files that are compiled.
	Sources = []string{".c", ".cc", ".cpp", ".cxx", ".S"}
	// Headers are those of the files that are included.
	Headers     = []string{".h", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp"}
	vendorNames = []string{"3rdparty", "deps", "external", "subprojects", "third_party", "thirdparty", "vendor"}
	// cRoots are the directories at which the names in includes start.
	cRoots         = append([]string{"include", "inc"}, tree.SourceNames...)
	listsSourcesIf = regexp.MustCompile(`(?im)^\s*(else|el)?if\b.*\n(.*\n){0,3}.*\w\.(c|cc|cpp)\b`)
)

// cFrameworks bring their own main.
var cFrameworks = []struct {
	include *regexp.Regexp
	labels  []string
}{
	// With layering_check, a header must come from a direct dependency.
	{regexp.MustCompile(`#\s*include\s*[<"]g(test|mock)/`), []string{"@googletest//:gtest", "@googletest//:gtest_main"}},
	{regexp.MustCompile(`#\s*include\s*[<"]catch2/catch_`), []string{"@catch2//:catch2", "@catch2//:catch2_main"}},
}

// A cProject is the code of one, sorted.
type cProject struct {
	*draft.Draft
	code, main, tests []string
	// objc holds the product's Objective-C, which is no part of code.
	objc []string
	// isWord tells the directories that only some variants have. Unless areSystems, they are rivals of unknown kind.
	isWord     func(name string) bool
	areSystems bool
	words      []string
	variants   []draft.Variant
	// testStrings are the string literals in the tests, once they are needed.
	testStrings []string
}

// Write fills a draft, unless the tree has no C or C++ project.
func Write(d *draft.Draft) {
	p := &cProject{Draft: d, code: d.Code(slices.Concat(Sources, Headers))}
	code := p.sort()
	if len(p.main) == 0 {
		return
	}
	d.About = "C"
	if len(tree.WithExtension(code, ".cc", ".cpp", ".cxx", ".hh", ".hpp")) > len(tree.WithExtension(code, ".c")) {
		d.About = "C++"
	}
	d.Load("cc")
	variants := p.declareVariants()
	keywords := append([]star.Expr{star.Keyword("adapter", star.Word("cc.library")), star.Keyword("infer", star.True)}, p.resolve()...)
	d.Say("Each unit is a cc_library, whose includes give its dependencies.", star.Call("variant_sources.defaults", keywords...))
	mainSets := p.asSpelt(p.offIncludePath(p.setsOf(p.main, cRootOf)))
	d.Add(draft.Layer(draft.MainLayer, draft.Sets(mainSets...)))
	p.addTestLayer(mainSets)
	p.offerIncludedSources()
	p.addObjectiveC()
	if p.areSystems {
		p.addSwitch(variants)
	}
}

// sort finds the product and its tests, and returns both.
func (p *cProject) sort() []string {
	code := strs.Where(p.code, func(file string) bool {
		return !tree.IsAside(file) && !p.isExtraOfFramework(file) && !p.isHarness(file)
	})
	p.tests = strs.Where(code, p.isTest)
	p.main = strs.Without(code, p.tests)
	isRooted := func(file string) bool { return cRootOf(file) != "" }
	isOwn := func(file string) bool { return isRooted(file) && !slices.Contains(vendorNames, tree.TopOf(file)) }
	if slices.ContainsFunc(tree.WithExtension(p.main, Sources...), isOwn) {
		p.main = strs.Where(p.main, func(file string) bool { return isRooted(file) || tree.TopOf(file) == "" })
	}
	dirs := strs.Distinct(p.main, cRootOf)
	p.objc = strs.Where(p.Code(objcSources), func(file string) bool {
		return !tree.IsAside(file) && !tree.IsTest(file) && slices.Contains(dirs, cRootOf(file))
	})
	return code
}

var (
	harnessName    = regexp.MustCompile(`(^|[_.-])(bench|benchmarks?|fuzz|fuzzer)($|[_.-])`)
	harnessContent = regexp.MustCompile(`#\s*include\s*[<"]benchmark/benchmark\.h|LLVMFuzzerTestOneInput`)
	// mereWord matches the words that only happen to end in "test".
	mereWord = regexp.MustCompile(`(^|[_-])(at|con|de|fas|grea|la|pro|shor|sof)test$`)
)

// isHarness reports whether a source is a benchmark or a fuzzer, whose framework would bring the main.
func (p *cProject) isHarness(file string) bool {
	return harnessName.MatchString(tree.StemOf(file)) && harnessContent.MatchString(p.Read(file))
}

// isTest also knows a program such as stacktest.c.
func (p *cProject) isTest(file string) bool {
	stem := tree.StemOf(file)
	return tree.IsTest(file) || strings.HasSuffix(stem, "test") && !mereWord.MatchString(stem) && HasMain(p.Read(file))
}

// isExtraOfFramework reports whether a source belongs to a project that is copied among the tests, and is not its library.
func (p *cProject) isExtraOfFramework(file string) bool {
	tests := tree.TestDirOf(file)
	rest, _ := relpath.Below(tests, file)
	library := tests + "/" + tree.TopOf(rest) + "/src"
	return slices.Contains(Sources, path.Ext(file)) && tests != "" && tree.TopOf(rest) != "" && !relpath.Within(library, file) && p.HasDir(library)
}

// cRootOf returns the source directory of a file, or "" if it is in none of the usual ones.
func cRootOf(file string) string {
	root := tree.UpTo(file, func(name string) bool { return slices.Contains(cRoots, name) })
	if strings.Count(root, "/") > 1 {
		return ""
	}
	// The names in src/main and src/api start below those.
	if dirs := tree.DirsOf(file); root == "src" && len(dirs) > 1 && slices.Contains([]string{"main", "api", "common", "include"}, dirs[1]) {
		return "src/" + dirs[1]
	}
	return root
}

// setsOf returns the sets of a layer: its common files, those in a variant's directories, and those with a variant's names.
// They are one unit, since such files include one another.
func (p *cProject) setsOf(files []string, rootOf func(string) string) []draft.Set {
	common, inDirs, named := draft.Set{Name: "c"}, draft.Set{Name: "platform"}, draft.Set{Name: "by_name"}
	var marked, byName, usual []string
	for _, file := range files {
		markings := p.markingsOf(file)
		if len(markings) == 0 {
			common.Dirs = append(common.Dirs, rootOf(file))
			continue
		}
		marked = append(marked, file)
		if m := markings[len(markings)-1]; m.pattern == "" {
			inDirs.Dirs = append(inDirs.Dirs, m.dir)
		} else {
			named.Dirs, named.Include = append(named.Dirs, rootOf(file)), append(named.Include, m.pattern)
			byName, usual = append(byName, file), append(usual, strings.Replace(m.pattern, Trait, m.word, 1))
		}
	}
	inDirs.Dirs, named.Dirs, named.Include = strs.Sorted(inDirs.Dirs), tree.Outermost(named.Dirs), strs.Sorted(named.Include)
	others := append(strs.Without(p.code, files), p.Code(objcSources)...)
	if !slices.ContainsFunc(files, tree.IsTestDir) { // their data is no header
		others = append(others, strs.Where(p.Files, tree.IsTestDir)...)
	}
	usual = slices.Concat(draft.WithExtensions(draft.TestPatterns, p.tests), draft.WithExtensions([]string{"**/*"}, p.objc), strs.Sorted(usual))
	// The package's own directory is too much to take whole.
	top := draft.Set{Name: "top"}
	if unrooted := strs.Where(strs.Without(files, marked), func(file string) bool { return rootOf(file) == "" }); len(unrooted) > 0 {
		top.Dirs = []string{""}
		top.Include = draft.WithExtensions(strs.Distinct(unrooted, func(file string) string { return draft.Scope(tree.TopOf(file)) }), unrooted)
	}
	common.Dirs = tree.Outermost(strs.Without(common.Dirs, []string{""}))
	if len(common.Dirs) == 0 {
		common, top = top, common
		common.Name, top.Name = top.Name, common.Name
	}
	unwanted := slices.Concat(others, marked, p.inMarkedDirs(marked))
	common = p.Leaving(common, unwanted, append(p.wholeDirs(common, marked), usual...)...)
	top = p.Leaving(top, unwanted, append(p.wholeDirs(top, marked), usual...)...)
	actual := draft.Set{Dirs: p.filled(inDirs.Dirs)}
	inDirs.Exclude = p.Leaving(actual, slices.Concat(others, byName), usual...).Exclude
	named.Exclude = p.Leaving(draft.Set{Dirs: named.Dirs, Include: p.filled(named.Include)}, others).Exclude
	return []draft.Set{common, top, inDirs, named}
}

// markedDirs returns the directories of variants that hold some of the files.
func (p *cProject) markedDirs(files []string) []string {
	return strs.Without(strs.Distinct(files, func(file string) string { return tree.UpTo(file, p.isWord) }), []string{""})
}

func (p *cProject) inMarkedDirs(marked []string) []string {
	dirs := p.markedDirs(marked)
	return strs.Where(p.Files, func(file string) bool { return tree.InAny(dirs, file) })
}

func (p *cProject) wholeDirs(s draft.Set, marked []string) []string {
	return strs.Each(draft.Set{Dirs: s.Dirs}.Relative(p.markedDirs(marked)), func(dir string) string { return draft.AsPattern(dir) + "/**" })
}

// filled returns some directories or patterns with each word in the place of {trait}.
func (p *cProject) filled(templates []string) []string {
	var all []string
	for _, file := range p.code {
		for _, m := range p.markingsOf(file) {
			if template := m.dir + m.pattern; slices.Contains(templates, template) {
				all = append(all, strings.Replace(template, Trait, m.word, 1))
			}
		}
	}
	return strs.Sorted(all)
}
