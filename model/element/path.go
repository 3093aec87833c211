package element

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// Get returns the element at path, finished. The path may lead through references,
// and in an action it may be relative to the subject.
func (t *Tree) Get(path string) (*Element, error) {
	if err := t.checkOpen("get " + path); err != nil {
		return nil, err
	}
	d := t.demandHere()
	path, err := t.absolute(path, d.by)
	if err != nil {
		return nil, err
	}
	return t.resolve(path, d)
}

// absolute returns path, which starts from an element if it starts with a dot.
func (t *Tree) absolute(path string, from *Element) (string, error) {
	if !strings.HasPrefix(path, ".") {
		return path, nil
	}
	if from == nil {
		return "", diag.Errorf(t.here.Site(), "the relative path %s has nothing to start from", path).
			Fix("Use it in a rule, or write the whole path.")
	}
	rest := strings.TrimSuffix(path, ".")
	for from.owner != nil && from.Property("owner") == nil && strings.HasPrefix(rest+".", ".owner.") {
		from, rest = from.owner, strings.TrimPrefix(rest, ".owner")
	}
	return from.Path() + rest, nil
}

func (t *Tree) demandHere() demand {
	d := demand{site: t.here.Site()}
	if f := t.innermost(); f != nil {
		d.by = f.subject
	}
	return d
}

// Follow returns the element that ref, a value of e's property p, points at.
// It does not finish that element.
func (e *Element) Follow(p *Property, ref Reference) (*Element, error) {
	if err := e.checkHas(p); err != nil {
		return nil, err
	}
	return e.follow(p, ref, resolver{tree: e.tree, demand: e.tree.demandHere()})
}

// A hop is a reference that is being followed.
type hop struct {
	holder   *Element
	property *Property
	ref      Reference
}

// follow is a step of outer, whose way of resolving it takes over.
func (e *Element) follow(p *Property, ref Reference, outer resolver) (*Element, error) {
	r := outer
	r.written = e.Origin(p, ref)
	if slices.Contains(r.hops, hop{e, p, ref}) || len(r.hops) > maxDemands {
		return nil, diag.Errorf(r.written, "the reference %s.%s leads through itself", e.Path(), p.Name).Fix("Point it at an element.")
	}
	r.hops = append(slices.Clip(r.hops), hop{e, p, ref})
	r.path, _ = e.tree.absolute(string(ref), e) // which needs only an element
	target, err := r.resolve()
	if site, removed := e.tree.removals[r.path]; err != nil && removed {
		return nil, diag.Errorf(site, "cannot remove %s: the reference %s.%s points at it", r.path, e.Path(), p.Name).
			See(r.written, "the reference is set here").Fix("Point that at another element, or keep this one.")
	} else if err != nil {
		return nil, err
	}
	if want := p.leaf().Type; !target.typ.Is(want) {
		return nil, diag.Errorf(r.written, "%s.%s must refer to a %s, but %s is a %s", e.Path(), p.Name, want.name, target.Path(), target.typ.name)
	}
	return target, nil
}

// locate returns the element at path, without finishing it.
func (t *Tree) locate(path string, d demand) (*Element, error) {
	return resolver{tree: t, path: path, demand: d, written: d.site}.resolve()
}

func (t *Tree) resolve(path string, d demand) (*Element, error) {
	e, err := t.locate(path, d)
	if err != nil {
		return nil, err
	}
	d.element = e
	return e, t.satisfy(d)
}

// A resolver walks one path. It finishes an element only where it has to know
// a value: a reference, or which named children there are.
type resolver struct {
	tree    *Tree
	path    string
	demand  demand
	hops    []hop
	written *diag.Site
	// rule is set if the path is one of its inputs.
	rule *Rule
	// glance, if set, is told of each such element in place of finishing it. The
	// path then leads where it does for now.
	glance func(holder *Element)
}

// An unsetError says that a path leads through a reference that is not set.
type unsetError struct{ *diag.Diagnostic }

func (e unsetError) Unwrap() error { return e.Diagnostic }

func isUnset(err error) bool {
	return errors.As(err, new(unsetError))
}

func (r resolver) resolve() (*Element, error) {
	e, p, err := r.walk()
	if p != nil {
		return nil, r.notAnElement(e, p)
	}
	return e, err
}

