package instrument

import (
	"errors"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/script/limit"
)

// A Live value acts as a list or a dict, but is stored elsewhere.
type Live interface {
	starlark.HasAttrs
	// Snapshot returns a real list or dict with the present contents.
	Snapshot() starlark.Value
}

// An augment is the right operand of += or |=. The interpreter extends a real
// list with it, and otherwise hands both operands to Binary.
type augment struct{ starlark.Iterable }

// Iterate goes over a copy of a list, which may be the very one that is being extended.
func (a augment) Iterate() starlark.Iterator {
	if list, ok := a.Iterable.(*starlark.List); ok {
		return starlark.Tuple(slices.Collect(list.Elements())).Iterate()
	}
	return a.Iterable.Iterate()
}

func augmentation(v starlark.Value) (starlark.Value, error) {
	if items, ok := v.(starlark.Iterable); ok {
		return augment{items}, fits(limit.Shallow(v))
	}
	return v, fits(limit.Shallow(v))
}

func (a augment) Binary(op syntax.Token, x starlark.Value, _ starlark.Side) (starlark.Value, error) {
	_, isLive := x.(Live)
	dict, isDict := x.(*starlark.Dict)
	if given, _ := a.Iterable.(*starlark.Dict); isDict && given == dict {
		a.Iterable = given.Union(new(starlark.Dict))
	}
	_, givenDict := a.Iterable.(starlark.IterableMapping)
	name := "extend"
	if op == syntax.PIPE && givenDict {
		name = "update"
	}
	if receiver, _ := x.(starlark.HasAttrs); (isLive || isDict) && (op == syntax.PLUS || givenDict) {
		if method, _ := receiver.Attr(name); method != nil {
			_, err := starlark.Call(new(starlark.Thread), method, starlark.Tuple{a.Iterable}, nil)
			if evalError, ok := errors.AsType[*starlark.EvalError](err); ok {
				err = evalError.Unwrap() // it has the stack of the wrong thread
			}
			return x, err
		}
	}
	return starlark.Binary(op, x, a.Iterable)
}

// IsWrapped reports whether y is an operand that does the operation itself. A
// value's Binary must decline such a one.
func IsWrapped(y starlark.Value) bool {
	_, ok := y.(augment)
	return ok
}

func snapshot(v starlark.Value) starlark.Value {
	if live, ok := v.(Live); ok {
		return live.Snapshot()
	}
	return v
}

// Plain returns v with the [Live] values in it replaced by snapshots, as deep
// as the interpreter compares.
func Plain(v starlark.Value) starlark.Value {
	budget := limit.ValueSize / limit.ItemSize
	v, _ = plain(v, starlark.CompareLimit, &budget)
	return v
}

func plain(v starlark.Value, depth int, budget *int) (_ starlark.Value, changed bool) {
	*budget--
	if depth == 0 || *budget < 0 {
		return v, false
	}
	switch v := v.(type) {
	case Live:
		return v.Snapshot(), true
	case starlark.Tuple:
		if items := plainItems(v, depth, budget); items != nil {
			return items, true
		}
	case *starlark.List:
		if items := plainItems(v, depth, budget); items != nil {
			return starlark.NewList(items), true
		}
	case *starlark.Dict:
		var copied *starlark.Dict
		for key, item := range v.Entries() {
			if item, changed := plain(item, depth-1, budget); changed {
				if copied == nil {
					copied = v.Union(new(starlark.Dict))
				}
				_ = copied.SetKey(key, item) // the key is in the dict already
			}
		}
		if copied != nil {
			return copied, true
		}
	}
	return v, false
}

// plainItems returns nil if no item changes.
func plainItems(sequence starlark.Indexable, depth int, budget *int) starlark.Tuple {
	var items starlark.Tuple
	for i := range sequence.Len() {
		item, changed := plain(sequence.Index(i), depth-1, budget)
		if changed && items == nil {
			items = make(starlark.Tuple, sequence.Len())
			for j := range items {
				items[j] = sequence.Index(j)
			}
		}
		if changed {
			items[i] = item
		}
	}
	return items
}
