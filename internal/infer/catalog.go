package infer

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// A Catalog says which files the units and the hand-written libraries of a directory hold. It is plain data.
type Catalog struct {
	path      string
	providers []provider // the units first, sorted by variant
	entries   entries
	// compiled holds the files of units that are not there to be imported. Their providers mean nothing.
	compiled entries
	// words are the traits of all its variants.
	words []string
	// isImportedAsUnit is as in [model.Options].
	isImportedAsUnit bool

	// The rest is for other packages.

	// subdirs are the directories below in which there may be other catalogs, sorted.
	subdirs []string
	// isPackage says that the directory has a model or a library.
	isPackage bool
	exports   *summary.Exports
	aliases   []alias
	// projects is nil, or holds for each language the name in the directory's manifest.
	projects []string
	// broken is the error of a package whose model has one. Its entries are then all its files.
	broken diag.List
}

// A Directory is what a catalog is made from.
type Directory struct {
	Dir    *workspace.Dir
	Lister *sources.Lister
	// Survey is nil if the directory can have nothing to import.
	Survey *merge.Survey
	// Model has its units finished. It is nil if there is none, or if it has the error Broken.
	Model  *model.Package
	Broken diag.List
}

// NewCatalog returns the catalog of a directory.
func NewCatalog(d Directory) *Catalog {
	c := &Catalog{path: d.Dir.Path, broken: d.Broken}
	if d.Model != nil {
		c = unitsOf(d.Model, d.files(d.Lister))
	}
	return d.complete(c)
}

// IsBroken reports whether the package's model has an error.
func (c *Catalog) IsBroken() bool { return c.broken != nil }

// complete returns a copy of the catalog of some units, with all that other packages need.
func (d Directory) complete(units *Catalog) *Catalog {
	c := *units
	if d.Model != nil {
		c.exports = (*summary.Exports)(d.Model.Exports())
	}
	// A lister of its own keeps what this reads apart from what the adapters do.
	files := d.files(sources.NewLister(d.Dir))
	all := sync.OnceValue(func() []string { return sources.NewLister(d.Dir).All("") })
	switch {
	case c.broken != nil:
		for _, name := range slices.Sorted(slices.Values(all())) {
			c.entries = append(c.entries, entry{path: name})
		}
	case d.Survey != nil:
		c.addLibraries(handRules{c.path, d.Survey, files, all})
	}
	c.isPackage, c.projects = d.Survey != nil, d.projects(files)
	c.subdirs = slices.Sorted(slices.Values(d.Dir.Subdirs(func(string) {})))
	return &c
}

// files returns those of the directory, with the outputs of its rules.
func (d Directory) files(lister *sources.Lister) Disk {
	files := Disk{Lister: lister, edits: map[string]merge.WrittenAttrs{}}
	if d.Model != nil {
		files.SpecialFiles = d.Model.SpecialFiles()
		files.Outs = maps.Clone(files.Outs)
	}
	for _, written := range cmp.Or(d.Survey, &merge.Survey{}).Rules {
		if written.Stays() {
			files.SpecialFiles.Declare(written.Name, written.Outs())
		}
		if written.Marked {
			files.edits[written.Name] = written.Attrs
		}
	}
	return files
}

func (d Directory) projects(files Disk) (names []string) {
	for i, language := range languages {
		project := language.Project
		if project.Manifest == "" || d.Dir.Find(project.Manifest) == nil {
			continue
		}
		manifest, _ := files.Read(relpath.Join(d.Dir.Path, project.Manifest))
		if name := project.NameIn(manifest); name != "" {
			if names == nil {
				names = make([]string, len(languages))
			}
			names[i] = name
		}
	}
	return names
}

// A provider is a unit, or without a variant a hand-written library.
type provider struct {
	name, variant, layer string
	roles                []string
	// isEach says that these are the unit's files with targets of their own, which nothing can depend on.
	isEach bool
}

func (c *Catalog) projectIn(language *imports.Language) string {
	if c.projects == nil {
		return ""
	}
	return c.projects[slices.Index(languages, language)]
}

// wholeIn returns the name by which the package is imported as a whole, or "".
func (c *Catalog) wholeIn(language *imports.Language) string {
	name := c.projectIn(language)
	if name == "" || language.Project.Provides == nil {
		return ""
	}
	return language.Project.Provides(name)
}

func (c *Catalog) fileOf(e entry) imports.File {
	return imports.File{Path: relpath.Join(c.path, e.path), Package: c.path, Relative: e.relative}
}

// providersOf returns the providers of a path in the workspace, and whether there is any entry for it.
func (c *Catalog) providersOf(path string) (providers []int32, isThere bool) {
	below, isBelow := relpath.Below(c.path, path)
	if !isBelow {
		return nil, false
	}
	return c.entries.providersOf(below)
}

// hasBelow reports whether there is an entry below a directory of the workspace.
func (c *Catalog) hasBelow(dir string) bool {
	if dir == "." {
		return true
	}
	if relpath.Within(dir, c.path) {
		return c.entries.hasBelow("")
	}
	below, isBelow := relpath.Below(c.path, dir)
	return isBelow && c.entries.hasBelow(below)
}

// inVariant returns those of some providers that belong to a variant.
func (c *Catalog) inVariant(providers []int32, variant string) []int32 {
	first, _ := slices.BinarySearchFunc(providers, variant, func(h int32, variant string) int {
		if c.providers[h].variant == "" {
			return 1
		}
		return strings.Compare(c.providers[h].variant, variant)
	})
	end := first
	for end < len(providers) && c.providers[providers[end]].variant == variant {
		end++
	}
	return providers[first:end]
}

// variantsOf returns the variants of the units among some providers.
func (c *Catalog) variantsOf(providers []int32) []string {
	var variants []string
	for _, h := range providers {
		if variant := c.providers[h].variant; variant != "" {
			variants = append(variants, variant)
		}
	}
	return slices.Compact(variants)
}

// inWorkspace returns the path of a directory that is given from a package.
func inWorkspace(pkg, dir string) string {
	if joined := path.Join(pkg, dir); joined != "." {
		return joined
	}
	return ""
}

// mayHave reports whether a broken package has a file that could be at a place, whatever its roots.
func (c *Catalog) mayHave(place imports.Place, language *imports.Language) bool {
	if place.IsPath {
		_, isThere := c.providersOf(place.Key)
		return isThere
	}
	name := strings.TrimPrefix(place.Key, c.path+"/")
	for _, e := range c.entries {
		path := relpath.Join(c.path, e.path)
		if strings.HasSuffix("/"+language.Provides(imports.File{Path: path, Relative: path}), "/"+name) {
			return true
		}
	}
	return c.wholeIn(language) == place.Key
}
