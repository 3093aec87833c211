package bind

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/model/diag"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/model/element"
)

var modelBuiltins = []builtin{
	{name: "model.type", fn: declareType, pure: true},
	{name: "model.view", fn: declareView, pure: true},
	{name: "model.ref", fn: reference, pure: true},
	{name: "model.extend", fn: extend},
	{name: "model.element", fn: newElement},
	{name: "model.each", fn: each},
	{name: "model.rule", fn: rule},
	{name: "model.get", fn: get},
	{name: "model.all", fn: all},
	{name: "model.is_set", fn: isSet},
}

func reference(c *call) (starlark.Value, error) {
	var path pathArg
	err := c.unpack("path", &path)
	if err == nil && path.typ != nil {
		err = c.errorf("got a type, want a path or an element")
	}
	if err == nil && label.Is(path.path) {
		err = diag.Errorf(nil, "model.ref: %q is a label, but references stay within a package", path.path).
			Fix("Give the path of an element, such as source_sets.browserMain. For another package, use prop.label or variant_dep.")
	}
	return describe(element.Reference(path.path)), err
}

func newElement(c *call) (starlark.Value, error) {
	// A property may be called type, if the type itself is given by position.
	parameters := []string{"name", "type"}
	keywords, err := c.keywords(c.takeKeywords(parameters[min(len(c.args), len(parameters)):]...))
	if err != nil {
		return nil, err
	}
	var name string
	var typ typeArg
	if err := c.unpack("name", &name, "type", &typ); err != nil {
		return nil, err
	}
	e, err := c.pkg.NewElement(name, typ.Type, keywords)
	return c.handle(e), err
}

func get(c *call) (starlark.Value, error) {
	var path pathArg
	if err := c.unpack("path", &path); err != nil {
		return nil, err
	}
	if path.typ != nil {
		return nil, c.errorf("got a type, want a path or an element; model.all lists those of a type")
	}
	e, err := c.pkg.Get(path.path)
	return c.through(e, path.view), err
}

func all(c *call) (starlark.Value, error) {
	var typ typeArg
	if err := c.unpack("type", &typ); err != nil {
		return nil, err
	}
	var elements []*element.Element
	err := c.pkg.FinishOwn(func() (err error) {
		elements, err = c.pkg.Elements().All(typ.Type)
		return err
	})
	slices.SortFunc(elements, byPath)
	return frozenList(elements, func(e *element.Element) starlark.Value { return c.through(e, typ.asView()) }), err
}

func isSet(c *call) (starlark.Value, error) {
	var subject elementArg
	var name string
	if err := c.unpack("element", &subject, "property", &name); err != nil {
		return nil, err
	}
	e := subject.element
	p := e.Property(name)
	if p == nil {
		return nil, e.NoSuchProperty(nil, name)
	}
	if _, err := c.handle(e).Attr(name); err != nil { // so that it is read as any value is
		return nil, err
	}
	e.Read(p)
	return starlark.Bool(slices.ContainsFunc(e.History(p), func(step element.Step) bool { return step.Rule != nil })), nil
}

func byPath(a, b *element.Element) int { return strings.Compare(a.Path(), b.Path()) }

func (a typeArg) asView() *element.Type {
	if a.IsView() {
		return a.Type
	}
	return nil
}
