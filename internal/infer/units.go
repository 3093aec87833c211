package infer

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

// A Disk is a package's files, the outputs of each of its rules, and what people have added to the generated ones.
type Disk struct {
	*sources.Lister
	summary.SpecialFiles
	edits map[string]merge.WrittenAttrs
}

// A held is a file of a set.
type held struct {
	imports.File
	language    *imports.Language // or nil
	roots       []string
	isGenerated bool
	// isTaken says that its unit leaves it to a target of its own.
	isTaken bool
}

func (h held) isCompiledOnly() bool {
	return h.language != nil && h.language.IsCompiledOnly != nil && h.language.IsCompiledOnly(h.File)
}

func attrsOf(s *model.SourceSet) value.Dict {
	attrs, _ := s.Element.Peek(s.Element.Property("attrs")).(value.Dict)
	return attrs
}

// textsOf returns the strings that each attribute of a unit's target gets from its attrs and by hand.
func (d Disk) textsOf(s *model.SourceSet) attrTexts {
	attrs, edits := attrsOf(s), d.edits[s.Name()]
	return func(name string) []string { return append(imports.Listed(attrs, name), edits.Texts(name)...) }
}

// textual is the name of the set, and of the attribute, whose files are included whatever their extensions.
const textual = "textual_hdrs"

// eachOfUnit visits the files of a unit, but for its resources, which import nothing and are never imported.
func (d Disk) eachOfUnit(pkg *model.Package, s *model.SourceSet, visit func(held)) {
	texts := d.textsOf(s)
	var named []string
	for _, text := range append(texts("hdrs"), texts(textual)...) {
		named = d.appendGiven(named, pkg.Path(), text)
	}
	for _, set := range s.Sets() {
		if set.Element.Name() == "resources" {
			continue
		}
		d.eachHeld(pkg, set, func(h held) {
			h.IsTextual = set.Element.Name() == textual || slices.Contains(named, h.Path)
			h.isTaken = !h.IsTextual && d.isTaken(s, set, h)
			visit(h)
		})
	}
}

func (d Disk) isTaken(s *model.SourceSet, set model.Set, h held) bool {
	selections := d.Each[s.Unit.Layer]
	if len(selections) == 0 || h.language == nil || h.language.IsCompiledTogether {
		return false
	}
	file, _ := relpath.Below(h.Package, h.Path)
	return selections.Take(relpath.BelowInnermost(set.Dirs(), file))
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
func (d Disk) eachHeld(pkg *model.Package, set model.Set, visit func(held)) {
	h := held{File: imports.File{Package: pkg.Path()}, roots: rootsOf(pkg, set)}
	var paths []string
	for _, src := range d.Set(set) {
		name, _ := label.Key(pkg.Path(), src)
		h.isGenerated = d.IsOutput(name) || label.Is(src) && !d.IsFile(name)
		paths = d.appendGiven(paths[:0], pkg.Path(), src)
		for _, h.Path = range paths {
			h.Relative, h.language = relpath.BelowInnermost(h.roots, h.Path), languageOf(h.Path)
			visit(h)
		}
	}
}

func unitsByVariant(pkg *model.Package) []*model.SourceSet {
	units := pkg.SourceSets()
	slices.SortStableFunc(units, func(a, b *model.SourceSet) int { return strings.Compare(a.Unit.Variant, b.Unit.Variant) })
	return units
}

// unitsOf returns the catalog of a model's units.
func unitsOf(pkg *model.Package, disk Disk) *Catalog {
	c := &Catalog{path: pkg.Path(), isImportedAsUnit: pkg.Options().ImportedAsUnit}
	b, compiled := &builder{Catalog: c}, &builder{Catalog: &Catalog{path: c.path}}
	for _, s := range unitsByVariant(pkg) {
		unit := provider{name: s.Name(), variant: s.Unit.Variant, layer: s.Unit.Layer, roles: pkg.View().RolesOf(s.Unit)}
		b.begin(unit)
		compiled.begin(provider{})
		namings := namingsOf(c.path, disk.textsOf(s))
		var taken []held
		disk.eachOfUnit(pkg, s, func(h held) {
			switch {
			case h.isCompiledOnly():
				compiled.addHeld(h)
			case h.isTaken:
				taken = append(taken, h)
			default:
				b.addHeld(h)
				for _, name := range namings[h.language].of(h.Path) {
					b.add(h.Path, name)
				}
			}
		})
		if taken != nil {
			unit.isEach = true
			b.begin(unit)
		}
		for _, h := range taken {
			b.addHeld(h)
		}
	}
	b.sort()
	compiled.sort()
	c.compiled = compiled.entries
	for _, variant := range pkg.View().Variants() {
		c.words = append(c.words, pkg.View().Traits(variant)...)
	}
	c.words = once.Each(c.words)
	return c
}
