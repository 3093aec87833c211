package element

import (
	"fmt"
	"slices"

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
	return e.removeChild(child, w.site)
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
		if !child.isDefault {
			undo = func(child *Element) error { return w.dropChild(e, child) }
		}
		if err := undo(child); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) writeChild(e *Element, op Op, p *Property, name string, v value.Value) error {
	if p.Kind == Children {
		if err := ident.Check(p.Type.name, name); err != nil && p.Type.shorthand != "" {
			return fmt.Errorf("%w; to name a directory, write {name: [directory]}", err)
		} else if err != nil {
			return err
		}
	}
	switch old := e.Child(p, name); {
	case old == nil || op == Merge:
	case op == Remove:
		return w.dropChild(e, old)
	case value.Equal(v, Reference(old.Path())):
		return nil
	default:
		if err := w.reset(old); err != nil {
			return err
		}
	}
	if op == Remove || v == nil && p.Addition {
		return nil
	}
	isNew := e.Child(p, name) == nil
	child, err := e.ensureChild(p, name, w.site)
	if err != nil {
		return err
	}
	child.isDefault = child.isDefault || isNew && w.writesDefaults(e)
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
