package instrument

import (
	"maps"
	"slices"
	"strings"

	"go.starlark.net/lib/json"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/script/limit"
)

// Builtins returns what a rewritten file must have predeclared: the wrappers,
// the json module, and checked versions of some universal functions.
func Builtins() starlark.StringDict {
	checkedRange := starlark.NewBuiltin("range", boundedRange)
	builtins := starlark.StringDict{
		addendName:   wrapper("+", func(v starlark.Value) (starlark.Value, error) { return v, fits(limit.Shallow(v)) }),
		augmentName:  wrapper("+=", augmentation),
		factorName:   wrapper("*", func(v starlark.Value) (starlark.Value, error) { return factor{v}, nil }),
		formatName:   starlark.NewBuiltin("%", checkedFormatOperand),
		plainName:    wrapper("==", func(v starlark.Value) (starlark.Value, error) { return Plain(v), nil }),
		receiverName: wrapper(".", func(v starlark.Value) (starlark.Value, error) { return checkedReceiver(v), nil }),
		loopName: wrapper("for", func(v starlark.Value) (starlark.Value, error) {
			if b, ok := v.(*starlark.Builtin); ok && b == checkedRange {
				return starlark.Universe["range"], nil
			}
			return v, nil
		}),
		"range":   checkedRange,
		"type":    withFirstArgument("type", snapshot),
		"getattr": starlark.NewBuiltin("getattr", checkedGetattr),
		"hasattr": starlark.NewBuiltin("hasattr", quickHasattr),
		"zip":     checked(starlark.Universe["zip"], checkZip),
		"json":    checkedJSON(),
	}
	for _, name := range []string{"str", "repr", "print", "fail"} {
		builtins[name] = checked(starlark.Universe[name], printable)
	}
	return builtins
}

func wrapper(name string, fn func(starlark.Value) (starlark.Value, error)) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		return fn(args[0])
	})
}

func callUniversal(thread *starlark.Thread, name string, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	return starlark.Call(thread, starlark.Universe[name], args, kwargs)
}

func withFirstArgument(name string, change func(starlark.Value) starlark.Value) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(
		thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple,
	) (starlark.Value, error) {
		if len(args) > 0 {
			args = append(starlark.Tuple{change(args[0])}, args[1:]...)
		}
		return callUniversal(thread, name, args, kwargs)
	})
}

func boundedRange(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	r, err := callUniversal(thread, "range", args, kwargs)
	if err != nil {
		return nil, err
	}
	return r, fits(limit.Shallow(r))
}

func checkedGetattr(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	if len(args) == 3 {
		// With a default, the interpreter takes any error for a missing attribute.
		object, ok := args[0].(starlark.HasAttrs)
		if name, _ := starlark.AsString(args[1]); ok && slices.Contains(object.AttrNames(), name) {
			args = args[:2]
		}
	}
	v, err := callUniversal(thread, "getattr", args, kwargs)
	return checkedMethod(v), err
}

// A Lacker can tell that it has no such attribute without listing those that it has.
type Lacker interface{ Lacks(name string) bool }

func quickHasattr(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	if len(args) == 2 && len(kwargs) == 0 {
		object, canTell := args[0].(Lacker)
		if name, ok := starlark.AsString(args[1]); ok && canTell && object.Lacks(name) {
			return starlark.False, nil
		}
	}
	return callUniversal(thread, "hasattr", args, kwargs)
}

func checkedJSON() starlark.Value {
	members := maps.Clone(json.Module.Members)
	for name, member := range members {
		switch {
		case strings.HasSuffix(name, "indent"):
			members[name] = checked(member, checkIndent)
		case name == "encode":
			members[name] = checked(member, printable)
		default:
			members[name] = checked(member, checkJSONNesting)
		}
	}
	return NewModule("json", members)
}

// A factor is the right operand of *. The interpreter does not know the type,
// so it hands both operands to Binary.
type factor struct{ starlark.Value }

func (f factor) Binary(op syntax.Token, x starlark.Value, _ starlark.Side) (starlark.Value, error) {
	if err := checkProduct(x, f.Value); err != nil {
		return nil, err
	}
	if err := checkProduct(f.Value, x); err != nil {
		return nil, err
	}
	return starlark.Binary(op, x, f.Value)
}

// A receiver is a string or a list whose methods are checked.
type receiver struct{ starlark.HasAttrs }

func checkedReceiver(v starlark.Value) starlark.Value {
	switch v := v.(type) {
	case starlark.String:
		return receiver{v}
	case *starlark.List:
		return receiver{v}
	}
	return v
}

func (r receiver) Attr(name string) (starlark.Value, error) {
	method, err := r.HasAttrs.Attr(name)
	return checkedMethod(method), err
}

func checkedMethod(v starlark.Value) starlark.Value {
	if method, ok := v.(*starlark.Builtin); ok && method.Receiver() != nil && methodChecks[method.Name()] != nil {
		return checked(method, methodChecks[method.Name()])
	}
	return v
}
