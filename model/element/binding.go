package element

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
)

// A rule's subject may be named by a path that leads through references. Such a
// rule belongs to wherever the path leads for now, and moves when a reference on
// the way is written. Before anything is read, the elements that hold those
// references are configured, in an order that does not depend on what is read.

// A binding is a path that rules are registered for.
type binding struct {
	path  string
	group Group
	// optional says that all its rules may do without an element.
	optional bool
	// indirect says that the path leads through a reference.
	indirect bool
	target   *Element
	// missed is a rule whose phase target had passed when the path came to lead there.
	missed *Rule
}

// bindings are the paths of a tree.
type bindings struct {
	byPath map[string]*binding
	all    []*binding // in the order registered
	// roots is how many the tree had when the paths that lead nowhere were last tried.
	roots int
	// early and late are the roots that hold references on the way, and have yet to
	// be taken through Initial and Finalize.
	early, late []*Element
	settling    bool
}

// ForPath registers a rule for the element at path, which need not exist yet.
// If it never does, [Tree.Close] fails, unless the path ends with "?" and a
// reference on the way is unset. In an action, the path may be relative to the subject.
func (t *Tree) ForPath(path string, r *Rule) error {
	path, optional := strings.CutSuffix(path, "?")
	path, err := t.absolute(path, t.demandHere().by)
	if err != nil {
		return err
	}
	b := t.paths.byPath[path]
	if b == nil {
		b = t.newBinding(path)
	}
	b.optional = b.optional && optional
	if !b.indirect {
		return t.ForGroup(&b.group, r)
	}
	if err := t.register(&b.group, r, nil); err != nil {
		return err
	}
	if b.target != nil {
		b.catchUp(r)
	}
	return nil
}

func (t *Tree) newBinding(path string) *binding {
	b := &binding{path: path, optional: true}
	if t.paths.byPath == nil {
		t.paths.byPath = map[string]*binding{}
	}
	t.paths.byPath[path], t.paths.all = b, append(t.paths.all, b)
	if e := t.existing(path); e != nil {
		b.group.join(e)
	} else if t.open {
		t.classify(b)
	}
	return b
}

// classify finds out whether a path that has no element yet leads through a reference, and then where to.
func (t *Tree) classify(b *binding) {
	root, rest := t.rootOf(b.path)
	b.indirect = root != nil && (t.crossesReference(root.typ, rest) || root.borrowsOn(b.path))
	if b.indirect {
		_ = t.trace(b, nil) // it has no target to lose
	}
}

// tryNewRoots is for the paths and references that name an element before it is created.
func (t *Tree) tryNewRoots() {
	if t.paths.roots == len(t.roots) {
		return
	}
	t.paths.roots = len(t.roots)
	for _, b := range t.paths.all {
		if len(b.group.members) == 0 {
			t.classify(b)
		}
	}
}

func (t *Tree) crossesReference(typ *Type, rest []string) bool {
	for ; len(rest) > 0; rest = rest[1:] {
		p := t.Property(typ, nil, rest[0])
		switch {
		case p == nil:
			return rest[0] == "owner"
		case p.belowDicts().Kind == Ref:
			return true
		case p.Type == nil:
			return false
		}
		typ = p.Type
		if p.Kind == Children && len(rest) > 1 {
			rest = rest[1:]
			typ = t.namedType(typ, rest[0])
		}
	}
	return false
}

// trace moves the rules of b to where its path leads now, after a write at site.
func (t *Tree) trace(b *binding, site *diag.Site) error {
	target, _ := resolver{tree: t, path: b.path, glance: func(holder *Element) { t.watch(holder.root, b) }}.resolve()
	if target == b.target {
		return nil
	}
	if old := b.target; old != nil {
		if i := slices.IndexFunc(b.group.rules, func(r *Rule) bool { return r.reached > 0 }); i >= 0 {
			return diag.Errorf(site, "cannot change where %s leads: a rule for that path has already run on %s", b.path, old.Path()).
				See(b.group.rules[i].Site, "the rule is registered here").
				Fix("Set the reference in defaults, or when the element is created, and leave it.")
		}
		old.groups = slices.DeleteFunc(old.groups, func(g *Group) bool { return g == &b.group })
		old.owed = slices.DeleteFunc(old.owed, func(r *Rule) bool { return slices.Contains(b.group.rules, r) })
	}
	b.target, b.missed, b.group.members = target, nil, nil
	if target != nil {
		b.group.join(target)
		for _, r := range b.group.rules {
			b.catchUp(r)
		}
	}
	return nil
}

func (t *Tree) watch(root *Element, b *binding) {
	if root.watchers[b] {
		return
	}
	if root.watchers == nil {
		root.watchers = map[*binding]bool{}
		t.paths.early, t.paths.late = append(t.paths.early, root), append(t.paths.late, root)
	}
	root.watchers[b] = true
}

