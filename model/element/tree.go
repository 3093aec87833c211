// Package element is the engine that everything configurable runs on.
//
// An [Element] is a node of a package's [Tree]. Its [Type] lists its
// properties: plain values, references to other elements, and children that it
// owns. Nobody sets an element directly. Instead a [Rule] is registered for
// one element, a type or a [Group], and for one [Phase] of the lifecycle. The
// first time an element is read, it is finished: its rules run phase by phase,
// each once, and from then on it is read-only. Every write is recorded, with
// the rule and the position that made it, as a [Write].
//
// What a rule has read of another element stays true: a later write that would change it is an error.
//
// A tree goes through three stages. At first it only collects elements and
// rules. After [Tree.Open], elements are finished on demand. [Tree.Close]
// finishes the rest and validates them all.
//
// A tree is not safe for concurrent use, and is of no use after an error. Types
// are immutable, so trees can share them.
package element

import (
	"cmp"
	"slices"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

const (
	maxElements = 1_000_000
	maxDemands  = 500
)

// A Tree holds the elements and rules of one package.
type Tree struct {
	here   diag.Locator
	open   bool
	sealed bool

	roots      []*Element
	rootByPath map[string]*Element
	size       int
	started    bool // some element has begun its lifecycle
	announced  int  // roots that have run their rules phase
	// failure is the first error of a rule. The element is then half done, so
	// the tree fails even if the caller that ran into it carries on.
	failure error

	// extra holds what this package adds to a type: extensions, and the
	// properties of the views that it uses.
	extra map[*Type][]*Property
	views []*Type
	kinds map[kindKey]*namedKind

	rules   int // registered so far
	byType  map[*Type]*Group
	paths   bindings
	singles singles
	// removals has the position at which each path ceased to be an element's.
	removals map[string]*diag.Site
	// toCome are the types of roots that are yet to be created, while the tree is open for a moment.
	toCome []*Type

	// isHeld has the values that are among the reads of their elements.
	isHeld    map[readKey]bool
	listings  []listing
	hasInputs bool

	baseDirs map[baseDirCall]*baseDirUse

	running []frame  // the actions under way, innermost last
	demands []demand // the elements being finished, innermost last
}

// NewTree returns an empty tree. If here is not nil, it gives writes and
// errors their positions.
func NewTree(here diag.Locator) *Tree {
	return &Tree{here: here, rootByPath: map[string]*Element{}}
}

// A Root describes a top-level element.
type Root struct {
	// Scope is the first segment of the path, if that is not Name.
	Scope, Name string
	Type        *Type
	// Identity sets the properties that the type marks as [Spec.Identity].
	Identity value.Dict
	Groups   []*Group
	// Broader are more groups. In each phase their rules come before all others, group by group.
	Broader []*Group
	Site    *diag.Site
}

// Create adds a top-level element.
func (t *Tree) Create(root Root) (*Element, error) {
	if err := t.CheckConfigurable("create element " + root.Name); err != nil {
		return nil, err
	}
	path := root.Name
	if root.Scope != "" {
		path = root.Scope + "." + root.Name
	}
	if other := t.rootByPath[path]; other != nil {
		return nil, diag.Errorf(root.Site, "element %s already exists", path).
			See(other.site, "it was created here").Fix("Choose another name, or configure that one with model.rule.")
	}
	if root.Type == nil {
		return nil, errNoType
	}
	if root.Type.IsView() {
		return nil, diag.Errorf(root.Site, "cannot create %s from the view %s", path, root.Type.name).
			Fix("Use the type %s; the view applies to it.", root.Type.viewedNames())
	}
	e := &Element{tree: t, typ: root.Type, name: root.Name, path: path, identity: root.Identity, site: root.Site}
	e.root = e
	t.roots = append(t.roots, e)
	t.rootByPath[path] = e
	for _, g := range root.Broader {
		g.members = append(g.members, e)
		e.broader = append(e.broader, membership{group: g})
	}
	return e, t.adopt(e, root.Groups...)
}

// adopt counts a new element, and puts it in its groups.
func (t *Tree) adopt(e *Element, groups ...*Group) error {
	t.size++
	if t.size > maxElements {
		return diag.Errorf(e.site, "the package passes the limit of %d elements", maxElements).Fix("Split it into several packages.")
	}
	for _, g := range groups {
		if g != nil {
			g.join(e)
		}
	}
	if kind := t.kindOf(e.typ, e.name); kind != nil && e.typ.Is(kind.typ) {
		kind.group.join(e)
	}
	if len(t.paths.all) > 0 {
		if b := t.paths.byPath[e.Path()]; b != nil {
			b.group.join(e)
		}
	}
	return t.checkListings(e, "create")
}

// HasInputs reports whether any element of a closed tree has a property that [Spec.IsInput].
func (t *Tree) HasInputs() bool { return t.hasInputs }

// Roots returns the top-level elements, in the order created.
func (t *Tree) Roots() []*Element { return slices.Clone(t.roots) }

// Open lets elements be finished on demand.
func (t *Tree) Open() { t.open = true }

// OpenDuring lets action finish the elements that there are, before the tree is
// opened for good. It cannot list a type that roots of the types toCome may hold.
func (t *Tree) OpenDuring(action func() error, toCome ...*Type) error {
	wasOpen := t.open
	t.open, t.toCome = true, toCome
	defer func() { t.open, t.toCome = wasOpen, nil }()
	return action()
}

// CheckConfigurable returns an error, saying that action is not possible, once
// Close has finished every element.
func (t *Tree) CheckConfigurable(action string) error {
	if !t.sealed {
		return nil
	}
	return diag.Errorf(t.here.Site(), "cannot %s: validators and adapters cannot configure anything", action).
		Fix("Do it in an earlier phase, such as finalize, or in a when_finalized callback.")
}

// Close finishes every element, seals the tree and runs the validators. It
// reports what all the validators find.
func (t *Tree) Close() error {
	t.open = true
	for next := 0; next < len(t.roots); next++ { // finishing a root may add more
		if err := t.roots[next].Finish(); err != nil {
			return err
		}
	}
	t.tryNewRoots()
	if err := cmp.Or(t.failure, t.checkPathsBound(), t.checkSingles()); err != nil {
		return err
	}
	t.sealed = true
	for _, check := range []func(*Element) error{(*Element).fillBorrowed, (*Element).checkComplete, (*Element).validate} {
		var found diag.List
		t.walk(func(e *Element) { found = append(found, diag.From(check(e), e.site)...) })
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

// announce runs the rules phase of every root. That comes before any element is
// finished, so that the order of reading cannot make the rules it binds late.
func (t *Tree) announce() error {
	for t.announced < len(t.roots) {
		t.announced++
		if err := t.roots[t.announced-1].advance(Rules); err != nil {
			return err
		}
	}
	return nil
}

// All returns every element of a type or view, finished, owners first.
func (t *Tree) All(of *Type) ([]*Element, error) {
	if err := t.checkListable(of); err != nil {
		return nil, err
	}
	isWorthFinishing := t.worthFinishing(of)
	passedOver := map[*Element]bool{}
	for i := 0; i < len(t.roots); i++ { // finishing a root may add more
		if root := t.roots[i]; !isWorthFinishing(root) {
			passedOver[root] = true
		} else if err := root.Finish(); err != nil {
			return nil, err
		}
	}
	by := t.readerHere()
	isKnown := func(l listing) bool { return l.typ == of && (l.rule == nil) == (by.rule == nil) }
	if !t.sealed && !slices.ContainsFunc(t.listings, isKnown) {
		t.listings = append(t.listings, listing{of, by, passedOver})
	}
	return t.ofType(of), nil
}

func (t *Tree) checkListable(of *Type) error {
	if err := t.Use(of); err != nil {
		return err
	}
	action := "list the elements of type " + of.name
	if slices.ContainsFunc(t.toCome, func(root *Type) bool { return t.mayHold(root, of.public()) }) {
		return t.notYet(action)
	}
	return t.checkOpen(action)
}

// ofType returns the elements of a type that there are now, owners first.
func (t *Tree) ofType(typ *Type) []*Element {
	var all []*Element
	t.walk(func(e *Element) {
		if e.typ.Is(typ) {
			all = append(all, e)
		}
	})
	return all
}

func (t *Tree) checkOpen(action string) error {
	if t.open {
		return nil
	}
	return t.notYet(action)
}

func (t *Tree) notYet(action string) error {
	return diag.Errorf(t.here.Site(), "cannot %s yet: elements are configured only after variants are finalized", action).
		Fix("Do it in a rule, or in a variant_sources.when_finalized callback. model.get finishes an element of your own at once.")
}

// walk leaves out the entries that stand for other elements.
func (t *Tree) walk(visit func(*Element)) {
	for _, root := range t.roots {
		root.Walk(func(e *Element) {
			if e.standsFor == "" {
				visit(e)
			}
		})
	}
}
