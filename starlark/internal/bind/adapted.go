package bind

import (
	"cmp"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/model"
)

// adaptedContext is the ctx of variant_sources.when_adapted: all that any other
// has of the package, and its targets.
func (s *Session) adaptedContext(ctx *model.Context) *object {
	o := s.artifactsContext(ctx)
	o.shared = stageFourMethods
	o.attrs["targets"] = func() starlark.Value {
		return frozenList(ctx.Targets(), func(t *model.Target) starlark.Value { return s.targetValue(ctx, t) })
	}
	return o
}

func (s *Session) targetValue(ctx *model.Context, t *model.Target) starlark.Value {
	o := s.object("target", methods{"configure": func(c *call) (starlark.Value, error) {
		var given starlark.IterableMapping
		if err := c.unpack("attrs", &given); err != nil {
			return nil, err
		}
		attrs, err := c.attrsValue(given)
		if err != nil {
			return nil, err
		}
		return starlark.None, ctx.Configure(t, attrs)
	}})
	o.attrs["name"] = func() starlark.Value { return starlark.String(cmp.Or(t.Wrapper(), t).Name) }
	o.attrs["kind"] = func() starlark.Value { return starlark.String(t.Kind) }
	o.attrs["bzl"] = func() starlark.Value {
		if t.Bzl == "" {
			return starlark.None
		}
		return starlark.String(t.Bzl)
	}
	o.attrs["owner"] = func() starlark.Value {
		if t.Owner() == nil {
			return starlark.None
		}
		return s.handle(t.Owner())
	}
	o.attrs["file"] = func() starlark.Value {
		if t.File() == nil {
			return starlark.None
		}
		return s.fileValue(*t.File())
	}
	o.attrs["attrs"] = func() starlark.Value {
		attrs := fromValue(t.Attrs, nil)
		attrs.Freeze() // a change to the copy would be lost
		return attrs
	}
	return o
}
