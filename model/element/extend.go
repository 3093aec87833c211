package element

import (
	"iter"
	"slices"

	"github.com/vsgen/vsgen/model/diag"
)

// Extend adds properties to a type and its subtypes, in this tree only.
// Repeating an extension is harmless.
func (t *Tree) Extend(typ *Type, properties []Property) error {
	if typ == nil {
		return errNoType
	}
	if err := t.CheckConfigurable("extend " + typ.name); err != nil {
		return err
	}
	if typ.view {
		return diag.Errorf(nil, "cannot extend the view %s", typ.name).Fix("Extend %s, or declare another view.", typ.viewedNames())
	}
	for _, p := range properties {
		if err := p.checkDeclaration(typ); err != nil {
			return err
		}
		p.View = nil
		if slices.ContainsFunc(t.extra[typ], p.same) {
			continue
		}
		p.site = t.here.Site()
		if err := t.add(typ, &p); err != nil {
			return err
		}
	}
	return t.catchUp()
}

func (p *Property) same(other *Property) bool {
	return p.Name == other.Name && p.View == other.View && p.equal(&other.Spec)
}

func (t *Tree) add(typ *Type, p *Property) error {
	if p.Kind == Child && t.mayHold(p.Type, typ) {
		return diag.Errorf(nil, "property %s would make every %s own another, without end", p.Name, typ.name).
			Fix("Use prop.ref(%s) instead.", p.Type.name)
	}
	for other := range t.properties(typ) {
		if other.Name == p.Name && !other.Addition && (other.View == nil || p.View == nil) {
			return clash(p, typ, typ)
		}
	}
	for subtype, extra := range t.extra {
		if subtype.Is(typ) && slices.ContainsFunc(extra, func(other *Property) bool { return other.Name == p.Name && other.View == nil }) {
			return diag.Errorf(nil, "property %s of %s clashes with an extension of one of its subtypes", p.Name, typ.name).
				Fix("Choose another name.")
		}
	}
	if t.extra == nil {
		t.extra = map[*Type][]*Property{}
	}
	t.extra[typ] = append(t.extra[typ], p)
	return nil
}

// checkExtensions finds an extension that clashes with what a subtype declares.
// Extend cannot, since a type does not know its subtypes.
func (t *Tree) checkExtensions(typ *Type) error {
	for base := typ.base; base != nil; base = base.base {
		for _, p := range t.extra[base] {
			if other, declarer := typ.find(p.Name); other != nil && !other.Addition && p.View == nil {
				return diag.From(clash(p, base, declarer), p.site)
			}
		}
	}
	return nil
}

// catchUp gives elements that have begun the children that they newly own.
func (t *Tree) catchUp() error {
	if !t.started {
		return nil
	}
	var err error
	t.walk(func(e *Element) {
		if err == nil && e.begun {
			err = e.growChildren()
		}
	})
	return err
}

// properties yields all that a type has in this tree, inherited ones first.
func (t *Tree) properties(typ *Type) iter.Seq[*Property] {
	return func(yield func(*Property) bool) { t.eachProperty(typ, yield) }
}

func (t *Tree) eachProperty(typ *Type, yield func(*Property) bool) bool {
	if typ == nil {
		return true
	}
	if !t.eachProperty(typ.base, yield) {
		return false
	}
	for _, list := range [...][]*Property{typ.own, t.extra[typ]} {
		for _, p := range list {
			if !yield(p) {
				return false
			}
		}
	}
	return true
}

// Property returns the property of a type that a rule with the given view,
// which may be nil, knows by name. It returns nil if there is none.
func (t *Tree) Property(typ, view *Type, name string) *Property {
	if view != nil {
		if p, declarer := view.find(name); declarer == view {
			return p
		}
	}
	// What the user declared is found first, so that it shadows a property
	// that a later release adds to a built-in type.
	for ; typ != nil; typ = typ.base {
		for _, list := range [...][]*Property{t.extra[typ], typ.own} {
			for _, p := range list {
				if p.Name == name && p.View == nil {
					return p
				}
			}
		}
	}
	return nil
}

// PropertyNames returns the names that [Tree.Property] finds.
func (t *Tree) PropertyNames(typ, view *Type) []string {
	var names []string
	for p := range t.properties(typ) {
		if (p.View == nil || p.View == view) && !slices.Contains(names, p.Name) {
			names = append(names, p.Name)
		}
	}
	return names
}

// mayHold reports whether an element of type owner can be a target, or own one.
func (t *Tree) mayHold(owner, target *Type) bool {
	return t.mayLead(owner, func(typ *Type) bool { return typ.Is(target) }, Child, Children)
}

// worthFinishing returns the test for the roots to finish before the elements of a type are listed. Finishing closes
// a root, so a map of a more general type counts only if no root is declared to hold the type itself.
func (t *Tree) worthFinishing(typ *Type) func(root *Element) bool {
	isDeclared := func(root *Element) bool { return t.mayHold(root.typ, typ) }
	if slices.ContainsFunc(t.roots, isDeclared) {
		return isDeclared
	}
	return func(root *Element) bool { return isDeclared(root) || !root.busy && t.mayHave(root.typ, typ) }
}

// mayHave is like mayHold, but knows that a map may get a child of any subtype.
func (t *Tree) mayHave(owner, target *Type) bool {
	return t.mayLead(owner, func(typ *Type) bool {
		for p := range t.properties(typ) {
			if p.Kind == Children && (target.Is(p.Type) || slices.ContainsFunc(target.viewed, func(of *Type) bool { return of.Is(p.Type) })) {
				return true
			}
		}
		return typ.Is(target)
	}, Child, Children)
}

// mayLead reports whether a type passes test, or one that its properties of some kinds lead to.
func (t *Tree) mayLead(owner *Type, test func(*Type) bool, kinds ...Kind) bool {
	pending := []*Type{owner}
	for i := 0; i < len(pending); i++ { // the loop adds to pending
		if test(pending[i]) {
			return true
		}
		visit := func(typ *Type) {
			if !slices.Contains(pending, typ) {
				pending = append(pending, typ)
			}
		}
		for p := range t.properties(pending[i]) {
			if !slices.Contains(kinds, p.belowDicts().Kind) {
				continue
			}
			visit(p.leaf().Type)
			for _, subtype := range t.narrowings(pending[i], p) {
				visit(subtype)
			}
			for _, kind := range t.kinds {
				if p.Kind == Children && kind.typ.Is(p.Type) {
					visit(kind.typ)
				}
			}
		}
	}
	return false
}
