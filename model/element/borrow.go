package element

import (
	"strings"

	"github.com/vsgen/vsgen/model/diag"
)

// A map may hold an element that it does not own. It then has a child that stands for that
// element, and on which no rule runs. Once all are finished, the child takes on the element's
// type and values. So whatever reads a finished tree need not tell the two kinds apart.

// StandsFor returns the reference, if e is the entry of a map for an element that lives elsewhere.
func (e *Element) StandsFor() (Reference, bool) { return e.standsFor, e.standsFor != "" }

// Referent returns the element that e stands for, or else e. It does not finish that element.
func (e *Element) Referent() (*Element, error) {
	if e.standsFor == "" {
		return e, nil
	}
	return e.owner.Follow(e.property, e.standsFor)
}

func (w *writer) borrow(e *Element, p *Property, name string, given Reference) error {
	path, err := Scope{Element: e}.Expand(string(given))
	if err != nil {
		return err
	}
	ref := Reference(path)
	if old := e.Child(p, name); old != nil {
		if old.standsFor == ref || old.Path() == path {
			return nil
		}
		if err := w.dropChild(e, old); err != nil {
			return err
		}
	}
	entry := &Element{
		tree: e.tree, typ: p.Type, name: name, site: w.site, root: e.root, owner: e, property: p,
		standsFor: ref, phase: Validate, isDefault: w.writesDefaults(e),
	}
	e.attach(entry)
	w.record(e, Change{Op: Assign, Property: p, Keys: []string{name}, Value: ref})
	if err := w.checkReads(e, p); err != nil {
		return err
	}
	return e.tree.redirect(entry, w.site)
}

// redirect has the paths that lead through a new entry follow its reference.
func (t *Tree) redirect(entry *Element, site *diag.Site) error {
	for _, b := range t.paths.all {
		if entry.isOn(b.path) {
			b.indirect = true
			if err := t.trace(b, site); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *Element) isOn(path string) bool { return strings.HasPrefix(path+".", e.Path()+".") }

// borrowsOn reports whether a path leads through an entry under e that stands for another element.
func (e *Element) borrowsOn(path string) (found bool) {
	e.Walk(func(below *Element) { found = found || below.standsFor != "" && below.isOn(path) })
	return found
}

// fillBorrowed is for when nothing will change any more.
func (e *Element) fillBorrowed() error {
	for _, entry := range e.children {
		target, err := entry.Referent()
		if err != nil {
			return err
		}
		entry.typ, entry.cells, entry.writes = target.typ, target.cells, target.writes
	}
	return nil
}
