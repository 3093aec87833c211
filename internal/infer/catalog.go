package infer

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/imports"
	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/merge"
	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/sources"
	"github.com/vsgen/vsgen/internal/summary"
	"github.com/vsgen/vsgen/model"
)

// A Catalog says which files the units and the hand-written libraries of a package hold.
// It keeps no model in memory.
type Catalog struct {
	path    string
	holders []holder // the units first, sorted by variant
	entries []entry  // sorted by path

	// The rest is for other packages.
	offer *summary.Offer
	// wholes holds, for each language, the name of the package as a whole.
	wholes map[*imports.Language]string
	// broken is the error of a package whose model has one. Its entries are then all its files.
	broken error
}

// A holder is a unit, or without a variant a hand-written library.
type holder struct {
	name, variant, layer string
	roles                []string
}

// An entry is a file under one import root.
type entry struct {
	path, relative string
	holders        []int32 // ascending
}

func (c *Catalog) fileOf(e *entry) imports.File {
	return imports.File{Path: e.path, Package: c.path, Relative: e.relative}
}

// at returns the entries with a path.
func (c *Catalog) at(path string) []entry {
	first, _ := slices.BinarySearchFunc(c.entries, path, func(e entry, path string) int { return strings.Compare(e.path, path) })
	end := first
	for end < len(c.entries) && c.entries[end].path == path {
		end++
	}
	return c.entries[first:end]
}

// inVariant returns those of some holders that belong to a variant.
func (c *Catalog) inVariant(holders []int32, variant string) []int32 {
	first, _ := slices.BinarySearchFunc(holders, variant, func(h int32, variant string) int {
		if c.holders[h].variant == "" {
			return 1
		}
		return strings.Compare(c.holders[h].variant, variant)
	})
	end := first
	for end < len(holders) && c.holders[holders[end]].variant == variant {
		end++
	}
	return holders[first:end]
}

// variantsOf returns the variants of the units among some holders.
func (c *Catalog) variantsOf(holders []int32) []string {
	var variants []string
	for _, h := range holders {
		if variant := c.holders[h].variant; variant != "" {
			variants = append(variants, variant)
		}
	}
	return slices.Compact(variants)
}

// A filing collects the entries of a catalog.
type filing struct {
	*Catalog
	places map[[2]string]int
}

func (f *filing) add(file, relative string) {
	if f.places == nil {
		f.places = map[[2]string]int{}
	}
	at, known := f.places[[2]string{file, relative}]
	if !known {
		at, f.entries = len(f.entries), append(f.entries, entry{path: file, relative: relative})
		f.places[[2]string{file, relative}] = at
	}
	e, last := &f.entries[at], int32(len(f.holders)-1)
	if len(e.holders) == 0 || e.holders[len(e.holders)-1] != last {
		e.holders = append(e.holders, last)
	}
}

// addBelow files a path under each root that holds it, and returns whether there is any.
func (f *filing) addBelow(file string, roots []string, prefix string) (isBelow bool) {
	for _, root := range roots {
		if relative, ok := relpath.Below(root, file); ok {
			f.add(file, relpath.Join(prefix, relative))
			isBelow = true
		}
	}
	return isBelow
}

func (f *filing) sort() {
	slices.SortStableFunc(f.entries, func(a, b entry) int { return strings.Compare(a.path, b.path) })
	f.entries = slices.Clone(f.entries)
	for i := 1; i < len(f.entries); i++ {
		if slices.Equal(f.entries[i].holders, f.entries[i-1].holders) {
			f.entries[i].holders = f.entries[i-1].holders
		}
	}
}

// inWorkspace returns the path of a directory that is given from a package.
func inWorkspace(pkg, dir string) string {
	if joined := path.Join(pkg, dir); joined != "." {
		return joined
	}
	return ""
}

// A Disk is a package's files, and the outputs of each of its rules.
type Disk struct {
	*sources.Lister
	Outs map[string][]string
}

// A held is a file of a set.
type held struct {
	imports.File
	roots       []string
	isGenerated bool
}

