package element

import (
	"cmp"
	"slices"

	"github.com/vsgen/vsgen/model/diag"
)

// This file holds how an element finds, gains and loses its children.

// Child returns the child that e has now under p, or nil. For a property of
// kind [Child], name is the property's.
func (e *Element) Child(p *Property, name string) *Element {
	if e.byKey != nil {
		return e.byKey[childKey{p, name}]
	}
	for _, child := range e.children {
		if child.property == p && child.name == name {
			return child
		}
	}
	return nil
}

// Children returns the children that e has now under p, in the order created.
func (e *Element) Children(p *Property) []*Element {
	var children []*Element
	for _, child := range e.children {
		if child.property == p {
			children = append(children, child)
		}
	}
	return children
}

// Owned returns the child under a property of kind [Child]. It is part of the
// structure, so this finishes nothing.
func (e *Element) Owned(p *Property) (*Element, error) {
	if err := e.checkHas(p); err != nil {
		return nil, err
	}
	if p.Kind != Child {
		return nil, diag.Errorf(e.tree.here.Site(), "%s.%s is a %s, not an owned element", e.Path(), p.Name, &p.Spec)
	}
	e, err := e.Referent()
	if err != nil {
		return nil, err
	}
	if child := e.Child(p, p.Name); child != nil {
		return child, nil
	}
	child, err := e.newChild(p, p.Name, nil, e.site)
	if err != nil {
		return nil, err
	}
	return child, child.catchUp()
}

// growChildren creates the children that e's type calls for.
func (e *Element) growChildren() (err error) {
	if err := e.tree.checkExtensions(e.typ); err != nil {
		return err
	}
	e.tree.eachProperty(e.typ, func(p *Property) bool {
		if p.Kind == Child && !p.Addition {
			_, err = e.Owned(p)
		}
		return err == nil
	})
	return err
}

// scanLimit is the length beyond which a slice is worth indexing by a map.
const scanLimit = 16

// newChild adds a child, which runs its own defaults. It is of type typ, unless that is nil.
func (e *Element) newChild(p *Property, name string, typ *Type, site *diag.Site) (*Element, error) {
	t := e.tree
	child := &Element{tree: t, typ: cmp.Or(typ, t.typeUnder(e, p, name)), name: name, site: site, root: e.root, owner: e, property: p}
	e.attach(child)
	if err := t.adopt(child); err != nil {
		return nil, err
	}
	if p.Kind == Children || p.Addition {
		if err := e.retrace(site); err != nil {
			return nil, err
		}
	}
	if e.phase == Rules {
		return child, nil
	}
	return child, child.advance(Defaults)
}

// catchUp takes a new child through the phases that its owner has passed.
func (e *Element) catchUp() error {
	if e.owner.phase == Rules {
		return nil
	}
	return e.advance(min(e.owner.phase-1, Finalize))
}

func (e *Element) attach(child *Element) {
	e.children = append(e.children, child)
	switch {
	case e.byKey != nil:
		e.byKey[childKey{child.property, child.name}] = child
	case len(e.children) > scanLimit:
		e.byKey = map[childKey]*Element{}
		for _, c := range e.children {
			e.byKey[childKey{c.property, c.name}] = c
		}
	}
}

func (e *Element) removeChild(child *Element, site *diag.Site) error {
	e.children = slices.DeleteFunc(slices.Clone(e.children), func(c *Element) bool { return c == child })
	delete(e.byKey, childKey{child.property, child.name})
	if e.tree.removals == nil {
		e.tree.removals = map[string]*diag.Site{}
	}
	var err error
	child.Walk(func(gone *Element) {
		gone.removed, e.tree.removals[gone.Path()] = true, site
		if gone.standsFor == "" && err == nil {
			err = e.tree.checkListings(gone, "remove")
		}
	})
	if err != nil {
		return err
	}
	return e.retrace(site)
}

func (e *Element) within(ancestor *Element) bool {
	for ; e != nil; e = e.owner {
		if e == ancestor {
			return true
		}
	}
	return false
}
