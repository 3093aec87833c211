// Package scaffold guesses a first VARIANTS.star from the files in a directory.
//
// Each ecosystem has a file here, with what it knows in tables. It sorts the
// files of a [Tree] into layers, and writes them down in a draft. Only code has a
// say in that, so a loose README changes nothing. What it has to guess, it tells.
package scaffold

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A Guess is a VARIANTS.star, with what to tell its user.
type Guess struct {
	Source string
	// About says what the files were taken for, as in "for C".
	About string
	// Caveats are whole sentences.
	Caveats []string
	// Next is the command that tries it out.
	Next string
}

// An ecosystem is a way of laying out a project.
type ecosystem struct {
	// manifests are the files that only such a project has at its top, and extensions those of its code.
	manifests, extensions []string
	write                 func(*draft)
}

var ecosystems = []ecosystem{
	{gradleScripts, []string{".java", ".kt"}, writeGradle},
	{[]string{"pyproject.toml", "setup.cfg", "setup.py"}, []string{".py"}, writePython},
	{[]string{"package.json", "tsconfig.json"}, scriptExtensions, writeTypeScript},
	{[]string{"CMakeLists.txt", "configure.ac", "meson.build"}, slices.Concat(cSources, cHeaders), writeC},
}

// weight is how much of a tree is the ecosystem's.
func (e ecosystem) weight(t Tree) int {
	const ofManifest = 5
	count := len(where(t.code(e.extensions), func(file string) bool { return !isAside(file) }))
	if slices.ContainsFunc(e.manifests, t.has) {
		return ofManifest * count
	}
	return count
}

// Guesses returns the best guess, and then one with only filegroups in case that does not hold. It returns none for no sources.
func Guesses(t Tree) []Guess {
	t.sortOut()
	writers := []func(*draft){writePlain}
	best := slices.MaxFunc(ecosystems, func(a, b ecosystem) int { return a.weight(t) - b.weight(t) })
	if best.weight(t) > 0 {
		writers = []func(*draft){best.write, writePlain}
	}
	var guesses []Guess
	for _, write := range writers {
		d := &draft{Tree: t}
		write(d)
		if len(d.paragraphs) > 0 {
			guesses = append(guesses, d.finish())
		}
	}
	return guesses
}

// Projects returns the directories below a tree that are projects of their own, if it has little code outside those.
func Projects(t Tree) []string {
	t.sortOut()
	var dirs, code []string
	for _, e := range ecosystems {
		code = append(code, where(t.code(e.extensions), func(file string) bool { return !isAside(file) && strings.Contains(file, "/") })...)
	}
	for _, file := range t.Files {
		dir, name := relpath.Split(file)
		isProject := slices.Contains(gradleScripts, name) || name == "package.json" || name == "pyproject.toml"
		if isProject && dir != "" && !isTestDir(file) && len(under(dir, code)) > 0 {
			dirs = append(dirs, dir)
		}
	}
	const little = 5 // one part in so many
	own := where(code, func(file string) bool { return !inAny(dirs, file) && !isTestDir(file) })
	isBuild := t.has("settings.gradle") || t.has("settings.gradle.kts")
	if len(under("src", own)) > 0 || little*len(own) > len(code) && !isBuild {
		return nil
	}
	return sorted(dirs)
}
