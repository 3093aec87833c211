package model

import (
	"cmp"
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// Summary returns what the generator links the finished package by. It is of no
// use to other programs, and its type may change.
func (p *Package) Summary() *summary.Package {
	s := &summary.Package{Path: p.path, Exports: p.exports(), Parts: slices.Clone(p.parts), Targets: make([]summary.Target, len(p.targets))}
	s.UsesPrivateDeps = p.options.ImplementationDeps
	for i, t := range p.targets {
		testOnly, _ := t.Attrs.Get("testonly")
		s.Targets[i] = summary.Target{
			Name: t.Name, Kind: t.Kind, Bzl: t.Bzl, Site: t.Site, Generated: true,
			Deps: t.deps(), Outs: t.outs(), Visibility: t.visibility(p.options.Visibility),
			TestOnly: t.IsTestOnly(), DeniesTestOnly: testOnly != nil && !t.IsTestOnly(),
		}
		value.Walk(t.Attrs, func(leaf value.Value) {
			if symbol, isSymbol := leaf.(value.Symbol); isSymbol {
				s.Targets[i].Loads = append(s.Targets[i].Loads, symbol.Bzl)
			}
		})
		if t.subject != nil {
			s.Targets[i].Subject = t.subject.Name()
		}
	}
	return s
}

// fixExports is a step of [Package.FinishUnits].
func (p *Package) fixExports() error {
	p.exported = p.exports()
	return nil
}

func (p *Package) exports() *summary.Exports {
	if p.exported != nil {
		return p.exported
	}
	if p.view == nil {
		return summary.NewExports(nil)
	}
	var variants []summary.Variant
	for _, name := range p.view.Variants() {
		variants = append(variants, summary.Variant{Name: name, Values: p.view.MatrixValues(name)})
	}
	exports := summary.NewExports(variants)
	for _, projection := range p.projections {
		variant := exports.Find(projection.Variant)
		variant.Roles = append(variant.Roles, summary.Group{Name: projection.Role, Targets: namesOf(projection.SourceSets)})
	}
	for _, slot := range p.slots.all {
		variant := exports.Find(slot.Projection.Variant)
		variant.Slots = append(variant.Slots, summary.Group{Name: slot.Declared, Targets: []string{slot.Name()}})
	}
	return exports
}

func (t *Target) outs() []string {
	out, _ := t.Attrs.Get("out")
	if name, ok := out.(value.String); ok {
		return []string{string(name)}
	}
	outs, _ := t.Attrs.Get("outs")
	list, _ := outs.(value.List)
	if len(list) == 0 || t.Kind == "vs_compile" { // whose outs are no paths
		return nil
	}
	return list.Texts()
}

func (t *Target) visibility(ofPackage []string) summary.Visibility {
	v, _ := t.Attrs.Get("visibility")
	list, isList := v.(value.List)
	specs := list.Texts()
	return summary.Visibility{Specs: specs, Unknown: v != nil && !isList, Own: !slices.Equal(specs, ofPackage)}
}

// deps returns what t names, and what it is known to need without naming it.
func (t *Target) deps() []summary.Dep {
	f := depFinder{target: t}
	for _, attr := range t.Attrs {
		f.attr, f.places = attr.Key, 0
		if label.ReadingOf(attr.Key) != label.Text {
			f.visit(attr.Value, 0)
		}
		f.conditions(attr.Value)
	}
	for _, needed := range t.needs {
		f.deps = append(f.deps, summary.Dep{Label: needed.Name, Site: t.Site})
	}
	return f.deps
}

// A depFinder goes through the attributes of a target.
type depFinder struct {
	target  *Target
	attr    string
	places  int
	deps    []summary.Dep
	inAttrs func(value.Value) *diag.Site // made when first needed
}

// visit goes through v, which stands in a branch of a select unless that is 0.
func (f *depFinder) visit(v value.Value, branch int) {
	sure := func(text string, site *diag.Site) { f.add(summary.Dep{Label: text, Site: site, Sure: true}, branch) }
	switch v := v.(type) {
	case value.String:
		if site := f.target.settingAt(f.attr); site != nil {
			sure(string(v), site)
		} else if dep, ok := summary.DepOf(f.attr, string(v)); ok {
			dep.Site = f.siteOf(v)
			f.add(dep, branch)
		}
	case value.List:
		for _, item := range v {
			f.visit(item, branch)
		}
	case value.Concat:
		f.visit(value.List(v), branch)
	case value.Dict:
		// Whatever the attribute is called, its keys and values cannot both be labels.
		value.Walk(v, func(leaf value.Value) {
			if text, isString := leaf.(value.String); !isString {
				f.visit(leaf, f.newPlace())
			} else if label.Is(string(text)) {
				f.add(summary.Dep{Label: string(text), Site: f.target.Site}, branch)
			}
		})
	case value.Select:
		for _, entry := range v.Branches {
			f.visit(entry.Value, f.newPlace())
		}
	case *Files:
		for _, set := range v.Sets() {
			origin := originsOf(set.Element, setSrcs)
			for _, src := range slices.DeleteFunc(v.named(set), func(src string) bool { return !label.Is(src) }) {
				sure(src, origin(value.String(src)))
			}
		}
	case *Deps:
		v.each(sure)
		for _, dep := range v.variantDeps() {
			f.add(summary.Dep{Variant: dep.from(traitsOf(v.element())), Site: dep.Site, Sure: true}, branch)
		}
		f.addInferred(v, branch)
	}
}

// addInferred adds the imports of the unit that deps stands for, or those of a slot's own files.
func (f *depFinder) addInferred(deps *Deps, branch int) {
	inferred := f.target.inferred
	if deps.sourceSet != nil {
		inferred = deps.sourceSet.inferred
	}
	if inferred == nil || deps.lone != nil {
		return
	}
	for _, dep := range inferred.Deps {
		if !deps.withoutUses || deps.sourceSet == nil || !slices.Contains(labelsOf(deps.sourceSet.uses), dep.Label) {
			f.add(dep, branch)
		}
	}
	if inferred.Open != 0 {
		f.add(summary.Dep{Open: inferred.Open, Sure: true}, branch)
	}
}

// conditions adds the keys of the selects in an attribute, whatever it holds.
func (f *depFinder) conditions(v value.Value) {
	switch v := v.(type) {
	case value.Concat:
		for _, operand := range v {
			f.conditions(operand)
		}
	case value.Select:
		for _, branch := range v.Branches {
			if branch.Key != "//conditions:default" {
				f.deps = append(f.deps, summary.Dep{Label: branch.Key, Site: f.siteOf(value.String(branch.Key)), Sure: true})
			}
		}
	}
}

func (f *depFinder) newPlace() int {
	f.places++
	return f.places
}

func (f *depFinder) add(dep summary.Dep, branch int) {
	dep.Attr, dep.Conditional, dep.Place = f.attr, branch != 0, int32(branch)
	if !dep.Sure {
		dep.Place = int32(f.newPlace()) // its order may matter
	}
	f.deps = append(f.deps, dep)
}

// siteOf returns where a string was written: in the attrs of the target's unit or
// slot, if it stands there, and otherwise where the target was declared.
func (f *depFinder) siteOf(text value.String) *diag.Site {
	subject := f.target.subject
	if subject == nil {
		return f.target.Site
	}
	if f.inAttrs == nil {
		f.inAttrs = originsOf(subject, attrsOf(subject))
	}
	return cmp.Or(f.inAttrs(text), f.target.Site)
}

// originsOf is [element.Element.Origin] for many strings of one property, in
// linear time. The function returns nil for a string that was never written there.
func originsOf(e *element.Element, p *element.Property) func(value.Value) *diag.Site {
	var sites map[value.Value]*diag.Site
	return func(text value.Value) *diag.Site {
		if sites == nil && !value.IsEmpty(e.Peek(p)) {
			sites = map[value.Value]*diag.Site{}
			for _, step := range e.History(p) {
				value.Walk(step.Value, func(leaf value.Value) {
					if _, isString := leaf.(value.String); isString {
						sites[leaf] = step.Site
					}
				})
			}
		}
		return sites[text]
	}
}

func attrsOf(subject *element.Element) *element.Property {
	if subject.Type().Is(SlotType) {
		return slotAttrs
	}
	return unitAttrs
}
