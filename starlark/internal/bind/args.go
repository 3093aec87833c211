package bind

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// A call is one call of a builtin. Its Session is nil at the top level of a loaded file.
type call struct {
	*Session
	name   string
	args   starlark.Tuple
	kwargs []starlark.Tuple
	thread *starlark.Thread
}

// unpack checks the arguments, as [starlark.UnpackArgs] does. It looks for a
// misspelt keyword itself, since that function has no hint for a name??.
func (c *call) unpack(pairs ...any) error {
	names := make([]string, 0, 8)
	for i := 0; i < len(pairs) && len(c.kwargs) > 0; i += 2 {
		name, _ := pairs[i].(string)
		names = append(names, strings.TrimRight(name, "?"))
	}
	for _, given := range c.kwargs {
		if key := keyOf(given); !slices.Contains(names, key) {
			return diag.Errorf(nil, "%s has no parameter %q%s", c.name, key, spell.Hint(key, names)).Fix("Its parameters: %s.", spell.List(names))
		}
	}
	return starlark.UnpackArgs(c.name, c.args, c.kwargs, pairs...)
}

// takeKeywords removes from the call the keyword arguments that are not among
// parameters, and returns them.
func (c *call) takeKeywords(parameters ...string) []starlark.Tuple {
	isParameter := func(pair starlark.Tuple) bool { return slices.Contains(parameters, keyOf(pair)) }
	all := c.kwargs
	c.kwargs = nil
	if !slices.ContainsFunc(all, isParameter) {
		return all
	}
	var rest []starlark.Tuple
	for _, pair := range all {
		if isParameter(pair) {
			c.kwargs = append(c.kwargs, pair)
		} else {
			rest = append(rest, pair)
		}
	}
	return rest
}

// takeRest removes from the call the positional arguments after the first n,
// and returns them as strings.
func (c *call) takeRest(n int) ([]string, error) {
	n = min(n, len(c.args))
	rest := make([]string, len(c.args)-n)
	for i, arg := range c.args[n:] {
		text, ok := arg.(starlark.String)
		if _, isList := arg.(*starlark.List); isList {
			return nil, c.errorf("got a list, want names as separate arguments; put * before the list")
		} else if !ok {
			return nil, c.errorf("got %s, want string", arg.Type())
		}
		rest[i] = string(text)
	}
	c.args = c.args[:n]
	return rest, nil
}

// keywords copies the values of keyword arguments that set properties.
func (c *call) keywords(pairs []starlark.Tuple) (element.Keywords, error) {
	keywords := element.Keywords{Values: make(value.Dict, 0, len(pairs))}
	for _, pair := range pairs {
		key := keyOf(pair)
		if _, repeated := keywords.Values.Get(key); repeated {
			return keywords, c.errorf("got the keyword %s twice", key)
		}
		v, err := c.toValue(pair[1], 0)
		if err != nil {
			return keywords, c.errorf("%s: %w", key, err)
		}
		dir, isString := v.(value.String)
		switch {
		case key != "base_dir":
			keywords.Values = append(keywords.Values, value.Entry{Key: key, Value: v})
		case isString || v == nil:
			keywords.BaseDir = string(dir)
		default:
			return keywords, c.errorf("base_dir: got %s, want string", v.Type())
		}
	}
	return keywords, nil
}

func keyOf(pair starlark.Tuple) string {
	key, _ := pair[0].(starlark.String)
	return string(key)
}

func (c *call) errorf(format string, args ...any) error {
	return fmt.Errorf(c.name+": "+format, args...)
}

// stringList is a parameter that takes a list of strings. It is nil if not given.
type stringList []string

func (l *stringList) Unpack(v starlark.Value) error {
	if text, ok := v.(starlark.String); ok {
		return fmt.Errorf("got a string, want a list; write [%s]", text)
	}
	items, ok := v.(starlark.Sequence)
	if _, isDict := v.(starlark.Mapping); !ok || isDict {
		return fmt.Errorf("got %s, want a list of strings", v.Type())
	}
	*l = make(stringList, 0, items.Len())
	for item := range starlark.Elements(items) {
		text, ok := item.(starlark.String)
		if !ok {
			return fmt.Errorf("got a list with %s in it, want a list of strings", item.Type())
		}
		*l = append(*l, string(text))
	}
	return nil
}

