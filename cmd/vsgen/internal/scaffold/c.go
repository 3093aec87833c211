package scaffold

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/spell"
)

var (
	cSources = []string{".c", ".cc", ".cpp", ".cxx", ".S"}
	cHeaders = []string{".h", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp"}
	// cRoots are the directories at which the names in includes start.
	cRoots         = append([]string{"include", "inc"}, sourceNames...)
	cTestName      = regexp.MustCompile(`^(unit_?)?tests?([_.-]|$)|[_.-](unit)?tests?$|[a-z]Tests?$`)
	listsSourcesIf = regexp.MustCompile(`(?im)^\s*(else|el)?if\b.*\n(.*\n){0,3}.*\w\.(c|cc|cpp)\b`)
	// cTestPatterns lack their extensions.
	cTestPatterns = []string{"**/*_test", "**/test_*", "**/*-test", "**/test-*", "**/*_tests", "**/*_unittest", "**/*Test", "**/*.test"}
)

// cFrameworks bring their own main.
var cFrameworks = []struct {
	include *regexp.Regexp
	label   string
	need    need
}{
	{regexp.MustCompile(`#\s*include\s*[<"]g(test|mock)/`), "@googletest//:gtest_main", needsGoogleTest},
	{regexp.MustCompile(`#\s*include\s*[<"]catch2/catch_`), "@catch2//:catch2_main", needsCatch2},
}

// A cProject is the code of one, sorted.
type cProject struct {
	*draft
	code, main, tests []string
	// isWord tells the directories that only some variants have. Unless areSystems, they are rivals of unknown kind.
	isWord     func(name string) bool
	areSystems bool
	words      []string
}

func writeC(d *draft) {
	p := &cProject{draft: d, code: d.code(slices.Concat(cSources, cHeaders))}
	code := where(p.code, func(file string) bool { return !isAside(file) })
	p.tests = where(code, func(file string) bool { return isTestDir(file) || cTestName.MatchString(stemOf(file)) })
	p.main = without(code, p.tests)
	if rooted := where(p.main, func(file string) bool { return cRootOf(file) != "" }); len(withExtension(rooted, cSources...)) > 0 {
		p.main = rooted
	}
	if len(p.main) == 0 {
		return
	}
	d.About = "C"
	if len(withExtension(code, ".cc", ".cpp", ".cxx", ".hh", ".hpp")) > len(withExtension(code, ".c")) {
		d.About = "C++"
	}
	d.load("cc", needsRulesCC)
	variants := p.declareVariants()
	d.say("Each unit is a cc_library, whose includes give its dependencies.",
		call("variant_sources.defaults", keyword("adapter", word("cc.library")), keyword("infer", yes)))
	mainSets := p.setsOf(p.main, cRootOf)
	d.add(layer(mainLayer, sets(mainSets...)))
	p.addTestLayer(mainSets)
	if p.areSystems {
		p.addSwitch(variants)
	}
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

func (p *cProject) markingsOf(file string) []marking {
	var all []marking
	if m, ok := markByDir(file, p.isWord); ok {
		all = append(all, m)
	}
	// A header stays common, since it may be included on every system and do nothing on most.
	if m, ok := markByName(file); ok && p.areSystems && (slices.Contains(cSources, path.Ext(file)) || slices.Contains(otherSystems, m.word)) {
		all = append(all, m)
	}
	return all
}

func (p *cProject) declareVariants() []system {
	p.isWord, p.areSystems = isSystemWord, true
	for _, file := range p.main {
		for _, m := range p.markingsOf(file) {
			p.words = append(p.words, m.word)
		}
	}
	p.words = sorted(p.words)
	if found := systemsFor(p.words); len(found) > 0 && (len(p.words) > 1 || !slices.Contains(doubtfulWords, p.words[0]) || p.hasDirNamed(p.words[0])) {
		p.declareSystems(found)
		return found
	}
	p.isWord, p.areSystems = func(string) bool { return false }, false
	library := without(p.main, p.programsAmong(p.main))
	for _, dir := range distinct(library, func(file string) string { return path.Dir(path.Dir(file)) }) {
		names := where(rivals(dir, library, true), func(name string) bool { return !slices.Contains(cRoots, name) })
		if len(names) > 1 {
			p.declareRivals(dir, names)
			return nil
		}
	}
	p.declareSole(usualVariant("default", len(p.tests) > 0))
	return nil
}

func (p *cProject) hasDirNamed(word string) bool {
	return slices.ContainsFunc(p.main, func(file string) bool { return slices.Contains(dirsOf(file), word) })
}

func (p *cProject) declareSystems(found []system) {
	var variants []variant
	unserved := p.words
	for _, s := range found {
		v := usualVariant(s.name, len(p.tests) > 0)
		v.traits = where(s.words, func(word string) bool { return word != s.name && slices.Contains(p.words, word) })
		variants, unserved = append(variants, v), without(unserved, s.words)
	}
	if conditional := where([]string{"CMakeLists.txt", "meson.build"}, func(file string) bool { return listsSourcesIf.MatchString(p.Read(file)) }); len(conditional) > 0 {
		p.doubt("Only their names have sorted the files, while %s lists some on a condition. Compare the two.", conditional[0])
	}
	if len(unserved) > 0 {
		p.doubt("The code for %s is in no variant. To build it, add one of that name.", spell.List(unserved))
	}
	p.declare("A variant for each system. Its traits, and its own name, are the words that mark its files.", variants...)
}

func (p *cProject) declareRivals(dir string, names []string) {
	p.isWord = func(name string) bool { return slices.Contains(names, name) }
	p.doubtRivals(dir, names)
	v := usualVariant("", len(p.tests) > 0)
	p.declareNames(v)
	p.say("A variant is a way of compiling. Each of these has a directory that the others lack.",
		call("variants.matrix", list(texts(names)), keyword("roles", v.roles())))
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
	common.dirs, inDirs.dirs, named.dirs, named.include = outermost(common.dirs), sorted(inDirs.dirs), outermost(named.dirs), sorted(named.include)
	if slices.Contains(common.dirs, "") {
		common.include = withExtensions(distinct(without(files, marked), func(file string) string { return scope(topOf(file)) }), files)
	}
	others := without(p.code, files)
	usual = slices.Concat(withExtensions(cTestPatterns, p.tests), sorted(usual))
	common = p.leaving(common, slices.Concat(others, marked, p.inMarkedDirs(marked)), append(p.wholeDirs(common, marked), usual...)...)
	actual := set{dirs: p.filled(inDirs.dirs)}
	inDirs.exclude = p.leaving(actual, slices.Concat(others, byName), usual...).exclude
	named.exclude = p.leaving(set{dirs: named.dirs, include: p.filled(named.include)}, others).exclude
	return []set{common, inDirs, named}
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

func (p *cProject) addSwitch(found []system) {
	p.load("switch", needsPlatforms)
	var entries []expression
	for _, s := range found {
		entries = append(entries, entry("@platforms//os:"+s.constraint, text(s.name)))
	}
	restrict := call("variant_sources.variant", word("variant"), keyword("attrs", dict(entry("target_compatible_with", list(word("constraint"))))))
	name := "lib"
	for p.has(name) || len(under(name, p.Files)) > 0 {
		name += "rary"
	}
	p.say("Bazel skips the variants that this machine cannot build, and :"+name+" is the one that it can.",
		keyword("SYSTEMS", dict(entries...)),
		call("switch", text(name), word("SYSTEMS")),
		word("\nfor constraint, variant in SYSTEMS.items():\n    "+restrict.line()))
}
