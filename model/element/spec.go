package element

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/value"
)

// A Kind is the sort of value that a property holds.
type Kind int

// The kinds of property.
const (
	String Kind = iota
	Int
	Bool
	Label
	List     // of Spec.Of
	Dict     // from strings to Spec.Of
	Ref      // a Reference to an element of Spec.Type
	Child    // one owned element of Spec.Type
	Children // owned elements of Spec.Type, by name
	Custom   // whatever Spec.Convert accepts
)

// A Spec says what a property may hold.
type Spec struct {
	Kind      Kind
	Of        *Spec
	Type      *Type
	Default   value.Value
	Mandatory bool
	Values    value.List // the values allowed, or for a list or dict the items
	Doc       string
	// ReadOnly lets only a rule that holds a view of the type write the property.
	ReadOnly bool
	// Input is for a [Ref] whose element is needed to build the one that refers to it.
	Input bool
	// Unique has a list drop repeated items.
	Unique bool
	// LoneDict lets a list be given a dict, which stands for a list of that one item.
	LoneDict bool
	// Identity marks a property that is fixed when the element is created, and
	// can be read without finishing it. {name} in a label stands for its value.
	Identity bool
	// Convert, if set, checks and normalizes a value of the right kind.
	Convert func(Scope, value.Value) (value.Value, error)
}

// A Scope is where a value is being written.
type Scope struct {
	// Element is nil when a default is checked.
	Element *Element
	// BaseDir is the base_dir keyword of the call that writes the value.
	BaseDir string
}

// A Reference is the value of a [Ref] property: the path of an element.
type Reference string

// Type returns "ref".
func (Reference) Type() string { return "ref" }

func (r Reference) String() string { return fmt.Sprintf("model.ref(%q)", string(r)) }

var kindNames = [...]string{
	String: "string", Int: "int", Bool: "bool", Label: "label", List: "list", Dict: "dict",
	Ref: "ref", Child: "element", Children: "dict", Custom: "value",
}

// String describes the values, as in "list of string".
func (s *Spec) String() string {
	switch s.Kind {
	case List, Dict:
		return kindNames[s.Kind] + " of " + s.Of.String()
	case Ref:
		return "ref to " + s.Type.name
	case Child:
		return s.Type.name
	case Children:
		return "dict of " + s.Type.name
	}
	return kindNames[s.Kind]
}

// Check says what is wrong with the spec itself, such as a default of the wrong type.
func (s *Spec) Check() error {
	switch s.Kind {
	case String, Int, Bool, Label, Custom:
	case List, Dict:
		if s.Of == nil || s.Of.Kind == Child || s.Of.Kind == Children {
			return errors.New("items must be described by a prop.* value; to list elements, use prop.ref")
		}
		if err := s.Of.Check(); err != nil {
			return err
		}
	case Ref, Child, Children:
		if s.Type == nil || s.Type.view {
			return errors.New("a type is needed here, not a view")
		}
		if s.Input && !s.Type.topLevel {
			return fmt.Errorf("a %s has no target, so it cannot be an input; refer to a source set or a slot", s.Type.name)
		}
		if s.Kind != Ref && (s.Type.final || s.Type.topLevel) {
			return fmt.Errorf("only vsgen creates a %s, so nothing can own one; use prop.ref", s.Type.name)
		}
	default:
		return fmt.Errorf("there is no kind of property %d", s.Kind)
	}
	item := *s.item()
	item.Values = nil
	for _, allowed := range s.Values {
		if _, err := item.convert(Scope{}, allowed); err != nil {
			return fmt.Errorf("values: %w", err)
		}
	}
	if s.Default != nil {
		if _, err := s.convert(Scope{}, s.Default); err != nil {
			return fmt.Errorf("default: %w", err)
		}
	}
	return nil
}

func (s *Spec) item() *Spec {
	if s.Of != nil {
		return s.Of
	}
	return s
}

func (s *Spec) leaf() *Spec {
	for s.Of != nil {
		s = s.Of
	}
	return s
}

// IsInput reports whether s is a reference that is marked Input, or a list or dict of those.
func (s *Spec) IsInput() bool { return s.leaf().Input }

// belowDicts returns the spec of what a path of [Spec.dictDepth] keys leads to.
func (s *Spec) belowDicts() *Spec {
	for s.Kind == Dict {
		s = s.Of
	}
	return s
}

func (s *Spec) dictDepth() (depth int) {
	for ; s.Kind == Dict; s = s.Of {
		depth++
	}
	return depth
}

