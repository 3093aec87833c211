package scaffold

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A set is one of a layer's, as it is to be written.
type set struct {
	name                   string
	dirs, include, exclude []string
	root                   string
	overlay                bool
}

func (s set) value() expression {
	dirs := texts(each(s.dirs, func(dir string) string {
		if strings.HasPrefix(dir, "@") {
			return "./" + dir
		}
		return relpath.Display(dir)
	}))
	entries := []expression{entry("src_dirs", dirs)}
	if len(s.include) > 0 {
		entries = append(entries, entry("include", texts(s.include)))
	}
	if len(s.exclude) > 0 {
		entries = append(entries, entry("exclude", texts(s.exclude)))
	}
	if s.root != "" {
		entries = append(entries, entry("import_root", text(s.root)))
	}
	if s.overlay {
		entries = append(entries, entry("overlay", yes))
	}
	if len(entries) == 1 {
		return dirs
	}
	return dict(entries...)
}

// sets returns the keyword for those of all that have a directory.
func sets(all ...set) expression {
	var entries []expression
	for _, s := range all {
		if len(s.dirs) > 0 {
			entries = append(entries, entry(s.name, s.value()))
		}
	}
	return keyword("sets", dict(entries...))
}

// relative returns the paths by which the patterns of s see those of some files that it includes.
func (s set) relative(files []string) []string {
	var paths []string
	for _, dir := range s.dirs {
		paths = append(paths, below(dir, files)...)
	}
	return where(sorted(paths), func(path string) bool { return glob.Narrows(s.include, nil, "", path) })
}

// holds reports whether s takes a file in some variant. filled gives what its placeholders stand for.
func (s set) holds(file string, filled func(templates []string) []string) bool {
	s.dirs, s.include = slices.Concat(s.dirs, filled(s.dirs)), slices.Concat(s.include, filled(s.include))
	return slices.ContainsFunc(s.relative([]string{file}), func(path string) bool { return glob.Narrows(nil, s.exclude, "", path) })
}

// haveNamesakes reports whether two files have the same path below their roots, and so would get the same target.
func haveNamesakes(files []string, rootOf func(string) string) bool {
	return len(distinct(files, func(file string) string { return strings.TrimPrefix(file, rootOf(file)+"/") })) < len(files)
}

// leaving returns s with patterns that leave out some files, and all that a set must not hold.
// It tries the usual patterns first, and then whole directories.
func (t Tree) leaving(s set, unwanted []string, usual ...string) set {
	unwanted = slices.Concat(unwanted, t.unusable)
	wanted := s.relative(without(t.Files, unwanted))
	unwanted = s.relative(unwanted)
	for _, file := range unwanted {
		dirs := dirsOf(file)
		for depth := range dirs {
			usual = append(usual, asPattern(strings.Join(dirs[:depth+1], "/"))+"/**")
		}
	}
	unwanted = where(unwanted, func(path string) bool { return glob.Narrows(nil, s.exclude, "", path) })
	s.exclude = append(s.exclude, cover(unwanted, wanted, once.Each(usual))...)
	for _, dir := range s.dirs {
		for _, subpackage := range below(dir, t.Subpackages) {
			if len(s.include) == 0 || slices.ContainsFunc(s.include, func(pattern string) bool { return glob.Enters(pattern, subpackage) }) {
				s.exclude = append(s.exclude, asPattern(subpackage)+"/**")
			}
		}
	}
	s.exclude = sorted(s.exclude)
	return s
}

// cover returns patterns that match all of some paths and none of the others. It takes
// them from the candidates in their order, then by directory, and names what those leave.
func cover(paths, others, candidates []string) []string {
	var patterns []string
	try := func(pattern string, least int) {
		matches := func(path string) bool { return glob.Matches(pattern, path) }
		if taken := where(paths, matches); len(taken) >= least && !slices.ContainsFunc(others, matches) {
			patterns, paths = append(patterns, pattern), without(paths, taken)
		}
	}
	for _, pattern := range candidates {
		try(pattern, 1)
	}
	const several = 3
	for _, pattern := range distinct(paths, withItsLike) {
		try(pattern, several)
	}
	return append(patterns, distinct(paths, asPattern)...)
}

// withItsLike returns the pattern for the files of the same directory and extension.
func withItsLike(file string) string {
	return path.Join(asPattern(path.Dir(file)), "*"+asPattern(path.Ext(file)))
}

// withExtensions returns each of some patterns with each extension that the files have.
func withExtensions(patterns, files []string) []string {
	var all []string
	for _, pattern := range patterns {
		for _, extension := range distinct(files, path.Ext) {
			all = append(all, pattern+asPattern(extension))
		}
	}
	return all
}

var unwritable = regexp.MustCompile(`[\x00-\x1f\x7f:\\?*\x{FFFD}]+`)

// asPattern puts a wildcard for each run of characters that a pattern cannot hold.
func asPattern(path string) string { return unwritable.ReplaceAllString(path, "*") }

// scope returns the start of the patterns for the files in a directory at the top, or at the top itself.
func scope(top string) string {
	if top == "" {
		return "*"
	}
	return asPattern(top) + "/**/*"
}

// testPatterns are the usual ones for tests. They lack their extensions.
var testPatterns = []string{"**/*_test", "**/test_*", "**/*.test", "**/*.spec", "**/*-test", "**/test-*", "**/*_tests", "**/*_unittest", "**/*Test"}
