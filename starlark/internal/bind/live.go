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

// The lists and dicts of an element are live: reading one gives its present
// contents, and changing one is a write that the engine checks and records.
// Each method runs on a real list or dict with the same contents, so that it
// behaves exactly as Starlark's does.

// A place is where a live value is: a property, or a key some way down in it.
// All who hold the value share one place.
type place struct {
	handle   handle
	property *element.Property
	keys     []string
	// replaced says that something else has been assigned there. Like a real
	// list, the value then keeps the contents that it last had.
	replaced bool
	last     value.Value
}

func (h handle) place(p *element.Property, keys []string) *place {
	s := h.session
	for _, known := range s.places[h.element] {
		if known.property == p && known.handle.view == h.view && slices.Equal(known.keys, keys) {
			return known
		}
	}
	if s.places == nil {
		s.places = map[*element.Element][]*place{}
	}
	created := &place{handle: h, property: p, keys: keys}
	s.places[h.element] = append(s.places[h.element], created)
	return created
}

// live returns v, the value at keys in the property p, for Starlark.
func (h handle) live(p *element.Property, keys []string, v value.Value) starlark.Value {
	switch v.(type) {
	case value.List:
		return liveList{h.place(p, keys)}
	case value.Dict:
		return liveDict{h.place(p, keys)}
	}
	return h.copyOf(p, v)
}

func (h handle) copyOf(p *element.Property, v value.Value) starlark.Value {
	return fromValue(v, func(ref element.Reference) starlark.Value {
		if target, err := h.element.Follow(p, ref); err == nil {
			return h.session.handle(target)
		}
		return describe(ref) // the engine reports it when the package is done
	})
}

func (h handle) write(op element.Op, p *element.Property, keys []string, v starlark.Value) error {
	converted, err := h.session.toValue(v, len(keys))
	if err != nil {
		return fmt.Errorf("cannot set %s of %s: %w", p.Name, h.element.Path(), err)
	}
	return h.element.Apply(h.view, element.Change{Op: op, Property: p, Keys: keys, Value: converted})
}

// replace assigns or removes what is at keys, and cuts off the live values that were there.
func (h handle) replace(op element.Op, p *element.Property, keys []string, v starlark.Value) error {
	isUnder := func(at *place) bool {
		return at.handle.element == h.element && at.property == p && len(at.keys) >= len(keys) && slices.Equal(at.keys[:len(keys)], keys)
	}
	if live, ok := v.(interface{ at() *place }); ok && isUnder(live.at()) && len(live.at().keys) == len(keys) && !live.at().replaced {
		return nil // it is there already, as after +=
	}
	if p.Kind != element.Children && h.session.places != nil {
		h.session.places[h.element] = slices.DeleteFunc(h.session.places[h.element], func(at *place) bool {
			if isUnder(at) {
				at.last, at.replaced = at.value(), true
			}
			return at.replaced
		})
	}
	return h.write(op, p, keys, v)
}

func (p *place) at() *place            { return p }
func (p *place) Freeze()               {}
func (p *place) Hash() (uint32, error) { return opaque{}.Hash() }

func (p *place) value() value.Value {
	if p.replaced {
		return p.last
	}
	return p.handle.element.Read(p.property, p.keys...)
}

func (p *place) copyOf(v value.Value) starlark.Value { return p.handle.copyOf(p.property, v) }

// below returns v, the value at a key of the dict at p, for Starlark.
func (p *place) below(key string, v value.Value) starlark.Value {
	if p.replaced {
		return p.copyOf(v)
	}
	return p.handle.live(p.property, append(slices.Clip(p.keys), key), v)
}

func (p *place) checkAttached() error {
	if !p.replaced {
		return nil
	}
	return fmt.Errorf("this value is no longer part of %s.%s, since another was assigned there; change a copy of it",
		p.handle.element.Path(), p.property.Name)
}

// write changes the value in place.
func (p *place) write(op element.Op, v starlark.Value) error {
	if err := p.checkAttached(); err != nil {
		return err
	}
	return p.handle.write(op, p.property, p.keys, v)
}

func (p *place) replaceKey(op element.Op, key string, v starlark.Value) error {
	if err := p.checkAttached(); err != nil {
		return err
	}
	return p.handle.replace(op, p.property, append(slices.Clip(p.keys), key), v)
}

// binary applies an operator to a snapshot of v.
func binary(v instrument.Live, op syntax.Token, y starlark.Value, side starlark.Side) (starlark.Value, error) {
	if instrument.IsWrapped(y) {
		return nil, nil
	}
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
