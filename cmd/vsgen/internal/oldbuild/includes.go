package oldbuild

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/c"
)

// A Preprocessor follows includes as the old build's compiler would, but through every branch that may be taken.
type Preprocessor struct {
	tree    tree.Tree
	build   *Build
	scanned map[string][]imports.Import
	exists  map[string]bool
}

// NewPreprocessor returns one for the files of a build.
func NewPreprocessor(t tree.Tree, b *Build) *Preprocessor {
	p := &Preprocessor{tree: t, build: b, scanned: map[string][]imports.Import{}, exists: map[string]bool{}}
	for _, file := range b.Shadowed {
		p.exists[file] = false
	}
	return p
}

// An Include is a directive, and what it leads to.
type Include struct {
	imports.Import
	// File is "" if the project has none.
	File string
	// Dirs are those of the include path that have the name, in order.
	Dirs []string
}

// Includes returns those of a file.
func (p *Preprocessor) Includes(file string, includePath []string) []Include {
	var all []Include
	for _, imp := range p.scan(file) {
		found := Include{Import: imp}
		if beside := path.Join(path.Dir(file), imp.Name); imp.Kind&imports.System == 0 && p.has(beside) {
			all = append(all, Include{Import: imp, File: beside})
			continue
		}
		for _, dir := range includePath {
			if p.has(path.Join(dir, imp.Name)) {
				found.Dirs = append(found.Dirs, dir)
			}
		}
		if found.Dirs != nil {
			found.File = path.Join(found.Dirs[0], imp.Name)
		}
		all = append(all, found)
	}
	return all
}

// Walk visits each include that some sources with the same flags come to, those of each file once.
func (p *Preprocessor) Walk(sources []string, flags *Flags, visit func(from string, include Include)) {
	queue, seen := slices.Clone(sources), map[string]bool{}
	for _, file := range flags.Forced {
		if p.has(file) {
			visit("", Include{Import: imports.Import{Name: file, Kind: imports.Conditional}, File: file})
			queue = append(queue, file)
		}
	}
	for i := 0; i < len(queue); i++ { // the loop adds to queue
		if seen[queue[i]] {
			continue
		}
		seen[queue[i]] = true
		for _, include := range p.Includes(queue[i], flags.Includes) {
			visit(queue[i], include)
			if include.File != "" && !seen[include.File] {
				queue = append(queue, include.File)
			}
		}
	}
}

// Text returns what a file holds, be it generated or not.
func (p *Preprocessor) Text(file string) string {
	if made := p.build.Generated(file); made != nil {
		return made.Text
	}
	return p.tree.Read(file)
}

func (p *Preprocessor) scan(file string) []imports.Import {
	found, isScanned := p.scanned[file]
	if !isScanned {
		var scan imports.Found
		c.Language.Scan(&scan, file, p.Text(file))
		found = c.Language.Anywhere(&scan)
		for i := range found {
			found[i].Name = strings.Clone(found[i].Name) // or it would keep the text in memory
		}
		p.scanned[file] = found
	}
	return found
}

func (p *Preprocessor) has(file string) bool {
	exists, isKnown := p.exists[file]
	switch {
	case isKnown:
		return exists
	case IsOfMachine(file) || strings.HasPrefix(file, "../"):
	case relpath.Within(GeneratedDir, file):
		exists = p.build.Generated(file) != nil
	default: // git may ignore it
		exists = p.tree.Has(file) || p.tree.Exists(relpath.Join(p.tree.Package, file)) && p.tree.Read(file) != ""
	}
	p.exists[file] = exists
	return exists
}
