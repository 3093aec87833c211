package instrument

import (
	"cmp"
	"strings"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/script/limit"
)

// A check refuses a call whose result would be too large. It lets arguments of
// the wrong type pass, for the builtin to complain about.
type check func(receiver starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) error

var methodChecks = map[string]check{
	"join":    checkJoin,
	"replace": checkReplace,
	"format":  checkFormat,
	"extend": func(_ starlark.Value, args starlark.Tuple, _ []starlark.Tuple) error {
		return checkZip(nil, args, nil)
	},
}

func checked(v starlark.Value, check check) starlark.Value {
	builtin, ok := v.(*starlark.Builtin)
	if !ok {
		return v
	}
	wrapped := starlark.NewBuiltin(builtin.Name(), func(
		thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple,
	) (starlark.Value, error) {
		if err := check(builtin.Receiver(), args, kwargs); err != nil {
			return nil, err
		}
		return builtin.CallInternal(thread, args, kwargs)
	})
	if receiver := builtin.Receiver(); receiver != nil {
		return wrapped.BindReceiver(receiver)
	}
	return wrapped
}

func fits(size int) error {
	if size > limit.ValueSize {
		return limit.ErrSize
	}
	return nil
}

func fitsTimes(size, times int) error {
	if size > 0 && times > limit.ValueSize/size {
		return limit.ErrSize
	}
	return nil
}

func sizeOf(args starlark.Tuple, kwargs []starlark.Tuple) (int, error) {
	total := 0
	for _, values := range append(kwargs[:len(kwargs):len(kwargs)], args) {
		for _, v := range values {
			size, err := limit.Deep(v)
			total += size
			if err != nil || total > limit.ValueSize {
				return total, err
			}
		}
	}
	return total, nil
}

// fitsAtWorst is for a bound that real results stay far below. It leaves room for
// that, and still keeps the allocation well within the limit on memory.
func fitsAtWorst(size, times int) error { return fitsTimes(size, (times+7)/8) }

// printable also allows for keywords such as sep, which are repeated.
func printable(_ starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) error {
	size, err := sizeOf(args, nil)
	repeated, kwargsErr := sizeOf(nil, kwargs)
	return cmp.Or(err, kwargsErr, fits(size), fitsAtWorst(repeated, len(args)))
}

// checkIndent allows for the prefix and indent of JSON on a line for each byte.
func checkIndent(_ starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) error {
	size, err := sizeOf(args, nil)
	repeated, kwargsErr := sizeOf(nil, kwargs)
	return cmp.Or(err, kwargsErr, fits(size), fitsAtWorst(repeated, size), checkJSONNesting(nil, args, nil))
}

// A formatArguments is the dict of "%(key)s" % dict. One value can be taken from
// it any number of times, so it counts.
type formatArguments struct {
	starlark.Mapping
	thread *starlark.Thread
	taken  int
}

func checkedFormatOperand(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
	if err := printable(nil, args, nil); err != nil {
		return nil, err
	}
	if mapping, ok := args[0].(starlark.Mapping); ok {
		return &formatArguments{Mapping: mapping, thread: thread}, nil
	}
	return args[0], nil
}

func (f *formatArguments) Get(key starlark.Value) (starlark.Value, bool, error) {
	v, found, err := f.Mapping.Get(key)
	if found && f.taken <= limit.ValueSize {
		size, _ := limit.Deep(v) // the whole dict has passed this
		f.taken += size
	}
	if f.taken > limit.ValueSize {
		f.thread.Cancel(limit.ErrSize.Error()) // the interpreter drops an error from here
		return starlark.String(""), true, nil
	}
	return v, found, err
}

func checkProduct(x, y starlark.Value) error {
	times, ok := y.(starlark.Int)
	if !ok {
		return nil
	}
	n, small := times.Int64()
	if !small && times.BigInt().BitLen() > limit.IntBits {
		return limit.ErrIntBits
	}
	return fitsTimes(limit.Shallow(x), int(min(n, limit.ValueSize+1)))
}

func checkZip(_ starlark.Value, args starlark.Tuple, _ []starlark.Tuple) error {
	total := 0
	for _, arg := range args {
		total += limit.Shallow(arg)
	}
	return fits(total)
}

func checkJoin(separator starlark.Value, args starlark.Tuple, _ []starlark.Tuple) error {
	if len(args) != 1 {
		return nil
	}
	if err := printable(nil, args, nil); err != nil {
		return err
	}
	return fitsTimes(limit.Shallow(separator), starlark.Len(args[0]))
}

func checkReplace(receiver starlark.Value, args starlark.Tuple, _ []starlark.Tuple) error {
	if len(args) < 2 {
		return nil
	}
	text, _ := starlark.AsString(receiver)
	old, _ := starlark.AsString(args[0])
	return fitsTimes(limit.Shallow(args[1]), strings.Count(text, old))
}

func checkFormat(receiver starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) error {
	size, err := sizeOf(args, kwargs)
	if err != nil {
		return err
	}
	text, _ := starlark.AsString(receiver)
	return fitsAtWorst(size, strings.Count(text, "{"))
}

// checkJSONNesting guards the decoder, which recurses without a limit.
func checkJSONNesting(_ starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) error {
	for _, values := range append(kwargs[:len(kwargs):len(kwargs)], args) {
		for _, v := range values {
			if text, _ := starlark.AsString(v); jsonDepth(text) > limit.Nesting {
				return limit.ErrNesting
			}
		}
	}
	return nil
}

func jsonDepth(text string) int {
	depth, deepest, quoted := 0, 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '[' || c == '{':
			depth++
			deepest = max(deepest, depth)
		case c == ']' || c == '}':
			depth--
		}
	}
	return deepest
}
