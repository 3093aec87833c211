package infer

import (
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/manifest"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A Package resolves imports as far as one package can. It is what the model asks.
type Package struct {
	// Catalog is what other packages can import from this one.
	Catalog *Catalog

	index   *Index
	model   *model.Package
	disk    Disk
	scanner scanner
	// ofUnits is the part of Catalog that the model gives.
	ofUnits *Catalog
	// open holds the groups of imports that lead out of the package.
	open      []*openImports
	names     map[*imports.Language]nameTable
	dirs      map[*imports.Language]map[string]bool
	units     map[string]*model.SourceSet
	subjects  map[string]*subject // of the units
	slots     map[string]*model.Slot
	resolvers map[resolverKey]imports.Resolver

	declarations map[*imports.Language][]declaration
	// conditional holds, by target, the files that have conditions.
	conditional map[string][]reading

	// platforms holds the constraints of each that a configuration names.
	platforms map[value.String][]string
	surveyOf  func(path string) *merge.Survey

	found diag.List
	// noted holds the files that there is a note about.
	noted map[string]bool
}

type resolverKey struct {
	unit     *model.SourceSet
	language *imports.Language
}

// Open starts on a package whose model is about to run its adapters. surveyOf reads the build file of any package.
func (x *Index) Open(d Directory, surveyOf func(path string) *merge.Survey) *Package {
	pkg, files := d.Model, d.files(d.Lister)
	p := &Package{
		index: x, model: pkg, disk: files, ofUnits: unitsOf(pkg, files),
		names: map[*imports.Language]nameTable{}, units: map[string]*model.SourceSet{}, slots: map[string]*model.Slot{},
		resolvers: map[resolverKey]imports.Resolver{}, subjects: map[string]*subject{}, noted: map[string]bool{},
		dirs: map[*imports.Language]map[string]bool{}, declarations: map[*imports.Language][]declaration{}, conditional: map[string][]reading{},
		platforms: map[value.String][]string{}, surveyOf: surveyOf,
	}
	p.Catalog = d.complete(p.ofUnits)
	p.scanner = scanner{disk: d.Dir.Workspace().Disk(), byPath: make(map[string]*source, len(p.ofUnits.entries))}
	for _, s := range pkg.SourceSets() {
		p.units[s.Name()] = s
	}
	for _, slot := range pkg.Slots() {
		p.slots[slot.Name()] = slot
	}
	return p
}

// Diagnostics returns the warnings and notes so far, condensed.
func (p *Package) Diagnostics() diag.List { return Condense(p.found) }

// AllDiagnostics returns them at every place.
func (p *Package) AllDiagnostics() diag.List { return p.found }

func (p *Package) noteOnce(d *diag.Diagnostic) {
	if !p.noted[d.Site.File] {
		p.noted[d.Site.File], p.found = true, append(p.found, d)
	}
}

// OfUnit returns what the files of a unit import, but for those that have targets of their own.
func (p *Package) OfUnit(name string) *summary.Inferred {
	s := p.units[name]
	r := p.newResolution(name, []*model.SourceSet{s}, p.model.View().RolesOf(s.Unit), imports.Target{Attrs: attrsOf(s)})
	r.isUnit, r.targetName, p.subjects[name] = true, name, r.subject
	_, hasPrivate := r.target.Attrs.Get(summary.PrivateDeps)
	r.hasPrivate = hasPrivate || p.model.Options().ImplementationDeps || p.disk.edits[name].Get(summary.PrivateDeps) != nil
	var hiding []held
	p.disk.eachOfUnit(p.model, s, func(h held) {
		if !h.isTaken {
			r.file(h)
			hiding = r.appendHiding(hiding, h)
		}
	})
	r.warnOfHiding(hiding)
	return r.result()
}

// OfSlot returns what a slot's sources import into one of its targets, and one file of each, unless that is zero.
func (p *Package) OfSlot(name, target string, attrs value.Dict, file summary.EachFile) *summary.Inferred {
	slot := p.slots[name]
	units := slices.DeleteFunc(slices.Clone(slot.Projection.SourceSets), func(s *model.SourceSet) bool { return !s.Infers() })
	owner := p.units[file.Unit]
	if owner != nil && owner.Infers() {
		units = append(slices.DeleteFunc(units, func(s *model.SourceSet) bool { return s == owner }), owner) // whose settings count most
	}
	if len(units) == 0 {
		return nil
	}
	for _, s := range units {
		built := p.subjects[s.Name()]
		built.ofSlots = once.Each(append(built.ofSlots, imports.Listed(attrs, "deps")...))
	}
	r := p.newResolution(name, units, []string{slot.Projection.Role}, imports.Target{Attrs: attrs})
	r.targetName = target
	for _, s := range slot.Projection.SourceSets {
		r.target.Below = append(r.target.Below, attrsOf(s))
	}
	set, hasSources := slot.Sources()
	if hasSources {
		r.own = map[string]bool{}
		p.disk.eachHeld(p.model, set, r.noteOwn)
	}
	if owner != nil && owner.Infers() {
		h := heldAt(p.model, owner, file)
		if h.language != nil && !h.language.IsCompiledTogether {
			r.file(h)
		}
	}
	if hasSources {
		p.disk.eachHeld(p.model, set, r.file)
	}
	return r.result()
}

// providersAt returns the package's own providers of a place.
func (p *Package) providersAt(place imports.Place, language *imports.Language) []int32 {
	if place.IsPath {
		providers, _ := p.ofUnits.providersOf(place.Key)
		return providers
	}
	if known := p.namesOf(language)[place.Key]; known != nil {
		return known[0].providers
	}
	return nil
}

func (p *Package) namesOf(language *imports.Language) nameTable {
	if p.names[language] == nil {
		p.names[language] = namesIn(language, p.ofUnits)
	}
	return p.names[language]
}

// hasDir reports whether the package has anything below a place.
func (p *Package) hasDir(language *imports.Language, place imports.Place) bool {
	if place.IsPath {
		return p.ofUnits.hasBelow(place.Key)
	}
	if p.dirs[language] == nil {
		p.dirs[language] = dirsOf(maps.Keys(p.namesOf(language)))
	}
	return p.dirs[language][place.Key]
}

func (p *Package) resolverOf(s *model.SourceSet, language *imports.Language) imports.Resolver {
	key := resolverKey{s, language}
	if p.resolvers[key] == nil {
		p.resolvers[key] = language.NewResolver(unit{p.model.Path(), s, p.disk})
	}
	return p.resolvers[key]
}

// A unit is an [imports.Unit]. Its source set may be nil.
type unit struct {
	pkg       string
	sourceSet *model.SourceSet
	disk      Disk
}

func (u unit) Package() string { return u.pkg }

func (u unit) Attr(name string) []string {
	if u.sourceSet == nil {
		return nil
	}
	return u.disk.textsOf(u.sourceSet)(name)
}

func (u unit) Setting(child, property string) value.Value {
	if u.sourceSet == nil {
		return nil
	}
	e := u.sourceSet.Element
	p := e.Property(child)
	if p == nil || p.Kind != element.Child || e.Child(p, child) == nil {
		return nil
	}
	e = e.Child(p, child)
	p = e.Property(property)
	if p == nil {
		return nil
	}
	return e.Peek(p)
}

func (u unit) Conditions() []string {
	if u.sourceSet == nil {
		return nil
	}
	return u.sourceSet.Conditions()
}

func (u unit) Manifests() manifest.Disk { return u.disk.Manifests() }

func heldAt(pkg *model.Package, owner *model.SourceSet, file summary.EachFile) held {
	h := held{File: imports.File{Package: pkg.Path(), Path: relpath.Join(pkg.Path(), strings.TrimPrefix(file.Path, ":"))}}
	h.language = languageOf(h.Path)
	for _, set := range owner.Sets() {
		if set.Element.Name() == file.Set {
			h.Relative = relpath.BelowInnermost(rootsOf(pkg, set), h.Path)
		}
	}
	return h
}

func rootsOf(pkg *model.Package, set model.Set) []string {
	roots := pkg.ImportRoots(set)
	for i, root := range roots {
		roots[i] = inWorkspace(pkg.Path(), root)
	}
	return roots
}
