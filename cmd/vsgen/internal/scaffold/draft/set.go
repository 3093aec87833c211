package draft

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A Set is one of a layer's, as it is to be written.
type Set struct {
	Name                   string
	Dirs, Include, Exclude []string
	Root                   string
	// Srcs are single files, from the package.
	Srcs    []string
	Overlay bool
}

func (s Set) dirs() star.Expr {
	return star.Texts(strs.Each(s.Dirs, func(dir string) string {
		if strings.HasPrefix(dir, "@") {
			return "./" + dir
		}
		return relpath.Display(dir)
	}))
}

// Entries returns its properties.
func (s Set) Entries() (entries []star.Expr) {
	if len(s.Dirs) > 0 {
		entries = append(entries, star.Entry("src_dirs", s.dirs()))
	}
	if len(s.Include) > 0 {
		entries = append(entries, star.Entry("include", star.Texts(s.Include)))
	}
	if len(s.Exclude) > 0 {
		entries = append(entries, star.Entry("exclude", star.Texts(s.Exclude)))
	}
	if len(s.Srcs) > 0 {
		entries = append(entries, star.Entry("srcs", star.Words(s.Srcs)))
	}
	if s.Root != "" {
		entries = append(entries, star.Entry("import_root", star.Text(s.Root)))
	}
	if s.Overlay {
		entries = append(entries, star.Entry("overlay", star.True))
	}
	return entries
}

// Value returns the shortest way to write it.
func (s Set) Value() star.Expr {
	entries := s.Entries()
	if len(entries) == 1 && len(s.Dirs) > 0 {
		return s.dirs()
	}
	return star.Dict(entries...)
}

// Sets returns the keyword for those of all that have a directory or a file.
func Sets(all ...Set) star.Expr {
	var entries []star.Expr
	for _, s := range all {
		if len(s.Dirs)+len(s.Srcs) > 0 {
			entries = append(entries, star.Entry(s.Name, s.Value()))
		}
	}
	return star.Keyword("sets", star.Dict(entries...))
}

// Relative returns the paths by which the patterns of s see those of some files that it includes.
func (s Set) Relative(files []string) []string {
	var paths []string
	for _, dir := range s.Dirs {
		paths = append(paths, tree.Below(dir, files)...)
	}
	return strs.Where(strs.Sorted(paths), func(path string) bool { return glob.Narrows(s.Include, nil, "", path) })
}

// Holds reports whether s takes a file in some variant. filled gives what its placeholders stand for.
func (s Set) Holds(file string, filled func(templates []string) []string) bool {
	s.Dirs, s.Include = slices.Concat(s.Dirs, filled(s.Dirs)), slices.Concat(s.Include, filled(s.Include))
	return slices.ContainsFunc(s.Relative([]string{file}), func(path string) bool { return glob.Narrows(nil, s.Exclude, "", path) })
}

// HaveNamesakes reports whether two files have the same path below their roots, and so would get the same target.
func HaveNamesakes(files []string, rootOf func(string) string) bool {
	return len(strs.Distinct(files, func(file string) string { return strings.TrimPrefix(file, rootOf(file)+"/") })) < len(files)
}

// Leaving returns s with patterns that leave out some files, and all that a set must not hold.
// It tries the usual patterns first, and then whole directories.
func (d *Draft) Leaving(s Set, unwanted []string, usual ...string) Set {
	left := unwanted
	unwanted = slices.Concat(unwanted, d.Unusable)
	wanted := s.Relative(strs.Without(d.Files, unwanted))
	unwanted = s.Relative(unwanted)
	for _, file := range unwanted {
		dirs := tree.DirsOf(file)
		for depth := range dirs {
			usual = append(usual, AsPattern(strings.Join(dirs[:depth+1], "/"))+"/**")
		}
	}
	unwanted = strs.Where(unwanted, func(path string) bool { return glob.Narrows(nil, s.Exclude, "", path) })
	s.Exclude = append(slices.Clip(s.Exclude), Cover(unwanted, wanted, once.Each(usual))...)
	for _, dir := range s.Dirs {
		for _, subpackage := range tree.Below(dir, d.Subpackages) {
			if len(s.Include) == 0 || slices.ContainsFunc(s.Include, func(pattern string) bool { return glob.Enters(pattern, subpackage) }) {
				s.Exclude = append(s.Exclude, AsPattern(subpackage)+"/**")
			}
		}
	}
	for _, file := range strs.Without(d.Kept, left) {
		if (Set{Dirs: s.Dirs, Include: s.Include}).Holds(file, func([]string) []string { return nil }) {
			s.Srcs = append(s.Srcs, file)
		}
	}
	s.Exclude = strs.Sorted(s.Exclude)
	return s
}

// Cover returns patterns that match all of some paths and none of the others. It takes
// them from the candidates in their order, then by directory, and names what those leave.
func Cover(paths, others, candidates []string) []string {
	var patterns []string
	try := func(pattern string, least int) {
		matches := func(path string) bool { return glob.Matches(pattern, path) }
		if taken := strs.Where(paths, matches); len(taken) >= least && !slices.ContainsFunc(others, matches) {
			patterns, paths = append(patterns, pattern), strs.Without(paths, taken)
		}
	}
	for _, pattern := range candidates {
		try(pattern, 1)
	}
	const several = 3
	for _, pattern := range strs.Distinct(paths, withItsLike) {
		try(pattern, several)
	}
	return append(patterns, strs.Distinct(paths, AsPattern)...)
}

// withItsLike returns the pattern for the files of the same directory and extension.
func withItsLike(file string) string {
	return path.Join(AsPattern(path.Dir(file)), "*"+AsPattern(path.Ext(file)))
}

// WithExtensions returns each of some patterns with each extension that the files have.
func WithExtensions(patterns, files []string) []string {
	var all []string
	for _, pattern := range patterns {
		for _, extension := range strs.Distinct(files, path.Ext) {
			all = append(all, pattern+AsPattern(extension))
		}
	}
	return all
}

var unwritable = regexp.MustCompile(`[\x00-\x1f\x7f:\\?*\x{FFFD}]+`)

// AsPattern puts a wildcard for each run of characters that a pattern cannot hold.
func AsPattern(path string) string { return unwritable.ReplaceAllString(path, "*") }

// Scope returns the start of the patterns for the files in a directory at the top, or at the top itself.
func Scope(top string) string {
	if top == "" {
		return "*"
	}
	return AsPattern(top) + "/**/*"
}

// TestPatterns are the usual ones for tests. They lack their extensions.
var TestPatterns = []string{"**/*_test", "**/test_*", "**/*.test", "**/*.spec", "**/*-test", "**/test-*", "**/*_tests", "**/*_unittest", "**/*Test"}
