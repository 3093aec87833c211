package infer

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/model/diag"
)

// An openImport is one that its own package cannot settle.
type openImport struct {
	use
	outcome outcome
}

// openImports are those of one target.
type openImports struct {
	*subject
	open  []openImport // each question once
	files []reading
}

// A search looks for the open imports of a target in the whole workspace.
type search struct {
	*openImports
	*lookup
	hits       []hit
	deps       depSet
	found      diag.List
	places     []imports.Place
	candidates []candidate
	// variants holds the variant of each other package that the subject goes with, or nil.
	variants map[*Catalog]*summary.Variant
	visible  map[*provider]bool
}

// Resolver returns the function that looks for a group of open imports in the whole workspace, on behalf of a query.
func (p *Package) Resolver(ctx *engine.Context) func(open int32) ([]summary.Dep, diag.List) {
	l := &lookup{Index: p.index, ctx: ctx, own: p.Catalog, owners: map[string]*Catalog{}}
	searches := make([]*search, len(p.open))
	return func(open int32) ([]summary.Dep, diag.List) {
		s := searches[open-1]
		if s == nil {
			s = &search{openImports: p.open[open-1], lookup: l, variants: map[*Catalog]*summary.Variant{}, visible: map[*provider]bool{}}
			s.run()
			searches[open-1] = s
		}
		return s.deps.deps, s.found
	}
}

func (s *search) run() {
	failed := map[question]outcome{}
	for _, open := range s.open {
		if open.outcome == found {
			s.addMember(open.use)
			s.addParents(open.use, s.catalog)
			continue
		}
		d := s.resolve(open.use, open.outcome)
		if d != nil && (d.Severity == diag.Error || !open.is(imports.Conditional)) {
			failed[open.question()] = open.outcome
		}
	}
	if len(failed) > 0 {
		s.tellOf(failed)
	}
}

// tellOf gives a diagnostic at each place where a question that has failed is asked.
func (s *search) tellOf(failed map[question]outcome) {
	for _, file := range s.files {
		for u := range file.each {
			if local, hasFailed := failed[u.question()]; hasFailed {
				s.found = append(s.found, s.resolve(u, local))
			}
		}
	}
}

// resolve adds the dependency of an import, or returns what is in the way.
func (s *search) resolve(u use, local outcome) *diag.Diagnostic {
	var misses []miss
	s.places = u.places(s.places[:0])
	for _, place := range s.places {
		if place.IsDir {
			if len(misses) == 0 && s.takesDir(place, u) && s.hasDir(place, u.language) {
				s.addParents(u, nil)
				return nil
			}
			continue
		}
		candidates := s.candidates[:0]
		before := len(misses)
		s.hits = s.hitsAt(s.hits[:0], place, u.language)
		for _, p := range s.hits {
			if p.catalog.path != s.catalog.path || !place.IsForeign {
				candidates, misses = s.consider(p, candidates, misses)
			}
		}
		s.candidates = candidates
		if len(candidates) == 0 {
			continue
		}
		chosen, d := s.choose(u, candidates)
		if chosen != nil {
			s.addParents(u, chosen)
		}
		if d == nil && place.IsFallback && before > 0 && misses[0].catalog == chosen && misses[0].hidden == nil {
			return s.explain(u, misses[0]) // the module is there, and its member is not
		}
		return d
	}
	for _, path := range s.brokenPaths.Get(s.ctx, "") {
		c := s.catalogs.Get(s.ctx, path)
		if slices.ContainsFunc(s.places, func(place imports.Place) bool { return c.mayHave(place, u.language) }) {
			return diag.From(c.broken, u.site())[0]
		}
	}
	if local == optional {
		_, d := s.useExternal(u)
		return d
	}
	return s.lastResort(u, misses)
}

// addMember is for an import whose module the subject's package has. The member may be a package below.
func (s *search) addMember(u use) {
	if u.is(imports.Member) {
		s.addImplied(u.implying(u.name), func(c *Catalog) bool { return relpath.Within(s.catalog.path, c.path) })
	}
}

// addParents adds the packages above another that hold the modules above an import. With nil, any package will do.
func (s *search) addParents(u use, of *Catalog) {
	for _, parent := range u.parents() {
		s.addImplied(parent, func(c *Catalog) bool { return of == nil || c.path != of.path && relpath.Within(c.path, of.path) })
	}
}

// addImplied adds the dependency of an import that nobody wrote, if one other package that fits has it.
func (s *search) addImplied(u use, fits func(*Catalog) bool) {
	for _, place := range u.places(nil) {
		var candidates []candidate
		for _, p := range s.hitsAt(nil, place, u.language) {
			if fits(p.catalog) {
				candidates, _ = s.consider(p, candidates, nil)
			}
		}
		if candidates != nil {
			_, _ = s.choose(u, candidates) // a warning about it would be no fault of the import
			return
		}
	}
}
