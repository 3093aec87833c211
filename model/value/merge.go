package value

import (
	"fmt"
	"slices"
)

// Merge returns what results when next is set, by keyword, on top of old.
// Lists, selects of lists and deferred lists concatenate, dicts merge key by
// key, and scalars and their selects override, as None and the key "visibility"
// always do. A [Symbol] goes by what it meets. Any other pair is an error.
//
// Like append, Merge may use the spare capacity of the lists in old, which
// keeps a long run of merges linear. Use the result in place of old.
func Merge(old, next Value) (Value, error) { return new(Merger).Merge(old, next) }

// A Merger does a run of merges, each onto the result of the one before, in
// time that does not grow with the result. To that end it changes the large
// dicts that it has made in place. The zero value starts a run.
type Merger struct {
	positions map[string]int // of the keys in the dict that it has made
	inner     map[string]*Merger
}

// Merge is like the function [Merge].
func (m *Merger) Merge(old, next Value) (Value, error) {
	oldDict, oldIsDict := old.(Dict)
	if nextDict, ok := next.(Dict); ok && oldIsDict {
		return m.mergeDicts(oldDict, nextDict)
	}
	*m = Merger{}
	switch {
	case old == nil || next == nil:
	case isList(old) && isList(next):
		return concatenate(old, next), nil
	case isSymbol(old) && !isList(next), isSymbol(next) && !isList(old):
	case isList(old) || isList(next) || standsFor[Dict](old) || standsFor[Dict](next):
		return nil, fmt.Errorf("cannot merge %s into %s; assign to replace the value", next.Type(), old.Type())
	}
	return next, nil
}

// Overrides reports whether merging v under key discards what was there.
func Overrides(key string, v Value) bool {
	_, isDict := v.(Dict)
	return key == "visibility" || !isDict && !isList(v)
}

// scanLimit is the size beyond which a dict is worth an index.
const scanLimit = 16

func (m *Merger) mergeDicts(merged, next Dict) (Value, error) {
	if m.positions == nil {
		merged = append(make(Dict, 0, len(merged)+len(next)), merged...)
		if cap(merged) > scanLimit {
			m.positions = make(map[string]int, cap(merged))
			for i, entry := range merged {
				m.positions[entry.Key] = i
			}
		}
	}
	for _, entry := range next {
		i, found := m.positions[entry.Key]
		if m.positions == nil {
			i = merged.index(entry.Key)
			found = i >= 0
		} else if !found {
			m.positions[entry.Key] = len(merged)
		}
		if !found {
			merged = append(merged, entry)
			continue
		}
		old := merged[i].Value
		if entry.Key == "visibility" {
			old = nil
		}
		var err error
		if merged[i].Value, err = m.below(entry.Key).Merge(old, entry.Value); err != nil {
			return nil, fmt.Errorf("%s: %w", entry.Key, err)
		}
	}
	return merged, nil
}

func (m *Merger) below(key string) *Merger {
	if m.inner == nil {
		m.inner = map[string]*Merger{}
	}
	if m.inner[key] == nil {
		m.inner[key] = &Merger{}
	}
	return m.inner[key]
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

func isSymbol(v Value) bool {
	_, is := v.(Symbol)
	return is
}

func isList(v Value) bool { return standsFor[List](v) }

// standsFor reports whether v is a T once Bazel has evaluated it.
func standsFor[T List | Dict | String](v Value) bool {
	switch v := v.(type) {
	case Concat:
		telling := slices.IndexFunc(v, func(operand Value) bool { return !isSymbol(operand) })
		return len(v) > 0 && standsFor[T](v[max(telling, 0)])
	case Symbol:
		return standsFor[T](String("")) || !v.IsScalar && standsFor[T](List(nil))
	case Select:
		return slices.ContainsFunc(v.Branches, func(e Entry) bool { return standsFor[T](e.Value) })
	case Deferred:
		return standsFor[T](List(nil))
	}
	_, ok := v.(T)
	return ok
}
