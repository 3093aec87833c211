package element

import (
	"slices"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// A Write is a change that was made, and who made it.
type Write struct {
	Change
	Rule *Rule
	Site *diag.Site
	// Late says that the rule ran after the element was finished.
	Late bool

	isDefault bool // the element's own rules made it, as one of its defaults
}

// A Step is a write as it bears on one value.
type Step struct {
	// Write is narrowed to that value. Its Op is Assign if it discarded what was
	// there, and its Keys lead on from the value. Its Rule is nil for the default.
	Write
	// Overridden says that a later step discarded this one.
	Overridden bool
}

// History returns the steps that made a property, or the value at a path of
// keys in it, oldest first.
func (e *Element) History(p *Property, keys ...string) []Step {
	var steps []Step
	standing := 0 // the steps before this one are overridden
	add := func(w Write) {
		w, ok := w.narrowed(keys, standing < len(steps))
		if !ok {
			return
		}
		if len(w.Keys) == 0 && (w.Op == Assign || w.Op == Remove) {
			standing = len(steps)
		}
		steps = append(steps, Step{Write: w})
	}
	if p != nil && p.Default != nil {
		add(Write{Change: Change{Op: Assign, Property: p, Value: p.Default}})
	}
	for _, w := range e.writes {
		if w.Property == p {
			add(w)
		}
	}
	for i := range standing {
		steps[i].Overridden = true
	}
	return steps
}

// narrowed returns the part of w that touches the value at keys, which may be set.
func (w Write) narrowed(keys []string, isSet bool) (Write, bool) {
	shared := min(len(keys), len(w.Keys))
	if !slices.Equal(keys[:shared], w.Keys[:shared]) {
		return w, false
	}
	w.Keys = w.Keys[shared:]
	if len(w.Keys) > 0 {
		return w, true
	}
	whole := w.Value
	v, mentioned := value.At(whole, keys[shared:]...)
	key := ""
	if len(keys) > 0 {
		key = keys[len(keys)-1]
	}
	w.Value = v
	switch {
	case !mentioned:
		replaced := w.Op == Assign || w.Op == Remove || overridesAbove(whole, keys[shared:])
		w.Op = Remove
		return w, replaced && isSet
	case w.Op == Merge && value.Overrides(key, v):
		w.Op = Assign
	}
	return w, true
}

// overridesAbove reports whether merging v puts something that is no dict on the way to keys.
func overridesAbove(v value.Value, keys []string) bool {
	for n := 1; n < len(keys); n++ {
		above, mentioned := value.At(v, keys[:n]...)
		if _, isDict := above.(value.Dict); mentioned && !isDict {
			return true
		}
	}
	return false
}

// Origin returns the position of the last write to p that mentions v, or of the
// last at all if v is nil. Failing that, it is where the element was created.
func (e *Element) Origin(p *Property, v value.Value) *diag.Site {
	for _, w := range slices.Backward(e.writes) {
		found := v == nil
		if w.Property != p {
			continue
		}
		value.Walk(w.Value, func(leaf value.Value) { found = found || value.Equal(v, leaf) })
		if found {
			return w.Site
		}
	}
	return e.site
}
