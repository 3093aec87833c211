// Package value holds what properties and attributes are set to, and the one
// rule by which two settings merge.
//
// Values are not changed once made, so they are shared freely. A nil [Value] is
// Starlark's None.
package value

import (
	"slices"
	"strconv"
	"strings"
)

// A Value is one of this package's types, or one that a later stage of the
// model defines, such as a reference to an element.
type Value interface {
	// Type names the kind of value for messages.
	Type() string
	// String returns the value as it would be written in Starlark.
	String() string
}

// A Deferred value stands for a list that only the generator can work out.
// It concatenates like one.
type Deferred interface {
	Value
	StandsForList()
}

type (
	// A String is text, a path or a label.
	String string
	// An Int is a whole number.
	Int int64
	// A Float is a finite floating-point number.
	Float float64
	// A Bool is True or False.
	Bool bool
	// A List is a sequence of values.
	List []Value
	// A Dict maps strings to values, in the order that they were first set.
	Dict []Entry
	// A Concat is operands joined by +, of which some are not plain values.
	Concat []Value
)

// An Entry is one key of a [Dict], with its value.
type Entry struct {
	Key   string
	Value Value
}

// A Select is Bazel's select().
type Select struct {
	Branches     Dict
	NoMatchError string
}

// A Symbol is a constant of a .bzl file. Only Bazel knows its value.
type Symbol struct {
	Bzl, Name string
	// IsScalar says that it takes the place of another symbol, where one for a list is joined to it.
	IsScalar bool
}

// Type returns "symbol".
func (Symbol) Type() string { return "symbol" }

func (s Symbol) String() string {
	return "vsgen.symbol(" + strconv.Quote(s.Bzl) + ", " + strconv.Quote(s.Name) + ")"
}

// Type returns "string".
func (String) Type() string { return "string" }

// Type returns "int".
func (Int) Type() string { return "int" }

// Type returns "float".
func (Float) Type() string { return "float" }

// Type returns "bool".
func (Bool) Type() string { return "bool" }

// Type returns "list".
func (List) Type() string { return "list" }

// Type returns "dict".
func (Dict) Type() string { return "dict" }

// Type returns "concatenation".
func (Concat) Type() string { return "concatenation" }

// Type returns "select".
func (Select) Type() string { return "select" }

func (s String) String() string { return strconv.Quote(string(s)) }
func (i Int) String() string    { return strconv.FormatInt(int64(i), 10) }
func (l List) String() string   { return "[" + formatAll(l, ", ") + "]" }
func (c Concat) String() string { return formatAll(c, " + ") }
func (s Select) String() string { return "select(" + s.Branches.String() + ")" }

func (f Float) String() string {
	text := strconv.FormatFloat(float64(f), 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func (b Bool) String() string {
	if b {
		return "True"
	}
	return "False"
}

func (d Dict) String() string {
	entries := make([]string, len(d))
	for i, entry := range d {
		entries[i] = strconv.Quote(entry.Key) + ": " + Format(entry.Value)
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

func formatAll(values []Value, separator string) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = Format(v)
	}
	return strings.Join(texts, separator)
}

// Format is v.String(), and "None" for nil.
func Format(v Value) string {
	if v == nil {
		return "None"
	}
	return v.String()
}

// TypeOf is v.Type(), and "None" for nil.
func TypeOf(v Value) string {
	if v == nil {
		return "None"
	}
	return v.Type()
}

// Equal reports whether a and b are written alike.
func Equal(a, b Value) bool {
	if s, ok := a.(String); ok {
		return Value(s) == b
	}
	return Format(a) == Format(b)
}

// IsEmpty reports whether v is None, or a list or dict with nothing in it.
func IsEmpty(v Value) bool {
	switch v := v.(type) {
	case List:
		return len(v) == 0
	case Dict:
		return len(v) == 0
	}
	return v == nil
}

// Strings returns a list of strings.
func Strings(texts ...string) List {
	list := make(List, len(texts))
	for i, text := range texts {
		list[i] = String(text)
	}
	return list
}

// Texts returns the strings in l.
func (l List) Texts() []string {
	texts := make([]string, 0, len(l))
	for _, item := range l {
		if text, ok := item.(String); ok {
			texts = append(texts, string(text))
		}
	}
	return texts
}

// Get returns the value of key.
func (d Dict) Get(key string) (Value, bool) {
	if i := d.index(key); i >= 0 {
		return d[i].Value, true
	}
	return nil, false
}

// With returns a copy of d in which key has the value v.
func (d Dict) With(key string, v Value) Dict {
	i := d.index(key)
	if i < 0 {
		return append(slices.Clip(d), Entry{key, v})
	}
	d = slices.Clone(d)
	d[i].Value = v
	return d
}

// Without returns d, or a copy of it, that lacks key.
func (d Dict) Without(key string) Dict {
	if i := d.index(key); i >= 0 {
		return slices.Concat(d[:i], d[i+1:])
	}
	return d
}

func (d Dict) index(key string) int {
	return slices.IndexFunc(d, func(e Entry) bool { return e.Key == key })
}

// At returns what lies at a path of keys in nested dicts.
func At(v Value, keys ...string) (Value, bool) {
	for _, key := range keys {
		dict, _ := v.(Dict)
		var ok bool
		v, ok = dict.Get(key)
		if !ok {
			return nil, false
		}
	}
	return v, true
}

// Map returns v with f applied to every leaf, and to every key as a [String].
// Its lists have no spare capacity, so the result can be given to [Merge].
func Map(v Value, f func(Value) (Value, error)) (Value, error) {
	switch v := v.(type) {
	case List:
		return mapAll(v, f)
	case Concat:
		operands, err := mapAll(List(v), f)
		return Concat(operands), err
	case Dict:
		return mapDict(v, f)
	case Select:
		branches, err := mapDict(v.Branches, f)
		return Select{branches, v.NoMatchError}, err
	}
	return f(v)
}

func mapAll(values List, f func(Value) (Value, error)) (List, error) {
	mapped := make(List, len(values))
	for i, v := range values {
		var err error
		if mapped[i], err = Map(v, f); err != nil {
			return nil, err
		}
	}
	return mapped, nil
}

func mapDict(d Dict, f func(Value) (Value, error)) (Dict, error) {
	mapped := make(Dict, len(d))
	for i, entry := range d {
		key, err := f(String(entry.Key))
		if err != nil {
			return nil, err
		}
		text, _ := key.(String)
		mapped[i].Key = string(text)
		if mapped[i].Value, err = Map(entry.Value, f); err != nil {
			return nil, err
		}
	}
	return mapped, nil
}

// Walk calls visit for every leaf of v, and for every key as a [String].
func Walk(v Value, visit func(Value)) {
	switch v := v.(type) {
	case List:
		for _, item := range v {
			Walk(item, visit)
		}
	case Concat:
		Walk(List(v), visit)
	case Select:
		Walk(v.Branches, visit)
	case Dict:
		for _, entry := range v {
			visit(String(entry.Key))
			Walk(entry.Value, visit)
		}
	default:
		visit(v)
	}
}