// walk returns the element at the path or, if that ends in a property which is no
// element, the one that has it.
func (r resolver) walk() (*Element, *Property, error) {
	e, rest := r.tree.rootOf(r.path)
	if e == nil {
		return nil, nil, r.noRoot()
	}
	for len(rest) > 0 {
		name := rest[0]
		p := e.Property(name)
		rest = rest[1:]
		var err error
		switch {
		case p == nil && name == "owner" && e.owner != nil:
			e = e.owner
		case p == nil:
			err = r.fail("%s has no property %q%s", e.describe(nil), name, spell.Hint(name, r.tree.PropertyNames(e.typ, nil)))
		case p.Kind == Child && !p.Addition:
			e, err = e.Owned(p)
		case p.Kind == Child || p.Kind == Children && len(rest) > 0 || p.belowDicts().Kind == Ref && len(rest) >= p.dictDepth():
			e, rest, err = r.step(e, p, rest)
		case len(rest) == 0:
			return e, p, nil
		default:
			err = r.notAnElement(e, p)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return e, nil, nil
}

func (r resolver) notAnElement(e *Element, p *Property) error {
	return r.fail("%s.%s is a %s, not an element", e.Path(), p.Name, &p.Spec)
}

// step goes through a property whose value decides where it leads.
func (r resolver) step(e *Element, p *Property, rest []string) (*Element, []string, error) {
	if by := r.demand.by; r.glance != nil {
		r.glance(e)
	} else if by == nil || by.root != e.root {
		r.demand.element = e
		if err := r.tree.satisfy(r.demand); err != nil {
			return nil, nil, err
		}
	}
	keys := rest[:p.dictDepth()]
	if p.Kind == Children {
		keys = rest[:1]
	}
	rest = rest[len(keys):]
	r.hold(e, p, keys)
	switch p.Kind {
	case Child:
		if child := e.Child(p, p.Name); child != nil {
			return child, rest, nil
		}
		return nil, nil, unsetError{r.fail("%s.%s is not set", e.Path(), p.Name)}
	case Children:
		child, err := r.childOf(e, p, keys[0])
		return child, rest, err
	}
	ref, ok := e.valueAt(p, keys).(Reference)
	if !ok {
		return nil, nil, unsetError{r.fail("the reference %s is not set", strings.Join(append([]string{e.Path(), p.Name}, keys...), "."))}
	}
	target, err := e.follow(p, ref, r)
	return target, rest, err
}

// hold keeps the path leading where it does. A rule may still move a child of its own subject.
func (r resolver) hold(e *Element, p *Property, keys []string) {
	by := r.demand.by
	if r.glance != nil || by == nil || e.tree.sealed || r.rule == nil && e.within(by) && p.belowDicts().Kind != Ref {
		return
	}
	e.hold(p, keys, func() reader { return reader{by, cmp.Or(r.rule, e.tree.readerHere().rule), r.demand.site} })
}

func (r resolver) childOf(e *Element, p *Property, name string) (*Element, error) {
	switch child := e.Child(p, name); {
	case child != nil && child.standsFor != "":
		return e.follow(p, child.standsFor, r)
	case child != nil:
		return child, nil
	}
	var names []string
	for _, child := range e.Children(p) {
		names = append(names, child.name)
	}
	return nil, r.fail("%s.%s has no %q%s", e.Path(), p.Name, name, spell.Hint(name, names))
}

func (r resolver) fail(format string, args ...any) *diag.Diagnostic {
	d := diag.Errorf(r.written, format, args...)
	d.Message = "no element at " + r.path + ": " + d.Message
	return d
}

func (r resolver) noRoot() error {
	if r.glance != nil {
		return r.fail("it does not exist yet") // nobody reads this, so no hint is worked out
	}
	paths := slices.Sorted(maps.Keys(r.tree.rootByPath))
	segments := strings.SplitN(r.path, ".", 3)
	hint := spell.Hint(strings.Join(segments[:min(2, len(segments))], "."), paths)
	if hint == "" {
		hint = spell.Hint(segments[0], paths)
	}
	return diag.Errorf(r.written, "no element at %s%s", r.path, hint).Fix("Top-level elements: %s.", spell.List(paths))
}

// rootOf returns the root that path starts with, and the segments after it. It
// takes the longest, since a naming function may put dots in a name.
func (t *Tree) rootOf(path string) (*Element, []string) {
	for end := len(path); end > 0; end = strings.LastIndexByte(path[:end], '.') {
		if root := t.rootByPath[path[:end]]; root != nil {
			return root, strings.Split(path[end:], ".")[1:]
		}
	}
	return nil, nil
}

// existing returns the element whose own path this is, if it exists now.
func (t *Tree) existing(path string) (found *Element) {
	if root, _ := t.rootOf(path); root != nil {
		root.Walk(func(e *Element) {
			if e.Path() == path && e.standsFor == "" {
				found = e
			}
		})
	}
	return found
}
