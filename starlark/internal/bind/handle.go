package bind

import (
	"cmp"
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A handle is an element as one rule sees it. It holds no state: the engine
// decides at each access whether the element may be read or written.
type handle struct {
	session *Session
	element *element.Element
	view    *element.Type // nil for the public properties alone
	// adapting is set for the subject of an adapter, which may run for one file of it.
	adapting *model.Context
}

var _ starlark.HasSetField = handle{}

func (s *Session) handle(e *element.Element) handle { return handle{session: s, element: e} }

// through returns e as a view sees it, which may be nil.
func (s *Session) through(e *element.Element, view *element.Type) handle {
	return handle{session: s, element: e, view: view}
}

// Type is not the element's own: the interpreter takes values whose types are
// named alike for the same Go type, and a user may name a type "list".
func (h handle) Type() string { return "element" }
func (h handle) String() string {
	return "<" + cmp.Or(h.view, h.element.Type()).Name() + " " + h.element.Path() + ">"
}
func (h handle) Freeze()               {}
func (h handle) Truth() starlark.Bool  { return true }
func (h handle) Hash() (uint32, error) { return starlark.String(h.element.Path()).Hash() }

func (h handle) CompareSameType(op syntax.Token, y starlark.Value, _ int) (bool, error) {
	other, _ := y.(handle)
	return compareByEquality(op, h, h.element == other.element)
}

// members are what an element answers to besides its properties, which shadow
// them. A member that does not apply to an element returns nil.
var members = map[string]func(handle) starlark.Value{
	"name": func(h handle) starlark.Value {
		if h.adapting != nil {
			return starlark.String(h.adapting.Name())
		}
		return starlark.String(h.element.Name())
	},
	"file": func(h handle) starlark.Value {
		switch {
		case !h.element.Type().Is(model.SlotType):
			return nil
		case h.adapting == nil || h.adapting.File() == nil:
			return starlark.None
		}
		return h.session.fileValue(*h.adapting.File())
	},
	"traits":    func(h handle) starlark.Value { return h.rootIdentity("traits") },
	"path":      func(h handle) starlark.Value { return starlark.String(h.element.Path()) },
	"variant":   func(h handle) starlark.Value { return h.rootIdentity("variant") },
	"layer":     func(h handle) starlark.Value { return h.rootIdentity("layer") },
	"configure": func(h handle) starlark.Value { return h.session.method("configure", h.configure) },
	"view":      func(h handle) starlark.Value { return h.session.method("view", h.through) },
	"owner": func(h handle) starlark.Value {
		if owner := h.element.Owner(); owner != nil {
			return h.session.handle(owner)
		}
		return starlark.None
	},
	"source_sets": func(h handle) starlark.Value {
		if slot := h.session.pkg.SlotOf(h.element); slot != nil {
			return h.session.sourceSetList(slot.Projection.SourceSets)
		}
		return nil
	},
}

func (h handle) rootIdentity(name string) starlark.Value {
	if p := h.element.Root().Property(name); p != nil && p.Identity {
		return fromValue(h.element.Root().Peek(p), nil)
	}
	return nil
}

func (h handle) property(name string) *element.Property {
	return h.element.Tree().Property(h.element.Type(), h.view, name)
}

// Lacks makes a handle an [instrument.Lacker].
func (h handle) Lacks(name string) bool {
	member := members[name]
	return h.property(name) == nil && (member == nil || member(h) == nil)
}

func (h handle) AttrNames() []string {
	names := h.element.Tree().PropertyNames(h.element.Type(), h.view)
	for name, member := range members {
		if member(h) != nil {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (h handle) Attr(name string) (starlark.Value, error) {
	p := h.property(name)
	switch {
	case p == nil:
		if member := members[name]; member != nil {
			if v := member(h); v != nil {
				return v, nil
			}
		}
		return nil, noSuchProperty{h, name}
	case p.Kind == element.Child && p.Addition:
		err := h.element.Prepare()
		h.element.Read(p)
		if child := h.element.Child(p, p.Name); child != nil {
			return h.session.handle(child), err
		}
		return starlark.None, err
	case p.Kind == element.Child:
		child, err := h.element.Owned(p)
		return h.session.handle(child), err
	case p.Kind == element.Children:
		return h.children(p)
	}
	err := h.element.PrepareFor(p)
	if err != nil {
		return nil, err
	}
	v := h.element.Peek(p)
	if _, isDict := v.(value.Dict); !isDict { // of which only the keys that are asked for count as read
		h.element.Read(p)
	}
	// Following here reports a bad reference where an error can be returned.
	value.Walk(v, func(leaf value.Value) {
		if ref, ok := leaf.(element.Reference); ok && err == nil {
			_, err = h.element.Follow(p, ref)
		}
	})
	return h.live(p, nil, v), err
}

// noSuchProperty puts off the work of a good message, which hasattr would throw away.
type noSuchProperty struct {
	handle
	name string
}

func (e noSuchProperty) Unwrap() error { return e.element.NoSuchProperty(e.view, e.name) }
func (e noSuchProperty) Error() string { return e.Unwrap().Error() }

func (h handle) SetField(name string, v starlark.Value) error {
	p := h.property(name)
	if p != nil {
		return h.replace(element.Assign, p, nil, v)
	}
	if member := members[name]; member != nil && member(h) != nil {
		return fmt.Errorf("cannot set %s of %s: it is read-only", name, h.element.Path())
	}
	return h.element.NoSuchProperty(h.view, name)
}

func (h handle) configure(c *call) (starlark.Value, error) {
	keywords, err := c.keywords(c.takeKeywords())
	if err != nil {
		return nil, err
	}
	if err := c.unpack(); err != nil {
		return nil, err
	}
	return starlark.None, h.element.Configure(h.view, keywords)
}

func (h handle) through(c *call) (starlark.Value, error) {
	var view typeArg
	if err := c.unpack("view", &view); err != nil {
		return nil, err
	}
	if !h.element.Type().Is(view.Type) {
		return nil, c.errorf("%s is a %s, to which %s does not apply", h.element.Path(), h.element.Type().Name(), view.Name())
	}
	h.view = view.asView()
	return h, h.element.Tree().Use(view.Type)
}
