package bind

import (
	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/variants"
)

var sourcesBuiltins = []builtin{
	{name: "variant_sources.defaults", fn: selector(func(variants.Unit) model.Selector { return model.AllUnits() })},
	{name: "variant_sources.layer_rule", fn: selector(func(u variants.Unit) model.Selector { return model.LayerRule(u.Layer) }, "layer")},
	{name: "variant_sources.variant", fn: selector(func(u variants.Unit) model.Selector { return model.OfVariant(u.Variant) }, "variant")},
	{name: "variant_sources.layer", fn: selector(func(u variants.Unit) model.Selector { return model.OfLayer(u.Layer) }, "layer")},
	{name: "variant_sources.unit", fn: selector(model.OfUnit, "variant", "layer")},
	{name: "variant_sources.language", fn: language},
	{name: "variant_sources.late_configuration_policy", fn: latePolicy},
	{name: "variant_sources.naming_policy", fn: namingPolicy},
	{name: "variant_sources.when_finalized", fn: withCallback(func(s *Session, fn callback) error {
		return s.pkg.WhenSourcesFinalized(func(ctx *model.Context) error { return fn.run(s.sourcesContext(ctx)) })
	})},
	{name: "variant_sources.when_adapted", fn: withCallback(func(s *Session, fn callback) error {
		return s.pkg.WhenAdapted(func(ctx *model.Context) error { return fn.run(s.adaptedContext(ctx)) })
	})},
	{name: "vsgen.options", fn: options},
	{name: summary.DeclaringCall, fn: declarePackages},
	{name: "vsgen.package_name", fn: func(c *call) (starlark.Value, error) { return starlark.String(c.pkg.Path()), c.unpack() }},
}

// selector returns one of the five calls that configure source sets. Its names
// come first, then maybe a function, then keywords.
func selector(choose func(variants.Unit) model.Selector, parameters ...string) func(*call) (starlark.Value, error) {
	return func(c *call) (starlark.Value, error) {
		keywords, err := c.keywords(c.takeKeywords(parameters...))
		if err != nil {
			return nil, err
		}
		if given := new(unitArg); len(parameters) == 2 && len(c.args) > 0 && given.Unpack(c.args[0]) == nil {
			c.args = append(starlark.Tuple{starlark.String(given.Variant), starlark.String(given.Layer)}, c.args[1:]...)
		}
		action, err := c.takeAction(len(parameters))
		if err != nil {
			return nil, err
		}
		var unit variants.Unit
		pairs := make([]any, 0, 4)
		for _, parameter := range parameters {
			if parameter == "variant" {
				pairs = append(pairs, "variant", &unit.Variant)
			} else {
				pairs = append(pairs, "layer", &unit.Layer)
			}
		}
		if err := c.unpack(pairs...); err != nil {
			return nil, err
		}
		return starlark.None, c.pkg.Configure(choose(unit), keywords, action)
	}
}

// takeAction removes from the call the function that may follow so many names. It returns nil if there is none.
func (c *call) takeAction(names int) (func(*element.Element) error, error) {
	last := len(c.args) - 1
	if last < 0 {
		return nil, nil
	}
	if _, isFunction := c.args[last].(starlark.Callable); !isFunction && last != names {
		return nil, nil
	}
	var fn function
	if err := fn.Unpack(c.args[last]); err != nil {
		return nil, c.errorf("last argument: %w", err)
	}
	if err := fn.checkTakes(1, "the source set"); err != nil && fn.checkTakes(2, "") == nil {
		return nil, c.errorf("the function must take the source set alone; pass an adapter as adapter = ...")
	} else if err != nil {
		return nil, c.errorf("%w", err)
	}
	c.args = c.args[:last]
	s, callback := c.Session, c.callback(fn.Callable)
	return func(e *element.Element) error { return callback.run(s.handle(e)) }, nil
}

func language(c *call) (starlark.Value, error) {
	keywords, err := c.keywords(c.takeKeywords("name", "type"))
	if err != nil {
		return nil, err
	}
	var name string
	typ := typeArg{model.SetType}
	if err := c.unpack("name", &name, "type?", &typ); err != nil {
		return nil, err
	}
	return starlark.None, c.pkg.Language(name, typ.Type, keywords)
}

func latePolicy(c *call) (starlark.Value, error) {
	var policy string
	if err := c.unpack("policy", &policy); err != nil {
		return nil, err
	}
	return starlark.None, c.pkg.SetLatePolicy(model.LatePolicy(policy))
}

func namingPolicy(c *call) (starlark.Value, error) {
	var policy string
	var unit, projection function
	if err := c.unpack("policy?", &policy, "unit??", &unit, "projection??", &projection); err != nil {
		return nil, err
	}
	return starlark.None, c.pkg.SetNaming(model.NamingPolicy(policy), c.namer(unit), c.namer(projection))
}

func (s *Session) namer(fn function) model.Namer {
	if fn.Callable == nil {
		return nil
	}
	callback := s.callback(fn.Callable)
	return func(variant, other string) (string, error) {
		result, err := callback.call(starlark.String(variant), starlark.String(other))
		name, ok := result.(starlark.String)
		if err == nil && !ok {
			const format = "the naming function %s returned %s for (%s, %s), want a string"
			err = diag.Errorf(callback.site, format, fn.Name(), result.Type(), variant, other)
		}
		return string(name), err
	}
}

func options(c *call) (starlark.Value, error) {
	var srcs, importedAs starlark.Value
	var visibility stringList
	options := c.pkg.Options()
	gitignore := optionalBool{options.Gitignore}
	err := c.unpack("srcs??", &srcs, "visibility??", &visibility, "gitignore??", &gitignore, "share??", &options.Share,
		"implementation_deps??", &options.ImplementationDeps, "imported_as??", &importedAs)
	if err != nil {
		return nil, err
	}
	options.Gitignore = gitignore.value
	switch mode, _ := srcs.(starlark.String); {
	case mode == "list" || mode == "glob":
		options.Glob = mode == "glob"
	case srcs != nil:
		return nil, c.errorf(`srcs must be "list" or "glob"`)
	}
	switch as, _ := importedAs.(starlark.String); {
	case as == "role" || as == "unit":
		options.ImportedAsUnit = as == "unit"
	case importedAs != nil:
		return nil, c.errorf(`imported_as must be "role" or "unit"`)
	}
	if visibility != nil {
		options.Visibility = visibility
	}
	return starlark.None, c.pkg.SetOptions(options)
}
