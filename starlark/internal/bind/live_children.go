package bind

import (
	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/model/element"
)

// liveChildren is a dict of elements, such as the sets of a source set.
type liveChildren struct{ *place }

var _ starlark.IterableMapping = liveChildren{}

func (h handle) children(p *element.Property) (starlark.Value, error) {
	return liveChildren{h.place(p, nil)}, h.element.Prepare()
}

// all returns the children, and has them count as read.
func (c liveChildren) all() []*element.Element {
	c.handle.element.Read(c.property)
	return c.handle.element.Children(c.property)
}

func (c liveChildren) Items() []starlark.Tuple {
	children := c.all()
	items := make([]starlark.Tuple, len(children))
	for i, child := range children {
		v, _ := c.valueOf(child) // the engine reports a bad reference when the package is done
		items[i] = starlark.Tuple{starlark.String(child.Name()), v}
	}
	return items
}

// valueOf returns a child, or the element that it stands for. If there is none, it also gives the reference.
func (c liveChildren) valueOf(child *element.Element) (starlark.Value, error) {
	e, err := child.Referent()
	if err != nil {
		ref, _ := child.StandsFor()
		return describe(ref), err
	}
	return c.handle.session.handle(e), nil
}

func (c liveChildren) Get(key starlark.Value) (starlark.Value, bool, error) {
	name, _ := key.(starlark.String)
	c.handle.element.Read(c.property, string(name))
	child := c.handle.element.Child(c.property, string(name))
	if child == nil {
		return nil, false, nil
	}
	v, err := c.valueOf(child)
	return v, true, err
}

// Type stands in the interpreter's message for a missing key.
func (c liveChildren) Type() string               { return c.handle.element.Path() + "." + c.property.Name }
func (c liveChildren) String() string             { return viewOf(c).String() }
func (c liveChildren) Truth() starlark.Bool       { return c.Len() > 0 }
func (c liveChildren) Len() int                   { return len(c.all()) }
func (c liveChildren) Snapshot() starlark.Value   { return viewOf(c) }
func (c liveChildren) Iterate() starlark.Iterator { return column(c, 0).Iterate() }
func (c liveChildren) AttrNames() []string        { return append(new(starlark.Dict).AttrNames(), "create") }

func (c liveChildren) Attr(name string) (starlark.Value, error) {
	if name == "create" {
		return c.handle.session.method(name, c.create), nil
	}
	return tableMethod(c.handle.session, c, name)
}

// create adds a child, and returns it.
func (c liveChildren) create(call *call) (starlark.Value, error) {
	keywords, err := call.keywords(call.takeKeywords(call.withType("name")...))
	if err != nil {
		return nil, err
	}
	var name string
	var typ typeArg
	if err := call.unpack("name", &name, "type??", &typ); err != nil {
		return nil, err
	}
	child, err := c.handle.element.CreateChild(c.handle.view, c.property, name, typ.Type, keywords)
	return c.handle.session.handle(child), err
}
