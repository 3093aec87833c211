// Package bzlmod reads a MODULE.bazel, and the files that it includes.
//
// It runs them as Starlark, since real ones have variables and comprehensions. It
// looks at no other module, so it knows what the root module asks for, but not what
// Bazel will choose.
package bzlmod

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
)

// File is the name of the file at a module's root.
const File = "MODULE.bazel"

// A Module is what a MODULE.bazel declares.
type Module struct {
	// Name is "" if it has none. RepoName is what its own labels may call it.
	Name, RepoName string
	// Deps holds, for each module that it depends on, the name of that module's repository.
	Deps map[string]string
	// Overrides holds, for each module whose source it chooses, the path of a local_path_override, or else "".
	Overrides map[string]string
	// Versions holds the one that it asks for of each, or what an override names instead, such as a commit.
	Versions map[string]string
	// Tags are the calls on extensions, in order.
	Tags []Tag
	// Variables holds the names that File itself assigns.
	Variables []string

	repositories map[string]bool
}

// A Tag is a call such as pip.parse(...).
type Tag struct {
	// Extension is the name that the extension has in its .bzl file.
	Extension, Name string
	// Texts holds the arguments that are strings.
	Texts map[string]string
	// IsDefault is the argument is_default, by which a toolchain is chosen.
	IsDefault bool
}

// builtIn are the repositories that every module sees, in some release of Bazel.
var builtIn = []string{"bazel_tools", "local_config_platform"}

// Has reports whether the module's labels can start with @repository.
func (m *Module) Has(repository string) bool {
	return m.repositories[repository] || slices.Contains(builtIn, repository)
}

// TagsOf returns the calls of one tag of an extension.
func (m *Module) TagsOf(extension, name string) []Tag {
	return slices.DeleteFunc(slices.Clone(m.Tags), func(t Tag) bool { return t.Extension != extension || t.Name != name })
}

// Apparent returns the name by which this module knows the repository of another,
// which is the other's own name unless repo_name says otherwise.
func (m *Module) Apparent(module string) string {
	switch {
	case m.Has(module):
		return module
	case m.Deps[module] != "":
		return m.Deps[module]
	case module == m.Name && m.RepoName != "":
		return m.RepoName
	}
	return module
}

// Renames reports whether [Module.Apparent] changes any name.
func (m *Module) Renames() bool {
	for module := range m.Deps {
		if m.Apparent(module) != module {
			return true
		}
	}
	return m.Apparent(m.Name) != m.Name
}

// ApparentLabel returns a label with [Module.Apparent] applied to its repository. Any other text stays as it is.
func (m *Module) ApparentLabel(text string) string { return label.MapRepository(text, m.Apparent) }

// ModuleLabel undoes [Module.ApparentLabel], as far as the module's dependencies go.
func (m *Module) ModuleLabel(text string) string {
	return label.MapRepository(text, func(repository string) string {
		for module, apparent := range m.Deps {
			if apparent == repository {
				return module
			}
		}
		return repository
	})
}

// MayBeCanonical reports whether a repository can be written as @@name. Such a name has
// a mark that no module's name has, but for a few that Bazel knows.
func MayBeCanonical(name string) bool {
	return strings.ContainsAny(name, "+~") || name == "platforms" || slices.Contains(builtIn, name)
}
