// Package infer turns the imports of a unit into its dependencies, within its own variant.
//
// It has two halves. Before the adapters run, a [Package] resolves what the package
// itself can: by the unit's resolve, its variant's units and the standard library.
// That gives the uses, which adapters need. What is left stays open in the summary.
// For link, [Package.Resolver] then looks for it in the [Index], which is made from
// the [Catalog] of each package's files.
//
// All that is particular to a language is in the table below.
package infer

import (
	"path"
	"slices"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/c"
	"github.com/vsgen/vsgen/internal/infer/imports/js"
	"github.com/vsgen/vsgen/internal/infer/imports/python"
)

var languages = []*imports.Language{&c.Language, &js.Language, &python.Language}

// languageOf returns the language that scans a file, or nil.
func languageOf(file string) *imports.Language {
	extension := path.Ext(file)
	for _, language := range languages {
		if slices.Contains(language.Extensions, extension) {
			return language
		}
	}
	return nil
}

// LibraryWords returns some words, of which a build file must have one to provide anything by hand.
func LibraryWords() []string {
	words := []string{"alias"}
	for _, language := range languages {
		if library := language.Library; library.Kinds != nil {
			words = append(words, library.Kinds...)
		} else {
			words = append(words, library.Files...)
		}
	}
	return words
}
