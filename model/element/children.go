package element

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/internal/ident"
	"github.com/vsgen/vsgen/model/value"
)

// This file holds the writes that create, configure and remove what an element owns.

func (w *writer) writeChildren(e *Element, c Change) error {
	if len(c.Keys) > 0 {
		return w.writeChild(e, c.Op, c.Property, c.Keys[0], c.Value)
	}
	children, err := childSettings(c.Property, c.Value)
	if err != nil {
		return err
	}
	if c.Op == Assign {
		for _, child := range e.Children(c.Property) {
			if _, stays := children.Get(child.name); stays {
				continue
			}
			if err := w.dropChild(e, child); err != nil {
				return err
			}
		}
	}
	for _, child := range children {
		if err := w.writeChild(e, c.Op, c.Property, child.Key, child.Value); err != nil {
			return err
		}
	}
	return nil
}

// childSettings reads ["a"] as {"a": ["a"]} or, for a type without a shorthand, as {"a": None}.
func childSettings(p *Property, v value.Value) (value.Dict, error) {
	switch v := v.(type) {
	case nil:
		return nil, nil
	case value.Dict:
		return v, nil
	case value.List:
		children := make(value.Dict, len(v))
		for i, item := range v {
			name, ok := item.(value.String)
			if !ok {
				return nil, fmt.Errorf("got a list with %s in it, want a list of names or a dict", value.TypeOf(item))
			}
			children[i].Key = string(name)
			if p.Type.shorthand != "" {
				children[i].Value = v[i : i+1]
			}
		}
		return children, nil
	case value.String:
		return nil, fmt.Errorf("got a string, want a list or a dict; write [%s]", v)
	}
	return nil, fmt.Errorf("got %s, want a list of names or a dict of %s", v.Type(), p.Type.name)
}

func (w *writer) dropChild(e, child *Element) error {
	w.record(e, Change{Op: Remove, Property: child.property, Keys: []string{child.name}})
	if err := e.removeChild(child, w.site); err != nil {
		return err
	}
	return w.checkReads(e, child.property)
}

// reset takes a child back to its defaults, for an assignment. It stays the same
// element, so its rules and its history stay too.
func (w *writer) reset(e *Element) error {
	for _, p := range e.Properties() {
		var err error
		switch {
		case p.View != nil || p.ReadOnly:
		case p.Kind == Children:
			err = w.resetChildren(e, p)
		case p.Kind == Child && e.Child(p, p.Name) != nil:
			err = w.reset(e.Child(p, p.Name))
		case slices.ContainsFunc(e.writes, func(old Write) bool { return old.Property == p && !old.isDefault }):
			err = w.store(e, Change{Op: Assign, Property: p, Value: e.defaultOf(p)})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) resetChildren(e *Element, p *Property) error {
	for _, child := range e.Children(p) {
		undo := w.reset
		if child.isDefault && child.standsFor != "" {
			continue
		}
		if !child.isDefault {
			undo = func(child *Element) error { return w.dropChild(e, child) }
		}
		if err := undo(child); err != nil {
			return err
		}
	}
	return nil
}

func checkChildName(p *Property, name string) error {
	err := ident.Check(p.Type.name, name)
	if err != nil && p.Type.shorthand != "" {
		return fmt.Errorf("%w; to name a directory, write {name: [directory]}", err)
	}
	return err
}

// CreateChild adds a child to a map, under the same conditions as [Element.Configure]. Its type may be nil for the
// usual one. The values apply after the child's defaults and before its other rules, however late it is made.
func (e *Element) CreateChild(view *Type, p *Property, name string, typ *Type, values Keywords) (*Element, error) {
	if err := e.checkHas(p); err != nil {
		return nil, err
	}
	w, err := e.writer("configure", "")
	if err == nil {
		err = w.explain(e, view, p, w.checkCreatable(e, view, p, name, typ))
	}
	if err != nil {
		return nil, err
	}
	child, err := w.addChild(e, p, name, typ)
	if err == nil {
		err = w.mergeKeywords(child, nil, values)
	}
	if err != nil {
		return nil, err
	}
	return child, child.catchUp()
}

func (w *writer) checkCreatable(e *Element, view *Type, p *Property, name string, typ *Type) error {
	if p.Kind != Children {
		return errors.New("it is no map")
	}
	if other := e.Child(p, name); other != nil {
		return diag.Errorf(w.site, "element %s already exists", other.Path()).
			See(other.site, "it was created here").Fix("Choose another name, or configure that one.")
	}
	if usual := e.tree.typeUnder(e, p, name); typ != nil && (typ.view || !typ.Is(usual)) {
		return fmt.Errorf("the type of %q must extend %s, and %s does not", name, usual.name, typ.name)
	}
	return cmp.Or(w.checkWritable(e, view, p), checkChildName(p, name))
}

func (w *writer) addChild(e *Element, p *Property, name string, typ *Type) (*Element, error) {
	child, err := e.newChild(p, name, typ, w.site)
	if err != nil {
		return nil, err
	}
	child.isDefault = w.writesDefaults(e)
	return child, w.checkReads(e, p)
}

func (w *writer) writeChild(e *Element, op Op, p *Property, name string, v value.Value) error {
	if p.Kind == Children {
		if err := checkChildName(p, name); err != nil {
			return err
		}
		if ref, isReference := v.(Reference); isReference {
			return w.borrow(e, p, name, ref)
		}
	}
	if old := e.Child(p, name); old != nil {
		if op != Merge && value.Equal(v, Reference(old.Path())) {
			return nil
		}
		if err := w.makeWay(old, op, v); err != nil {
			return err
		}
	}
	if op == Remove || v == nil && p.Addition {
		return nil
	}
	child := e.Child(p, name)
	if child == nil {
		var err error
		if child, err = w.addChild(e, p, name, nil); err != nil {
			return err
		}
		if err := child.catchUp(); err != nil {
			return err
		}
	}
	switch settings := v.(type) {
	case nil:
		return nil
	case value.Dict:
		return w.merge(child, nil, settings)
	case value.List, value.String:
		if short := child.Property(child.typ.shorthand); short != nil {
			return w.apply(child, nil, Change{Op: Merge, Property: short, Value: v})
		}
	}
	return fmt.Errorf("got %s, want a dict of the properties of %s", v.Type(), child.typ.name)
}

// makeWay readies a child that exists for a write of v.
func (w *writer) makeWay(old *Element, op Op, v value.Value) error {
	switch isBorrowed := old.standsFor != ""; {
	case op == Merge && isBorrowed && v != nil:
		return fmt.Errorf("%q stands for %s; configure that element, or assign another value", old.name, string(old.standsFor))
	case op == Merge:
		return nil
	case op == Remove || isBorrowed:
		return w.dropChild(old.owner, old)
	}
	return w.reset(old)
}
