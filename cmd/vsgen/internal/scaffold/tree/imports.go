package tree

import "github.com/vsgen/vsgen/internal/infer/imports"

// ImportsOf returns those that a file may have on any system. One under a condition is marked so.
func (t Tree) ImportsOf(language *imports.Language, file string) []imports.Import {
	var found imports.Found
	language.Scan(&found, file, t.Read(file))
	return language.Anywhere(&found)
}
