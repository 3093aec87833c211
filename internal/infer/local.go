package infer

import (
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// A subject is a unit or a slot whose imports are resolved. It keeps no model in memory.
type subject struct {
	name, variant string
	traits, roles []string
	rules         resolutions
	declared      []summary.Dep
	catalog       *Catalog
	// ofSlots holds the labels in the deps of the slots that a unit is built into. It grows until the adapters have run.
	ofSlots []string
}

// takesDir reports whether an import may mean a mere directory. One that only its path names gives way to an installed package.
func (s *subject) takesDir(place imports.Place, u use) bool {
	_, installs := s.rules[anyName]
	return !place.IsPath || !installs || u.isRelative()
}

// A question is all that the answer to an import depends on, within one subject.
type question struct {
	from *origin
	name string
	kind imports.Kind
}

func (u use) question() question { return question{u.origin, u.name, u.kind} }

// A resolution goes through the imports of one target.
type resolution struct {
	*subject
	pkg *Package
	// settings is the unit whose configuration holds. Unless isUnit, the target is a slot's.
	settings   *model.SourceSet
	isUnit     bool
	own        map[string]bool // the paths and names of a slot's sources
	origin     *origin         // of the latest file
	target     imports.Target
	targetName string
	platform   imports.Platform
	// hasPrivate says that it matters which imports are [imports.Private].
	hasPrivate bool

	deps depSet
	*scratch
}

// A scratch is the memory that one resolution after another works in.
type scratch struct {
	buffers
	open  []openImport
	files []reading
	// conditions holds those of the languages that have needed any.
	conditions map[*imports.Language]imports.Conditions
	// asked holds the imports so far that were no cause for a warning.
	asked  map[question]bool
	places []imports.Place
}

var scratches = sync.Pool{New: func() any {
	return &scratch{asked: map[question]bool{}, conditions: map[*imports.Language]imports.Conditions{}}
}}

func (s *scratch) release() {
	if len(s.asked) < 1000 { // clearing takes as long as the set has ever been large
		clear(s.asked)
		clear(s.conditions)
		s.open, s.files = s.open[:0], s.files[:0]
		scratches.Put(s)
	}
}

// newResolution takes the resolve and deps of some units, the last one's before the others.
func (p *Package) newResolution(name string, units []*model.SourceSet, roles []string, target imports.Target) *resolution {
	last := units[len(units)-1]
	target.Settings, target.Constraints = p.configurationOf(last.Unit.Variant)
	s := &subject{name: name, variant: last.Unit.Variant, traits: p.model.View().Traits(last.Unit.Variant), roles: roles, catalog: p.ofUnits}
	deps := imports.Listed(target.Attrs, "deps")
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
	private, _ := target.Attrs.Get(summary.PrivateDeps)
	for _, operand := range value.Operands(private) {
		list, _ := operand.(value.List)
		for _, declared := range list {
			s.declared = append(s.declared, depOn(declared, "", s.traits))
		}
	}
	r := &resolution{subject: s, pkg: p, settings: last, target: target, platform: target.Platform()}
	r.scratch, _ = scratches.Get().(*scratch)
	return r
}

func (r *resolution) result() *summary.Inferred {
	defer r.release()
	inferred := &summary.Inferred{Deps: r.deps.deps}
	if len(r.open) > 0 {
		r.pkg.open = append(r.pkg.open, &openImports{subject: r.subject, open: slices.Clone(r.open), files: slices.Clone(r.files)})
		inferred.Open = int32(len(r.pkg.open))
	}
	return inferred
}

func (r *resolution) noteOwn(h held) {
	if h.isCompiledOnly() {
		return
	}
	r.own[h.Path] = true
	for _, language := range languages {
		r.own[language.Name+language.Provides(h.File)] = true
	}
}

func (r *resolution) file(h held) {
	p := r.pkg
	if h.isGenerated || h.language == nil {
		return
	}
	src := p.scanner.scan(h.Path, h.language, &r.buffers)
	if src.skipped != nil {
		d := diag.Notef(&diag.Site{File: src.path}, "the imports of this file are not read: %v", src.skipped)
		p.noteOnce(d.Fix("Declare what it needs in uses and deps."))
	}
	h.IsProgram = !r.isUnit
	if !r.origin.stands(h.File, src.language) {
		r.origin = &origin{File: h.File, language: src.language, resolver: p.resolverOf(r.settings, src.language)}
	}
	file := reading{origin: r.origin, source: src}
	if r.hasPrivate && h.isCompiledOnly() {
		file.kind = imports.Private
	}
	if src.branches != nil {
		file.truths = r.evaluate(h.File, src)
	}
	if file.truths != nil {
		p.conditional[r.targetName] = append(p.conditional[r.targetName], file)
	}
	r.files = append(r.files, file)
	for u := range file.each {
		r.ask(u)
	}
}

// ask goes into an import unless the same has been seen, as most have.
func (r *resolution) ask(u use) {
	if r.asked[u.question()] {
		return
	}
	warnings := len(r.pkg.found)
	if outcome := r.settle(u); outcome != answered && (outcome != found || u.language.Parents != nil) {
		r.open = append(r.open, openImport{u, outcome})
	}
	r.asked[u.question()] = len(r.pkg.found) == warnings
}

// An outcome is what a package can tell of an import.
type outcome int

const (
	unknown  outcome = iota
	optional         // it is standard or declared, unless another package has it
	found            // in the subject's variant. Other packages may hold its parents or members
	answered         // by resolve, the standard library or deps
)

func (r *resolution) settle(u use) outcome {
	top, installed := u.resolver.Distribution(u.name)
	if target, isNamed := r.rules.match(u.name, u.language.Separator); isNamed {
		if d := r.deps.addResolved(target, top, r.traits, u); d != nil {
			r.warn(u, d)
		}
		return answered
	}
	if r.inOwnVariant(u) {
		for _, parent := range u.parents() {
			r.inOwnVariant(parent)
		}
		return found
	}
	isStandard, comesLast := u.resolver.IsStandard(u.asImport())
	switch {
	case isStandard && !comesLast, r.useInstalled(u, top):
		return answered
	case isStandard, top != "" && !installed && u.language.Declarations != nil && r.useDeclaration(u):
		return optional
	}
	return unknown
}

// useInstalled adds those of the declared labels that install a package, and reports whether there are any.
func (r *resolution) useInstalled(u use, top string) (isInstalled bool) {
	for _, dep := range r.declared {
		if top != "" && dep.Variant == nil && installs(r.pkg.index.scopeOf(r.catalog.path), dep.Label, top, u.name) {
			r.deps.add(dep, u)
			isInstalled = true
		}
	}
	return isInstalled
}

func (r *resolution) inOwnVariant(u use) bool {
	language := u.language
	var others []int32 // hold a member that this variant lacks
	r.places = u.places(r.places[:0])
	for _, place := range r.places {
		if place.IsDir && r.takesDir(place, u) && r.pkg.hasDir(language, place) {
			return true
		}
		if place.IsForeign || place.IsDir {
			continue
		}
		if place.IsPath && r.own[place.Key] || !place.IsPath && r.own != nil && r.own[language.Name+place.Key] {
			return true
		}
		all := r.pkg.providersAt(place, language)
		ours := r.catalog.inVariant(all, r.variant)
		if len(ours) == 0 {
			if !place.IsFallback && others == nil {
				others = all
			}
			continue
		}
		if place.IsFallback && len(r.catalog.variantsOf(others)) > 0 {
			r.warn(u, r.broken(u, r.catalog, others))
		}
		r.use(u, ours)
		return true
	}
	return false
}

func (r *resolution) warn(u use, d *diag.Diagnostic) {
	if !u.is(imports.Conditional) {
		r.pkg.found = append(r.pkg.found, d)
	}
}

// use adds the edge to one of the variant's units that have a file.
func (r *resolution) use(u use, having []int32) {
	var fitting []*provider
	for _, i := range having {
		h := &r.catalog.providers[i]
		if r.isUnit && h.name == r.name && !h.isEach {
			return
		}
		if r.roleWithout(h) == "" && !h.isEach {
			fitting = append(fitting, h)
		}
	}
	isDeclared := func(h *provider) bool {
		return slices.ContainsFunc(r.settings.Uses(), func(used *model.SourceSet) bool { return used.Name() == h.name })
	}
	switch first := &r.catalog.providers[having[0]]; {
	case len(fitting) == 0 && r.roleWithout(first) == "":
		r.warn(u, takenByEach(u))
	case len(fitting) == 0:
		r.warn(u, r.outOfRole(u, first, r.roleWithout(first)))
	case !r.isUnit: // a slot has all the units of its role
	case len(fitting) == 1:
		r.deps.add(summary.Dep{Label: ":" + fitting[0].name}, u)
	case slices.ContainsFunc(fitting, isDeclared):
		r.deps.add(summary.Dep{Label: ":" + fitting[slices.IndexFunc(fitting, isDeclared)].name}, u)
	default:
		r.warn(u, ambiguousLayers(u, fitting))
	}
}

// roleWithout returns a role of the subject that lacks a unit, or "".
func (r *resolution) roleWithout(h *provider) string {
	for _, role := range r.roles {
		if !slices.Contains(h.roles, role) {
			return role
		}
	}
	return ""
}
