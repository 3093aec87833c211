package infer

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// lastResort is for an import that no target of the workspace gives to the subject.
func (s *search) lastResort(u use, misses []miss) *diag.Diagnostic {
	if i := slices.IndexFunc(misses, func(missed miss) bool { return missed.hidden == nil }); i >= 0 {
		return s.explain(u, misses[i])
	}
	top, installed := u.resolver.Distribution(u.name)
	if s.useAlias(u, misses) || s.useFromSlots(u, top) {
		return nil
	}
	if isIndexed, d := s.useExternal(u); isIndexed {
		return d
	}
	target, hasAny := s.rules[anyName]
	hasAny = hasAny && top != "" && (installed || !u.is(imports.Conditional))
	text, _ := target.(value.String)
	isForDeclared := strings.Contains(string(text), declaredName)
	if isForDeclared {
		target, hasAny = asDeclared(string(text), u)
	}
	if len(misses) > 0 && (hasAny || !u.is(imports.System)) {
		return s.explain(u, misses[0])
	}
	if c, file := s.compiledAt(u); c != nil {
		return onlyCompiled(u, c, file)
	}
	if hasAny {
		owner, isOwn := s.ownerOfName(u, top)
		if !isOwn {
			return s.deps.addResolved(target, top, s.traits, u)
		}
		return ownName(u, top, owner)
	}
	if u.is(imports.System) {
		return nil
	}
	if isForDeclared && top != "" {
		return undeclared(u, top)
	}
	return s.withIndexHint(nothingHas(u, top), u)
}

// declaredName is the placeholder by which the key "*" covers only what the manifests ask for.
const declaredName = "{declared}"

// asDeclared fills in a label, and reports whether a manifest asks for the package of an import.
func asDeclared(text string, u use) (target value.Value, isCovered bool) {
	declarer, isDeclarer := u.resolver.(imports.Declarer)
	if !isDeclarer {
		return nil, false
	}
	r := declarer.Declared(u.name)
	filled := strings.NewReplacer(declaredName, r.Name, "{dir}", r.Dir).Replace(text)
	return value.String(filled), r.Name != "" && (r.IsSure || !u.is(imports.Conditional))
}

// useAlias is for a file whose providers are all hidden.
func (s *search) useAlias(u use, misses []miss) bool {
	for _, missed := range misses {
		if alias, isFound := s.visibleAlias(label.Ref{Package: missed.catalog.path, Name: missed.hidden.name}); isFound {
			s.deps.add(summary.Dep{Label: alias.String()}, u)
			return true
		}
	}
	return false
}

// useFromSlots is for the code that tests share. That may import their framework, which only their slot names.
func (s *search) useFromSlots(u use, top string) bool {
	for _, text := range s.ofSlots {
		if top != "" && installs(s.scopeOf(s.catalog.path), text, top, u.name) && !slices.Contains(s.roles, production) {
			s.deps.add(summary.Dep{Label: text}, u)
			return true
		}
	}
	return false
}

// ownerOfName returns the directory that has a top-level name as a module or as a project, if any does.
func (s *search) ownerOfName(u use, top string) (dir string, isOwn bool) {
	if u.language.Parents != nil {
		for _, place := range u.implying(top).places(nil) {
			if hits := s.hitsAt(nil, place, u.language); hits != nil {
				return hits[0].catalog.path, true
			}
		}
	}
	if project := u.language.Project; project.Manifest != "" {
		if path := s.names[u.language].project.Get(s.ctx, project.Key(top)); path != nil {
			return *path, true
		}
	}
	return "", false
}

// compiledAt returns the file that an import means, with its package, if that is only compiled.
func (s *search) compiledAt(u use) (*Catalog, string) {
	if u.language.IsCompiledOnly == nil || !u.language.IsCompiledOnly(imports.File{Path: u.name}) {
		return nil, ""
	}
	catalogs := append([]*Catalog{s.own}, s.all.Get(s.ctx, "")...)
	for _, place := range u.places(nil) {
		for _, c := range catalogs {
			for _, e := range c.compiled {
				if place.IsPath && relpath.Join(c.path, e.path) == place.Key || !place.IsPath && e.relative == place.Key {
					return c, e.path
				}
			}
		}
	}
	return nil, ""
}
