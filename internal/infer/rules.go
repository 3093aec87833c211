package infer

import (
	"strings"

	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/summary"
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
		if target, found = r[name[:end]]; found && isModule && name[:end] != anyName {
			return target, true
		}
		if target, found = r[name[:end]+"*"]; found {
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

// installs reports whether a label is, by its name, that of an installed package or of them all.
func installs(text, top string) bool {
	name := label.NameOf(text)
	rest, isLinked := strings.CutPrefix(name, "node_modules/")
	if !isLinked && !strings.HasPrefix(text, "@") {
		return name == "node_modules"
	}
	repository, _, _ := strings.Cut(strings.TrimLeft(text, "@"), "//")
	return name == "node_modules" || rest == "@types/"+top || strings.EqualFold(strings.ReplaceAll(rest, "-", "_"), strings.ReplaceAll(top, "-", "_")) || repository == top
}

// A depSet collects dependencies, each with the first import that gives it.
type depSet struct {
	deps []summary.Dep
	seen map[depKey]bool
}

func (s *depSet) add(dep summary.Dep, src *source, m mention) {
	key := depKey{label: dep.Label}
	if dep.Variant != nil {
		key = keyOf(dep.Variant)
	}
	if s.seen[key] {
		return
	}
	if s.seen == nil {
		s.seen = map[depKey]bool{}
	}
	s.seen[key] = true
	dep.Site, dep.Import, dep.Sure = src.siteOf(m), strings.Clone(m.name), true
	s.deps = append(s.deps, dep)
}

// addResolved adds what a value of resolve stands for, or returns why it cannot.
func (s *depSet) addResolved(target value.Value, top string, traits []string, src *source, m mention) *diag.Diagnostic {
	if target == nil {
		return nil
	}
	dep := depOn(target, top, traits)
	if _, err := label.Parse(dep.Label); err != nil && dep.Variant == nil {
		return diag.Warningf(src.siteOf(m), "resolve gives no label for %q: %v", m.name, err).Fix("Give this name an entry of its own.")
	}
	s.add(dep, src, m)
	return nil
}

// addVariant adds a dependency that is known to lead to a variant.
func (s *depSet) addVariant(dep summary.VariantDep, variant string, src *source, m mention) {
	if !s.seen[keyOf(&dep)] {
		chosen := dep
		chosen.Fallback = []string{variant}
		s.add(summary.Dep{Variant: &chosen}, src, m)
	}
}

func keyOf(dep *summary.VariantDep) depKey {
	return depKey{pkg: dep.Package, role: dep.Role, slot: dep.Slot}
}

type depKey struct{ label, pkg, role, slot string }
