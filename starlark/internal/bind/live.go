package bind

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/starlark/internal/instrument"
)

// The lists and dicts of an element are live: reading one gives its present
// contents, and changing one is a write that the engine checks and records.
// Each method runs on a real list or dict with the same contents, so that it
// behaves exactly as Starlark's does.

// A place is a property of an element, or a key some way down in it.
type place struct {
	handle   handle
	property *element.Property
	keys     []string
}

func (p place) Freeze()               {}
func (p place) Hash() (uint32, error) { return opaque{}.Hash() }

func (p place) value() value.Value {
	v, _ := value.At(p.handle.element.Peek(p.property), p.keys...)
	return v
}

func (p place) below(key string) place {
	p.keys = append(slices.Clip(p.keys), key)
	return p
}

// live returns v, the value at p, for Starlark.
func (p place) live(v value.Value) starlark.Value {
	switch v.(type) {
	case value.List:
		return liveList{p}
	case value.Dict:
		return liveDict{p}
	}
	return p.copyOf(v)
}

func (p place) copyOf(v value.Value) starlark.Value {
	return fromValue(v, func(ref element.Reference) starlark.Value {
		if target, err := p.handle.element.Follow(p.property, ref); err == nil {
			return p.handle.session.handle(target)
		}
		return describe(ref) // the engine reports it when the package is done
	})
}

func (p place) write(op element.Op, v starlark.Value) error {
	converted, err := p.handle.session.toValue(v, len(p.keys))
	if err != nil {
		return fmt.Errorf("cannot set %s of %s: %w", p.property.Name, p.handle.element.Path(), err)
	}
	return p.handle.element.Apply(p.handle.view, element.Change{Op: op, Property: p.property, Keys: p.keys, Value: converted})
}

// binary applies an operator to a snapshot of v.
func binary(v instrument.Live, op syntax.Token, y starlark.Value, side starlark.Side) (starlark.Value, error) {
	if side == starlark.Left {
		return starlark.Binary(op, v.Snapshot(), y)
	}
	return starlark.Binary(op, y, v.Snapshot())
}

// callOn calls the method of a real list or dict.
func (c *call) callOn(receiver starlark.HasAttrs) (starlark.Value, error) {
	method, err := receiver.Attr(c.name)
	if err != nil {
		return nil, err
	}
	return starlark.Call(c.thread, method, c.args, c.kwargs)
}

type liveList struct{ place }

var _ starlark.HasSetIndex = liveList{}

func (l liveList) items() value.List {
	items, _ := l.value().(value.List)
	return items
}

// snapshot freezes the items: a change inside one could not be recorded.
func (l liveList) snapshot() *starlark.List {
	items := make([]starlark.Value, l.Len())
	for i := range items {
		items[i] = l.Index(i)
	}
	return starlark.NewList(items)
}

func (l liveList) Index(i int) starlark.Value {
	item := l.copyOf(l.items()[i])
	if _, isFunction := item.(starlark.Callable); !isFunction {
		item.Freeze()
	}
	return item
}

func (l liveList) Type() string               { return "live list" }
func (l liveList) String() string             { return l.snapshot().String() }
func (l liveList) Truth() starlark.Bool       { return l.Len() > 0 }
func (l liveList) Len() int                   { return len(l.items()) }
func (l liveList) Snapshot() starlark.Value   { return l.snapshot() }
func (l liveList) Iterate() starlark.Iterator { return l.snapshot().Iterate() }
func (l liveList) AttrNames() []string        { return new(starlark.List).AttrNames() }

func (l liveList) Slice(start, end, step int) starlark.Value {
	return l.snapshot().Slice(start, end, step)
}

func (l liveList) Binary(op syntax.Token, y starlark.Value, side starlark.Side) (starlark.Value, error) {
	return binary(l, op, y, side)
}

func (l liveList) SetIndex(i int, v starlark.Value) error {
	list := l.snapshot()
	if err := list.SetIndex(i, v); err != nil {
		return err
	}
	return l.write(element.Assign, list)
}

func (l liveList) Attr(name string) (starlark.Value, error) {
	if !slices.Contains(l.AttrNames(), name) {
		return nil, nil
	}
	return l.handle.session.method(name, func(c *call) (starlark.Value, error) {
		op, list := element.Append, new(starlark.List)
		if name != "append" && name != "extend" {
			op, list = element.Assign, l.snapshot()
		}
		result, err := c.callOn(list)
		if err != nil || name == "index" {
			return result, err
		}
		return result, l.write(op, list)
	}), nil
}

// A table is a live dict: of values, or of children.
type table interface {
	instrument.Live
	starlark.HasSetKey
	// view returns a real dict whose values are still live.
	view() *starlark.Dict
	remove(key string) error
}

