package infer

import (
	"slices"

	"github.com/vsgen/vsgen/internal/imports"
	"github.com/vsgen/vsgen/internal/summary"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// A subject is a unit or a slot whose imports are resolved. It keeps no model in memory.
type subject struct {
	name, variant string
	traits        []string
	rules         resolutions
	declared      []summary.Dep
	catalog       *Catalog
}

// A resolution goes through the imports of one target.
type resolution struct {
	*subject
	pkg *Package
	// settings is the unit whose configuration holds. Unless isUnit, the target is a slot's.
	settings *model.SourceSet
	isUnit   bool
	roles    []string
	own      map[string]bool // the paths and names of a slot's sources

	deps   depSet
	open   []openFile
	places []imports.Place
}

// newResolution takes the resolve and deps of some units, the last one's before the others.
func (p *Package) newResolution(name string, units []*model.SourceSet, roles, deps []string) *resolution {
	last := units[len(units)-1]
	s := &subject{name: name, variant: last.Unit.Variant, traits: p.model.View().Traits(last.Unit.Variant), catalog: p.catalog}
	for _, u := range units {
		for _, entry := range u.Resolutions() {
			if s.rules == nil {
				s.rules = resolutions{}
			}
			s.rules[entry.Key] = entry.Value
		}
		deps = append(deps, u.Deps()...)
		for _, declared := range u.VariantDeps() {
			s.declared = append(s.declared, depOn(declared, "", s.traits))
		}
	}
	for _, text := range deps {
		s.declared = append(s.declared, summary.Dep{Label: text})
	}
	return &resolution{subject: s, pkg: p, settings: last, roles: roles}
}

func (r *resolution) result() *summary.Inferred {
	inferred := &summary.Inferred{Deps: r.deps.deps}
	if r.open != nil {
		inferred.Open = &openImports{subject: r.subject, workspace: r.pkg.workspace, files: slices.Clone(r.open)}
	}
	return inferred
}

func (r *resolution) noteOwn(h held) {
	r.own[h.Path] = true
	for _, language := range languages {
		r.own[language.Name+language.Provides(h.File)] = true
	}
}

func (r *resolution) file(h held) {
	p := r.pkg
	if h.isGenerated {
		return
	}
	src := p.scans.scan(h.Path, p.workspace.Read)
	if src == nil {
		return
	}
	if src.skipped != nil && !p.Scanned[src.path] {
		p.found = append(p.found, diag.Notef(&diag.Site{File: src.path}, "the imports of this file are not read: %v", src.skipped).
			Fix("Declare what it needs in uses and deps."))
	}
	p.Scanned[src.path] = true
	f := openFile{source: src, relative: h.Relative, isProgram: !r.isUnit, resolver: p.resolverOf(r.settings, src.language)}
	for i, m := range src.mentions {
		if !r.settle(&f, m) {
			f.open = append(f.open, int32(i))
		}
	}
	if f.open != nil {
		r.open = append(r.open, f)
	}
}

// settle reports whether an import needs no other package.
func (r *resolution) settle(f *openFile, m mention) bool {
	top, _ := f.resolver.Distribution(m.name)
	if target, found := r.rules.match(m.name, f.language.Separator); found {
		if d := r.deps.addResolved(target, top, r.traits, f.source, m); d != nil {
			r.warn(m, d)
		}
		return true
	}
	if r.inOwnVariant(f, m) || f.resolver.IsStandard(m.name) {
		return true
	}
	installed := false
	for _, dep := range r.declared {
		if top != "" && dep.Variant == nil && installs(dep.Label, top) {
			r.deps.add(dep, f.source, m)
			installed = true
		}
	}
	return installed
}

func (r *resolution) inOwnVariant(f *openFile, m mention) bool {
	var others []int32 // hold a member that this variant lacks
	r.places = f.placesOf(r.places[:0], r.catalog.path, m)
	for _, place := range r.places {
		if place.IsDir && r.pkg.hasDir(f.language, place.Key) {
			return true // which has no code of its own to depend on
		}
		if place.IsForeign || place.IsDir {
			continue
		}
		if place.IsPath && r.own[place.Key] || !place.IsPath && r.own != nil && r.own[f.language.Name+place.Key] {
			return true
		}
		all := r.catalog.holdersAt(place, r.pkg.namesOf(f.language))
		ours := r.catalog.inVariant(all, r.variant)
		if len(ours) == 0 {
			if !place.IsFallback && others == nil {
				others = all
			}
			continue
		}
		if place.IsFallback && others != nil {
			r.warn(m, r.broken(f.source, m, r.catalog, others))
		}
		r.use(f.source, m, ours)
		return true
	}
	return false
}

func (r *resolution) warn(m mention, d *diag.Diagnostic) {
	if !m.is(imports.Conditional) {
		r.pkg.found = append(r.pkg.found, d)
	}
}

// use adds the edge to one of the variant's units that have a file.
func (r *resolution) use(src *source, m mention, having []int32) {
	var fitting []*holder
	for _, i := range having {
		h := &r.catalog.holders[i]
		if r.isUnit && h.name == r.name {
			return
		}
		if r.roleWithout(h) == "" {
			fitting = append(fitting, h)
		}
	}
	isDeclared := func(h *holder) bool {
		return slices.ContainsFunc(r.settings.Uses(), func(used *model.SourceSet) bool { return used.Name() == h.name })
	}
	switch {
	case len(fitting) == 0:
		h := &r.catalog.holders[having[0]]
		r.warn(m, r.outOfRole(src, m, h, r.roleWithout(h)))
	case !r.isUnit: // a slot has all the units of its role
	case len(fitting) == 1:
		r.deps.add(summary.Dep{Label: ":" + fitting[0].name}, src, m)
	case slices.ContainsFunc(fitting, isDeclared):
		r.deps.add(summary.Dep{Label: ":" + fitting[slices.IndexFunc(fitting, isDeclared)].name}, src, m)
	default:
		r.warn(m, ambiguousLayers(src, m, fitting))
	}
}

// roleWithout returns a role of the subject that lacks a unit, or "".
func (r *resolution) roleWithout(h *holder) string {
	for _, role := range r.roles {
		if !slices.Contains(h.roles, role) {
			return role
		}
	}
	return ""
}
