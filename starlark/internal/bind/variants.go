package bind

import (
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"github.com/vsgen/vsgen/model/variants"
)

var variantsBuiltins = []builtin{
	{name: "variants.layers", fn: declare((*variants.Builder).Layers)},
	{name: "variants.roles", fn: declare((*variants.Builder).Roles)},
	{name: "variants.variant", fn: declareVariant},
	{name: "variants.defaults", fn: withCallback(func(s *Session, fn callback) error {
		return s.pkg.Variants().Defaults(func() error { return fn.run() })
	})},
	{name: "variants.when_finalized", fn: withCallback(func(s *Session, fn callback) error {
		return s.pkg.Variants().WhenFinalized(func(*variants.View) error { return fn.run(s.viewValue()) })
	})},
}

func declare(add func(*variants.Builder, ...string) error) func(*call) (starlark.Value, error) {
	return func(c *call) (starlark.Value, error) {
		names, err := c.takeRest(0)
		if err != nil {
			return nil, err
		}
		if err := c.unpack(); err != nil {
			return nil, err
		}
		return starlark.None, add(c.pkg.Variants(), names...)
	}
}

// withCallback returns a builtin whose only argument is a function.
func withCallback(register func(*Session, callback) error) func(*call) (starlark.Value, error) {
	return func(c *call) (starlark.Value, error) {
		var fn function
		if err := c.unpack("fn", &fn); err != nil {
			return nil, err
		}
		return starlark.None, register(c.Session, c.callback(fn.Callable))
	}
}

func declareVariant(c *call) (starlark.Value, error) {
	var name string
	var given starlark.Value = new(starlark.Dict)
	if err := c.unpack("name", &name, "roles??", &given); err != nil {
		return nil, err
	}
	table, ok := given.(starlark.IterableMapping)
	if !ok {
		return nil, c.errorf(`roles: got %s, want a dict from roles to layers, such as {"production": ["main"]}`, given.Type())
	}
	roles := map[string][]string{}
	for _, item := range table.Items() {
		role, ok := item[0].(starlark.String)
		if !ok {
			return nil, c.errorf("roles: got a key of type %s, want the name of a role", item[0].Type())
		}
		var layers stringList
		if err := layers.Unpack(item[1]); err != nil {
			return nil, c.errorf("roles[%s]: %w", role, err)
		}
		roles[string(role)] = layers
	}
	return starlark.None, c.pkg.Variants().Variant(name, roles)
}

func (s *Session) viewValue() starlark.Value {
	if s.view == nil {
		view := s.pkg.View()
		s.view = starlarkstruct.FromStringDict(starlarkstruct.Default, starlark.StringDict{
			"layers":   frozenList(view.Layers(), stringValue),
			"roles":    frozenList(view.Roles(), stringValue),
			"variants": frozenList(view.Variants(), stringValue),
			"entries": frozenList(view.Entries(), func(e variants.Entry) starlark.Value {
				return record("variant", e.Variant, "role", e.Role, "layer", e.Layer)
			}),
		})
	}
	return s.view
}

// record returns a struct of strings, given as names and values in turn.
func record(fields ...string) starlark.Value {
	var pairs []starlark.Tuple
	for i := 0; i+1 < len(fields); i += 2 {
		pairs = append(pairs, starlark.Tuple{starlark.String(fields[i]), starlark.String(fields[i+1])})
	}
	return starlarkstruct.FromKeywords(starlarkstruct.Default, pairs)
}
