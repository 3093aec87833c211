// Package limit keeps one evaluation from using up the machine. The interpreter
// counts steps, but has no limit on memory and cannot interrupt a builtin, so
// this package measures values before they are used and watches the rest.
package limit

import (
	"fmt"
	"time"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
)

// The limits of evaluation. docs/limits.md states them for users.
const (
	Steps         = 50_000_000
	Time          = 7 * time.Second
	Memory        = 512 << 20
	ValueSize     = 16 << 20
	IntBits       = 1 << 16
	Nesting       = 50
	CallbackDepth = 200
	LoadDepth     = 100
	PrintedLines  = 10_000

	// ItemSize is what one item of a list, tuple or dict counts for in ValueSize.
	ItemSize = 16
)

// The errors for a value that passes a limit.
var (
	ErrSize    = fmt.Errorf("the value passes the memory limit of %d MiB, or %d items, for one value", ValueSize>>20, ValueSize/ItemSize)
	ErrIntBits = fmt.Errorf("the number passes the limit of %d bits", IntBits)
	ErrNesting = fmt.Errorf("the value passes the nesting limit of %d levels; does it hold itself?", Nesting)
)

// Shallow returns the size of v without what its items hold.
func Shallow(v starlark.Value) int {
	switch v := v.(type) {
	case starlark.String:
		return len(v)
	case starlark.Bytes:
		return len(v)
	}
	return min(max(starlark.Len(v), 0), ValueSize) * ItemSize
}

// Deep returns about how much room v takes when written out. A part that v
// holds twice counts twice, which is how a small value can be vast.
func Deep(v starlark.Value) (int, error) {
	size := 0
	err := measure(v, 0, &size)
	return size, err
}

func measure(v starlark.Value, depth int, size *int) error {
	*size += Shallow(v)
	if *size > ValueSize {
		return ErrSize
	}
	if depth > Nesting {
		return ErrNesting
	}
	var items starlark.Tuple
	switch v := v.(type) {
	case starlark.Tuple:
		items = v
	case *starlark.List:
		for item := range v.Elements() {
			items = append(items, item)
		}
	case *starlark.Set:
		for item := range v.Elements() {
			items = append(items, item)
		}
	case *starlark.Dict:
		for key, item := range v.Entries() {
			items = append(items, key, item)
		}
	case *starlarkstruct.Struct:
		for _, name := range v.AttrNames() {
			field, _ := v.Attr(name)
			items, *size = append(items, field), *size+ItemSize
		}
	}
	for _, item := range items {
		if err := measure(item, depth+1, size); err != nil {
			return err
		}
	}
	return nil
}
