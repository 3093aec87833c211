package element

import (
	"errors"
	"fmt"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

func (e *Element) validate() error {
	var found diag.List
	for r := e.takeRule(Validate); r != nil; r = e.takeRule(Validate) {
		for _, d := range diag.From(e.runIfChosen(r), r.Site) {
			found = append(found, d.See(nil, "This was found by validating %s.", e.Path()))
		}
	}
	return found.Err()
}

func (e *Element) checkMandatoryBelow() (err error) {
	e.Walk(func(e *Element) {
		e.tree.eachProperty(e.typ, func(p *Property) bool {
			if p.Mandatory && err == nil && e.standsFor == "" {
				err = e.checkMandatory(p)
			}
			return err == nil
		})
	})
	return err
}

func (e *Element) checkMandatory(p *Property) error {
	if !p.Mandatory || !value.IsEmpty(e.Peek(p)) || len(e.Children(p)) > 0 {
		return nil
	}
	return diag.Errorf(e.site, "mandatory property %s of %s is not set", p.Name, e.describe(p.View)).
		Fix("Set it with a keyword or a rule, or give it a default.")
}

// checkComplete checks what can only be judged when nothing will change any more.
func (e *Element) checkComplete() error {
	var found diag.List
	e.tree.eachProperty(e.typ, func(p *Property) bool {
		found = append(found, diag.From(e.checkMandatory(p), nil)...)
		if p.Default != nil && e.cell(p) == nil {
			if _, err := p.convert(Scope{Element: e}, p.Default); err != nil {
				found = append(found, diag.From(fmt.Errorf("default of %s.%s: %w", e.Path(), p.Name, err), nil)...)
			}
		}
		for _, child := range e.children {
			if child.property == p {
				found = append(found, diag.From(e.checkNarrowed(p, child, child.site), nil)...)
			}
		}
		if p.leaf().Kind == Ref {
			e.tree.hasInputs = e.tree.hasInputs || p.IsInput()
			value.Walk(e.Peek(p), func(v value.Value) {
				if ref, ok := v.(Reference); ok {
					target, err := e.Follow(p, ref)
					if err == nil {
						err = e.checkNarrowed(p, target, e.Origin(p, ref))
					}
					found = append(found, diag.From(err, nil)...)
				}
			})
		}
		return true
	})
	return found.Err()
}

var errNoType = errors.New("a type is needed here, not nil")

// checkHas is for Go callers, who get nil from [Element.Property] for a misspelt name.
func (e *Element) checkHas(p *Property) error {
	if p != nil && !e.tree.eachProperty(e.typ, func(own *Property) bool { return own != p }) {
		return nil
	}
	d := diag.Errorf(e.tree.here.Site(), "%s has no such property", e.describe(nil))
	if p != nil {
		d.Message += fmt.Sprintf(": this %q is another type's", p.Name)
	}
	return d.Fix("Its properties: %s.", spell.List(e.tree.PropertyNames(e.typ, nil)))
}
