package infer

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/model/diag"
)

// An openImport is one that its own package cannot settle.
type openImport struct {
	use
	// isFound says that the subject's variant has it, so that only its parents and members are wanted.
	isFound bool
}

// openImports are a [summary.Imports].
type openImports struct {
	*subject
	workspace *Workspace
	open      []openImport // each question once
	files     []use

	searched sync.Once
	known    atomic.Pointer[summary.Resolution]
}

// A search looks for the open imports of a target in the whole workspace.
type search struct {
	*openImports
	basis      summary.Basis
	keys       []byte        // for the basis
	routes     map[*dir]bool // likewise
	provisions [1]provision
	deps       depSet
	found      diag.List
	places     []imports.Place
	candidates []candidate
	// variants holds the variant of each other package that the subject goes with, or nil.
	variants map[*Catalog]*summary.Variant
	visible  map[*holder]bool
}

func (o *openImports) Resolve() *summary.Resolution {
	o.searched.Do(func() {
		o.known.Store(o.search())
		o.subject, o.open, o.files = nil, nil, nil // the summary outlives the need for them
	})
	return o.Known()
}

func (o *openImports) Known() *summary.Resolution { return o.known.Load() }

func (o *openImports) search() *summary.Resolution {
	s := &search{openImports: o, variants: map[*Catalog]*summary.Variant{}, visible: map[*holder]bool{}}
	const usualDeps = 8
	s.deps.deps = make([]summary.Dep, 0, min(len(o.open), usualDeps))
	if s.takesNotes() {
		s.keys = make([]byte, 0, 2*keySize*len(o.open))
	}
	doubtful := map[question]bool{}
	for _, open := range o.open {
		if open.isFound {
			s.addMember(open.use)
			s.addParents(open.use, s.catalog)
		} else if d := s.resolve(open.use); d != nil && (d.Severity == diag.Error || !open.is(imports.Conditional)) {
			doubtful[open.question()] = true
		}
	}
	if len(doubtful) > 0 {
		s.tellOf(doubtful)
	}
	return &summary.Resolution{Deps: s.deps.deps, Doubts: s.found, Basis: s.finishedBasis()}
}

// tellOf gives a diagnostic at each place where a doubtful question is asked.
func (s *search) tellOf(doubtful map[question]bool) {
	for _, file := range s.files {
		for u := range file.each {
			if doubtful[u.question()] {
				s.found = append(s.found, s.resolve(u))
			}
		}
	}
}

// resolve adds the dependency of an import, or returns what is in the way.
func (s *search) resolve(u use) *diag.Diagnostic {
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
		for _, p := range s.provisionsAt(place, u.language) {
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
	for _, c := range s.brokenCatalogs() {
		if slices.ContainsFunc(s.places, func(place imports.Place) bool { return c.mayHave(place, u.language) }) {
			return diag.From(c.broken, u.site())[0]
		}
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
		for _, p := range s.provisionsAt(place, u.language) {
			if fits(p.catalog) {
				candidates, _ = s.consider(p, candidates, nil)
			}
		}
		if candidates != nil {
			_, _ = s.choose(u, candidates) // what is doubtful about it is no fault of the import
			return
		}
	}
}

func (s *search) lastResort(u use, misses []miss) *diag.Diagnostic {
	if i := slices.IndexFunc(misses, func(missed miss) bool { return missed.hidden == nil }); i >= 0 {
		return s.explain(u, misses[i])
	}
	top, installed := u.resolver.Distribution(u.name)
	// The code that tests share may import their framework, which only their slot names.
	for _, text := range s.ofSlots {
		if top != "" && installs(s.workspace.scopeOf(s.catalog.path), text, top, u.name) && !slices.Contains(s.roles, production) {
			s.deps.add(summary.Dep{Label: text}, u)
			return nil
		}
	}
	if target, found := s.rules[anyName]; found && top != "" && (installed || !u.is(imports.Conditional)) {
		return s.deps.addResolved(target, top, s.traits, u)
	}
	switch {
	case u.is(imports.System):
		return nil
	case len(misses) > 0:
		return s.explain(u, misses[0])
	}
	return nothingHas(u, top)
}
