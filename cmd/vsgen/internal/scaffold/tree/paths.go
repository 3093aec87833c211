package tree

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// The names of directories that mean the same in every ecosystem.
var (
	TestDirName = regexp.MustCompile(`^(__)?(tests?|specs?|unittests?)(__|$|[A-Z_-])|(Tests?|[_-]tests?)$|^(__mocks__|e2e)$`)
	// TestFileName is for a name without its extension.
	TestFileName = regexp.MustCompile(`^(unit_?)?tests?([_.-]|$)|[_.-]((unit)?tests?|spec)$|[a-z]Tests?$`)
	// AsideNames hold no part of the product or of its tests. They count only near the top.
	AsideNames = strings.Fields(`bench benches benchmark benchmarks build buildSrc build-logic ci cmake contrib coverage demo demos dist doc docs
		example examples extras fuzz fuzzer fuzzers fuzzing jmh misc out perf playground sample samples scripts site tools website`)
	// Prose is what is written for people, or for another build.
	Prose       = regexp.MustCompile(`(^|/)(README|LICENSE|COPYING|CMakeLists|Makefile|meson\.build)[^/]*$|\.(md|rst|am|in|cmake|mk)$`)
	SourceNames = []string{"src", "source", "sources", "lib"}
	ValidName   = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*$`)
)

// DirsOf returns the names of the directories above a file, from the top.
func DirsOf(file string) []string {
	names := strings.Split(file, "/")
	return names[:len(names)-1]
}

// IsAside reports whether a file is in a directory such as docs or examples.
func IsAside(file string) bool {
	dirs := DirsOf(file)
	isAside := func(name string) bool { return slices.Contains(AsideNames, name) }
	return len(dirs) > 0 && isAside(dirs[0]) || len(dirs) > 1 && TestDirName.MatchString(dirs[0]) && isAside(dirs[1])
}

// IsTest goes by names alone.
func IsTest(file string) bool { return IsTestDir(file) || TestFileName.MatchString(StemOf(file)) }

// IsTestDir reports whether a file is in a directory of tests.
func IsTestDir(file string) bool { return TestDirOf(file) != "" }

// TestDirOf returns the outermost directory of tests that a file is in, or "".
func TestDirOf(file string) string { return UpTo(file, TestDirName.MatchString) }

// UpTo returns the path of the first directory above a file whose name fits, or "".
func UpTo(file string, fits func(name string) bool) string {
	dirs := DirsOf(file)
	return strings.Join(dirs[:1+slices.IndexFunc(dirs, fits)], "/")
}

// TopOf returns the first directory of a path, or "".
func TopOf(file string) string { return UpTo(file, func(string) bool { return true }) }

// StemOf returns a file's name without its extension.
func StemOf(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

// WithExtension returns the files that have one of some extensions.
func WithExtension(files []string, extensions ...string) []string {
	return strs.Where(files, func(file string) bool { return slices.Contains(extensions, path.Ext(file)) })
}

// Under returns the files that are below a directory.
func Under(dir string, files []string) []string {
	return strs.Where(files, func(file string) bool { return relpath.Within(dir, file) })
}

// InAny reports whether a file is below one of some directories.
func InAny(dirs []string, file string) bool {
	return slices.ContainsFunc(dirs, func(dir string) bool { return relpath.Within(dir, file) })
}

// Below returns the paths below a directory of those files that are in it.
func Below(dir string, files []string) []string {
	return strs.Each(Under(dir, files), func(file string) string {
		rest, _ := relpath.Below(dir, file)
		return rest
	})
}

// Children returns the names of the subdirectories of dir that hold some of the files.
func Children(dir string, files []string) []string {
	return strs.Without(strs.Distinct(Below(dir, files), TopOf), []string{""})
}

// Rivals returns those subdirectories of dir that hold a path which another holds too. If mostly
// is set, that must go for half of their files: modules side by side may well each have a util.c.
func Rivals(dir string, files []string, mostly bool) []string {
	names := Children(dir, files)
	count := map[string]int{}
	for _, name := range names {
		for _, file := range Below(relpath.Join(dir, name), files) {
			count[file]++
		}
	}
	found := strs.Where(names, func(name string) bool {
		own := Below(relpath.Join(dir, name), files)
		shared := len(strs.Where(own, func(file string) bool { return count[file] > 1 }))
		return ValidName.MatchString(name) && shared > 0 && (!mostly || 2*shared >= len(own))
	})
	if len(found) < 2 {
		return nil
	}
	return found
}

// Outermost returns those of some directories that are in no other.
func Outermost(dirs []string) []string {
	dirs = strs.Sorted(dirs)
	return strs.Where(dirs, func(dir string) bool { return !InAny(strs.Without(dirs, []string{dir}), dir) })
}

// IsDeclaration reports whether a file holds only TypeScript's types.
func IsDeclaration(file string) bool { return path.Ext(StemOf(file)) == ".d" }
