// Package indexfile reads and writes vsgen.index, which says what other repositories
// offer to imports. It is a stored format, and docs/adoption.md specifies it.
package indexfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
)

// Name is that of the file, at the workspace's root.
const Name = "vsgen.index"

const (
	heading  = "# " + Name + " "
	version  = "v1"
	atWord   = "at"
	testOnly = "testonly"
	// noVersion is that of a repository which is no module, or is asked for without one.
	noVersion = "-"
)

// A File is an index. The zero value is an empty one.
type File struct {
	// Versions holds, for each repository that has been indexed, the version that the module asked for then.
	Versions map[string]string
	Entries  []Entry
}

// An Entry says that a target offers a name.
type Entry struct {
	// Language is in lower case, and Name is as a file of that provides it.
	Language, Name string
	Target
}

// A Target is a visible one of another repository.
type Target struct {
	// Repository is the name that the module has for it, and Path the rest of the label.
	Repository, Path string
	IsTestOnly       bool
}

// Label returns the target's, in its shortest form.
func (t Target) Label() string { return label.Shorten("@" + t.Repository + t.Path) }

// Key returns that of a name in [File.ByKey].
func Key(language, name string) string { return strings.ToLower(language) + " " + name }

// ByKey returns the targets that offer each name, each once.
func (f File) ByKey() map[string][]Target {
	byKey := make(map[string][]Target, len(f.Entries))
	for _, e := range f.Entries {
		if key := Key(e.Language, e.Name); !slices.Contains(byKey[key], e.Target) {
			byKey[key] = append(byKey[key], e.Target)
		}
	}
	return byKey
}

// Drop removes all that the file has of a repository.
func (f *File) Drop(repository string) {
	delete(f.Versions, repository)
	f.Entries = slices.DeleteFunc(f.Entries, func(e Entry) bool { return e.Repository == repository })
}

// Put replaces all that the file has of a repository, which a module depends on. That may be nil.
func (f *File) Put(repository string, module *bzlmod.Module, entries []Entry) {
	f.Drop(repository)
	if f.Versions == nil {
		f.Versions = map[string]string{}
	}
	f.Versions[repository], f.Entries = versionOf(repository, module), append(f.Entries, entries...)
}

func versionOf(repository string, module *bzlmod.Module) string {
	if module == nil {
		return noVersion
	}
	return cmp.Or(module.Versions[strings.TrimPrefix(module.ModuleLabel("@"+repository), "@")], noVersion)
}

// rulesets are the starts of the names of modules that are there to be loaded. To query one may download a toolchain.
var rulesets = []string{"apple_support", "aspect_", "bazel_", "buildifier", "gazelle", "platforms", "rules_", "stardoc", "toolchains_", "vsgen"}

// Wanted returns the repositories of a module's dependencies that may hold libraries, sorted. The module may be nil.
func Wanted(module *bzlmod.Module) []string {
	if module == nil {
		return nil
	}
	deps := maps.Clone(module.Deps)
	maps.DeleteFunc(deps, func(name, _ string) bool {
		return slices.ContainsFunc(rulesets, func(start string) bool { return strings.HasPrefix(name, start) })
	})
	return slices.Sorted(maps.Values(deps))
}

// Stale returns those of [Wanted] that the file lacks, or has at another version, each with its @.
func (f File) Stale(module *bzlmod.Module) (stale []string) {
	for _, repository := range Wanted(module) {
		if f.Versions[repository] != versionOf(repository, module) {
			stale = append(stale, "@"+repository)
		}
	}
	return stale
}

// Text returns the file as it is stored.
func (f File) Text() []byte {
	var lines []string
	for repository, at := range f.Versions {
		lines = append(lines, fmt.Sprintf("@%s %s %s\n", repository, atWord, quoted(at)))
	}
	for _, e := range f.Entries {
		line := fmt.Sprintf("@%s %s %s %s", e.Repository, e.Language, quoted(e.Name), quoted(e.Path))
		if e.IsTestOnly {
			line += " " + testOnly
		}
		lines = append(lines, line+"\n")
	}
	slices.Sort(lines)
	return []byte(heading + version + "\n" + strings.Join(slices.Compact(lines), ""))
}

// quoted leaves a word as it is unless it must not. Even then it has no space.
func quoted(word string) string {
	literal := strings.ReplaceAll(strconv.Quote(word), " ", `\x20`)
	if literal[1:len(literal)-1] == word {
		return word
	}
	return literal
}
