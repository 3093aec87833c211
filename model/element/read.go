package element

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// What a rule has read of another element stays true. Mostly that element is finished first.
// But one under the same root may still be under way, and a late rule can change a finished
// one. So each such read is kept, and a write that would make it false is an error.

// A read is a value that a rule relies on.
type read struct {
	property *Property
	keys     []string
	value    value.Value
	reader
}

// A reader is a rule at work.
type reader struct {
	subject *Element
	rule    *Rule
	site    *diag.Site
}

type readKey struct {
	element  *Element
	property *Property
	keys     string
}

// readerHere returns the rule under way. In a callback, it has only a site.
func (t *Tree) readerHere() reader {
	r := reader{site: t.here.Site()}
	if f := t.innermost(); f != nil {
		r.subject, r.rule = f.subject, f.rule
	}
	return r
}

func (r reader) String() string {
	if r.rule == nil {
		return "a callback"
	}
	return fmt.Sprintf("the %s phase of %s for %s", r.rule.Phase, r.rule.Label, r.subject.Path())
}

// Read returns the value that a property has now, or the one at a path of keys in it. For
// children it returns which there are. It finishes nothing: that is for [Element.PrepareFor].
// If a rule is under way whose subject neither is e nor owns it, the value can no longer change.
func (e *Element) Read(p *Property, keys ...string) value.Value {
	if f := e.tree.innermost(); f != nil && !p.Identity && !e.tree.sealed {
		// The rules phase comes before any map is filled, even its subject's own.
		if !e.within(f.subject) || f.rule.Phase == Rules && !f.isWhere {
			e.hold(p, keys, e.tree.readerHere)
		}
	}
	return e.valueAt(p, keys)
}

// hold keeps a value as it is from now on.
func (e *Element) hold(p *Property, keys []string, by func() reader) {
	t, key := e.tree, readKey{e, p, strings.Join(append([]string{""}, keys...), "\x00")}
	if t.isHeld[key] {
		return
	}
	if t.isHeld == nil {
		t.isHeld = map[readKey]bool{}
	}
	t.isHeld[key] = true
	e.reads = append(e.reads, read{p, keys, copyOf(e.valueAt(p, keys)), by()})
}

// copyOf returns a value that later merges into v leave as it is.
func copyOf(v value.Value) value.Value {
	copied, _ := value.Map(v, func(leaf value.Value) (value.Value, error) { return leaf, nil })
	return copied
}

func (e *Element) valueAt(p *Property, keys []string) value.Value {
	if p.Kind != Child && p.Kind != Children {
		v, _ := value.At(e.Peek(p), keys...)
		return v
	}
	if len(keys) > 0 {
		if child := e.Child(p, keys[0]); child != nil {
			return value.String(child.standsFor)
		}
		return nil
	}
	var children value.Dict
	for _, child := range e.Children(p) {
		children = append(children, value.Entry{Key: child.name, Value: value.String(child.standsFor)})
	}
	return children
}

// checkReads is for after a write to a property.
func (w *writer) checkReads(e *Element, p *Property) error {
	for _, r := range e.reads {
		if r.property != p || value.Equal(r.value, e.valueAt(p, r.keys)) {
			continue
		}
		d := diag.Errorf(w.site, "%s cannot change %s.%s: %s has already read it", w.asReader(), e.Path(), p.Name, r.reader).
			See(r.site, "it is read here")
		if r.rule != nil && r.rule.Phase == Rules {
			return d.Fix("Nothing is set yet in the rules phase. To reach the children of a map, use model.each on their type.")
		}
		return d.Fix("Write it in an earlier phase, or read it in a later one.")
	}
	return nil
}

func (w *writer) asReader() reader { return reader{w.subject, w.rule, w.site} }

// A listing is a call of [Tree.All].
type listing struct {
	typ *Type
	reader
	// passedOver holds the roots that were not finished for it.
	passedOver map[*Element]bool
}

// checkListings is for an element that has just come or gone. A callback may go on to add
// elements itself, so it relies only on there being none under the roots that it has passed over.
func (t *Tree) checkListings(e *Element, verb string) error {
	for _, l := range t.listings {
		if e.typ.Is(l.typ) && (l.rule != nil || l.passedOver[e.root] && !t.mayHold(e.root.typ, l.typ)) {
			writer := t.readerHere()
			return diag.Errorf(cmp.Or(writer.site, e.site), "%s cannot %s %s: %s has already listed the elements of type %s",
				writer, verb, e.Path(), l.reader, l.typ.name).See(l.site, "they are listed here").Fix("List them later, as in a validate rule.")
		}
	}
	return nil
}
