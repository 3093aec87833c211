package oldbuild

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/c"
)

// A Preprocessor follows includes as the old build's compiler would, but through every branch that may be taken.
type Preprocessor struct {
	tree    tree.Tree
	build   *Build
	scanned map[string]*scan
	exists  map[string]bool
}

// NewPreprocessor returns one for the files of a build.
func NewPreprocessor(t tree.Tree, b *Build) *Preprocessor {
	p := &Preprocessor{tree: t, build: b, scanned: map[string]*scan{}, exists: map[string]bool{}}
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

// Includes returns those of a file that name theirs outright.
func (p *Preprocessor) Includes(file string, includePath []string) []Include {
	var all []Include
	for _, imp := range p.scan(file).imports {
		all = append(all, p.find(imp, file, includePath))
	}
	return all
}

func (p *Preprocessor) find(imp imports.Import, from string, includePath []string) Include {
	found := Include{Import: imp}
	if beside := path.Join(path.Dir(from), imp.Name); imp.Kind&imports.System == 0 && p.has(beside) {
		found.File = beside
		return found
	}
	for _, dir := range includePath {
		if p.has(path.Join(dir, imp.Name)) {
			found.Dirs = append(found.Dirs, dir)
		}
	}
	if found.Dirs != nil {
		found.File = path.Join(found.Dirs[0], imp.Name)
	}
	return found
}

// Walk visits each include that some sources with the same flags come to, those of each file once.
// One that a macro names stands for each name that the flags or any of the files give that macro.
func (p *Preprocessor) Walk(sources []string, flags *Flags, visit func(from string, include Include)) {
	queue, seen := slices.Clone(sources), strs.SetOf(sources)
	follow := func(from string, include Include) {
		visit(from, include)
		if include.File != "" && !seen[include.File] {
			queue, seen[include.File] = append(queue, include.File), true
		}
	}
	for _, file := range strs.Where(flags.Forced, p.has) {
		follow("", Include{Import: imports.Import{Name: file, Kind: imports.Conditional}, File: file})
	}
	names, askers := map[string][]string{}, map[string][]string{}
	define := func(macro, name string) {
		names[macro] = append(names[macro], name)
		for _, from := range askers[macro] {
			follow(from, p.find(computed(name), from, flags.Includes))
		}
	}
	for _, macro := range flags.Macros {
		if macro, name, _ := strings.Cut(macro, "="); headerName.MatchString(name) {
			define(macro, name)
		}
	}
	for i := 0; i < len(queue); i++ { // the loop adds to queue
		from := queue[i]
		for _, include := range p.Includes(from, flags.Includes) {
			follow(from, include)
		}
		for _, macro := range p.scan(from).asked {
			askers[macro] = append(askers[macro], from)
			for _, name := range names[macro] {
				follow(from, p.find(computed(name), from, flags.Includes))
			}
		}
		for _, definition := range p.scan(from).definitions {
			define(definition[0], definition[1])
		}
	}
}

// computed returns the include for a name in quotes or brackets.
func computed(name string) imports.Import {
	imp := imports.Import{Name: name[1 : len(name)-1], Kind: imports.Conditional}
	if name[0] == '<' {
		imp.Kind |= imports.System
	}
	return imp
}

// Text returns what a file holds, be it generated or not.
func (p *Preprocessor) Text(file string) string {
	if made := p.build.Generated(file); made != nil {
		return made.Text
	}
	return p.tree.Read(file)
}

// A scan is what a file says about others.
type scan struct {
	imports []imports.Import
	// asked are the macros in "#include MACRO", and definitions those that stand for a file's name, each with that.
	asked       []string
	definitions [][2]string
}

var (
	headerName = regexp.MustCompile(`^["<][^"<> ]+\.\w+[">]$`)
	macroName  = regexp.MustCompile(`^\w+$`)
)

func (p *Preprocessor) scan(file string) *scan {
	if s := p.scanned[file]; s != nil {
		return s
	}
	var found imports.Found
	text := p.Text(file)
	c.Language.Scan(&found, file, text)
	s := &scan{imports: c.Language.Anywhere(&found)}
	for i := range s.imports {
		s.imports[i].Name = strings.Clone(s.imports[i].Name) // or it would keep the text in memory
	}
	for line := range strings.Lines(text) {
		directive, isDirective := strings.CutPrefix(strings.TrimSpace(line), "#")
		if !isDirective {
			continue
		}
		switch words := strings.Fields(strings.Clone(directive)); {
		case len(words) > 1 && words[0] == "include" && macroName.MatchString(words[1]):
			s.asked = append(s.asked, words[1])
		case len(words) > 2 && words[0] == "define" && headerName.MatchString(words[2]):
			s.definitions = append(s.definitions, [2]string{words[1], words[2]})
		}
	}
	p.scanned[file] = s
	return s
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
