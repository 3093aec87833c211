package bind

import (
	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/variants"
)

// sourcesContext is the ctx of variant_sources.when_finalized.
func (s *Session) sourcesContext(ctx *model.Context) *object {
	o := s.context(ctx, targetMethods)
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
	case "slot":
		if slot := p.handle.session.pkg.SlotOf(p.handle.element); slot != nil {
			return starlark.String(slot.Declared), nil
		}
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
