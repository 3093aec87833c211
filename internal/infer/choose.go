package infer

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// A candidate is a provider that could serve an import.
type candidate struct {
	catalog  *Catalog
	provider *provider
	// role is the one to depend on, unless the provider is hand-written.
	role string
	// having is all of the package's providers that have the file.
	having []int32
}

// A miss is a package that has a file, but not for the subject.
type miss struct {
	hit
	// hidden is set if only visibility is in the way.
	hidden *provider
}

// consider sorts the providers of one package into candidates and misses.
func (s *search) consider(p hit, candidates []candidate, misses []miss) ([]candidate, []miss) {
	c := p.catalog
	take := func(h *provider, role string) {
		if s.sees(c, h) {
			candidates = append(candidates, candidate{c, h, role, p.providers})
		} else {
			misses = append(misses, miss{p, h})
		}
	}
	for _, i := range slices.Backward(p.providers) {
		if c.providers[i].variant != "" {
			break
		}
		take(&c.providers[i], "")
	}
	if c.providers[p.providers[0]].variant == "" {
		return candidates, misses
	}
	var ours []int32
	variant := s.variantOf(c)
	if variant != nil && c.path != s.catalog.path {
		ours = c.inVariant(p.providers, variant.Name)
	}
	isEach := func(h int32) bool { return c.providers[h].isEach }
	if slices.ContainsFunc(ours, isEach) {
		ours = slices.DeleteFunc(slices.Clone(ours), isEach)
	}
	if len(ours) == 0 {
		return candidates, append(misses, miss{hit: p})
	}
	take(c.roleFor(variant, ours))
	return candidates, misses
}

func (s *search) sees(c *Catalog, h *provider) bool {
	visible, known := s.visible[h]
	if !known && c.path != s.catalog.path {
		visible = s.isVisible(label.Ref{Package: c.path, Name: h.name})
		s.visible[h] = visible
	}
	return visible || c.path == s.catalog.path
}

// roleFor returns production if that has one of some units, and else the smallest role that does.
func (c *Catalog) roleFor(variant *summary.Variant, units []int32) (*provider, string) {
	var best *summary.Group
	var in *provider
	for i := range variant.Roles {
		role := &variant.Roles[i]
		at := slices.IndexFunc(units, func(u int32) bool { return slices.Contains(c.providers[u].roles, role.Name) })
		if at >= 0 && role.Name == production {
			return &c.providers[units[at]], role.Name
		}
		if at >= 0 && (best == nil || len(role.Targets) < len(best.Targets)) {
			best, in = role, &c.providers[units[at]]
		}
	}
	return in, best.Name
}

// variantOf matches as a variant_dep does. A package with one variant serves all, unless that is a rival of the subject's.
func (s *search) variantOf(c *Catalog) *summary.Variant {
	variant, known := s.variants[c]
	if !known {
		dep := &summary.VariantDep{Package: c.path, Traits: s.traits}
		if sole := c.exports.Sole(); sole != nil && !s.isRival(sole) {
			dep.Fallback = []string{sole.Name}
		}
		for _, declared := range s.declared {
			if declared.Variant != nil && declared.Variant.Package == c.path {
				dep.Fallback = slices.Concat(declared.Variant.Fallback, dep.Fallback)
			}
		}
		variant, _ = c.exports.Choose(dep)
		s.variants[c] = variant
	}
	return variant
}

// isRival reports whether a variant has a word that only other variants of the subject's package have.
func (s *search) isRival(variant *summary.Variant) bool {
	return slices.ContainsFunc(variant.Words(), func(word string) bool {
		return slices.Contains(s.catalog.words, word) && !slices.Contains(s.traits, word)
	})
}

// The roles that inference knows by name.
const (
	production = "production"
	test       = "test"
)

// choose takes what is declared, or else a vsgen package, or else a hand-written rule.
// It returns the package that it has added a dependency on, if any, and any warning.
func (s *search) choose(u use, candidates []candidate) (*Catalog, *diag.Diagnostic) {
	for _, c := range candidates {
		if i := slices.IndexFunc(s.declared, func(dep summary.Dep) bool { return s.gives(dep, c) }); i >= 0 {
			s.deps.add(s.declared[i], u)
			return c.catalog, nil
		}
	}
	isFit := func(c candidate) bool { return c.role != test || !slices.Contains(s.roles, production) }
	candidates = preferring(candidates, isFit)
	candidates = preferring(candidates, func(c candidate) bool { return c.role != "" })
	if len(candidates) > 1 {
		return nil, ambiguousPackages(u, candidates)
	}
	c := candidates[0]
	if c.role == "" || c.catalog.isImportedAsUnit {
		s.deps.add(summary.Dep{Label: label.Ref{Package: c.catalog.path, Name: c.provider.name}.String()}, u)
	} else {
		s.deps.addVariant(summary.VariantDep{Package: c.catalog.path, Role: c.role, Traits: s.traits}, c.provider, u)
	}
	if !isFit(c) {
		return c.catalog, onlyForTests(u, c)
	}
	return c.catalog, nil
}

// preferring returns the candidates that are better, or all if none is.
func preferring[T any](candidates []T, isBetter func(T) bool) []T {
	if len(candidates) == 1 || !slices.ContainsFunc(candidates, isBetter) {
		return candidates
	}
	return slices.DeleteFunc(candidates, func(c T) bool { return !isBetter(c) })
}

// gives reports whether a declared dependency has a candidate's file. In a vsgen package,
// the label of anything but a unit or a library is taken at its word, since it may be a switch.
func (s *search) gives(dep summary.Dep, c candidate) bool {
	if v := dep.Variant; v != nil {
		return v.Package == c.catalog.path && c.role != "" && (v.Slot != "" || slices.Contains(c.provider.roles, v.Role))
	}
	ref, ok := s.scopeOf(s.catalog.path).Resolve(dep.Label)
	if !ok || ref.Package != c.catalog.path {
		return false
	}
	if slices.ContainsFunc(c.having, func(h int32) bool { return c.catalog.providers[h].name == ref.Name }) {
		return true
	}
	return c.role != "" && !slices.ContainsFunc(c.catalog.providers, func(h provider) bool { return h.name == ref.Name })
}
