package bind

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

type liveList struct{ *place }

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
	item.Freeze()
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