// eachHeld visits the files of a set, and those that its labels are known to give.
func eachHeld(pkg *model.Package, disk Disk, set model.Set, visit func(held)) {
	h := held{File: imports.File{Package: pkg.Path()}, roots: rootsOf(pkg, set)}
	for _, src := range disk.Set(set) {
		name, isLocal := label.Key(pkg.Path(), src)
		if !isLocal {
			continue
		}
		names := []string{name}
		if outs := disk.Outs[name]; outs != nil {
			names = outs
		}
		h.isGenerated = disk.IsOutput(name) || label.Is(src) && !disk.IsFile(name)
		for _, name := range names {
			h.Path = relpath.Join(pkg.Path(), name)
			h.Relative = relpath.BelowInnermost(h.roots, h.Path)
			visit(h)
		}
	}
}

// codeSets returns the sets of a unit but for its resources, which import nothing and are never imported.
func codeSets(s *model.SourceSet) []model.Set {
	return slices.DeleteFunc(s.Sets(), func(set model.Set) bool { return set.Element.Name() == "resources" })
}

func unitsByVariant(pkg *model.Package) []*model.SourceSet {
	units := pkg.SourceSets()
	slices.SortStableFunc(units, func(a, b *model.SourceSet) int { return strings.Compare(a.Unit.Variant, b.Unit.Variant) })
	return units
}

// catalogOf returns the catalog of a model's units.
func catalogOf(pkg *model.Package, disk Disk) *Catalog {
	f := filing{Catalog: &Catalog{path: pkg.Path()}}
	for _, s := range unitsByVariant(pkg) {
		f.holders = append(f.holders, holder{name: s.Name(), variant: s.Unit.Variant, layer: s.Unit.Layer, roles: pkg.View().RolesOf(s.Unit)})
		for _, set := range codeSets(s) {
			eachHeld(pkg, disk, set, func(h held) {
				if !f.addBelow(h.Path, h.roots, "") {
					f.add(h.Path, h.Relative)
				}
			})
		}
	}
	f.sort()
	return f.Catalog
}

// addLibraries adds the hand-written libraries whose files are a literal list or glob.
func (c *Catalog) addLibraries(survey *merge.Survey, all func() []string) {
	f := filing{Catalog: c}
	for _, written := range survey.Rules {
		i := slices.IndexFunc(languages, func(language *imports.Language) bool { return language.Library.Kind == written.Kind })
		if i < 0 || written.Marked {
			continue
		}
		library := languages[i].Library
		f.holders = append(f.holders, holder{name: written.Name})
		roots, stripped, prefix := c.rootsOf(written, library)
		for _, file := range c.filesOf(written, library, all) {
			isNamed := f.addBelow(file, roots, "")
			if !f.addBelow(file, stripped, prefix) && !isNamed {
				f.add(file, "")
			}
		}
	}
	if f.places != nil {
		f.sort()
	}
}

func textsOf(written merge.Written, name string) []string {
	if attr := written.Attrs.Get(name); attr != nil {
		return attr.Texts()
	}
	return nil
}

func (c *Catalog) rootsOf(written merge.Written, library imports.Library) (roots, stripped []string, prefix string) {
	for _, root := range textsOf(written, library.Roots) {
		roots = append(roots, inWorkspace(c.path, root))
	}
	for _, text := range textsOf(written, library.Prefix) {
		prefix, stripped = inWorkspace("", text), []string{c.path}
	}
	for _, text := range textsOf(written, library.Strip) {
		if stripped = []string{inWorkspace(c.path, text)}; strings.HasPrefix(text, "/") {
			stripped = []string{inWorkspace("", text[1:])}
		}
	}
	return roots, stripped, prefix
}

func (c *Catalog) filesOf(written merge.Written, library imports.Library, all func() []string) []string {
	var files []string
	for _, attr := range written.Attrs {
		if !slices.Contains(library.Files, attr.Name) {
			continue
		}
		for _, text := range attr.Texts() {
			if name, isLocal := label.Key(c.path, text); isLocal {
				files = append(files, relpath.Join(c.path, name))
			}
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
