// Package scaffold guesses a first VARIANTS.star from the files in a directory.
//
// Each ecosystem has a package below this one, with what it knows in tables. It sorts the
// files of a [tree.Tree] into layers, and writes them down in a draft. Only code has a
// say in that, so a loose README changes nothing. What it has to guess, it tells.
package scaffold

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/cc"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/gradle"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/npm"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/plain"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/python"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// An ecosystem is a way of laying out a project.
type ecosystem struct {
	// manifests are the files that only such a project has at its top, and extensions those of its code.
	manifests, extensions []string
	write                 func(*draft.Draft)
}

var ecosystems = []ecosystem{
	{gradle.Scripts, []string{".java", ".kt"}, gradle.Write},
	{[]string{"pyproject.toml", "setup.cfg", "setup.py"}, []string{".py"}, python.Write},
	{[]string{"package.json", "tsconfig.json"}, npm.Extensions, npm.Write},
	{[]string{"CMakeLists.txt", "configure.ac", "meson.build"}, slices.Concat(cc.Sources, cc.Headers), cc.Write},
}

// weight is how much of a tree is the ecosystem's.
func (e ecosystem) weight(t tree.Tree) int {
	const ofManifest = 5
	count := len(strs.Where(t.Code(e.extensions), func(file string) bool { return !tree.IsAside(file) }))
	if slices.ContainsFunc(e.manifests, t.Has) {
		return ofManifest * count
	}
	return count
}

// Guesses returns the best guess, and then one with only filegroups in case that does not hold. It returns none for no sources.
func Guesses(t tree.Tree) []draft.Guess {
	t.SortOut()
	for _, w := range workspaces {
		if members, patterns := w.members(t); len(members) > 0 {
			return []draft.Guess{w.guess(t, members, patterns)}
		}
	}
	writers := []func(*draft.Draft){plain.Write}
	best := slices.MaxFunc(ecosystems, func(a, b ecosystem) int { return a.weight(t) - b.weight(t) })
	if best.weight(t) > 0 {
		writers = []func(*draft.Draft){best.write, plain.Write}
	}
	var guesses []draft.Guess
	for _, write := range writers {
		d := &draft.Draft{Tree: t}
		write(d)
		if len(d.Paragraphs) > 0 {
			guesses = append(guesses, d.Finish())
		}
	}
	return guesses
}

// Projects returns the directories below a tree that are projects of their own, if it has little code outside those and is no workspace.
func Projects(t tree.Tree) []string {
	t.SortOut()
	if slices.ContainsFunc(workspaces, func(w workspace) bool { members, _ := w.members(t); return len(members) > 0 }) {
		return nil
	}
	var dirs, code []string
	for _, e := range ecosystems {
		code = append(code, strs.Where(t.Code(e.extensions), func(file string) bool { return !tree.IsAside(file) && strings.Contains(file, "/") })...)
	}
	for _, file := range t.Files {
		dir, name := relpath.Split(file)
		isProject := slices.Contains(gradle.Scripts, name) || name == "package.json" || name == "pyproject.toml"
		if isProject && dir != "" && !tree.IsTestDir(file) && len(tree.Under(dir, code)) > 0 {
			dirs = append(dirs, dir)
		}
	}
	const little = 5 // one part in so many
	own := strs.Where(code, func(file string) bool { return !tree.InAny(dirs, file) && !tree.IsTestDir(file) })
	if len(tree.Under("src", own)) > 0 || little*len(own) > len(code) {
		return nil
	}
	return strs.Sorted(dirs)
}
