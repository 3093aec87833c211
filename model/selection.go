package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/internal/base/placeholder"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A selection is an item of each: a pattern, or a dict with these keys. With no layers it is for all.
type selection struct {
	summary.Selection
	layers []string
}

var selectionKeys = []string{"exclude", "include", "layers"}

func convertSelection(scope element.Scope, v value.Value) (value.Value, error) {
	switch v := v.(type) {
	case value.String:
		pattern, err := convertPattern(scope, string(v))
		return value.String(pattern), err
	case value.Dict:
		if include, _ := v.Get("include"); value.IsEmpty(include) {
			return nil, errors.New(`a dict must say which files to take, as with "include": ["**/*.c"]`)
		}
		converted := slices.Clone(v)
		for i, entry := range v {
			texts, err := convertSelectionEntry(scope, entry)
			if err != nil {
				return nil, err
			}
			converted[i].Value = value.Strings(texts...)
		}
		return converted, nil
	}
	return nil, fmt.Errorf("got %s, want a pattern or a dict", value.TypeOf(v))
}

func convertSelectionEntry(scope element.Scope, entry value.Entry) (texts []string, err error) {
	if !slices.Contains(selectionKeys, entry.Key) {
		return nil, fmt.Errorf("%q is none of %s%s", entry.Key, spell.List(selectionKeys), spell.Hint(entry.Key, selectionKeys))
	}
	list, isList := entry.Value.(value.List)
	if !isList || len(list.Texts()) < len(list) {
		return nil, fmt.Errorf("%s: got %s, want a list of strings", entry.Key, value.Format(entry.Value))
	}
	convert := convertPattern
	if entry.Key == "layers" {
		convert = convertUse
	}
	for _, typed := range list.Texts() {
		text, err := convert(scope, typed)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", entry.Key, err)
		}
		texts = append(texts, text)
	}
	return texts, nil
}

// selections returns the slot's each, with all its plain patterns in the first.
func (s *Slot) selections() []selection {
	var all []selection
	items, _ := s.Element.Peek(slotEach).(value.List)
	if patterns := items.Texts(); len(patterns) > 0 {
		all = append(all, selection{Selection: summary.Selection{Include: patterns}})
	}
	for _, item := range items {
		if dict, isDict := item.(value.Dict); isDict {
			of := func(key string) (texts []string) {
				for _, text := range listIn(dict, key) {
					texts = append(texts, placeholder.ForTraits(text, traitsOf(s.Element))...)
				}
				return texts
			}
			all = append(all, selection{summary.Selection{Include: of("include"), Exclude: of("exclude")}, of("layers")})
		}
	}
	return all
}

func listIn(v value.Value, key string) []string {
	item, _ := value.At(v, key)
	list, _ := item.(value.List)
	return list.Texts()
}

// unitsOf returns those of a slot that s takes files from.
func (s selection) unitsOf(slot *Slot) []*SourceSet {
	return slices.DeleteFunc(slices.Clone(slot.Projection.SourceSets), func(unit *SourceSet) bool {
		return s.layers != nil && !slices.Contains(s.layers, unit.Unit.Layer)
	})
}

// checkLayersOfEach lets a layer be one that this variant lacks, or that no trait gives.
func (p *Package) checkLayersOfEach(slot *Slot) error {
	items, _ := slot.Element.Peek(slotEach).(value.List)
	for _, item := range items {
		for _, layer := range listIn(item, "layers") {
			if known := p.view.Layers(); placeholder.Trait.In(layer) == "" && !slices.Contains(known, layer) {
				return diag.Errorf(slot.Element.Origin(slotEach, nil), "each: there is no layer %q%s", layer, spell.Hint(layer, known)).
					Fix("The layers are %s.", spell.List(known))
			}
		}
	}
	return nil
}
