package bind

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A table is a live dict: of values, or of children.
type table interface {
	instrument.Live
	starlark.HasSetKey
	// Items returns the entries, whose values are still live.
	Items() []starlark.Tuple
	remove(key string) error
}

// viewOf returns a real dict whose values are still live.
func viewOf(t table) *starlark.Dict {
	items := t.Items()
	dict := starlark.NewDict(len(items))
	for _, item := range items {
		_ = dict.SetKey(item[0], item[1]) // a new dict takes any string
	}
	return dict
}

// column returns the keys, for 0, or else the values.
func column(t table, index int) *starlark.List {
	return newList(t.Items(), func(item starlark.Tuple) starlark.Value { return item[index] })
}

var dictMethods = new(starlark.Dict).AttrNames()

// tableMethod returns a method of dict. One that changes the dict is turned
// into a write for each key that it set or removed.
func tableMethod(s *Session, t table, name string) (starlark.Value, error) {
	if !slices.Contains(dictMethods, name) {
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
			before, after := viewOf(t), viewOf(t)
			if _, err := c.callOn(after); err != nil {
				return nil, err
			}
			if err := setAll(t, after, before); err != nil {
				return nil, err
			}
			return c.callOn(viewOf(t))
		case "pop", "popitem", "clear":
			return removeThrough(c, t)
		case "get":
			return getFrom(c, t)
		case "values":
			return column(t, 1), starlark.UnpackPositionalArgs(name, c.args, c.kwargs, 0)
		}
		return c.callOn(viewOf(t))
	}), nil
}

// getFrom is the method get, which reads just one key.
func getFrom(c *call, t table) (starlark.Value, error) {
	var key starlark.Value
	var fallback starlark.Value = starlark.None
	if err := starlark.UnpackPositionalArgs(c.name, c.args, c.kwargs, 1, &key, &fallback); err != nil {
		return nil, err
	}
	v, found, err := t.Get(key)
	if !found {
		return fallback, err
	}
	return v, err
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
	for _, key := range viewOf(t).Keys() {
		if _, kept, _ := after.Get(key); !kept && err == nil {
			name, _ := starlark.AsString(key)
			err = t.remove(name)
		}
	}
	return result, err
}

func (p *place) remove(key string) error { return p.replaceKey(element.Remove, key, starlark.None) }

func (p *place) SetKey(key, v starlark.Value) error {
	name, ok := key.(starlark.String)
	if !ok {
		return fmt.Errorf("the keys of %s.%s must be strings, not %s", p.handle.element.Path(), p.property.Name, key.Type())
	}
	return p.replaceKey(element.Assign, string(name), v)
}

type liveDict struct{ *place }

var _ starlark.IterableMapping = liveDict{}

func (d liveDict) entries() value.Dict {
	entries, _ := d.value().(value.Dict)
	return entries
}

func (d liveDict) Items() []starlark.Tuple {
	items := make([]starlark.Tuple, d.Len())
	for i, entry := range d.entries() {
		items[i] = starlark.Tuple{starlark.String(entry.Key), d.below(entry.Key, entry.Value)}
	}
	return items
}

func (d liveDict) Get(key starlark.Value) (starlark.Value, bool, error) {
	name, isString := key.(starlark.String)
	whole := d.last
	if !d.replaced {
		d.handle.element.Read(d.property, append(slices.Clip(d.keys), string(name))...)
		whole, _ = value.At(d.handle.element.Peek(d.property), d.keys...)
	}
	if v, ok := value.At(whole, string(name)); ok && isString {
		return d.below(string(name), v), true, nil
	}
	return nil, false, nil
}

func (d liveDict) Type() string               { return "live dict" }
func (d liveDict) String() string             { return d.Snapshot().String() }
func (d liveDict) Truth() starlark.Bool       { return d.Len() > 0 }
func (d liveDict) Len() int                   { return len(d.entries()) }
func (d liveDict) Snapshot() starlark.Value   { return d.copyOf(d.entries()) }
func (d liveDict) Iterate() starlark.Iterator { return column(d, 0).Iterate() }
func (d liveDict) AttrNames() []string        { return new(starlark.Dict).AttrNames() }

func (d liveDict) Attr(name string) (starlark.Value, error) {
	return tableMethod(d.handle.session, d, name)
}

func (d liveDict) Binary(op syntax.Token, y starlark.Value, side starlark.Side) (starlark.Value, error) {
	return binary(d, op, y, side)
}
