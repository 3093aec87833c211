package cc

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A system is one that a C project may have code for.
type system struct {
	name, constraint string
	// words stand for it in the names of files and directories, from general to specific.
	words []string
	// isUsual says that a word which it shares with others is enough to make it a variant.
	isUsual bool
}

var systems = []system{
	{"linux", "linux", []string{"posix", "unix", "linux"}, true},
	{"macos", "osx", []string{"posix", "unix", "bsd", "apple", "darwin", "mac", "osx", "macosx", "macos"}, true},
	{"windows", "windows", []string{"win", "win32", "win64", "windows"}, true},
	{"freebsd", "freebsd", []string{"posix", "unix", "bsd", "freebsd"}, false},
	{"openbsd", "openbsd", []string{"posix", "unix", "bsd", "openbsd"}, false},
	{"android", "android", []string{"posix", "unix", "android"}, false},
	{"ios", "ios", []string{"posix", "unix", "apple", "darwin", "ios"}, false},
}

var (
	// otherSystems get no variant, since not every Bazel has a constraint for them.
	otherSystems = strings.Fields("aix cygwin dragonfly emscripten fuchsia haiku hpux hurd ibmi netbsd os390 qnx solaris sunos vxworks wasi zos")
	// doubtfulWords are not taken from a file's whole name: mac.c may compute one.
	doubtfulWords = []string{"apple", "ios", "mac", "win"}
)

func isSystemWord(word string) bool {
	return slices.Contains(otherSystems, word) || slices.ContainsFunc(systems, func(s system) bool { return slices.Contains(s.words, word) })
}

// A marking is how a file is set apart for some variants.
type marking struct {
	word string
	// dir is the directory of the variant's own files, or pattern that of their names. Each has {trait} for the word.
	dir, pattern string
}

// Trait is the placeholder for each word of a variant.
const Trait = "{trait}"

// markByDir returns the marking of a file by a directory that isWord takes.
func markByDir(file string, isWord func(string) bool) (marking, bool) {
	dir := tree.UpTo(file, isWord)
	parent, word := relpath.Split(dir)
	tests, isWithin := relpath.Below(dir, tree.TestDirOf(file))
	if !isWithin {
		tests = ""
	}
	return marking{word: word, dir: relpath.Join(relpath.Join(parent, Trait), tests)}, dir != ""
}

var (
	lastWord   = regexp.MustCompile(`^(.*[._-])?([a-z0-9]+)$`)
	testEnding = regexp.MustCompile(`[_.-](unit)?tests?$`)
	firstWord  = regexp.MustCompile(`^([a-z0-9]+)([_-])`)
)

// markByName returns the marking of a file such as io_win.c, linux.c or darwin-clock.c.
func markByName(file string) (marking, bool) {
	stem, extension := tree.StemOf(file), path.Ext(file)
	if ending := testEnding.FindString(stem); ending != "" { // which is then part of the pattern, like the extension
		stem, extension = strings.TrimSuffix(stem, ending), ending+extension
	}
	isSure := func(word string) bool { return isSystemWord(word) && !slices.Contains(doubtfulWords, word) }
	switch m := lastWord.FindStringSubmatch(stem); {
	case m != nil && m[1] != "" && isSystemWord(m[2]):
		return marking{word: m[2], pattern: "**/*" + m[1][len(m[1])-1:] + Trait + extension}, true
	case isSure(stem):
		return marking{word: stem, pattern: "**/" + Trait + extension}, true
	}
	if m := firstWord.FindStringSubmatch(stem); m != nil && isSure(m[1]) {
		return marking{word: m[1], pattern: "**/" + Trait + m[2] + "*" + extension}, true
	}
	return marking{}, false
}

// systemsFor returns those that some words call for, in a project that may have common files too.
func systemsFor(words []string, hasCommon bool) []system {
	isNamed := func(s system) bool {
		isThere := func(word string) bool { return slices.Contains(words, word) }
		return isThere(s.name) || s.isUsual && slices.ContainsFunc(s.words, isThere)
	}
	named := slices.DeleteFunc(slices.Clone(systems), func(s system) bool { return !isNamed(s) })
	if len(named) == 1 && hasCommon { // so the others make do with the common files
		return slices.DeleteFunc(slices.Clone(systems), func(s system) bool { return !isNamed(s) && !s.isUsual })
	}
	return named
}
