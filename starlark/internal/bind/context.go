package bind

import (
	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// targetMethods are what every ctx has.
func targetMethods(ctx *model.Context) methods {
	return methods{
		"target": func(c *call) (starlark.Value, error) { return declareTarget(c, ctx) },
		"files":  files,
		"deps":   deps,
	}
}

func (s *Session) adapterContext(ctx *model.Context) starlark.Value {
	table := targetMethods(ctx)
	table["uses"] = func(c *call) (starlark.Value, error) {
		sourceSet, err := c.sourceSetArgument()
		if err != nil {
			return nil, err
		}
		return s.sourceSetList(sourceSet.Uses()), nil
	}
	table["outputs"] = func(c *call) (starlark.Value, error) {
		sourceSet, err := c.sourceSetArgument()
		if err != nil {
			return nil, err
		}
		outputs, err := ctx.Outputs(sourceSet)
		return fromValue(outputs, nil), err
	}
	return s.object("ctx", table)
}

func (s *Session) sourceSetList(sourceSets []*model.SourceSet) starlark.Value {
	return frozenList(sourceSets, func(sourceSet *model.SourceSet) starlark.Value { return s.handle(sourceSet.Element) })
}

func (c *call) sourceSetArgument() (*model.SourceSet, error) {
	var subject elementArg
	if err := c.unpack("s", &subject); err != nil {
		return nil, err
	}
	if sourceSet := c.pkg.SourceSetOf(subject.element); sourceSet != nil {
		return sourceSet, nil
	}
	return nil, c.errorf("%s is not a source set", subject.element.Path())
}

func declareTarget(c *call, ctx *model.Context) (starlark.Value, error) {
	var kind, name, bzl string
	var given starlark.IterableMapping = new(starlark.Dict)
	if err := c.unpack("kind", &kind, "name", &name, "bzl??", &bzl, "attrs??", &given); err != nil {
		return nil, err
	}
	v, err := c.toValue(given, 0)
	if err != nil {
		return nil, c.errorf("attrs: %w", err)
	}
	attrs, _ := v.(value.Dict)
	return starlark.None, ctx.Target(kind, name, bzl, attrs)
}

func files(c *call) (starlark.Value, error) {
	names, err := c.takeRest(1)
	if err != nil {
		return nil, err
	}
	var subject elementArg
	var include, exclude stringList
	if err := c.unpack("s", &subject, "include??", &include, "exclude??", &exclude); err != nil {
		return nil, err
	}
	files, err := c.pkg.Files(subject.element, names, include, exclude)
	if err != nil {
		return nil, c.errorf("%w", err)
	}
	return describe(files), nil
}

func deps(c *call) (starlark.Value, error) {
	var subject elementArg
	if err := c.unpack("s", &subject); err != nil {
		return nil, err
	}
	deps, err := c.pkg.Deps(subject.element)
	if err != nil {
		return nil, c.errorf("%w", err)
	}
	return describe(deps), nil
}

// sourcesContext is the ctx of variant_sources.when_finalized.
func (s *Session) sourcesContext(ctx *model.Context) *object {
	o := s.object("ctx", targetMethods(ctx))
	o.attrs["variants"] = s.viewValue
	o.attrs["compile_units"] = s.compileUnits
	o.attrs["role_projections"] = s.roleProjections
	o.attrs["source_sets"] = func() starlark.Value {
		return s.object("ctx.source_sets", methods{"source_set": s.byUnit(func(sourceSet *model.SourceSet) starlark.Value {
			return s.provider(sourceSet.Element)
		})})
	}
	return o
}

func (s *Session) compileUnits() starlark.Value {
	view := s.pkg.View()
	o := s.object("ctx.compile_units", methods{
		"for_variant": s.byVariant(func(variant string) (starlark.Value, error) {
			return frozenList(view.UnitsOf(variant), unitValue), nil
		}),
		"contains": func(c *call) (starlark.Value, error) {
			var unit variants.Unit
			err := c.unpack("variant", &unit.Variant, "layer", &unit.Layer)
			return starlark.Bool(view.Contains(unit)), err
		},
		"roles": s.byUnit(func(sourceSet *model.SourceSet) starlark.Value {
			return frozenList(view.RolesOf(sourceSet.Unit), stringValue)
		}),
	})
	o.attrs["units"] = func() starlark.Value { return frozenList(view.Units(), unitValue) }
	return o
}

func (s *Session) roleProjections() starlark.Value {
	view := s.pkg.View()
	list := func(projections []variants.Projection) starlark.Value {
		return frozenList(projections, func(p variants.Projection) starlark.Value {
			return record("variant", p.Variant, "role", p.Role, "name", s.pkg.Projection(p).Name)
		})
	}
	o := s.object("ctx.role_projections", methods{
		"for_variant": s.byVariant(func(variant string) (starlark.Value, error) { return list(view.ProjectionsOf(variant)), nil }),
		"for_role": func(c *call) (starlark.Value, error) {
			var role string
			if err := c.unpack("role", &role); err != nil {
				return nil, err
			}
			return list(view.ProjectionsFor(role)), view.CheckRole(role)
		},
		"units": func(c *call) (starlark.Value, error) {
			var p projectionArg
			if err := c.unpack("projection", &p); err != nil {
				return nil, err
			}
			if s.pkg.Projection(variants.Projection(p)) == nil {
				return nil, c.errorf("variant %q has no role %q", p.Variant, p.Role)
			}
			return frozenList(view.UnitsIn(variants.Projection(p)), unitValue), nil
		},
	})
	o.attrs["projections"] = func() starlark.Value { return list(view.Projections()) }
	return o
}

// byVariant returns a method whose only argument is a declared variant.
func (s *Session) byVariant(fn func(variant string) (starlark.Value, error)) func(*call) (starlark.Value, error) {
	return func(c *call) (starlark.Value, error) {
		var variant string
		if err := c.unpack("variant", &variant); err != nil {
			return nil, err
		}
		if err := s.pkg.View().CheckVariant(variant); err != nil {
			return nil, err
		}
		return fn(variant)
	}
}

// byUnit returns a method whose only argument is a unit that exists.
func (s *Session) byUnit(fn func(*model.SourceSet) starlark.Value) func(*call) (starlark.Value, error) {
	return func(c *call) (starlark.Value, error) {
		var unit unitArg
		if err := c.unpack("unit", &unit); err != nil {
			return nil, err
		}
		if sourceSet := s.pkg.SourceSet(variants.Unit(unit)); sourceSet != nil {
			return fn(sourceSet), nil
		}
		return nil, c.errorf("there is no compile unit (%s, %s)", unit.Variant, unit.Layer)
	}
}

func unitValue(u variants.Unit) starlark.Value { return record("variant", u.Variant, "layer", u.Layer) }

// A provider names an element without finishing it.
type provider struct {
	opaque
	handle handle
}

func (s *Session) provider(e *element.Element) starlark.Value { return provider{handle: s.handle(e)} }

func (p provider) Type() string        { return "provider" }
func (p provider) String() string      { return "<provider of " + p.handle.element.Path() + ">" }
func (p provider) AttrNames() []string { return []string{"get", "name"} }

func (p provider) Attr(name string) (starlark.Value, error) {
	switch name {
	case "name":
		return starlark.String(p.handle.element.Name()), nil
	case "get":
		return p.handle.session.method("get", func(c *call) (starlark.Value, error) {
			if err := c.unpack(); err != nil {
				return nil, err
			}
			return p.handle, p.handle.element.Finish()
		}), nil
	}
	return nil, starlark.NoSuchAttrError("a provider has no ." + name + "; call .get() to materialize it first")
}
