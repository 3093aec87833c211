package bind

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
)

// A pathArg is a parameter that names an element in any way.
type pathArg struct {
	path    string
	element *element.Element // if it was given as a value
	typ     *element.Type    // if it was given as a type
	view    *element.Type
}

func (a *pathArg) Unpack(v starlark.Value) error {
	if given := new(elementArg); given.Unpack(v) == nil {
		*a = pathArg{path: given.element.Path(), element: given.element, view: given.view}
		return nil
	}
	if given := new(typeArg); given.Unpack(v) == nil {
		*a = pathArg{path: given.Name(), typ: given.Type, view: given.asView()}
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
	needs := make([]element.Input, len(inputs))
	for i, input := range inputs {
		needs[i] = element.Input{Path: input.path, Type: input.typ}
	}
	arguments := "the subject"
	if len(inputs) > 0 {
		arguments += " and " + spell.Count(len(inputs), "input")
	}
	given := false
	for i, fn := range a.phases {
		if fn.Callable == nil {
			continue
		}
		given = true
		if err := fn.checkTakes(1+len(inputs), arguments); err != nil {
			return c.errorf("%s: %w", userPhases[i], err)
		}
		action := ruleAction{c.callback(fn.Callable), userPhases[i], view, inputs}
		label := c.name + "(" + subject + ")"
		if err := add(&element.Rule{Phase: action.phase, Label: label, Site: action.site, Needs: needs, Run: action.run}); err != nil {
			return err
		}
	}
	if !given {
		return c.errorf("no phase is given; pass a function as rules, defaults, configure, finalize or validate")
	}
	return nil
}

// A ruleAction is the function of one phase of a rule.
type ruleAction struct {
	callback
	phase  element.Phase
	view   *element.Type
	inputs []pathArg
}

func (a ruleAction) run(e *element.Element, found []element.Found) error {
	args := []starlark.Value{a.session.through(e, a.view)}
	for i, input := range found {
		h := a.session.through(input.Element, a.inputs[i].view)
		if input.Property == nil {
			args = append(args, h)
			continue
		}
		input.Element.Read(input.Property) // all of it, whatever the rule goes on to look at
		v, err := h.Attr(input.Property.Name)
		if err != nil {
			return diag.From(err, a.site)
		}
		args = append(args, v)
	}
	result, err := a.call(args...)
	if a.phase == element.Validate && result == starlark.False {
		return diag.Errorf(a.site, "the validator %s returned False, which rejects nothing", a.fn.Name()).Fix("Have it call fail(message).")
	}
	return err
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
	if err := where.checkTakes(1, "the subject"); err != nil {
		return nil, c.errorf("where: %w", err)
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
		switch {
		case subject.element != nil:
			return c.pkg.Elements().ForElement(subject.element, r)
		case subject.typ != nil:
			return c.pkg.Elements().ForSingle(subject.typ, r)
		}
		return c.pkg.Elements().ForPath(subject.path, r)
	})
}
