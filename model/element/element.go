package element

import (
	"slices"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// An Element is a node of a [Tree].
type Element struct {
	tree     *Tree
	typ      *Type
	name     string
	path     string // of a root; worked out on demand for a child
	site     *diag.Site
	identity value.Dict

	root     *Element
	owner    *Element
	property *Property // of the owner, which holds this child
	children []*Element
	byKey    map[childKey]*Element // children, once there are too many to scan

	cells  []cell
	writes []Write

	groups     []*Group
	broader    []membership
	own        *Group
	phase      Phase // the first that has not been passed
	cursor     order // of the last rule that ran
	begun      bool
	busy       bool // on the call stack, being advanced
	removed    bool
	late       []*Rule // arrived while the element was being finished
	finishedAt *diag.Site
	reads      []read
	// standsFor is set for the entry of a map that does not own its element.
	standsFor Reference
	owed      []*Rule           // arrived through a reference after their turn, and run before any other
	watchers  map[*binding]bool // of a root: the paths that lead through it
	isDefault bool              // its owner's own rules made it, as one of its defaults
	read      bool
}

type childKey struct {
	property *Property
	name     string
}

// A membership is a group that an element keeps its own place in.
type membership struct {
	group  *Group
	cursor order
}

// Name returns the last segment of the element's path.
func (e *Element) Name() string { return e.name }

// Type returns the type that the element was created with.
func (e *Element) Type() *Type { return e.typ }

// Tree returns the tree that the element is part of.
func (e *Element) Tree() *Tree { return e.tree }

// Owner returns the element that owns e, or nil for a root.
func (e *Element) Owner() *Element { return e.owner }

// Root returns the top-level element that e is, or is under.
func (e *Element) Root() *Element { return e.root }

// Site returns where the element was created.
func (e *Element) Site() *diag.Site { return e.site }

// Path returns the dotted path, such as "source_sets.browserMain.sets.ts".
func (e *Element) Path() string {
	switch {
	case e.owner == nil:
		return e.path
	case e.property.Kind == Children:
		return e.owner.Path() + "." + e.property.Name + "." + e.name
	}
	return e.owner.Path() + "." + e.name
}

// Property returns the public property called name, or nil.
func (e *Element) Property(name string) *Property { return e.tree.Property(e.typ, nil, name) }

// Properties returns all the element's properties, those of views too, but
// no addition that one of the user's own shadows.
func (e *Element) Properties() []*Property {
	return slices.DeleteFunc(slices.Collect(e.tree.properties(e.typ)), func(p *Property) bool { return p.Addition && e.Property(p.Name) != p })
}

// Walk visits e and all that it owns, as they are now, and the entries that stand for other elements.
func (e *Element) Walk(visit func(*Element)) {
	visit(e)
	for _, child := range e.children {
		child.Walk(visit)
	}
}

// Get returns the value of a property that is not a child. It is [Element.PrepareFor] and then [Element.Read].
func (e *Element) Get(p *Property) (value.Value, error) {
	if err := e.PrepareFor(p); err != nil {
		return nil, err
	}
	return e.Read(p), nil
}

// PrepareFor makes a property that is not a child ready to be read. Outside the
// actions that run on the element's own root, it finishes the element.
func (e *Element) PrepareFor(p *Property) error {
	if err := e.checkHas(p); err != nil || p.Identity {
		return err
	}
	if f := e.tree.innermost(); f != nil && f.seesNoValues() && f.subject.root == e.root {
		const format = "cannot read %s.%s: where and rules see identity and structure, but no values"
		return diag.Errorf(e.tree.here.Site(), format, e.Path(), p.Name).
			Fix("Read it in a later phase, or name it by its path among a rule's inputs.")
	}
	if err := e.Prepare(); err != nil {
		return err
	}
	e.read = true
	if c := e.cell(p); c != nil {
		c.read = true
	}
	return nil
}

// WasRead reports whether [Element.Get] has returned a value that was written
// to p or, if p is nil, any value at all.
func (e *Element) WasRead(p *Property) bool {
	if p == nil {
		return e.read
	}
	c := e.cell(p)
	return c != nil && c.read
}

// Peek returns the value that a property has now, and finishes nothing. The
// value holds until the property is written again.
func (e *Element) Peek(p *Property) value.Value {
	if p == nil {
		return nil
	}
	if p.Identity {
		v, _ := e.identity.Get(p.Name)
		return v
	}
	if c := e.cell(p); c != nil {
		return c.value
	}
	return e.initial(p)
}

func (e *Element) initial(p *Property) value.Value {
	if p.Default == nil {
		return p.unset()
	}
	// Converting fills in the placeholders of a label. It was checked when the
	// type was declared, and checkComplete reports what can still go wrong.
	v, err := p.convert(Scope{Element: e}, p.Default)
	if err != nil {
		return p.Default
	}
	return v
}

func (e *Element) cell(p *Property) *cell {
	for i := range e.cells {
		if e.cells[i].property == p {
			return &e.cells[i]
		}
	}
	return nil
}

// Prepare makes e ready to be looked into: it finishes e, unless the action
// under way runs on the same root.
func (e *Element) Prepare() error {
	if f := e.tree.innermost(); f != nil && f.subject.root == e.root {
		return nil
	}
	return e.Finish()
}