// tableMethod returns a method of dict. One that changes the dict is turned
// into a write for each key that it set or removed.
func tableMethod(s *Session, t table, name string) (starlark.Value, error) {
	if !slices.Contains(new(starlark.Dict).AttrNames(), name) {
		return nil, nil
	}
	return s.method(name, func(c *call) (starlark.Value, error) {
		switch name {
		case "update":
			given := new(starlark.Dict)
			if _, err := c.callOn(given); err != nil {
				return nil, err
			}
			return starlark.None, setAll(t, given, new(starlark.Dict))
		case "setdefault":
			before, after := t.view(), t.view()
			if _, err := c.callOn(after); err != nil {
				return nil, err
			}
			if err := setAll(t, after, before); err != nil {
				return nil, err
			}
			return c.callOn(t.view())
		case "pop", "popitem", "clear":
			return removeThrough(c, t)
		}
		return c.callOn(t.view())
	}), nil
}

func setAll(t table, entries, except *starlark.Dict) error {
	for key, v := range entries.Entries() {
		if _, skip, _ := except.Get(key); !skip {
			if err := t.SetKey(key, v); err != nil {
				return err
			}
		}
	}
	return nil
}

func removeThrough(c *call, t table) (starlark.Value, error) {
	after, _ := t.Snapshot().(*starlark.Dict)
	result, err := c.callOn(after)
	for _, key := range t.view().Keys() {
		if _, kept, _ := after.Get(key); !kept && err == nil {
			name, _ := starlark.AsString(key)
			err = t.remove(name)
		}
	}
	return result, err
}

func (p place) remove(key string) error { return p.below(key).write(element.Remove, starlark.None) }

func (p place) SetKey(key, v starlark.Value) error {
	name, ok := key.(starlark.String)
	if !ok {
		return fmt.Errorf("the keys of %s.%s must be strings, not %s", p.handle.element.Path(), p.property.Name, key.Type())
	}
	return p.below(string(name)).write(element.Assign, v)
}

type liveDict struct{ place }

var _ starlark.IterableMapping = liveDict{}

func (d liveDict) entries() value.Dict {
	entries, _ := d.value().(value.Dict)
	return entries
}

func (d liveDict) view() *starlark.Dict {
	dict := starlark.NewDict(d.Len())
	for _, entry := range d.entries() {
		_ = dict.SetKey(starlark.String(entry.Key), d.below(entry.Key).live(entry.Value)) // a new dict takes any string
	}
	return dict
}

func (d liveDict) Get(key starlark.Value) (starlark.Value, bool, error) {
	name, isString := key.(starlark.String)
	if v, ok := d.entries().Get(string(name)); ok && isString {
		return d.below(string(name)).live(v), true, nil
	}
	return nil, false, nil
}

func (d liveDict) Type() string               { return "live dict" }
func (d liveDict) String() string             { return d.Snapshot().String() }
func (d liveDict) Truth() starlark.Bool       { return d.Len() > 0 }
func (d liveDict) Len() int                   { return len(d.entries()) }
func (d liveDict) Snapshot() starlark.Value   { return d.copyOf(d.entries()) }
func (d liveDict) Iterate() starlark.Iterator { return d.view().Iterate() }
func (d liveDict) Items() []starlark.Tuple    { return d.view().Items() }
func (d liveDict) AttrNames() []string        { return new(starlark.Dict).AttrNames() }

func (d liveDict) Attr(name string) (starlark.Value, error) {
	return tableMethod(d.handle.session, d, name)
}

func (d liveDict) Binary(op syntax.Token, y starlark.Value, side starlark.Side) (starlark.Value, error) {
	return binary(d, op, y, side)
}

// liveChildren is a dict of owned elements, such as the sets of a source set.
type liveChildren struct{ place }

var _ starlark.IterableMapping = liveChildren{}

func (c liveChildren) view() *starlark.Dict {
	dict := new(starlark.Dict)
	for _, child := range c.handle.element.Children(c.property) {
		_ = dict.SetKey(starlark.String(child.Name()), c.handle.session.handle(child)) // a new dict takes any string
	}
	return dict
}

func (c liveChildren) Get(key starlark.Value) (starlark.Value, bool, error) {
	name, _ := key.(starlark.String)
	if child := c.handle.element.Child(c.property, string(name)); child != nil {
		return c.handle.session.handle(child), true, nil
	}
	return nil, false, nil
}

// Type stands in the interpreter's message for a missing key.
func (c liveChildren) Type() string               { return c.handle.element.Path() + "." + c.property.Name }
func (c liveChildren) String() string             { return c.view().String() }
func (c liveChildren) Truth() starlark.Bool       { return c.Len() > 0 }
func (c liveChildren) Len() int                   { return len(c.handle.element.Children(c.property)) }
func (c liveChildren) Snapshot() starlark.Value   { return c.view() }
func (c liveChildren) Iterate() starlark.Iterator { return c.view().Iterate() }
func (c liveChildren) Items() []starlark.Tuple    { return c.view().Items() }
func (c liveChildren) AttrNames() []string        { return new(starlark.Dict).AttrNames() }

func (c liveChildren) Attr(name string) (starlark.Value, error) {
	return tableMethod(c.handle.session, c, name)
}
