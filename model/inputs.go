package model

import (
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// An input is a unit or a slot that another points at, by a reference which is marked [element.Spec.Input].
type input struct {
	label string
	site  *diag.Site
}

// inputs returns those of a subject and of all that it owns, once the package is finished.
func (s subject) inputs() (found []input) {
	e := s.element()
	if !e.Tree().HasInputs() {
		return nil
	}
	e.Walk(func(holder *element.Element) {
		for _, p := range holder.Properties() {
			if !p.IsInput() {
				continue
			}
			value.Walk(holder.Peek(p), func(leaf value.Value) {
				if ref, isReference := leaf.(element.Reference); isReference {
					target, _ := holder.Follow(p, ref) // closing the tree has checked it
					found = append(found, input{":" + target.Name(), holder.Origin(p, ref)})
				}
			})
		}
	})
	return found
}

func (s subject) inputLabels() (labels []string) {
	for _, input := range s.inputs() {
		labels = append(labels, input.label)
	}
	return once.Each(labels)
}

// Inputs returns the labels of the units and slots that the slot's references make it depend on.
func (s *Slot) Inputs() []string { return subject{slot: s}.inputLabels() }
