package instrument

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
)

// A Module is like the interpreter's, but names itself when it lacks a member.
type Module struct{ *starlarkstruct.Module }

// NewModule returns a module of members.
func NewModule(name string, members starlark.StringDict) Module {
	return Module{&starlarkstruct.Module{Name: name, Members: members}}
}

// Attr returns a member. The interpreter adds the nearest name to the error.
func (m Module) Attr(name string) (starlark.Value, error) {
	if member, ok := m.Members[name]; ok {
		return member, nil
	}
	return nil, starlark.NoSuchAttrError(fmt.Sprintf("%s has no .%s", m.Name, name))
}
