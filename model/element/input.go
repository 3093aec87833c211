package element

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// An Input names what a rule reads: by Type if that is set, and otherwise by Path.
// It is finished before the rule runs, but for a rule of the phase [Rules] only when read. A property
// under the subject's own root is taken as it is if that cannot be finished yet, and can then no longer change.
type Input struct {
	// Path may end in a property. If it starts with a dot, it starts from the rule's
	// subject or, for a rule that is registered in the phase [Rules], from the
	// subject of that. If it ends with "?" and a reference on the way is unset,
	// the rule is skipped.
	Path string
	// Type stands for its one element. For a rule that is registered in the phase [Rules], one below the subject of that comes first.
	Type *Type
}

// A Found is an input as a rule gets it.
type Found struct {
	Element *Element
	// Property is set if the input is that property of Element.
	Property *Property
}

// errSkip says that an optional input is not there.
var errSkip = errors.New("the rule is skipped")

// inputsOf returns the Inputs of a rule for e, and then its Needs.
func (e *Element) inputsOf(r *Rule) ([]*Element, []Found, error) {
	var elements []*Element
	for _, path := range r.Inputs {
		found, err := e.find(r, Input{Path: path})
		if err != nil {
			return nil, nil, err
		}
		if found.Property != nil {
			return nil, nil, resolver{path: path, written: r.Site}.notAnElement(found.Element, found.Property)
		}
		elements = append(elements, found.Element)
	}
	var needed []Found
	for _, input := range r.Needs {
		found, err := e.find(r, input)
		if err != nil {
			return nil, nil, err
		}
		needed = append(needed, found)
	}
	return elements, needed, nil
}

func (e *Element) find(r *Rule, input Input) (Found, error) {
	t, d := e.tree, demand{site: r.Site, by: e}
	var found Found
	var err error
	if input.Type != nil {
		found.Element, err = t.singleBelow(r.from, input.Type, d)
	} else {
		path, optional := strings.CutSuffix(input.Path, "?")
		path, _ = t.absolute(path, cmp.Or(r.from, e)) // which needs only an element
		found.Element, found.Property, err = resolver{tree: t, path: path, demand: d, written: r.Site, rule: r}.walk()
		if optional && isUnset(err) {
			err = errSkip
		}
	}
	isIdentity := found.Property != nil && found.Property.Identity
	if err != nil || isIdentity || r.Phase == Rules && found.Property == nil {
		return found, err
	}
	d.element = found.Element
	if found.Property != nil && d.element.root == e.root && !d.element.canFinishNow() {
		return found, nil
	}
	return found, t.satisfy(d)
}

// singles are the types that have been taken to have one element.
type singles struct {
	uses  []singleUse
	found map[*Type]*Element
}

type singleUse struct {
	typ  *Type
	site *diag.Site
	// below is nil for the whole tree.
	below *Element
}

// ForSingle registers a rule for the one element of a type or view. If there turn
// out to be none or several, [Tree.Close] fails.
func (t *Tree) ForSingle(typ *Type, r *Rule) error {
	if err := t.ForType(typ, r); err != nil {
		return err
	}
	t.singles.uses = append(t.singles.uses, singleUse{typ: typ, site: r.Site})
	return nil
}

// singleBelow returns the one element of a type that owner has, if it is not nil and has any, and otherwise that of the tree.
func (t *Tree) singleBelow(owner *Element, typ *Type, d demand) (*Element, error) {
	if owner == nil {
		return t.single(typ, d)
	}
	if err := t.Use(typ); err != nil {
		return nil, err
	}
	use := singleUse{typ, d.site, owner}
	if use.candidates(t) == nil && len(t.ofType(typ)) != 1 && !owner.root.busy && t.mayHave(owner.typ, typ) {
		d.element = owner
		if err := t.satisfy(d); err != nil {
			return nil, err
		}
	}
	all := use.candidates(t)
	if all == nil {
		return t.single(typ, d)
	}
	t.singles.uses = append(t.singles.uses, use)
	return all[0], use.check(all)
}

func (use singleUse) candidates(t *Tree) (all []*Element) {
	if use.below == nil {
		return t.ofType(use.typ)
	}
	use.below.Walk(func(e *Element) {
		if e != use.below && e.standsFor == "" && e.typ.Is(use.typ) {
			all = append(all, e)
		}
	})
	return all
}

// single returns the one element of a type. It finishes only those roots that may yet gain one.
func (t *Tree) single(typ *Type, d demand) (*Element, error) {
	if e := t.singles.found[typ]; e != nil && !e.removed {
		return e, nil
	}
	if err := cmp.Or(t.checkListable(typ), t.announce()); err != nil {
		return nil, diag.From(err, d.site)
	}
	if len(t.ofType(typ)) == 0 {
		// It may be a child that a rule creates.
		isWorthFinishing := t.worthFinishing(typ)
		for _, d.element = range slices.Clone(t.roots) {
			if d.element.busy || !isWorthFinishing(d.element) {
				continue
			}
			if err := t.satisfy(d); err != nil {
				return nil, err
			}
		}
	}
	use := singleUse{typ: typ, site: d.site}
	all := t.ofType(typ)
	if err := use.check(all); err != nil {
		return nil, err
	}
	if t.singles.found == nil {
		t.singles.found = map[*Type]*Element{}
	}
	t.singles.found[typ], t.singles.uses = all[0], append(t.singles.uses, use)
	return all[0], nil
}

// checkSingles also finds an element that has come since a type was taken for its one.
func (t *Tree) checkSingles() error {
	var found diag.List
	for _, use := range t.singles.uses {
		found = append(found, diag.From(use.check(use.candidates(t)), nil)...)
	}
	return found.Err()
}

func (use singleUse) check(all []*Element) error {
	switch len(all) {
	case 0:
		return diag.Errorf(use.site, "the type %s stands for its one element, but there is none", use.typ.name).Fix("Create one with model.element.")
	case 1:
		return nil
	}
	paths := make([]string, len(all))
	for i, e := range all {
		paths[i] = e.Path()
	}
	slices.Sort(paths)
	return diag.Errorf(use.site, "the type %s stands for its one element, but there are %d: %s", use.typ.name, len(all), spell.List(paths)).
		Fix("Name one of them by its path, or use model.each or model.all for them all.")
}
