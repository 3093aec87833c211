package infer

import (
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// attrTexts returns the strings of a rule's attribute.
type attrTexts func(name string) []string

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

// of returns the names of a file, besides its path.
func (n naming) of(file string) (names []string) {
	for _, root := range n.roots {
		if name, isBelow := relpath.Below(root, file); isBelow {
			names = append(names, name)
		}
	}
	for _, root := range n.stripped {
		if name, isBelow := relpath.Below(root, file); isBelow {
			names = append(names, relpath.Join(n.prefix, name))
		}
	}
	return names
}
