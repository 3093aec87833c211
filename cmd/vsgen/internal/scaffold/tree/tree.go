// Package tree is the files of a project as init sees them, and what their paths tell in any language.
package tree

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/manifest"
)

// A Tree is what is in a package's directory, by paths relative to it.
type Tree struct {
	// Package is the directory's path in the workspace.
	Package string
	// Files leaves out what git ignores, and HasGitignore says whether there is a file to say so.
	Files        []string
	HasGitignore bool
	// Kept are those of Files that git tracks though it would ignore them. A set has one only by naming it.
	Kept        []string
	Subpackages []string
	// Read returns what a file holds, or "". The path may start with "../".
	Read func(path string) string
	// Exists reports whether a path from the workspace's root names anything.
	Exists func(path string) bool
	// Ignored are the files that git ignores, and that are in no directory which it ignores as a whole.
	Ignored []string
	// Manifests is the whole workspace.
	Manifests manifest.Disk
	// NPM names the repository for its packages from npm, and HasRepository tells the others that the module has.
	NPM           string
	HasRepository func(name string) bool
	// IsMember says that it is one of several, which get a convention.
	IsMember bool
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

// Less returns the tree without some directories, which are to be packages.
func (t Tree) Less(dirs []string) Tree {
	isTaken := strs.SetOf(dirs)
	t.Files = strs.Where(t.Files, func(file string) bool {
		return !slices.ContainsFunc(manifest.Upwards(file), func(dir string) bool { return isTaken[dir] })
	})
	t.Subpackages = append(slices.Clip(t.Subpackages), dirs...)
	return t
}

// Member returns the tree of a directory in it.
func (t Tree) Member(dir string) Tree {
	m := t
	m.Package, m.Rules, m.IsMember = relpath.Join(t.Package, dir), nil, true
	m.Files, m.Kept, m.Ignored = Below(dir, t.FilesIn(dir)), Below(dir, t.Kept), Below(dir, t.Ignored)
	m.Subpackages, m.Unusable = Below(dir, t.Subpackages), Below(dir, t.Unusable)
	m.Read = func(file string) string { return t.Read(dir + "/" + file) }
	return m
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

// FilesIn returns the files below a directory other than the top.
func (t Tree) FilesIn(dir string) []string {
	start, _ := slices.BinarySearch(t.Files, dir+"/")
	end, _ := slices.BinarySearch(t.Files, dir+"0") // which is the character after the slash
	return t.Files[start:end]
}

// Named returns the file or directory that a string in a test may stand for if that starts in dir, or "".
// That is the longest start of the string which exists, since the rest may be put together when the test runs.
func (t Tree) Named(dir, text string) string {
	isWord := !strings.ContainsAny(text, "/.")
	for text = strings.Trim(text, "/"); strings.Trim(text, "./") != ""; text, _ = relpath.Split(text) {
		name := path.Join(dir, text)
		if t.Has(name) || t.HasDir(name) && (!isWord || slices.Contains(dataNames, text)) {
			return name
		}
	}
	return ""
}

// dataNames are those of the directories that a mere word in a test is taken for.
var dataNames = strings.Fields("assets cases corpus data files fixtures golden input inputs resources samples test_data testdata vectors")

// Code returns the files with some extensions.
func (t Tree) Code(extensions []string) []string { return WithExtension(t.Files, extensions...) }

// Holding returns those of some files in which a pattern is found.
func (t Tree) Holding(files []string, pattern *regexp.Regexp) []string {
	return strs.Where(files, func(file string) bool { return pattern.MatchString(t.Read(file)) })
}
