package model

import (
	"cmp"
	"slices"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// A Selector chooses compile units, and has a level of precedence. From lowest
// to highest these are [AllUnits], [LayerRule], [OfVariant], [OfLayer], [OfUnit].
// No selector creates a unit.
type Selector struct {
	phase element.Phase
	units variants.Unit // with "" for any
}

// AllUnits chooses every unit, to give it defaults.
func AllUnits() Selector { return Selector{phase: element.Defaults} }

// LayerRule chooses the units of a layer, to give them the layer's own contribution.
func LayerRule(layer string) Selector { return Selector{element.Initial, variants.Unit{Layer: layer}} }

// OfVariant chooses the units of a variant, or of all with a trait.
func OfVariant(variant string) Selector {
	return Selector{element.VariantSelector, variants.Unit{Variant: variant}}
}

// OfLayer chooses the units of a layer.
func OfLayer(layer string) Selector {
	return Selector{element.LayerSelector, variants.Unit{Layer: layer}}
}

// OfUnit chooses one unit, or that of the layer in each variant with a trait.
func OfUnit(unit variants.Unit) Selector { return Selector{element.UnitSelector, unit} }

// String returns the call that stands for s in Starlark.
func (s Selector) String() string {
	switch s.phase {
	case element.Initial:
		return call("layer_rule", s.units.Layer)
	case element.VariantSelector:
		return call("variant", s.units.Variant)
	case element.LayerSelector:
		return call("layer", s.units.Layer)
	case element.UnitSelector:
		return call("unit", s.units.Variant, s.units.Layer)
	}
	return "defaults()"
}

func (s Selector) check(view *variants.View) error {
	var found diag.List
	if s.phase == element.VariantSelector || s.phase == element.UnitSelector {
		found = diag.From(view.CheckTrait(s.units.Variant), nil)
	}
	if s.phase != element.VariantSelector && s.phase != element.Defaults {
		found = append(found, diag.From(view.CheckLayer(s.units.Layer), nil)...)
	}
	hasUnit := func(variant string) bool { return view.Contains(variants.Unit{Variant: variant, Layer: s.units.Layer}) }
	if len(found) == 0 && s.phase == element.UnitSelector && !slices.ContainsFunc(view.WithTrait(s.units.Variant), hasUnit) {
		return diag.Errorf(nil, "%s selects nothing: no role of variant %q holds layer %q", s, s.units.Variant, s.units.Layer).
			Fix("Selectors create no units: add the layer to a role in variants.variant.")
	}
	return found.Err()
}

// A LatePolicy says what happens to a rule that reaches a source set which is
// already materialized.
type LatePolicy string

// The late-configuration policies. LateWarn and LateAllow apply the rule at once.
const (
	LateFail  LatePolicy = "fail"
	LateWarn  LatePolicy = "warn"
	LateAllow LatePolicy = "allow"
)

type selectors struct {
	all    []registered
	groups map[variants.Unit]*element.Group
	first  *element.Rule // the first selector proper, which fixes the policy

	policy     LatePolicy // "" until chosen
	policySite *diag.Site
}

type registered struct {
	Selector
	rule *element.Rule
}

func (s *selectors) group(units variants.Unit) *element.Group {
	g := s.groups[units]
	if g == nil {
		if s.groups == nil {
			s.groups = map[variants.Unit]*element.Group{}
		}
		g = &element.Group{}
		s.groups[units] = g
	}
	return g
}

// groupsOfTraits returns the groups by which selectors reach a unit through traits, in their order.
func (s *selectors) groupsOfTraits(traits value.List, layer string) []*element.Group {
	var groups []*element.Group
	for _, trait := range traits.Texts() {
		groups = append(groups, s.group(variants.Unit{Variant: trait}), s.group(variants.Unit{Variant: trait, Layer: layer}))
	}
	return groups
}

// Configure registers keywords and an action, either of which may be empty, for
// the source sets that a selector chooses. The keywords apply first.
func (p *Package) Configure(selector Selector, keywords element.Keywords, action func(*element.Element) error) error {
	rule := &element.Rule{Phase: selector.phase, Label: selector.String(), Site: p.here.Site(), Keywords: keywords}
	if action != nil {
		rule.Action = func(e *element.Element, _ []*element.Element) error { return action(e) }
	}
	rule.Late = func(e *element.Element) error { return p.late(rule, e) }
	if err := p.checkKeywords(SourceSetType, keywords); err != nil {
		return diag.From(err, rule.Site)
	}
	if p.view != nil {
		if err := selector.check(p.view); err != nil {
			return diag.From(err, rule.Site)
		}
	}
	p.selectors.all = append(p.selectors.all, registered{selector, rule})
	if p.selectors.first == nil && selector.phase >= element.VariantSelector {
		p.selectors.first = rule
	}
	if selector.phase == element.Defaults {
		return p.tree.ForType(SourceSetType, rule)
	}
	return p.tree.ForGroup(p.selectors.group(selector.units), rule)
}

// checkKeywords catches a misspelt keyword even in a rule that reaches nothing.
func (p *Package) checkKeywords(typ *element.Type, keywords element.Keywords) error {
	if _, err := relpath.Clean("", keywords.BaseDir, "package"); err != nil {
		return diag.Errorf(nil, "base_dir: %v", err)
	}
	for _, keyword := range keywords.Values {
		if p.tree.Property(typ, nil, keyword.Key) == nil {
			names := append(p.tree.PropertyNames(typ, nil), "base_dir")
			d := diag.Errorf(nil, "unknown keyword %q: a %s has no such property%s", keyword.Key, typ.Name(), spell.Hint(keyword.Key, names))
			if typ == SourceSetType && p.tree.Property(SetType, nil, keyword.Key) != nil {
				return d.Fix(`It belongs to a set: write sets = {"name": {%q: [...]}}.`, keyword.Key)
			}
			return d.Fix("Put an attribute of the target in attrs = {...}. A plugin's property needs its model.extend first.")
		}
	}
	return nil
}

// Language fixes the type of every set called name, and gives those sets defaults.
func (p *Package) Language(name string, typ *element.Type, defaults element.Keywords) error {
	site := p.here.Site()
	if _, err := nameOf("set")(element.Scope{}, name); err != nil {
		return diag.From(err, site)
	}
	group, err := p.tree.DeclareChild(unitSets, name, typ)
	if err != nil {
		return err
	}
	return p.tree.ForGroup(group, &element.Rule{Phase: element.Language, Label: call("language", name), Site: site, Keywords: defaults})
}

// SetLatePolicy chooses the late-configuration policy, which is [LateFail] by
// default. It must come before the first selector above [LayerRule], and cannot
// change once chosen.
func (p *Package) SetLatePolicy(policy LatePolicy) error {
	s, site := &p.selectors, p.here.Site()
	if err := checkChoice("late-configuration policy", policy, LateFail, LateWarn, LateAllow); err != nil {
		return diag.From(err, site)
	}
	switch {
	case s.policy == policy:
		return nil
	case s.policy != "":
		return diag.Errorf(site, "the late-configuration policy cannot change from %q to %q", s.policy, policy).
			See(s.policySite, "%q was chosen here", s.policy).Fix("Keep one of the two calls.")
	case s.first != nil:
		return diag.Errorf(site, "the late-configuration policy must be chosen before the first selector").
			See(s.first.Site, "%s fixed it as %q", s.first.Label, LateFail).Fix("Move this call above that one.")
	}
	s.policy, s.policySite = policy, site
	return p.tree.CheckConfigurable("choose a policy")
}

func checkChoice[T ~string](what string, choice T, choices ...T) error {
	if slices.Contains(choices, choice) {
		return nil
	}
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = string(c)
	}
	return diag.Errorf(nil, "unknown %s %q%s", what, choice, spell.Hint(string(choice), names)).Fix("Choose one of: %s.", spell.List(names))
}

func (p *Package) late(rule *element.Rule, e *element.Element) error {
	var d *diag.Diagnostic
	switch cmp.Or(p.selectors.policy, LateFail) {
	case LateAllow:
		return nil
	case LateWarn:
		d = diag.Warningf(rule.Site, "%s comes late for source set %s, and is applied on top of all that came before", rule.Label, e.Name()).
			Fix("Register the selector earlier to give it its usual precedence.")
		p.warnings = append(p.warnings, d)
	default:
		d = diag.Errorf(rule.Site, "%s comes too late for source set %s", rule.Label, e.Name()).
			Fix(`Register the selector earlier, or call variant_sources.late_configuration_policy("warn") first.`)
	}
	if at := e.FinishedAt(); at != nil {
		d.See(at, "%s was materialized here", e.Name())
	} else {
		d.See(nil, "%s was materialized when all the remaining source sets were, after the callbacks.", e.Name())
	}
	return diag.List{d}.Err()
}

// IdleSelectors returns the rules from [Package.Configure] that reached no unit.
func (p *Package) IdleSelectors() []*element.Rule {
	var idle []*element.Rule
	for _, s := range p.selectors.all {
		if s.rule.Reached() == 0 {
			idle = append(idle, s.rule)
		}
	}
	return idle
}
