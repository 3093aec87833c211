package element

import (
	"iter"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
)

// NewView returns a view that adds internal properties to the type of.
func NewView(name string, of *Type, properties []Property) (*Type, error) {
	return NewSharedView(name, []*Type{of}, properties)
}

// NewSharedView returns a view that adds the same properties to several unrelated types. A property
// that they have already may be given again with a subtype, and then holds only that where the view is used.
func NewSharedView(name string, of []*Type, properties []Property) (*Type, error) {
	if len(of) == 0 || slices.Contains(of, nil) {
		return nil, errNoType
	}
	view := &Type{name: name, view: true, viewed: slices.Clone(of)}
	if len(of) == 1 {
		view.base = of[0]
	}
	for i, typ := range of {
		if typ.view {
			return nil, diag.Errorf(nil, "view %s cannot be of the view %s", name, typ.name).Fix("Make it a view of %s.", typ.viewedNames())
		}
		if j := slices.IndexFunc(of[:i], func(other *Type) bool { return typ.Is(other) || other.Is(typ) }); j >= 0 {
			return nil, diag.Errorf(nil, "view %s is of both %s and %s", name, of[j].name, typ.name).Fix("Name only the more general one.")
		}
	}
	var own []Property
	for _, p := range properties {
		narrows, err := view.narrows(&p)
		switch {
		case err != nil:
			return nil, err
		case narrows:
			view.narrowed = append(view.narrowed, &p)
		default:
			own = append(own, p)
		}
	}
	return define(view, own)
}

// narrows reports whether each type of a view has the property, for elements of a more general type.
func (t *Type) narrows(p *Property) (bool, error) {
	if err := p.checkDeclaration(t); err != nil {
		return false, err
	}
	isWider := func(typ *Type) bool {
		other, _ := typ.find(p.Name)
		return other != nil && p.isNarrower(&other.Spec)
	}
	if !slices.ContainsFunc(t.viewed, func(typ *Type) bool { return !isWider(typ) }) {
		return true, nil
	}
	for _, typ := range t.viewed {
		if other, declarer := typ.find(p.Name); other != nil && !other.Addition {
			return false, clash(p, t, declarer)
		}
	}
	return false, nil
}

func (s *Spec) isNarrower(other *Spec) bool {
	if s.Kind == other.Kind && s.Of != nil {
		return s.Of.isNarrower(other.Of)
	}
	return s.Kind == other.Kind && s.Type != nil && s.Type != other.Type && s.Type.Is(other.Type)
}

func (t *Type) viewedNames() string {
	names := make([]string, len(t.viewed))
	for i, typ := range t.viewed {
		names[i] = typ.name
	}
	return strings.Join(names, " or ")
}

// Use makes a view apply in this tree. For any other type it does nothing.
func (t *Tree) Use(view *Type) error {
	if view == nil {
		return errNoType
	}
	if !view.view || slices.Contains(t.views, view) {
		return nil
	}
	if t.sealed && (view.narrowed != nil || slices.ContainsFunc(view.own, func(p *Property) bool { return p.Kind == Child || p.Mandatory })) {
		return diag.Errorf(t.here.Site(), "the view %s is first used when its children and mandatory properties can no longer be set", view.name).
			Fix("Use it earlier, as with model.each(%s, ...).", view.name)
	}
	t.views = append(t.views, view)
	for _, typ := range view.viewed {
		for _, p := range view.own {
			if err := t.add(typ, p); err != nil {
				return err
			}
		}
	}
	return t.catchUp()
}

// narrowings yields each view in use that narrows a property of a type, with the subtype that it asks for.
func (t *Tree) narrowings(typ *Type, p *Property) iter.Seq2[*Type, *Type] {
	return func(yield func(view, subtype *Type) bool) {
		for _, view := range t.views {
			for _, narrow := range view.narrowed {
				if narrow.Name == p.Name && p.View == nil && typ.Is(view) && !yield(view, narrow.leaf().Type) {
					return
				}
			}
		}
	}
}

// checkNarrowed is for an element that a property of e holds or refers to.
func (e *Element) checkNarrowed(p *Property, held *Element, site *diag.Site) error {
	for view, subtype := range e.tree.narrowings(e.typ, p) {
		if !held.typ.Is(subtype) {
			const format = "the view %s needs a %s in %s.%s, but %s is a %s"
			return diag.Errorf(site, format, view.name, subtype.name, e.Path(), p.Name, held.Path(), held.typ.name).
				Fix("Give it one. A child gets that type by itself, if the view is in use before it is made.")
		}
	}
	return nil
}
