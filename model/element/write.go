package element

import (
	"errors"
	"fmt"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// An Op is a way to write a property.
type Op int

// The ways to write.
const (
	Merge  Op = iota // as a keyword does: see [value.Merge]
	Assign           // replace
	Append           // add items to a list
	Remove           // drop a key of a dict, or a child
)

// A Change is one write to a property, or to a part of it.
type Change struct {
	Op       Op
	Property *Property
	// Keys lead into nested dicts, or name a child. They are not used with Merge.
	Keys  []string
	Value value.Value
}

// Keywords are settings to merge into an element, by property name.
type Keywords struct {
	Values  value.Dict
	BaseDir string
}

// Configure merges keywords into e. Only an action that runs on e, or on an
// owner of it, may do so. The view, which may be nil, is the one that the
// action sees e through. Outside any action, an element that is not [Definition.TopLevel]
// or under such a one gets the keywords as a rule of the phase [Configure].
func (e *Element) Configure(view *Type, keywords Keywords) error {
	if t := e.tree; len(t.running) == 0 && !t.sealed && !e.root.typ.topLevel && e.phase <= Configure {
		return t.ForElement(e, &Rule{Phase: Configure, Label: e.Path() + ".configure()", Site: t.here.Site(), Keywords: keywords, view: view})
	}
	w, err := e.writer("configure", "")
	if err != nil {
		return err
	}
	return w.mergeKeywords(e, view, keywords)
}

// Apply makes one change to e, under the same conditions as [Element.Configure].
func (e *Element) Apply(view *Type, change Change) error {
	if err := e.checkHas(change.Property); err != nil {
		return err
	}
	w, err := e.writer("change", "."+change.Property.Name)
	if err != nil {
		return err
	}
	return w.apply(e, view, change)
}

// A writer makes changes on behalf of one rule, from one position.
type writer struct {
	subject *Element
	rule    *Rule
	site    *diag.Site
	late    bool
	baseDir string
	use     *baseDirUse
}

func (e *Element) writer(verb, suffix string) (writer, error) {
	site, f := e.tree.here.Site(), e.tree.innermost()
	refuse := func(why string) *diag.Diagnostic {
		return diag.Errorf(site, "cannot %s %s%s: %s", verb, e.Path(), suffix, why)
	}
	switch {
	case e.tree.sealed:
		return writer{}, refuse("validators and adapters only read").Fix("Set it in an earlier phase, such as finalize.")
	case f != nil && f.seesNoValues():
		return writer{}, refuse("where and rules only look at identity and structure").Fix("Bind a rule with model.rule, and set it there.")
	case f == nil || !e.within(f.subject):
		return writer{}, refuse(fmt.Sprintf("a %s is read-only outside the actions that run on it", e.typ.name)).
			Fix("Set it in a selector or a rule for %s.", e.Path())
	case e.removed:
		return writer{}, refuse("it was removed").Fix("Look it up again.")
	}
	return writer{subject: f.subject, rule: f.rule, site: site, late: f.late}, nil
}

func (w *writer) merge(e *Element, view *Type, values value.Dict) error {
	for _, entry := range values {
		p := e.tree.Property(e.typ, view, entry.Key)
		if p == nil {
			return diag.From(e.NoSuchProperty(view, entry.Key), w.site)
		}
		if err := w.apply(e, view, Change{Op: Merge, Property: p, Value: entry.Value}); err != nil {
			return err
		}
	}
	return nil
}

// NoSuchProperty returns the error for a name that e, seen through view, lacks.
func (e *Element) NoSuchProperty(view *Type, name string) error {
	names := e.tree.PropertyNames(e.typ, view)
	d := diag.Errorf(nil, "%s has no property %q%s", e.describe(view), name, spell.Hint(name, names))
	for p := range e.tree.properties(e.typ) {
		if p.Name == name && p.View != nil {
			return d.Fix("It is internal to the view %s: ask for that with .view(%[1]s).", p.View.name)
		}
	}
	return d.Fix("Its properties: %s.", spell.List(names))
}

func (e *Element) describe(view *Type) string {
	if view == nil {
		view = e.typ
	}
	return e.Path() + " (" + view.name + ")"
}

func (w *writer) checkWritable(e *Element, view *Type, p *Property) error {
	switch {
	case p.Identity:
		return errors.New("it is read-only")
	case p.ReadOnly && (view == nil || !view.view):
		return diag.Errorf(w.site, "cannot set %s of %s: it is read-only", p.Name, e.describe(nil)).
			Fix("Only a rule that holds a view of %s can write it.", e.typ.name)
	}
	return nil
}

func (w *writer) apply(e *Element, view *Type, c Change) error {
	p := c.Property
	err := w.checkWritable(e, view, p)
	switch {
	case err != nil:
	case p.Kind == Child:
		err = w.writeChild(e, c.Op, p, p.Name, c.Value)
	case p.Kind == Children:
		err = w.writeChildren(e, c)
	default:
		err = w.writeValue(e, c)
	}
	return w.explain(e, view, p, err)
}

// explain says which write an error is about.
func (w *writer) explain(e *Element, view *Type, p *Property, err error) error {
	switch err.(type) { //nolint:errorlint // only a diagnostic that is complete as it stands passes
	case nil, *diag.Diagnostic, diag.List:
		return err
	}
	return diag.Errorf(w.site, "cannot set %s of %s: %v", p.Name, e.describe(view), err)
}

func (w *writer) record(e *Element, c Change) {
	e.writes = append(e.writes, Write{c, w.rule, w.site, w.late, w.writesDefaults(e)})
}

func (w *writer) writesDefaults(e *Element) bool { return e == w.subject && w.rule.Phase <= Defaults }

func (w *writer) writeValue(e *Element, c Change) error {
	p := c.Property
	if c.Op == Merge && c.Value == nil && p.Of != nil {
		return nil // None adds nothing to a list or a dict
	}
	spec := &p.Spec
	for range c.Keys {
		spec = spec.item()
	}
	var err error
	if c.Op != Remove && (c.Value != nil || len(c.Keys) > 0) {
		if c.Value, err = w.convert(e, spec, c.Value); err != nil {
			return err
		}
	}
	if len(c.Keys) > 0 && c.Op != Remove {
		// The checks of the enclosing dicts apply to the key and the item too.
		whole, _ := changeAt(nil, c.Keys, Change{Op: Assign, Value: c.Value})
		if _, err := p.convert(Scope{e, w.baseDir}, whole); err != nil {
			return err
		}
	}
	return w.store(e, c)
}

// store makes a change that has been checked.
func (w *writer) store(e *Element, c Change) error {
	p := c.Property
	target := e.cell(p)
	if target == nil {
		e.cells = append(e.cells, cell{property: p, value: e.Peek(p)})
		target = &e.cells[len(e.cells)-1]
	}
	if err := target.change(c); err != nil {
		return err
	}
	w.record(e, c)
	if err := w.checkReads(e, p); err != nil {
		return err
	}
	if p.belowDicts().Kind == Ref {
		return e.retrace(w.site)
	}
	return nil
}
