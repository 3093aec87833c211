package infer

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
)

// A Catalog says which files the units and the hand-written libraries of a package hold.
// It keeps no model in memory.
type Catalog struct {
	path    string
	holders []holder // the units first, sorted by variant
	entries table
	// words are the traits of all its variants.
	words []string

	// The rest is for other packages.
	offer *summary.Offer
	// wholes is nil, or holds for each language the name of the package as a whole.
	wholes []string
	// head is a digest of all but the entries, if there is a cache.
	head uint64
	// broken is the error of a package whose model has one. Its entries are then all its files.
	broken error
}

// A holder is a unit, or without a variant a hand-written library.
type holder struct {
	name, variant, layer string
	roles                []string
	// isEach says that these are the unit's files with targets of their own, which nothing can depend on.
	isEach bool
}

func (c *Catalog) wholeIn(language *imports.Language) string {
	if c.wholes == nil {
		return ""
	}
	return c.wholes[slices.Index(languages, language)]
}

func (c *Catalog) fileOf(e entry) imports.File {
	return imports.File{Path: relpath.Join(c.path, e.path), Package: c.path, Relative: e.relative}
}

// holdersOf returns the holders of a path in the workspace, and whether there is any entry for it.
func (c *Catalog) holdersOf(path string) (holders []int32, isThere bool) {
	below, isBelow := relpath.Below(c.path, path)
	if !isBelow {
		return nil, false
	}
	return c.entries.holdersOf(below)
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
	summary.Claims
}

// A held is a file of a set.
type held struct {
	imports.File
	roots       []string
	isGenerated bool
}

// isTaken reports whether a unit leaves a file to a target of its own.
func (d Disk) isTaken(s *model.SourceSet, set model.Set, h held) bool {
	patterns := d.Each[s.Unit.Layer]
	if len(patterns) == 0 {
		return false
	}
	if language := languageOf(h.Path); language == nil || language.IsCompiledTogether {
		return false
	}
	file, _ := relpath.Below(h.Package, h.Path)
	return glob.Narrows(patterns, nil, "", relpath.BelowInnermost(set.Dirs(), file))
}

// appendGiven appends the paths that a label of a package is known to stand for.
func (d Disk) appendGiven(paths []string, pkg, text string) []string {
	name, isLocal := label.Key(pkg, text)
	if !isLocal {
		return paths
	}
	if d.Outs[name] == nil {
		return append(paths, relpath.Join(pkg, name))
	}
	for _, out := range d.Outs[name] {
		paths = append(paths, relpath.Join(pkg, out))
	}
	return paths
}

// eachHeld visits the files of a set, and those that its labels are known to give.
func eachHeld(pkg *model.Package, disk Disk, set model.Set, visit func(held)) {
	h := held{File: imports.File{Package: pkg.Path()}, roots: rootsOf(pkg, set)}
	var paths []string
	for _, src := range disk.Set(set) {
		name, _ := label.Key(pkg.Path(), src)
		h.isGenerated = disk.IsOutput(name) || label.Is(src) && !disk.IsFile(name)
		paths = disk.appendGiven(paths[:0], pkg.Path(), src)
		for _, h.Path = range paths {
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
	c := &Catalog{path: pkg.Path()}
	f := newFiling(c)
	for _, s := range unitsByVariant(pkg) {
		unit := holder{name: s.Name(), variant: s.Unit.Variant, layer: s.Unit.Layer, roles: pkg.View().RolesOf(s.Unit)}
		f.begin(unit)
		var taken []held
		for _, set := range codeSets(s) {
			eachHeld(pkg, disk, set, func(h held) {
				if disk.isTaken(s, set, h) {
					taken = append(taken, h)
				} else {
					f.addHeld(h)
				}
			})
		}
		if taken != nil {
			unit.isEach = true
			f.begin(unit)
		}
		for _, h := range taken {
			f.addHeld(h)
		}
	}
	f.finish()
	for _, variant := range pkg.View().Variants() {
		c.words = append(c.words, pkg.View().Traits(variant)...)
	}
	c.words = once.Each(c.words)
	return c
}
