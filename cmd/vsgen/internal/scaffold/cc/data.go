package cc

import (
	"regexp"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

var (
	literal     = regexp.MustCompile(`"((?:[^"\\\n]|\\.){1,200})"`)
	includeLine = regexp.MustCompile(`(?m)^\s*#\s*include.*`)
)

// Strings returns the string literals in a source, as they are written.
func Strings(source string) (texts []string) {
	for _, found := range literal.FindAllStringSubmatch(includeLine.ReplaceAllString(source, ""), -1) {
		texts = append(texts, found[1])
	}
	return texts
}

// namedFrom returns the files that are no code, and that the strings of the tests name if those start in a directory.
func (p *cProject) namedFrom(dir string) (files []string) {
	if p.testStrings == nil {
		for _, test := range p.tests {
			p.testStrings = append(p.testStrings, Strings(p.Read(test))...)
		}
	}
	for _, name := range strs.Distinct(p.testStrings, func(text string) string { return p.Named(dir, text) }) {
		if p.Has(name) {
			files = append(files, name)
		} else if name != "" {
			files = append(files, p.FilesIn(name)...)
		}
	}
	return strs.Without(files, p.code)
}

// testData returns the set of the other files in the directories of tests, and of those elsewhere that the tests name.
func (p *cProject) testData() draft.Set {
	data := strs.Where(strs.Without(p.Files, p.code), func(file string) bool {
		return tree.IsTestDir(file) && !tree.IsAside(file) && !tree.Prose.MatchString(file)
	})
	s := draft.Set{Name: "resources", Dirs: strs.Distinct(data, tree.TestDirOf)}
	var atTop []string
	for _, file := range strs.Without(p.namedFrom(p.start()), data) {
		if dir, _ := relpath.Split(file); dir == "" {
			atTop = append(atTop, file)
		} else {
			s.Dirs, data = append(s.Dirs, dir), append(data, strs.Without(p.FilesIn(dir), p.code)...)
		}
	}
	s.Dirs = tree.Outermost(s.Dirs)
	s = p.Leaving(s, strs.Without(p.Files, data), draft.WithExtensions([]string{"**/*"}, p.code)...)
	s.Srcs = strs.Sorted(append(s.Srcs, atTop...))
	return s
}

// start returns the directory from which the tests name most files.
func (p *cProject) start() (best string) {
	for _, dir := range strs.Distinct(p.tests, tree.TestDirOf) {
		if len(p.namedFrom(dir)) > len(p.namedFrom(best)) {
			best = dir
		}
	}
	return best
}

// workingDir returns the keyword that has the tests start there, unless Bazel does so anyway.
func (p *cProject) workingDir() []star.Expr {
	best := p.start()
	if best == "" && (p.Package == "" || len(p.namedFrom("")) == 0) {
		return nil
	}
	return []star.Expr{star.Keyword("working_dir", star.Text(relpath.Display(best)))}
}
