package element

import (
	"errors"

	"github.com/vsgen/vsgen/model/diag"
)

// A namedKind is what all the elements of one name have in common, among those of some general type.
type namedKind struct {
	typ   *Type
	site  *diag.Site
	group Group
}

type kindKey struct {
	general *Type
	name    string
}

// kindOf returns what has been declared for the elements of a type with a name, or nil.
func (t *Tree) kindOf(typ *Type, name string) *namedKind {
	for ; typ != nil && t.kinds != nil; typ = typ.base {
		if kind := t.kinds[kindKey{typ, name}]; kind != nil {
			return kind
		}
	}
	return nil
}

// namedType returns the type that a name gives a child in a map of typ.
func (t *Tree) namedType(typ *Type, name string) *Type {
	if kind := t.kindOf(typ, name); kind != nil && kind.typ.Is(typ) {
		return kind.typ
	}
	return typ
}

// typeUnder returns the type of a new child of e, unless it is given another.
func (t *Tree) typeUnder(e *Element, p *Property, name string) *Type {
	typ := p.Type
	for _, subtype := range t.narrowings(e.typ, p) {
		isEndless := p.Kind == Child && t.mayHold(subtype, e.typ)
		if subtype.Is(typ) && !isEndless {
			typ = subtype
		}
	}
	if p.Kind == Children {
		return t.namedType(typ, name)
	}
	return typ
}

// DeclareChild fixes the type of every child called name in the [Children] property p, and in any other map of the
// same type. It returns the group of those children, and of all other elements that have both that name and that type.
func (t *Tree) DeclareChild(p *Property, name string, typ *Type) (*Group, error) {
	if typ == nil || p == nil || p.Kind != Children {
		return nil, errors.New("a type and a property of named children are needed here")
	}
	key, site := kindKey{p.Type, name}, t.here.Site()
	if typ.view || !typ.Is(p.Type) {
		return nil, diag.Errorf(site, "the type of %s[%q] must extend %s, and %s does not", p.Name, name, p.Type.name, typ.name).
			Fix("Declare it with model.type(..., extends = model.%s).", p.Type.name)
	}
	if kind := t.kinds[key]; kind != nil {
		if kind.typ != typ && typ != p.Type {
			return nil, diag.Errorf(site, "%s[%q] cannot be of type %s: it is of type %s", p.Name, name, typ.name, kind.typ.name).
				See(kind.site, "its type was declared here")
		}
		return &kind.group, nil
	}
	kind := &namedKind{typ: typ, site: site}
	for _, e := range t.ofType(p.Type) {
		switch {
		case e.name != name:
		case e.property != nil && e.property.Kind == Children:
			return nil, diag.Errorf(site, "this comes too late for %s, which exists already", e.Path()).
				See(e.site, "it was created here").Fix("Make the call at the top level of VARIANTS.star.")
		case e.typ.Is(typ):
			kind.group.join(e)
		}
	}
	if t.kinds == nil {
		t.kinds = map[kindKey]*namedKind{}
	}
	t.kinds[key] = kind
	return &kind.group, nil
}
