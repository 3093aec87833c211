package infer

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// anyName is the key of resolve that comes last of all.
const anyName = "*"

// resolutions are a unit's resolve. A value is a label, a variant_dep or nil.
type resolutions map[string]value.Value

// match returns the entry with the longest key that covers a name.
func (r resolutions) match(name, separator string) (target value.Value, found bool) {
	if len(r) == 0 {
		return nil, false
	}
	for end := len(name); end > 0; end-- {
		isModule := end == len(name) || separator != "" && strings.HasPrefix(name[end:], separator)
		target, found = r[name[:end]]
		if found && isModule && name[:end] != anyName {
			return target, true
		}
		target, found = r[name[:end]+"*"]
		if found {
			return target, true
		}
	}
	return nil, false
}

// depOn returns the dependency that a value of resolve or of deps stands for.
func depOn(target value.Value, top string, traits []string) summary.Dep {
	fill := func(text string) string { return strings.ReplaceAll(text, "{name}", top) }
	switch target := target.(type) {
	case value.String:
		return summary.Dep{Label: fill(string(target))}
	case model.VariantDep:
		return summary.Dep{Variant: &summary.VariantDep{
			Package: fill(target.Path()), Role: target.Role, Slot: target.Slot, Fallback: target.Fallback, Traits: traits,
		}}
	}
	return summary.Dep{}
}

// installs reports whether a label is, by its name, that of the installed package top, or of them all.
// In a repository with several, its package must hold the name that is imported.
func installs(scope label.Scope, text, top, imported string) bool {
	name := label.NameOf(text)
	rest, isLinked := strings.CutPrefix(name, "node_modules/")
	if name == "node_modules" {
		return true
	}
	if _, isOwn := scope.Resolve(text); isOwn && !isLinked {
		return false
	}
	repository, target, _ := strings.Cut(strings.TrimLeft(text, "@"), "//")
	pkg, _, _ := strings.Cut(target, ":")
	if pkg != "" && (relpath.Within(pkg, imported) || relpath.Within(pkg, strings.ReplaceAll(imported, ".", "/"))) {
		return true
	}
	plain := func(name string) string { return strings.ToLower(strings.ReplaceAll(name, "-", "_")) }
	// The modules that Python has dropped live on under such names.
	names := []string{plain(top), plain(top) + "_main", "legacy_" + plain(top), "standard_" + plain(top)}
	return repository == top || rest == "@types/"+top || slices.Contains(names, plain(rest))
}

// A depSet collects dependencies, each with the first import that gives it.
type depSet struct {
	deps   []summary.Dep
	places map[depKey]int // once there are many
}

// find returns a dependency that is there already, or nil.
func (s *depSet) find(key depKey) *summary.Dep {
	const few = 16
	if len(s.deps) < few {
		if i := slices.IndexFunc(s.deps, func(known summary.Dep) bool { return keyOf(known) == key }); i >= 0 {
			return &s.deps[i]
		}
		return nil
	}
	if s.places == nil {
		s.places = map[depKey]int{}
	}
	for i := len(s.places); i < len(s.deps); i++ {
		s.places[keyOf(s.deps[i])] = i
	}
	if i, isKnown := s.places[key]; isKnown {
		return &s.deps[i]
	}
	return nil
}

// has reports whether an import has nothing to add to a dependency.
func (s *depSet) has(key depKey, u use) bool {
	known := s.find(key)
	return known != nil && (!known.IsPrivate || u.is(imports.Private))
}

func (s *depSet) add(dep summary.Dep, u use) {
	if s.has(keyOf(dep), u) {
		return
	}
	dep.Site, dep.Import, dep.Sure, dep.IsPrivate = u.site(), strings.Clone(u.name), true, u.is(imports.Private)
	if private := s.find(keyOf(dep)); private != nil {
		*private = dep
	} else {
		s.deps = append(s.deps, dep)
	}
}

// addResolved adds what a value of resolve stands for, or returns why it cannot.
func (s *depSet) addResolved(target value.Value, top string, traits []string, u use) *diag.Diagnostic {
	if target == nil {
		return nil
	}
	dep := depOn(target, top, traits)
	if _, err := label.Parse(dep.Label); err != nil && dep.Variant == nil {
		return diag.Warningf(u.site(), "resolve gives no label for %q: %v", u.name, err).Fix("Give this name an entry of its own.")
	}
	s.add(dep, u)
	return nil
}

// addVariant adds the dependency on a role, for a file that one of its units holds.
func (s *depSet) addVariant(dep summary.VariantDep, holder *provider, u use) {
	key := depKey{pkg: dep.Package, role: dep.Role, slot: dep.Slot}
	if !s.has(key, u) {
		chosen := dep
		chosen.Fallback, chosen.Holders = []string{holder.variant}, []string{holder.name}
		if known := s.find(key); known != nil {
			chosen.Holders = known.Variant.Holders
		}
		s.add(summary.Dep{Variant: &chosen}, u)
	}
	// One without holders comes from deps or resolve.
	if known := s.find(key).Variant; known.Holders != nil && !slices.Contains(known.Holders, holder.name) {
		known.Holders = append(known.Holders, holder.name)
	}
}

func keyOf(dep summary.Dep) depKey {
	if v := dep.Variant; v != nil {
		return depKey{pkg: v.Package, role: v.Role, slot: v.Slot}
	}
	return depKey{label: dep.Label}
}

type depKey struct{ label, pkg, role, slot string }
