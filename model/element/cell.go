package element

import (
	"slices"

	"github.com/vsgen/vsgen/model/value"
)

// A cell holds a property that has been written. What it keeps beside the value
// makes a long run of merges linear.
type cell struct {
	property *Property
	value    value.Value
	read     bool
	merger   value.Merger
	seen     map[string]bool // the items of a long unique list
}

func (c *cell) change(change Change) (err error) {
	kept, _ := c.value.(value.List)
	if change.Op == Merge && !value.IsEmpty(c.value) {
		c.value, err = c.merger.Merge(c.value, change.Value)
	} else {
		c.value, err = changeAt(c.value, change.Keys, change)
		c.merger = value.Merger{}
	}
	if change.Op == Assign {
		kept, c.seen = nil, nil
	}
	if list, ok := c.value.(value.List); ok && c.property.Unique && len(list) > 1 {
		c.value = c.dropRepeats(list, len(kept))
	} else if c.value == nil {
		c.value = c.property.unset()
	}
	return err
}

// defaultOf returns what p held when e had run its own defaults.
func (e *Element) defaultOf(p *Property) value.Value {
	replay := cell{property: p, value: e.initial(p)}
	for _, w := range e.writes {
		if w.Property == p && w.isDefault {
			_ = replay.change(w.Change) // it was made without an error before
		}
	}
	return copyOf(replay.value)
}

// changeAt returns old with c made at a path of keys.
func changeAt(old value.Value, keys []string, c Change) (value.Value, error) {
	if len(keys) == 0 {
		if c.Op == Assign || c.Op == Remove || value.IsEmpty(old) && value.TypeOf(old) == value.TypeOf(c.Value) {
			return c.Value, nil
		}
		return value.Merge(old, c.Value)
	}
	dict, _ := old.(value.Dict)
	if len(keys) == 1 && c.Op == Remove {
		return dict.Without(keys[0]), nil
	}
	inner, _ := dict.Get(keys[0])
	inner, err := changeAt(inner, keys[1:], c)
	return dict.With(keys[0], inner), err
}

// dropRepeats removes the repeats from list, of which the first known items have none.
func (c *cell) dropRepeats(list value.List, known int) value.List {
	if c.seen == nil && len(list) > scanLimit {
		c.seen = map[string]bool{}
		for _, item := range list[:known] {
			c.seen[item.String()] = true
		}
	}
	unique := list[:known]
	if known == 0 {
		unique = make(value.List, 0, len(list)) // list itself is in the history
	}
	for _, item := range list[known:] {
		if c.seen != nil {
			if key := item.String(); !c.seen[key] {
				c.seen[key] = true
				unique = append(unique, item)
			}
		} else if !slices.ContainsFunc(unique, func(other value.Value) bool { return value.Equal(item, other) }) {
			unique = append(unique, item)
		}
	}
	return unique
}
