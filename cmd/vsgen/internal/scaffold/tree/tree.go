// Package tree is the files of a project as init sees them, and what their paths tell in any language.
package tree

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/internal/base/label"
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

	Unusable []string // files that Bazel cannot name
}

// SortOut drops the files that can be in no set.
func (t *Tree) SortOut() {
	files := strs.Where(strs.Sorted(t.Files), func(file string) bool { return !slices.Contains(strings.Split(file, "/"), "node_modules") })
	t.Unusable = strs.Where(files, func(file string) bool { return label.CheckName(file) != nil })
	t.Files = strs.Without(files, t.Unusable)
}

// Has reports whether a file is in the tree.
func (t Tree) Has(file string) bool {
	_, found := slices.BinarySearch(t.Files, file)
	return found
}

// HasDir reports whether any file is below a directory.
func (t Tree) HasDir(dir string) bool {
	at, _ := slices.BinarySearch(t.Files, dir+"/")
	return at < len(t.Files) && strings.HasPrefix(t.Files[at], dir+"/")
}

// Code returns the files with some extensions.
func (t Tree) Code(extensions []string) []string { return WithExtension(t.Files, extensions...) }

// Holding returns those of some files in which a pattern is found.
func (t Tree) Holding(files []string, pattern *regexp.Regexp) []string {
	return strs.Where(files, func(file string) bool { return pattern.MatchString(t.Read(file)) })
}
