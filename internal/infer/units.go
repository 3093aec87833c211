package infer

import (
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

// A Disk is a package's files, and the outputs of each of its rules.
type Disk struct {
	*sources.Lister
	summary.SpecialFiles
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

// unitsOf returns the catalog of a model's units.
func unitsOf(pkg *model.Package, disk Disk) *Catalog {
	c := &Catalog{path: pkg.Path()}
	b := &builder{Catalog: c}
	for _, s := range unitsByVariant(pkg) {
		unit := provider{name: s.Name(), variant: s.Unit.Variant, layer: s.Unit.Layer, roles: pkg.View().RolesOf(s.Unit)}
		b.begin(unit)
		var taken []held
		for _, set := range codeSets(s) {
			eachHeld(pkg, disk, set, func(h held) {
				if disk.isTaken(s, set, h) {
					taken = append(taken, h)
				} else {
					b.addHeld(h)
				}
			})
		}
		if taken != nil {
			unit.isEach = true
			b.begin(unit)
		}
		for _, h := range taken {
			b.addHeld(h)
		}
	}
	b.sort()
	for _, variant := range pkg.View().Variants() {
		c.words = append(c.words, pkg.View().Traits(variant)...)
	}
	c.words = once.Each(c.words)
	return c
}
