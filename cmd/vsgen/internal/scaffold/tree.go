package scaffold

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
)

// A Tree is what is in a package's directory, by paths relative to it.
type Tree struct {
	// Package is the directory's path in the workspace.
	Package string
	// Files leaves out what git ignores, and HasGitignore says whether there is a file to say so.
	Files        []string
	HasGitignore bool
	Subpackages  []string
	// Read returns what a file holds, or "". The path may start with "../".
	Read func(path string) string
	// Exists reports whether a path from the workspace's root names anything.
	Exists func(path string) bool
	// Rules are those that people have written in the directory's build file.
	Rules []merge.Written

	unusable []string // files that Bazel cannot name
}

// sortOut drops the files that can be in no set.
func (t *Tree) sortOut() {
	files := where(sorted(t.Files), func(file string) bool { return !slices.Contains(strings.Split(file, "/"), "node_modules") })
	t.unusable = where(files, func(file string) bool { return label.CheckName(file) != nil })
	t.Files = without(files, t.unusable)
}

func (t Tree) has(file string) bool {
	_, found := slices.BinarySearch(t.Files, file)
	return found
}

func (t Tree) hasDir(dir string) bool {
	at, _ := slices.BinarySearch(t.Files, dir+"/")
	return at < len(t.Files) && strings.HasPrefix(t.Files[at], dir+"/")
}

// code returns the files with some extensions.
func (t Tree) code(extensions []string) []string { return withExtension(t.Files, extensions...) }

// holding returns those of some files in which a pattern is found.
func (t Tree) holding(files []string, pattern *regexp.Regexp) []string {
	return where(files, func(file string) bool { return pattern.MatchString(t.Read(file)) })
}

// The names of directories that mean the same in every ecosystem.
var (
	testDirName = regexp.MustCompile(`^(__)?(tests?|specs?|unittests?)(__|$|[A-Z_-])|(Tests?|[_-]tests?)$|^(__mocks__|e2e)$`)
	// testFileName is for a name without its extension.
	testFileName = regexp.MustCompile(`^(unit_?)?tests?([_.-]|$)|[_.-]((unit)?tests?|spec)$|[a-z]Tests?$`)
	// asideNames hold no part of the product or of its tests. They count only near the top.
	asideNames = strings.Fields(`bench benches benchmark benchmarks build buildSrc build-logic ci cmake contrib coverage demo demos dist doc docs
		example examples extras fuzz fuzzer fuzzers fuzzing jmh misc out perf playground sample samples scripts site tools website`)
	sourceNames = []string{"src", "source", "sources", "lib"}
	validName   = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*$`)
)

func dirsOf(file string) []string {
	names := strings.Split(file, "/")
	return names[:len(names)-1]
}

func isAside(file string) bool {
	dirs := dirsOf(file)
	isAside := func(name string) bool { return slices.Contains(asideNames, name) }
	return len(dirs) > 0 && isAside(dirs[0]) || len(dirs) > 1 && testDirName.MatchString(dirs[0]) && isAside(dirs[1])
}

// isTest goes by names alone.
func isTest(file string) bool { return isTestDir(file) || testFileName.MatchString(stemOf(file)) }

func isTestDir(file string) bool { return testDirOf(file) != "" }

// testDirOf returns the outermost directory of tests that a file is in, or "".
func testDirOf(file string) string { return upTo(file, testDirName.MatchString) }

// upTo returns the path of the first directory above a file whose name fits, or "".
func upTo(file string, fits func(name string) bool) string {
	dirs := dirsOf(file)
	return strings.Join(dirs[:1+slices.IndexFunc(dirs, fits)], "/")
}

func topOf(file string) string { return upTo(file, func(string) bool { return true }) }

func stemOf(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

func where(items []string, keep func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(items), func(item string) bool { return !keep(item) })
}

func without(items, others []string) []string {
	isOther := setOf(others)
	return where(items, func(item string) bool { return !isOther[item] })
}

func setOf(items []string) map[string]bool {
	set := make(map[string]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

func withExtension(files []string, extensions ...string) []string {
	return where(files, func(file string) bool { return slices.Contains(extensions, path.Ext(file)) })
}

func under(dir string, files []string) []string {
	return where(files, func(file string) bool { return relpath.Within(dir, file) })
}

func inAny(dirs []string, file string) bool {
	return slices.ContainsFunc(dirs, func(dir string) bool { return relpath.Within(dir, file) })
}

func each(items []string, change func(string) string) []string {
	changed := make([]string, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

// distinct returns what some items come to, sorted and each once.
func distinct(items []string, change func(string) string) []string {
	return sorted(each(items, change))
}

func sorted(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

// below returns the paths below a directory of those files that are in it.
func below(dir string, files []string) []string {
	return each(under(dir, files), func(file string) string {
		rest, _ := relpath.Below(dir, file)
		return rest
	})
}

// children returns the names of the subdirectories of dir that hold some of the files.
func children(dir string, files []string) []string {
	return without(distinct(below(dir, files), topOf), []string{""})
}

// rivals returns those subdirectories of dir that hold a path which another holds too. If mostly
// is set, that must go for half of their files: modules side by side may well each have a util.c.
func rivals(dir string, files []string, mostly bool) []string {
	names := children(dir, files)
	count := map[string]int{}
	for _, name := range names {
		for _, file := range below(relpath.Join(dir, name), files) {
			count[file]++
		}
	}
	found := where(names, func(name string) bool {
		own := below(relpath.Join(dir, name), files)
		shared := len(where(own, func(file string) bool { return count[file] > 1 }))
		return validName.MatchString(name) && shared > 0 && (!mostly || 2*shared >= len(own))
	})
	if len(found) < 2 {
		return nil
	}
	return found
}

// outermost returns those of some directories that are in no other.
func outermost(dirs []string) []string {
	dirs = sorted(dirs)
	return where(dirs, func(dir string) bool { return !inAny(without(dirs, []string{dir}), dir) })
}