// retrace is for after a write at site that may change where paths through e lead.
func (e *Element) retrace(site *diag.Site) error {
	if len(e.root.watchers) == 0 {
		return nil
	}
	for _, b := range slices.SortedFunc(maps.Keys(e.root.watchers), func(a, b *binding) int { return strings.Compare(a.path, b.path) }) {
		if err := e.tree.trace(b, site); err != nil {
			return err
		}
	}
	return nil
}

// catchUp deals with a rule whose turn the target may have passed. It is still in
// time within its phase and, for one of the first phases, while the target has
// nothing but defaults. That is all that a child has when its owner points at it.
func (b *binding) catchUp(r *Rule) {
	switch e := b.target; {
	case e.phase < r.Phase || e.phase == r.Phase && e.cursor < r.order:
	case e.phase == r.Phase || e.phase <= Initial && e.cursor < firstOf(Initial):
		e.owed = append(e.owed, r)
	default:
		b.missed = cmp.Or(b.missed, r)
	}
}

// settleReferences configures the holders of references before e is finished.
// From inside a rule it takes them only as far as their first values, since their
// later rules may well read the very element that is under way.
func (t *Tree) settleReferences(e *Element, site *diag.Site) error {
	t.tryNewRoots()
	if len(t.paths.late) == 0 && len(t.paths.early) == 0 || !t.bearsOnReferences(e.root) {
		return nil
	}
	if err := t.advanceEarly(site); err != nil || t.paths.settling || len(t.running) > 0 {
		return err
	}
	t.paths.settling = true
	defer func() { t.paths.settling = false }()
	for len(t.paths.late) > 0 {
		holders := slices.SortedFunc(slices.Values(t.paths.late), byPath)
		t.paths.late = nil
		for phase := Configure; phase <= Finalize; phase++ {
			for _, root := range holders {
				if err := cmp.Or(t.advanceEarly(site), t.advanceRoot(root, phase, site)); err != nil {
					return err
				}
			}
		}
	}
	return t.checkNoneMissed()
}

func byPath(a, b *Element) int { return strings.Compare(a.path, b.path) }

func (t *Tree) advanceEarly(site *diag.Site) error {
	for len(t.paths.early) > 0 {
		if !slices.IsSortedFunc(t.paths.early, byPath) {
			slices.SortFunc(t.paths.early, byPath)
		}
		root := t.paths.early[0]
		t.paths.early = t.paths.early[1:]
		if err := t.advanceRoot(root, Initial, site); err != nil {
			return err
		}
	}
	return nil
}

// bearsOnReferences reports whether finishing root could come before a rule is
// bound: a reference could lead into it, or its rules could read anything. If not,
// the holders are left open for more rules.
func (t *Tree) bearsOnReferences(root *Element) bool {
	runsCode := func(g *Group) bool { return slices.ContainsFunc(g.rules, (*Rule).runsCode) }
	if len(root.children) > 0 || root.watchers != nil || slices.ContainsFunc(root.groups, runsCode) {
		return true
	}
	for typ, g := range t.byType {
		if runsCode(g) && t.mayHold(root.typ, typ) {
			return true
		}
	}
	isHeld := func(typ *Type) bool { return t.mayHold(root.typ, typ) }
	return slices.ContainsFunc(t.paths.late, func(holder *Element) bool { return t.mayLead(holder.typ, isHeld, Ref, Child, Children) })
}

func (t *Tree) checkNoneMissed() error {
	var found diag.List
	for _, b := range t.paths.all {
		if b.missed != nil {
			d := diag.Errorf(b.missed.Site, "%s comes too late for %s, which had passed its %s phase when the path came to lead there",
				b.missed.Label, b.target.Path(), b.missed.Phase)
			if at := b.target.FinishedAt(); at != nil {
				d.See(at, "%s was needed here", b.target.root.path)
			}
			found = append(found, d.Fix("Set the references on the way in defaults at the latest, or give the rule a later phase."))
		}
	}
	return found.Err()
}

// checkPathsBound reports the rules whose subject never came to exist.
func (t *Tree) checkPathsBound() error {
	found := diag.From(t.checkNoneMissed(), nil)
	for _, b := range t.paths.all {
		if len(b.group.members) > 0 {
			continue
		}
		site := b.group.rules[0].Site
		_, err := t.locate(b.path, demand{site: site})
		if err == nil {
			err = diag.Errorf(site, "the path %s led to no element in time for this rule", b.path).Fix("Name the element by its own path.")
		}
		if !b.optional || !isUnset(err) {
			found = append(found, diag.From(err, nil)...)
		}
	}
	return found.Err()
}