func (s *Spec) equal(other *Spec) bool {
	if s == nil || other == nil {
		return s == other
	}
	return s.Kind == other.Kind && s.Type == other.Type && s.Mandatory == other.Mandatory && s.ReadOnly == other.ReadOnly &&
		s.Input == other.Input && s.Of.equal(other.Of) &&
		value.Equal(s.Default, other.Default) && value.Equal(s.Values, other.Values)
}

// unset returns what an unset property reads as.
func (s *Spec) unset() value.Value {
	switch s.Kind {
	case List:
		return value.List(nil)
	case Dict:
		return value.Dict(nil)
	}
	return nil
}

// convert checks v against the spec, and returns it normalized, sharing no list with v.
func (s *Spec) convert(scope Scope, v value.Value) (value.Value, error) {
	v, err := s.convertKind(scope, v)
	if err == nil && s.Convert != nil {
		v, err = s.Convert(scope, v)
	}
	if err == nil && s.Of == nil {
		err = s.checkAllowed(v)
	}
	return v, err
}

func (s *Spec) convertKind(scope Scope, v value.Value) (value.Value, error) {
	var ok bool
	switch s.Kind {
	case String:
		_, ok = v.(value.String)
	case Int:
		_, ok = v.(value.Int)
	case Bool:
		_, ok = v.(value.Bool)
	case Ref:
		if ref, ok := v.(Reference); ok {
			path, err := scope.Expand(string(ref))
			return Reference(path), err
		}
	case Custom:
		ok = true
	case Label:
		if text, ok := v.(value.String); ok {
			return scope.Label(string(text))
		}
	case List:
		if _, isDict := v.(value.Dict); isDict && s.LoneDict {
			v = value.List{v}
		}
		if list, ok := v.(value.List); ok {
			return s.convertList(scope, list)
		}
	case Dict:
		if dict, ok := v.(value.Dict); ok {
			return s.convertDict(scope, dict)
		}
	}
	if !ok {
		return nil, s.mismatch(v)
	}
	return v, nil
}

func (s *Spec) mismatch(got value.Value) error {
	text, isString := got.(value.String)
	_, isSymbol := got.(value.Symbol)
	switch {
	case isSymbol:
		return fmt.Errorf("vsgen must know this %s, and only Bazel knows a symbol; load the constant instead", s)
	case isString && s.Kind == List:
		return fmt.Errorf("got a string, want a list; write [%s]", text)
	case s.Kind == List && s.Of.Kind == Custom:
		return fmt.Errorf("got %s, want a list; put it in [...]", value.TypeOf(got))
	case isString && s.Kind == Ref:
		return fmt.Errorf("got a string, want a reference; write %s", Reference(text))
	}
	return fmt.Errorf("got %s, want %s", value.TypeOf(got), s)
}

func (s *Spec) convertList(scope Scope, list value.List) (value.Value, error) {
	converted := make(value.List, len(list))
	for i, item := range list {
		var err error
		if converted[i], err = s.convertItem(scope, item); err != nil {
			return nil, err
		}
	}
	return converted, nil
}

func (s *Spec) convertDict(scope Scope, dict value.Dict) (value.Value, error) {
	converted := make(value.Dict, len(dict))
	for i, entry := range dict {
		item, err := s.convertItem(scope, entry.Value)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", entry.Key, err)
		}
		converted[i] = value.Entry{Key: entry.Key, Value: item}
	}
	return converted, nil
}

func (s *Spec) convertItem(scope Scope, item value.Value) (value.Value, error) {
	item, err := s.Of.convert(scope, item)
	if err != nil {
		return nil, err
	}
	return item, s.checkAllowed(item)
}

func (s *Spec) checkAllowed(v value.Value) error {
	if len(s.Values) == 0 || slices.ContainsFunc(s.Values, func(allowed value.Value) bool { return value.Equal(allowed, v) }) {
		return nil
	}
	text, _ := v.(value.String)
	return fmt.Errorf("%s is not one of %s%s", value.Format(v), s.Values, spell.Hint(string(text), s.Values.Texts()))
}

// Label expands the placeholders in text, and checks that the result is a label.
func (s Scope) Label(text string) (value.Value, error) {
	text, err := s.Expand(text)
	if err != nil {
		return nil, err
	}
	if s.Element == nil && label.Is(text) && hasPlaceholder(text) {
		return value.String(text), nil
	}
	_, err = label.Parse(text)
	return value.String(text), err
}
