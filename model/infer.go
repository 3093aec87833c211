package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// Infers reports whether the unit's imports give it dependencies.
func (s *SourceSet) Infers() bool { return s.Element.Peek(unitInfer) == value.Bool(true) }

// Resolutions returns the unit's resolve. A value is a label, a [VariantDep] or nil.
func (s *SourceSet) Resolutions() value.Dict {
	dict, _ := s.Element.Peek(unitResolve).(value.Dict)
	return dict
}

// Conditions returns those that select among the imports and exports of a package.json.
func (s *SourceSet) Conditions() []string { return texts(s.Element, unitConditions) }

func convertCondition(_ element.Scope, text string) (string, error) {
	if text == "" || text[0] == '.' || strings.ContainsAny(text, ", \t\n") {
		return "", fmt.Errorf(`%q is no condition; want a word such as "browser"`, text)
	}
	return text, nil
}

func checkResolveKeys(_ element.Scope, v value.Value) (value.Value, error) {
	dict, _ := v.(value.Dict)
	for _, entry := range dict {
		if entry.Key == "" || strings.Contains(strings.TrimSuffix(entry.Key, "*"), "*") {
			return nil, fmt.Errorf(`%q is no name or prefix; a * can only come last, as in "generated/*"`, entry.Key)
		}
	}
	return v, nil
}

var (
	withStandIns     = strings.NewReplacer("{name}", "vsgen-name", "{declared}", "vsgen-declared", "{dir}", "vsgen-dir")
	withPlaceholders = strings.NewReplacer("vsgen-name", "{name}", "vsgen-declared", "{declared}", "vsgen-dir", "{dir}")
)

func convertResolution(scope element.Scope, v value.Value) (value.Value, error) {
	switch target := v.(type) {
	case nil:
		return nil, nil
	case value.String:
		// The label is checked with a name in it, and keeps the place for one.
		checked, err := scope.Label(withStandIns.Replace(string(target)))
		text, _ := checked.(value.String)
		return value.String(withPlaceholders.Replace(string(text))), err
	case VariantDep:
		return target, target.check()
	}
	return nil, fmt.Errorf("got %s, want a label, variant_dep(...) or None", value.TypeOf(v))
}

// inferUses adds the uses that imports give to those that are declared.
func (p *Package) inferUses() error {
	first := slices.IndexFunc(p.sourceSets, (*SourceSet).Infers)
	p.warnOfIdleResolve()
	if first < 0 {
		return nil
	}
	inferrer, ok := p.disk.(summary.Inferrer[*Package])
	if !ok {
		site := p.sourceSets[first].Element.Origin(unitInfer, nil)
		return diag.Errorf(site, "cannot read imports: the program has given this model no disk of the generator's").
			Fix("In Go, set EvaluateWith in gen.Config, in place of Evaluate.")
	}
	p.inference = inferrer.Infer(p)
	byLabel := make(map[string]*SourceSet, len(p.sourceSets))
	for _, s := range p.sourceSets {
		byLabel[":"+s.Name()] = s
	}
	for _, s := range p.sourceSets {
		if s.Infers() {
			s.inferred = p.inference.OfUnit(s.Name())
			s.useImported(byLabel)
		}
	}
	return nil
}

func (s *SourceSet) useImported(byLabel map[string]*SourceSet) {
	// A resolve for all layers may name this very one.
	s.inferred.Deps = slices.DeleteFunc(s.inferred.Deps, func(dep summary.Dep) bool { return byLabel[dep.Label] == s })
	for _, dep := range s.inferred.Deps {
		used := byLabel[dep.Label]
		if used != nil && used.Unit.Variant == s.Unit.Variant && !slices.Contains(s.uses, used) {
			s.uses, s.usedAs = append(s.uses, used), append(s.usedAs, "")
		}
	}
}

// importOf returns the first import that leads to a used unit, or nil.
func (s *SourceSet) importOf(used *SourceSet) *summary.Dep {
	if s.inferred == nil {
		return nil
	}
	if i := slices.IndexFunc(s.inferred.Deps, func(dep summary.Dep) bool { return dep.Label == ":"+used.Name() }); i >= 0 {
		return &s.inferred.Deps[i]
	}
	return nil
}

// inferFor gives a target of a slot the imports of its own files.
func (p *Package) inferFor(t *Target, slot *Slot, file *File) {
	if p.inference == nil {
		return
	}
	var own summary.EachFile
	if file != nil {
		own = summary.EachFile{Unit: file.Set.Element.Root().Name(), Set: file.Set.Element.Name(), Path: file.Path}
	}
	t.inferred = p.inference.OfSlot(slot.Name(), t.Name, t.Attrs, own)
}

func (p *Package) warnOfIdleResolve() {
	i := slices.IndexFunc(p.sourceSets, func(s *SourceSet) bool { return len(s.Resolutions()) > 0 })
	if i >= 0 && !slices.ContainsFunc(p.sourceSets, (*SourceSet).Infers) {
		d := diag.Warningf(p.sourceSets[i].Element.Origin(unitResolve, nil), "resolve does nothing, since no unit infers")
		p.warnings = append(p.warnings, d.Fix("Set infer = True, or drop it."))
	}
}