// optionalBool is a parameter that takes True or False, and tells both from not being given.
type optionalBool struct{ value *bool }

func (b *optionalBool) Unpack(v starlark.Value) error {
	given, ok := v.(starlark.Bool)
	if !ok {
		return fmt.Errorf("got %s, want bool", v.Type())
	}
	b.value = new(bool(given))
	return nil
}

// function is a parameter that takes a function.
type function struct{ starlark.Callable }

func (f *function) Unpack(v starlark.Value) error {
	var ok bool
	f.Callable, ok = v.(starlark.Callable)
	if ok {
		return nil
	}
	if v == starlark.None {
		return errors.New("got None, want a function; pass the function itself, without calling it")
	}
	return fmt.Errorf("got %s, want a function", v.Type())
}

// checkTakes says why f cannot be called with so many arguments, which are what.
// It lets a builtin pass, and no function at all.
func (f function) checkTakes(count int, what string) error {
	fn, ok := f.Callable.(*starlark.Function)
	if !ok {
		return nil
	}
	positional := fn.NumParams() - fn.NumKwonlyParams()
	for _, has := range []bool{fn.HasVarargs(), fn.HasKwargs()} {
		if has {
			positional--
		}
	}
	fits := count <= positional || fn.HasVarargs()
	for i := min(count, positional); i < positional+fn.NumKwonlyParams(); i++ {
		fits = fits && fn.ParamDefault(i) != nil
	}
	if fits {
		return nil
	}
	return fmt.Errorf("%s takes %s, but is called with %s", fn.Name(), spell.Count(positional+fn.NumKwonlyParams(), "parameter"), what)
}

// unitArg is a parameter that takes a compile unit, or anything with its two fields.
type unitArg variants.Unit

func (u *unitArg) Unpack(v starlark.Value) error {
	if !fieldsOf(v, "variant", &u.Variant, "layer", &u.Layer) {
		return fmt.Errorf("got %s, want a compile unit, such as one of ctx.compile_units.units", v.Type())
	}
	return nil
}

// projectionArg is like unitArg, for a role projection.
type projectionArg variants.Projection

func (p *projectionArg) Unpack(v starlark.Value) error {
	if !fieldsOf(v, "variant", &p.Variant, "role", &p.Role) {
		return fmt.Errorf("got %s, want a role projection, such as one of ctx.role_projections.projections", v.Type())
	}
	return nil
}

func fieldsOf(v starlark.Value, firstName string, first *string, secondName string, second *string) bool {
	fields, ok := v.(starlark.HasAttrs)
	read := func(name string, into *string) bool {
		field, _ := fields.Attr(name)
		text, ok := field.(starlark.String)
		*into = string(text)
		return ok
	}
	return ok && read(firstName, first) && read(secondName, second)
}

// elementArg is a parameter that takes an element, or a provider of one.
type elementArg struct{ handle }

func (a *elementArg) Unpack(v starlark.Value) error {
	switch v := v.(type) {
	case handle:
		a.handle = v
	case provider:
		a.handle = v.handle
	default:
		return fmt.Errorf("got %s, want an element, such as a source set", v.Type())
	}
	return nil
}

// typeArg is a parameter that takes a type or a view.
type typeArg struct{ *element.Type }

func (a *typeArg) Unpack(v starlark.Value) error {
	typ, ok := v.(typeValue)
	if !ok {
		return fmt.Errorf("got %s, want a type, such as model.type(...) returns", v.Type())
	}
	a.Type = typ.typ
	return nil
}

// withType adds "type" to some parameters if the call gives a type by that keyword. Any other value is for a property of that name.
func (c *call) withType(parameters ...string) []string {
	for _, pair := range c.kwargs {
		if _, isType := pair[1].(typeValue); isType && keyOf(pair) == "type" {
			return append(parameters, "type")
		}
	}
	return parameters
}
