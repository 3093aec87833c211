package bind

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/model/diag"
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
}

func reference(c *call) (starlark.Value, error) {
	var path pathArg
	err := c.unpack("path", &path)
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
	e, err := c.pkg.Elements().Get(path.path)
	return c.through(e, path.view), err
}

func all(c *call) (starlark.Value, error) {
	var typ typeArg
	if err := c.unpack("type", &typ); err != nil {
		return nil, err
	}
	elements, err := c.pkg.Elements().All(typ.Type)
	slices.SortFunc(elements, byPath)
	return frozenList(elements, func(e *element.Element) starlark.Value { return c.through(e, typ.asView()) }), err
}

func byPath(a, b *element.Element) int { return strings.Compare(a.Path(), b.Path()) }

func (a typeArg) asView() *element.Type {
	if a.IsView() {
		return a.Type
	}
	return nil
}

// A pathArg is a parameter that names an element in any way.
type pathArg struct {
	path    string
	element *element.Element // if it was given as a value
	view    *element.Type
}

func (a *pathArg) Unpack(v starlark.Value) error {
	if given := new(elementArg); given.Unpack(v) == nil {
		*a = pathArg{given.element.Path(), given.element, given.view}
		return nil
	}
	d, _ := v.(described)
	if ref, ok := d.value.(element.Reference); ok {
		v = starlark.String(ref)
	}
	path, ok := v.(starlark.String)
	switch {
	case v == starlark.None:
		return errors.New("got None, want a path or an element; is a reference unset?")
	case !ok:
		return fmt.Errorf("got %s, want a path or an element", v.Type())
	case path == "":
		return errors.New("the path is empty")
	}
	a.path = string(path)
	return nil
}

// actions are the arguments that model.each and model.rule share.
type actions struct {
	inputs starlark.Value
	phases [len(userPhases)]function
}

var userPhases = [...]element.Phase{element.Rules, element.Defaults, element.Configure, element.Finalize, element.Validate}

func (a *actions) parameters() []any {
	pairs := []any{"inputs??", &a.inputs}
	for i, phase := range userPhases {
		pairs = append(pairs, phase.String()+"??", &a.phases[i])
	}
	return pairs
}

// register makes one rule for each phase that was given.
func (a *actions) register(c *call, subject string, view *element.Type, add func(*element.Rule) error) error {
	inputs, err := a.inputList()
	if err != nil {
		return c.errorf("the rule for %s: %w", subject, err)
	}
	paths := make([]string, len(inputs))
	for i, input := range inputs {
		paths[i] = input.path
	}
	s, given := c.Session, false
	for i, fn := range a.phases {
		if fn.Callable == nil {
			continue
		}
		given = true
		callback := s.callback(fn.Callable)
		err := add(&element.Rule{
			Phase: userPhases[i], Label: c.name + "(" + subject + ")", Site: callback.site, Inputs: paths,
			Action: func(e *element.Element, found []*element.Element) error {
				args := []starlark.Value{s.through(e, view)}
				for i, input := range found {
					args = append(args, s.through(input, inputs[i].view))
				}
				result, err := callback.call(args...)
				if userPhases[i] == element.Validate && result == starlark.False {
					return diag.Errorf(callback.site, "the validator %s returned False, which rejects nothing", fn.Name()).Fix("Have it call fail(message).")
				}
				return err
			},
		})
		if err != nil {
			return err
		}
	}
	if !given {
		return c.errorf("no phase is given; pass a function as rules, defaults, configure, finalize or validate")
	}
	return nil
}

func (a *actions) inputList() ([]pathArg, error) {
	if a.inputs == nil {
		return nil, nil
	}
	list, ok := a.inputs.(starlark.Sequence)
	if !ok {
		return nil, fmt.Errorf("inputs: got %s, want a list of paths or elements", a.inputs.Type())
	}
	var inputs []pathArg
	for v := range starlark.Elements(list) {
		var input pathArg
		if err := input.Unpack(v); err != nil {
			return nil, fmt.Errorf("inputs[%d]: %w", len(inputs), err)
		}
		inputs = append(inputs, input)
	}
	return inputs, nil
}

func each(c *call) (starlark.Value, error) {
	var typ typeArg
	var where function
	var a actions
	if err := c.unpack(append([]any{"type", &typ, "where??", &where}, a.parameters()...)...); err != nil {
		return nil, err
	}
	chooses := c.predicate(where, typ.asView())
	return starlark.None, a.register(c, typ.Name(), typ.asView(), func(r *element.Rule) error {
		r.Where = chooses
		return c.pkg.Elements().ForType(typ.Type, r)
	})
}

// predicate asks where before each phase, since the structure grows between them.
func (s *Session) predicate(where function, view *element.Type) func(*element.Element) (bool, error) {
	if where.Callable == nil {
		return nil
	}
	callback := s.callback(where.Callable)
	return func(e *element.Element) (bool, error) {
		answer, err := callback.call(s.through(e, view))
		return err == nil && bool(answer.Truth()), err
	}
}

func rule(c *call) (starlark.Value, error) {
	var subject pathArg
	var a actions
	if err := c.unpack(append([]any{"subject", &subject}, a.parameters()...)...); err != nil {
		return nil, err
	}
	return starlark.None, a.register(c, subject.path, subject.view, func(r *element.Rule) error {
		if subject.element != nil {
			return c.pkg.Elements().ForElement(subject.element, r)
		}
		return c.pkg.Elements().ForPath(subject.path, r)
	})
}
