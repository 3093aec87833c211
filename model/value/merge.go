package value

import (
	"fmt"
	"slices"
)

// Merge returns what results when next is set, by keyword, on top of old.
// Lists, selects of lists and deferred lists concatenate, dicts merge key by
// key, and anything else overrides, as None and the key "visibility" always do.
//
// Like append, Merge may use the spare capacity of the lists in old, which
// keeps a long run of merges linear. Use the result in place of old.
func Merge(old, next Value) (Value, error) {
	if old == nil || next == nil {
		return next, nil
	}
	oldDict, oldIsDict := old.(Dict)
	nextDict, nextIsDict := next.(Dict)
	switch {
	case oldIsDict && nextIsDict:
		return mergeDicts(oldDict, nextDict)
	case isList(old) && isList(next):
		return concatenate(old, next), nil
	case isList(old) || isList(next):
		return nil, fmt.Errorf("cannot merge %s into %s; assign to replace the value", next.Type(), old.Type())
	}
	return next, nil
}

// Overrides reports whether merging v under key discards what was there.
func Overrides(key string, v Value) bool {
	_, isDict := v.(Dict)
	return key == "visibility" || !isDict && !isList(v)
}

func mergeDicts(old, next Dict) (Value, error) {
	merged := append(make(Dict, 0, len(old)+len(next)), old...)
	for _, entry := range next {
		i := old.index(entry.Key)
		switch {
		case i < 0:
			merged = append(merged, entry)
		case entry.Key == "visibility":
			merged[i] = entry
		default:
			v, err := Merge(old[i].Value, entry.Value)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", entry.Key, err)
			}
			merged[i].Value = v
		}
	}
	return merged, nil
}

// Join returns a + b, where both stand for lists or both for strings.
func Join(a, b Value) (Value, error) {
	if isList(a) && isList(b) || standsFor[String](a) && standsFor[String](b) {
		return concatenate(unshared(a), b), nil
	}
	return nil, fmt.Errorf("cannot add %s and %s: both must stand for lists, or both for strings", TypeOf(a), TypeOf(b))
}

// unshared returns v such that appending to it writes to no memory of v's.
func unshared(v Value) Value {
	switch v := v.(type) {
	case List:
		return slices.Clip(v)
	case Concat:
		v = slices.Clone(v)
		v[len(v)-1] = unshared(v[len(v)-1])
		return v
	}
	return v
}

func concatenate(a, b Value) Value {
	if x, ok := a.(List); ok {
		if y, ok := b.(List); ok {
			return append(x, y...)
		}
	}
	operands := slices.Clone(Operands(a))
	for _, operand := range Operands(b) {
		last, lastIsList := operands[len(operands)-1].(List)
		if list, ok := operand.(List); ok && lastIsList {
			operands[len(operands)-1] = append(last, list...)
		} else {
			operands = append(operands, unshared(operand))
		}
	}
	return Concat(operands)
}

// Operands returns the operands of a [Concat], or else v alone.
func Operands(v Value) []Value {
	if c, ok := v.(Concat); ok {
		return c
	}
	return []Value{v}
}

func isList(v Value) bool { return standsFor[List](v) }

// standsFor reports whether v is a T once Bazel has evaluated it.
func standsFor[T List | String](v Value) bool {
	switch v := v.(type) {
	case Concat:
		return len(v) > 0 && standsFor[T](v[0])
	case Select:
		return slices.ContainsFunc(v.Branches, func(e Entry) bool { return standsFor[T](e.Value) })
	case Deferred:
		return standsFor[T](List(nil))
	}
	_, ok := v.(T)
	return ok
}
