package bind

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/internal/script/limit"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/starlark/internal/load"
)

// toValue copies a Starlark value into the model. The copy will stand depth
// levels deep in a property. The session may be nil.
func (s *Session) toValue(v starlark.Value, depth int) (value.Value, error) {
	c := converter{session: s}
	return c.convert(v, depth)
}

type converter struct {
	session  *Session
	size     int
	inSelect bool
}

func (c *converter) convert(v starlark.Value, depth int) (value.Value, error) {
	c.size += limit.Shallow(v)
	if c.size > limit.ValueSize {
		return nil, limit.ErrSize
	}
	if depth > limit.Nesting {
		return nil, limit.ErrNesting
	}
	switch v := v.(type) {
	case starlark.String:
		return value.String(v), nil
	case starlark.NoneType:
		return nil, nil
	case starlark.Bool:
		return value.Bool(v), nil
	case starlark.Int:
		if n, ok := v.Int64(); ok {
			return value.Int(n), nil
		}
		return nil, errors.New("the number does not fit in 64 bits")
	case starlark.Float:
		if math.IsInf(float64(v), 0) || math.IsNaN(float64(v)) {
			return nil, fmt.Errorf("%s is not a finite number", v)
		}
		return value.Float(v), nil
	case described:
		return c.described(v)
	case handle:
		return element.Reference(v.element.Path()), nil
	case provider:
		return element.Reference(v.handle.element.Path()), nil
	case starlark.IterableMapping:
		return c.dict(v, depth)
	case starlark.Sequence:
		return c.list(v, depth)
	case starlark.Callable:
		if c.session != nil {
			return &adapter{c.session.callback(v)}, nil
		}
	}
	return foreign{v}, nil
}

func (c *converter) described(d described) (value.Value, error) {
	c.size += d.size
	if c.size > limit.ValueSize {
		return nil, limit.ErrSize
	}
	for _, operand := range value.Operands(d.value) {
		if _, isSelect := operand.(value.Select); isSelect && c.inSelect {
			return nil, errors.New("Bazel allows no select() inside another")
		}
	}
	return d.value, nil
}

func (c *converter) list(items starlark.Sequence, depth int) (value.Value, error) {
	list := make(value.List, 0, items.Len())
	iterator := items.Iterate()
	defer iterator.Done()
	for item := starlark.Value(nil); iterator.Next(&item); {
		v, err := c.convert(item, depth+1)
		if err != nil {
			return nil, err
		}
		switch v.(type) {
		case value.Select, value.Concat, value.Deferred:
			return nil, fmt.Errorf("a %s value cannot be an item of a list; join it to the list with +", v.Type())
		}
		list = append(list, v)
	}
	return list, nil
}

func (c *converter) dict(mapping starlark.IterableMapping, depth int) (value.Dict, error) {
	items := mapping.Items()
	dict := make(value.Dict, len(items))
	for i, item := range items {
		key, ok := item[0].(starlark.String)
		if !ok {
			return nil, fmt.Errorf("got a dict with a key of type %s, want strings as keys", item[0].Type())
		}
		c.size += len(key)
		v, err := c.convert(item[1], depth+1)
		if err != nil {
			return nil, err
		}
		dict[i] = value.Entry{Key: string(key), Value: v}
	}
	return dict, nil
}

// fromValue returns a fresh Starlark value. References are left to follow, or
// as they are if that is nil.
func fromValue(v value.Value, follow func(element.Reference) starlark.Value) starlark.Value {
	switch v := v.(type) {
	case nil:
		return starlark.None
	case value.String:
		return starlark.String(v)
	case value.Int:
		return starlark.MakeInt64(int64(v))
	case value.Float:
		return starlark.Float(v)
	case value.Bool:
		return starlark.Bool(v)
	case value.List:
		items := make([]starlark.Value, len(v))
		for i, item := range v {
			items[i] = fromValue(item, follow)
		}
		return starlark.NewList(items)
	case value.Dict:
		dict := starlark.NewDict(len(v))
		for _, entry := range v {
			_ = dict.SetKey(starlark.String(entry.Key), fromValue(entry.Value, follow)) // a new dict takes any string
		}
		return dict
	case *adapter:
		return v.fn
	case foreign:
		return v.Value
	case element.Reference:
		if follow != nil {
			return follow(v)
		}
	}
	return describe(v)
}

// foreign carries a value that the model has no use for to the check that
// rejects it, which knows the element and the property to name.
type foreign struct{ starlark.Value }

// An adapter is a Starlark function as the value of a property.
type adapter struct{ callback }

var _ model.Adapter = (*adapter)(nil)

func (a *adapter) Type() string { return "function" }

// String calls a shipped adapter as its users do, by its file and its function.
func (a *adapter) String() string {
	if fn, ok := a.fn.(*starlark.Function); ok {
		if file, shipped := strings.CutPrefix(fn.Position().Filename(), load.ShippedPrefix); shipped {
			return strings.TrimSuffix(file, ".star") + "." + strings.TrimPrefix(fn.Name(), "_")
		}
	}
	return a.fn.Name()
}

func (a *adapter) Adapt(ctx *model.Context, subject *element.Element) (value.Value, error) {
	if fn, ok := a.fn.(*starlark.Function); ok && fn.NumParams() < 2 && !fn.HasVarargs() {
		return nil, diag.Errorf(a.site, "%s is no adapter: an adapter takes (ctx, s)", a).
			Fix("If it makes adapters, as typescript.tsc does, call it.")
	}
	returned, err := a.call(a.session.adapterContext(ctx, subject), handle{session: a.session, element: subject, adapting: ctx})
	if err != nil {
		return nil, err
	}
	v, err := a.session.toValue(returned, 0)
	if err != nil {
		return nil, diag.Errorf(a.site, "the result of the adapter %s: %v", a, err)
	}
	return v, nil
}

// described is a value that Starlark can pass on and join with +, but not look
// into: a select, files, deps, a symbol, a variant_dep or a reference.
type described struct {
	opaque
	value value.Value
	size  int
}

func describe(v value.Value) described {
	d := described{value: v}
	value.Walk(v, func(leaf value.Value) {
		text, _ := leaf.(value.String)
		d.size += limit.ItemSize + len(text)
	})
	return d
}

func (d described) Type() string   { return d.value.Type() }
func (d described) String() string { return d.value.String() }

func (d described) CompareSameType(op syntax.Token, y starlark.Value, _ int) (bool, error) {
	other, ok := y.(described)
	return compareByEquality(op, d, ok && value.Equal(d.value, other.value))
}

func compareByEquality(op syntax.Token, v starlark.Value, equal bool) (bool, error) {
	if op != syntax.EQL && op != syntax.NEQ {
		return false, fmt.Errorf("%s %s %[1]s is not defined", v.Type(), op)
	}
	return equal == (op == syntax.EQL), nil
}

func (d described) Binary(op syntax.Token, y starlark.Value, side starlark.Side) (starlark.Value, error) {
	if op != syntax.PLUS || instrument.IsWrapped(y) {
		return nil, nil
	}
	c := converter{size: d.size}
	other, err := c.convert(y, 0)
	if err != nil {
		return nil, err
	}
	left, right := d.value, other
	if side == starlark.Right {
		left, right = right, left
	}
	sum, err := value.Join(left, right)
	if err != nil {
		return nil, err
	}
	return describe(sum), nil
}
