package bind

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"github.com/vsgen/vsgen/model/variants"
)

var variantsBuiltins = []builtin{
	{name: "variants.layers", fn: declare((*variants.Builder).Layers)},
	{name: "variants.roles", fn: declare((*variants.Builder).Roles)},
	{name: "variants.variant", fn: declareVariant},
	{name: "variants.matrix", fn: declareMatrix},
	{name: "variants.defaults", fn: withCallback(func(s *Session, fn callback) error {
		return s.pkg.Variants().Defaults(func() error {
			return s.pkg.FinishOwn(func() error { return fn.run() })
		})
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
	var roles roleTable
	var traits stringList
	if err := c.unpack("name", &name, "roles??", &roles, "traits??", &traits); err != nil {
		return nil, err
	}
	if len(traits) > 0 {
		if err := c.pkg.Variants().Traits(name, traits...); err != nil {
			return nil, err
		}
	}
	return starlark.None, c.pkg.Variants().Variant(name, roles)
}

func declareMatrix(c *call) (starlark.Value, error) {
	var dimensions, skip stringLists
	var roles roleTable
	if err := c.unpack("dimensions", &dimensions, "roles", &roles, "skip??", &skip); err != nil {
		return nil, err
	}
	return starlark.None, c.pkg.Variants().Matrix(dimensions, roles, skip)
}

// roleTable is a parameter that takes the layers of each role.
type roleTable map[string][]string

func (t *roleTable) Unpack(v starlark.Value) error {
	table, ok := v.(starlark.IterableMapping)
	if !ok {
		return fmt.Errorf(`got %s, want a dict from roles to layers, such as {"production": ["main"]}`, v.Type())
	}
	*t = roleTable{}
	for _, item := range table.Items() {
		role, ok := item[0].(starlark.String)
		if !ok {
			return fmt.Errorf("got a key of type %s, want the name of a role", item[0].Type())
		}
		var layers stringList
		if err := layers.Unpack(item[1]); err != nil {
			return fmt.Errorf("role %s: %w", role, err)
		}
		(*t)[string(role)] = layers
	}
	return nil
}

// stringLists is a parameter that takes a list of lists of strings.
type stringLists [][]string

func (l *stringLists) Unpack(v starlark.Value) error {
	items, ok := v.(starlark.Sequence)
	if _, isDict := v.(starlark.Mapping); !ok || isDict {
		return fmt.Errorf("got %s, want a list of lists of strings", v.Type())
	}
	for item := range starlark.Elements(items) {
		if _, isString := item.(starlark.String); isString {
			return fmt.Errorf("got a list of strings, want a list of such lists; write [%s]", v)
		}
		var words stringList
		if err := words.Unpack(item); err != nil {
			return err
		}
		*l = append(*l, words)
	}
	return nil
}

func (s *Session) viewValue() starlark.Value {
	if s.view == nil {
		view := s.pkg.View()
		s.view = starlarkstruct.FromStringDict(starlarkstruct.Default, starlark.StringDict{
			"layers":   frozenList(view.Layers(), stringValue),
			"roles":    frozenList(view.Roles(), stringValue),
			"variants": frozenList(view.Variants(), stringValue),
			"traits": unlisted{s.method("traits", s.byVariant(func(variant string) (starlark.Value, error) {
				return frozenList(view.Traits(variant), stringValue), nil
			}))},
			"entries": frozenList(view.Entries(), func(e variants.Entry) starlark.Value {
				return record("variant", e.Variant, "role", e.Role, "layer", e.Layer)
			}),
		})
	}
	return s.view
}

// unlisted is a method in a struct that json.encode must still take.
type unlisted struct{ *starlark.Builtin }

func (unlisted) MarshalJSON() ([]byte, error) { return []byte("null"), nil }

// record returns a struct of strings, given as names and values in turn.
func record(fields ...string) starlark.Value {
	var pairs []starlark.Tuple
	for i := 0; i+1 < len(fields); i += 2 {
		pairs = append(pairs, starlark.Tuple{starlark.String(fields[i]), starlark.String(fields[i+1])})
	}
	return starlarkstruct.FromKeywords(starlarkstruct.Default, pairs)
}
