package scaffold

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

var (
	cSources    = []string{".c", ".cc", ".cpp", ".cxx", ".S"}
	cHeaders    = []string{".h", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp"}
	vendorNames = []string{"3rdparty", "deps", "external", "subprojects", "third_party", "thirdparty", "vendor"}
	// cRoots are the directories at which the names in includes start.
	cRoots         = append([]string{"include", "inc"}, sourceNames...)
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
	*draft
	code, main, tests []string
	// objc holds the product's Objective-C, which is no part of code.
	objc []string
	// isWord tells the directories that only some variants have. Unless areSystems, they are rivals of unknown kind.
	isWord     func(name string) bool
	areSystems bool
	words      []string
	variants   []variant
}

func writeC(d *draft) {
	p := &cProject{draft: d, code: d.code(slices.Concat(cSources, cHeaders))}
	code := p.sort()
	if len(p.main) == 0 {
		return
	}
	d.About = "C"
	if len(withExtension(code, ".cc", ".cpp", ".cxx", ".hh", ".hpp")) > len(withExtension(code, ".c")) {
		d.About = "C++"
	}
	d.load("cc")
	variants := p.declareVariants()
	keywords := append([]expression{keyword("adapter", word("cc.library")), keyword("infer", yes)}, p.resolve()...)
	d.say("Each unit is a cc_library, whose includes give its dependencies.", call("variant_sources.defaults", keywords...))
	mainSets := p.asSpelt(p.offIncludePath(p.setsOf(p.main, cRootOf)))
	d.add(layer(mainLayer, sets(mainSets...)))
	p.addTestLayer(mainSets)
	p.offerIncludedSources()
	p.addObjectiveC()
	if p.areSystems {
		p.addSwitch(variants)
	}
}

// sort finds the product and its tests, and returns both.
func (p *cProject) sort() []string {
	code := where(p.code, func(file string) bool { return !isAside(file) && !p.isExtraOfFramework(file) })
	p.tests = where(code, isTest)
	p.main = without(code, p.tests)
	isRooted := func(file string) bool { return cRootOf(file) != "" }
	isOwn := func(file string) bool { return isRooted(file) && !slices.Contains(vendorNames, topOf(file)) }
	if slices.ContainsFunc(withExtension(p.main, cSources...), isOwn) {
		p.main = where(p.main, func(file string) bool { return isRooted(file) || topOf(file) == "" })
	}
	dirs := distinct(p.main, cRootOf)
	p.objc = where(p.Tree.code(objcSources), func(file string) bool {
		return !isAside(file) && !isTest(file) && slices.Contains(dirs, cRootOf(file))
	})
	return code
}

// isExtraOfFramework reports whether a source belongs to a project that is copied among the tests, and is not its library.
func (p *cProject) isExtraOfFramework(file string) bool {
	tests := testDirOf(file)
	rest, _ := relpath.Below(tests, file)
	library := tests + "/" + topOf(rest) + "/src"
	return slices.Contains(cSources, path.Ext(file)) && tests != "" && topOf(rest) != "" && !relpath.Within(library, file) && p.hasDir(library)
}

// cRootOf returns the source directory of a file, or "" if it is in none of the usual ones.
func cRootOf(file string) string {
	root := upTo(file, func(name string) bool { return slices.Contains(cRoots, name) })
	if strings.Count(root, "/") > 1 {
		return ""
	}
	// The names in src/main and src/api start below those.
	if dirs := dirsOf(file); root == "src" && len(dirs) > 1 && slices.Contains([]string{"main", "api", "common", "include"}, dirs[1]) {
		return "src/" + dirs[1]
	}
	return root
}

// setsOf returns the sets of a layer: its common files, those in a variant's directories, and those with a variant's names.
// They are one unit, since such files include one another.
func (p *cProject) setsOf(files []string, rootOf func(string) string) []set {
	common, inDirs, named := set{name: "c"}, set{name: "platform"}, set{name: "by_name"}
	var marked, byName, usual []string
	for _, file := range files {
		markings := p.markingsOf(file)
		if len(markings) == 0 {
			common.dirs = append(common.dirs, rootOf(file))
			continue
		}
		marked = append(marked, file)
		if m := markings[len(markings)-1]; m.pattern == "" {
			inDirs.dirs = append(inDirs.dirs, m.dir)
		} else {
			named.dirs, named.include = append(named.dirs, rootOf(file)), append(named.include, m.pattern)
			byName, usual = append(byName, file), append(usual, strings.Replace(m.pattern, trait, m.word, 1))
		}
	}
	inDirs.dirs, named.dirs, named.include = sorted(inDirs.dirs), outermost(named.dirs), sorted(named.include)
	others := append(without(p.code, files), p.Tree.code(objcSources)...)
	if !slices.ContainsFunc(files, isTestDir) { // their data is no header
		others = append(others, where(p.Files, isTestDir)...)
	}
	usual = slices.Concat(withExtensions(testPatterns, p.tests), withExtensions([]string{"**/*"}, p.objc), sorted(usual))
	// The package's own directory is too much to take whole.
	top := set{name: "top"}
	if unrooted := where(without(files, marked), func(file string) bool { return rootOf(file) == "" }); len(unrooted) > 0 {
		top.dirs = []string{""}
		top.include = withExtensions(distinct(unrooted, func(file string) string { return scope(topOf(file)) }), unrooted)
	}
	common.dirs = outermost(without(common.dirs, []string{""}))
	if len(common.dirs) == 0 {
		common, top = top, common
		common.name, top.name = top.name, common.name
	}
	unwanted := slices.Concat(others, marked, p.inMarkedDirs(marked))
	common = p.leaving(common, unwanted, append(p.wholeDirs(common, marked), usual...)...)
	top = p.leaving(top, unwanted, append(p.wholeDirs(top, marked), usual...)...)
	actual := set{dirs: p.filled(inDirs.dirs)}
	inDirs.exclude = p.leaving(actual, slices.Concat(others, byName), usual...).exclude
	named.exclude = p.leaving(set{dirs: named.dirs, include: p.filled(named.include)}, others).exclude
	return []set{common, top, inDirs, named}
}

// markedDirs returns the directories of variants that hold some of the files.
func (p *cProject) markedDirs(files []string) []string {
	return without(distinct(files, func(file string) string { return upTo(file, p.isWord) }), []string{""})
}

func (p *cProject) inMarkedDirs(marked []string) []string {
	dirs := p.markedDirs(marked)
	return where(p.Files, func(file string) bool { return inAny(dirs, file) })
}

func (p *cProject) wholeDirs(s set, marked []string) []string {
	return each(set{dirs: s.dirs}.relative(p.markedDirs(marked)), func(dir string) string { return asPattern(dir) + "/**" })
}

// filled returns some directories or patterns with each word in the place of {trait}.
func (p *cProject) filled(templates []string) []string {
	var all []string
	for _, file := range p.code {
		for _, m := range p.markingsOf(file) {
			if template := m.dir + m.pattern; slices.Contains(templates, template) {
				all = append(all, strings.Replace(template, trait, m.word, 1))
			}
		}
	}
	return sorted(all)
}
