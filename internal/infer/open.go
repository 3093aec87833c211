package infer

import (
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/imports"
	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// An openFile has imports that its own package could not resolve.
type openFile struct {
	*source
	relative  string
	isProgram bool
	resolver  imports.Resolver
	open      []int32 // among its mentions
}

func (f *openFile) placesOf(places []imports.Place, pkg string, m mention) []imports.Place {
	from := imports.File{Path: f.path, Package: pkg, Relative: f.relative, IsProgram: f.isProgram}
	return f.resolver.Places(places, from, imports.Import{Name: m.name, Kind: m.kind})
}

// openImports are a [summary.Imports].
type openImports struct {
	*subject
	workspace *Workspace
	files     []openFile

	searched sync.Once
	given    []summary.Dep
	doubts   diag.List
}

// A search looks for the open imports of a target in the whole workspace.
type search struct {
	*openImports
	deps       depSet
	found      diag.List
	places     []imports.Place
	candidates []candidate
	// variants holds the variant of each other package that the subject goes with, or nil.
	variants map[*Catalog]*summary.Variant
	visible  map[*holder]bool
}

func (o *openImports) Resolve() ([]summary.Dep, diag.List) {
	o.searched.Do(func() {
		o.given, o.doubts = o.search()
		o.subject, o.files = nil, nil // the summary outlives the need for them
	})
	return o.given, o.doubts
}

func (o *openImports) search() ([]summary.Dep, diag.List) {
	o.workspace.survey()
	s := &search{openImports: o, variants: map[*Catalog]*summary.Variant{}, visible: map[*holder]bool{}}
	for i := range o.files {
		f := &o.files[i]
		for _, at := range f.open {
			if d := s.resolve(f, f.mentions[at]); d != nil && (d.Severity == diag.Error || !f.mentions[at].is(imports.Conditional)) {
				s.found = append(s.found, d)
			}
		}
	}
	return s.deps.deps, s.found
}

// A candidate is a holder that could serve an import.
type candidate struct {
	catalog *Catalog
	holder  *holder
	// role is the one to depend on, unless the holder is hand-written.
	role string
}

// A miss is a package that has a file, but not for the subject.
type miss struct {
	provision
	// hidden is set if only visibility is in the way.
	hidden *holder
}

// resolve adds the dependency of an import, or returns what is in the way.
func (s *search) resolve(f *openFile, m mention) *diag.Diagnostic {
	var misses []miss
	s.places = f.placesOf(s.places[:0], s.catalog.path, m)
	for _, place := range s.places {
		if place.IsDir {
			continue
		}
		candidates := s.candidates[:0]
		before := len(misses)
		for _, p := range s.workspace.provisionsAt(place, f.language) {
			if p.catalog.path != s.catalog.path || !place.IsForeign {
				candidates, misses = s.consider(p, candidates, misses)
			}
		}
		if s.candidates = candidates; len(candidates) == 0 {
			continue
		}
		d := s.choose(f.source, m, candidates)
		if d == nil && place.IsFallback && before > 0 && misses[0].catalog == candidates[0].catalog && misses[0].hidden == nil {
			return s.explain(f.source, m, misses[0]) // the module is there, and its member is not
		}
		return d
	}
	for _, c := range s.workspace.broken {
		if slices.ContainsFunc(s.places, func(place imports.Place) bool { return c.mayHave(place, f.language) }) {
			return diag.From(c.broken, f.siteOf(m))[0]
		}
	}
	return s.lastResort(f, m, misses)
}

func (s *search) lastResort(f *openFile, m mention, misses []miss) *diag.Diagnostic {
	if i := slices.IndexFunc(misses, func(missed miss) bool { return missed.hidden == nil }); i >= 0 {
		return s.explain(f.source, m, misses[i])
	}
	top, installed := f.resolver.Distribution(m.name)
	if target, found := s.rules[anyName]; found && top != "" && (installed || !m.is(imports.Conditional)) {
		return s.deps.addResolved(target, top, s.traits, f.source, m)
	}
	switch {
	case m.is(imports.System):
		return nil
	case len(misses) > 0:
		return s.explain(f.source, m, misses[0])
	}
	return nothingHas(f, m, top)
}

// consider sorts the holders of one package into candidates and misses.
func (s *search) consider(p provision, candidates []candidate, misses []miss) ([]candidate, []miss) {
	c := p.catalog
	take := func(h *holder, role string) {
		if s.sees(c, h) {
			candidates = append(candidates, candidate{c, h, role})
		} else {
			misses = append(misses, miss{p, h})
		}
	}
	for _, i := range slices.Backward(p.holders) {
		if c.holders[i].variant != "" {
			break
		}
		take(&c.holders[i], "")
	}
	if c.holders[p.holders[0]].variant == "" {
		return candidates, misses
	}
	var ours []int32
	variant := s.variantOf(c)
	if variant != nil && c.path != s.catalog.path {
		ours = c.inVariant(p.holders, variant.Name)
	}
	if len(ours) == 0 {
		return candidates, append(misses, miss{provision: p})
	}
	take(c.roleFor(variant, ours))
	return candidates, misses
}

func (s *search) sees(c *Catalog, h *holder) bool {
	visible, known := s.visible[h]
	if !known {
		scope := label.Scope{Package: c.path, IsOwn: s.workspace.IsOwn}
		visible = c.path == s.catalog.path || s.workspace.Visibility(label.Ref{Package: c.path, Name: h.name}).Allows(scope, s.catalog.path)
		s.visible[h] = visible
	}
	return visible
}

// roleFor returns production if that has one of some units, and else the smallest role that does.
func (c *Catalog) roleFor(variant *summary.Variant, units []int32) (*holder, string) {
	var best *summary.Group
	var in *holder
	for i := range variant.Roles {
		role := &variant.Roles[i]
		at := slices.IndexFunc(units, func(u int32) bool { return slices.Contains(c.holders[u].roles, role.Name) })
		if at >= 0 && role.Name == "production" {
			return &c.holders[units[at]], role.Name
		}
		if at >= 0 && (best == nil || len(role.Targets) < len(best.Targets)) {
			best, in = role, &c.holders[units[at]]
		}
	}
	return in, best.Name
}

// variantOf matches as a variant_dep does. A package with one variant serves all.
func (s *search) variantOf(c *Catalog) *summary.Variant {
	variant, known := s.variants[c]
	if !known {
		dep := &summary.VariantDep{Package: c.path, Traits: s.traits, Fallback: c.offer.Sole()}
		for _, declared := range s.declared {
			if declared.Variant != nil && declared.Variant.Package == c.path {
				dep.Fallback = slices.Concat(declared.Variant.Fallback, dep.Fallback)
			}
		}
		variant, _ = c.offer.Choose(dep)
		s.variants[c] = variant
	}
	return variant
}

// choose takes what is declared, or else a vsgen package, or else a hand-written rule.
func (s *search) choose(src *source, m mention, candidates []candidate) *diag.Diagnostic {
	for _, c := range candidates {
		if i := slices.IndexFunc(s.declared, func(dep summary.Dep) bool { return s.gives(dep, c) }); i >= 0 {
			s.deps.add(s.declared[i], src, m)
			return nil
		}
	}
	if slices.ContainsFunc(candidates, func(c candidate) bool { return c.role != "" }) {
		candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return c.role == "" })
	}
	if len(candidates) > 1 {
		return ambiguousPackages(src, m, candidates)
	}
	c := candidates[0]
	if c.role == "" {
		s.deps.add(summary.Dep{Label: label.Ref{Package: c.catalog.path, Name: c.holder.name}.String()}, src, m)
	} else {
		s.deps.addVariant(summary.VariantDep{Package: c.catalog.path, Role: c.role, Traits: s.traits}, c.holder.variant, src, m)
	}
	return nil
}

// gives reports whether a declared dependency has a candidate's file. A label of
// a vsgen package is taken at its word, since it may be a switch.
func (s *search) gives(dep summary.Dep, c candidate) bool {
	if v := dep.Variant; v != nil {
		return v.Package == c.catalog.path && c.role != "" && (v.Slot != "" || slices.Contains(c.holder.roles, v.Role))
	}
	ref, ok := label.Scope{Package: s.catalog.path, IsOwn: s.workspace.IsOwn}.Resolve(dep.Label)
	return ok && ref.Package == c.catalog.path && (c.role != "" || ref.Name == c.holder.name)
}
