package bind

import (
	"errors"
	"fmt"

	"github.com/vsgen/vsgen/model"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/script/limit"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

var propBuiltins = []builtin{
	{name: "prop.string", fn: prop(element.Spec{Kind: element.String}), pure: true},
	{name: "prop.int", fn: prop(element.Spec{Kind: element.Int}), pure: true},
	{name: "prop.bool", fn: prop(element.Spec{Kind: element.Bool}), pure: true},
	{name: "prop.label", fn: prop(element.Spec{Kind: element.Label}), pure: true},
	{name: "prop.path", fn: prop(element.Spec{Kind: element.String, Convert: fillIn}), pure: true},
	{name: "prop.json", fn: prop(element.Spec{Kind: element.Custom, Convert: checkJSON}), pure: true},
	{name: "prop.attr", fn: prop(model.AttrSpec()), pure: true},
	{name: "prop.list", fn: prop(element.Spec{Kind: element.List}), pure: true},
	{name: "prop.dict", fn: prop(element.Spec{Kind: element.Dict}), pure: true},
	{name: "prop.ref", fn: prop(element.Spec{Kind: element.Ref}), pure: true},
	{name: "prop.map", fn: propMap, pure: true},
}

// A typeValue is what model.type and model.view return.
type typeValue struct {
	opaque
	typ *element.Type
}

func (t typeValue) Type() string   { return "type" }
func (t typeValue) String() string { return "<type " + t.typ.Name() + ">" }

// A propValue is what the functions of prop return.
type propValue struct {
	opaque
	spec *element.Spec
}

func (p propValue) Type() string   { return "prop" }
func (p propValue) String() string { return "<prop " + p.spec.String() + ">" }

func prop(base element.Spec) func(*call) (starlark.Value, error) {
	return func(c *call) (starlark.Value, error) {
		spec := new(base)
		var of starlark.Value
		var target typeArg
		var fallback, allowed starlark.Value = starlark.None, starlark.Tuple{}
		var pairs []any
		switch spec.Kind {
		case element.List, element.Dict:
			pairs = []any{"of", &of}
		case element.Ref:
			pairs = []any{"type", &target}
		}
		pairs = append(pairs, "default?", &fallback, "mandatory?", &spec.Mandatory)
		pairs = append(pairs, "values??", &allowed, "doc?", &spec.Doc, "read_only?", &spec.ReadOnly)
		if spec.Kind == element.Ref {
			pairs = append(pairs, "input?", &spec.Input)
		}
		if err := c.unpack(pairs...); err != nil {
			return nil, err
		}
		spec.Type = target.Type
		if of != nil {
			item, ok := of.(propValue)
			if !ok {
				return nil, c.errorf("of: got %s, want a property, such as prop.string() or prop.ref(Type)", of.Type())
			}
			spec.Of = item.spec
		}
		if err := c.setDefaultAndValues(spec, fallback, allowed); err != nil {
			return nil, c.errorf("%w", err)
		}
		return propValue{spec: spec}, nil
	}
}

func fillIn(scope element.Scope, v value.Value) (value.Value, error) {
	typed, _ := v.(value.String)
	path, err := scope.Expand(string(typed))
	return value.String(path), err
}

func checkJSON(_ element.Scope, v value.Value) (value.Value, error) {
	var inner []value.Value
	switch v := v.(type) {
	case nil, value.String, value.Int, value.Bool:
	case value.List:
		inner = v
	case value.Dict:
		for _, entry := range v {
			inner = append(inner, entry.Value)
		}
	default:
		return nil, fmt.Errorf("got %s, want a string, an int, a bool, or a list or dict of those", v.Type())
	}
	for _, item := range inner {
		if _, err := checkJSON(element.Scope{}, item); err != nil {
			return nil, err
		}
	}
	return v, nil
}

func propMap(c *call) (starlark.Value, error) {
	spec := &element.Spec{Kind: element.Children}
	var of typeArg
	if err := c.unpack("type", &of, "mandatory?", &spec.Mandatory, "doc?", &spec.Doc, "read_only?", &spec.ReadOnly); err != nil {
		return nil, err
	}
	spec.Type = of.Type
	if err := spec.Check(); err != nil {
		return nil, c.errorf("%w", err)
	}
	return propValue{spec: spec}, nil
}

func (c *call) setDefaultAndValues(spec *element.Spec, fallback, allowed starlark.Value) (err error) {
	depth := 0
	for item := spec.Of; item != nil; item = item.Of {
		depth++
		if depth > limit.Nesting {
			return limit.ErrNesting
		}
	}
	if spec.Default, err = c.toValue(fallback, 0); err != nil {
		return fmt.Errorf("default: %w", err)
	}
	values, err := c.toValue(allowed, 0)
	if err != nil {
		return fmt.Errorf("values: %w", err)
	}
	var ok bool
	spec.Values, ok = values.(value.List)
	if !ok {
		return fmt.Errorf("values: got %s, want a list", allowed.Type())
	}
	return spec.Check()
}

// properties reads names with their props, or with the types of owned children.
func (c *call) properties(pairs []starlark.Tuple) ([]element.Property, error) {
	properties := make([]element.Property, len(pairs))
	for i, pair := range pairs {
		properties[i].Name = keyOf(pair)
		switch v := pair[1].(type) {
		case propValue:
			properties[i].Spec = *v.spec
		case typeValue:
			properties[i].Spec = element.Spec{Kind: element.Child, Type: v.typ}
		default:
			return nil, c.errorf("property %s: got %s, want a type or a property, such as prop.string()", keyOf(pair), v.Type())
		}
	}
	return properties, nil
}

func declareType(c *call) (starlark.Value, error) {
	var def element.Definition
	var extends typeArg
	props := new(starlark.Dict)
	err := c.unpack("name", &def.Name, "extends??", &extends, "props?", &props)
	if err != nil {
		return nil, err
	}
	if def.Properties, err = c.properties(props.Items()); err != nil {
		return nil, err
	}
	def.Extends = extends.Type
	typ, err := element.NewType(def)
	return typeValue{typ: typ}, err
}

// A typesArg is a parameter that takes a type, or a list of them.
type typesArg []*element.Type

func (a *typesArg) Unpack(v starlark.Value) error {
	list, isList := v.(starlark.Sequence)
	if !isList {
		list = starlark.Tuple{v}
	}
	if list.Len() == 0 {
		return errors.New("got no types, want at least one")
	}
	for item := range starlark.Elements(list) {
		var typ typeArg
		if err := typ.Unpack(item); err != nil {
			return err
		}
		*a = append(*a, typ.Type)
	}
	return nil
}

func declareView(c *call) (starlark.Value, error) {
	var name string
	var of typesArg
	props := new(starlark.Dict)
	if err := c.unpack("name", &name, "of", &of, "props?", &props); err != nil {
		return nil, err
	}
	properties, err := c.properties(props.Items())
	if err != nil {
		return nil, err
	}
	view, err := element.NewSharedView(name, of, properties)
	return typeValue{typ: view}, err
}

func extend(c *call) (starlark.Value, error) {
	properties, err := c.properties(c.takeKeywords())
	if err != nil {
		return nil, err
	}
	var typ typeArg
	if err := c.unpack("type", &typ); err != nil {
		return nil, err
	}
	return starlark.None, c.pkg.Elements().Extend(typ.Type, properties)
}
