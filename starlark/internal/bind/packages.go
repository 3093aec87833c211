package bind

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// A loadedFile is what a load statement of the VARIANTS.star has given.
type loadedFile struct {
	label   string
	globals starlark.StringDict
}

// NoteLoad tells the session of a file that the VARIANTS.star has loaded.
func (s *Session) NoteLoad(label string, globals starlark.StringDict) {
	s.loaded = append(s.loaded, loadedFile{label, globals})
}

func declarePackages(c *call) (starlark.Value, error) {
	var dirs, holding, exclude stringList
	var fn starlark.Callable
	if err := c.unpack("dirs", &dirs, "fn", &fn, "holding?", &holding, "exclude?", &exclude); err != nil {
		return nil, err
	}
	if !c.MayDeclare || !c.runner.IsAtTop() {
		return nil, diag.Errorf(nil, "%s must be called by that name in a VARIANTS.star itself, and in no callback", c.name).
			Fix("Move the call there. vsgen evaluates no other file to learn which directories are packages.")
	}
	for _, file := range c.loaded {
		for _, name := range file.globals.Keys() {
			if fields, isFound := fieldsTo(fn, file.globals[name], 0); isFound {
				d := summary.Declaration{Dirs: dirs, Holding: holding, Exclude: exclude}
				d.File, d.Function = file.label, append([]string{name}, fields...)
				return starlark.None, c.pkg.DeclarePackages(d)
			}
		}
	}
	return nil, diag.Errorf(nil, "%s: %s is not from a loaded file", c.name, fn.Name()).
		Fix("Define it at the top level of a .star file, and load it. Each package calls it by itself, without this file.")
}

// fieldsTo returns the names of the fields that lead from a value to a function.
func fieldsTo(fn starlark.Callable, from starlark.Value, depth int) (fields []string, isFound bool) {
	const deepest = 3
	switch from := from.(type) {
	case *starlark.Function:
		return nil, starlark.Callable(from) == fn
	case *starlarkstruct.Struct:
		for _, name := range from.AttrNames() {
			if field, _ := from.Attr(name); depth < deepest {
				if rest, isFound := fieldsTo(fn, field, depth+1); isFound {
					return slices.Insert(rest, 0, name), true
				}
			}
		}
	}
	return nil, false
}

// FunctionOf returns the function of a declaration, given the globals of its file.
func FunctionOf(d *summary.Declaration, globals starlark.StringDict) (starlark.Callable, error) {
	found := globals[d.Function[0]]
	for _, name := range d.Function[1:] {
		if holder, isStruct := found.(*starlarkstruct.Struct); isStruct {
			found, _ = holder.Attr(name)
		}
	}
	fn, isFunction := found.(starlark.Callable)
	if !isFunction {
		return nil, diag.Errorf(d.Site, "%s has changed during the run", d.File).Fix("Run vsgen again.")
	}
	return fn, nil
}
