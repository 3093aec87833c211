package infer

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// addLibraries adds the hand-written libraries whose files are a literal list or glob.
func (c *Catalog) addLibraries(survey *merge.Survey, disk Disk, all func() []string) {
	var b *builder
	for _, written := range survey.Rules {
		i := slices.IndexFunc(languages, func(language *imports.Language) bool { return language.Library.Kind == written.Kind })
		if i < 0 || written.Marked {
			continue
		}
		if b == nil {
			b = &builder{Catalog: c}
			c.providers, c.entries = slices.Clone(c.providers), slices.Clone(c.entries) // which the units' catalog shares
		}
		library := languages[i].Library
		b.begin(provider{name: written.Name})
		names := namingOf(c.path, library, writtenTexts(written.Attrs))
		for _, file := range c.filesOf(written, library, disk, all) {
			if !b.addNamed(file, names) {
				b.add(file, "")
			}
		}
	}
	if b != nil {
		b.sort()
	}
}

// attrTexts returns the strings of a rule's attribute.
type attrTexts func(name string) []string

func writtenTexts(attrs merge.WrittenAttrs) attrTexts {
	return func(name string) []string {
		if attr := attrs.Get(name); attr != nil {
			return attr.Texts()
		}
		return nil
	}
}

// A naming is how the attributes of a rule name its files: from each root, and with prefix in the place of what is stripped.
type naming struct {
	roots, stripped []string
	prefix          string
}

func namingOf(pkg string, library imports.Library, texts attrTexts) naming {
	var n naming
	for _, root := range texts(library.Roots) {
		n.roots = append(n.roots, inWorkspace(pkg, root))
	}
	for _, text := range texts(library.Prefix) {
		n.prefix, n.stripped = inWorkspace("", text), []string{pkg}
	}
	for _, text := range texts(library.Strip) {
		n.stripped = []string{inWorkspace(pkg, text)}
		if strings.HasPrefix(text, "/") {
			n.stripped = []string{inWorkspace("", text[1:])}
		}
	}
	return n
}

// namingsOf returns those of a unit, for the languages that it has any for.
func namingsOf(pkg string, texts attrTexts) (namings map[*imports.Language]naming) {
	for _, language := range languages {
		if n := namingOf(pkg, language.Library, texts); n.roots != nil || n.stripped != nil {
			if namings == nil {
				namings = map[*imports.Language]naming{}
			}
			namings[language] = n
		}
	}
	return namings
}

// addNamed adds a file by each name that it has, and returns whether there is any.
func (b *builder) addNamed(file string, n naming) bool {
	isBelowRoot := b.addBelow(file, n.roots, "")
	return b.addBelow(file, n.stripped, n.prefix) || isBelowRoot
}

func (c *Catalog) filesOf(written merge.Written, library imports.Library, disk Disk, all func() []string) []string {
	var files []string
	for _, attr := range written.Attrs {
		if !slices.Contains(library.Files, attr.Name) {
			continue
		}
		for _, text := range attr.Texts() {
			files = disk.appendGiven(files, c.path, text)
		}
		for _, glob := range attr.Globs {
			for _, name := range all() {
				if glob.Takes(name) {
					files = append(files, relpath.Join(c.path, name))
				}
			}
		}
	}
	return files
}
