package element

import (
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// Get returns the element at path, finished. The path may lead through references.
func (t *Tree) Get(path string) (*Element, error) {
	if err := t.checkOpen("get " + path); err != nil {
		return nil, err
	}
	return t.resolve(path, t.demandHere())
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
	return e.follow(p, ref, e.tree.demandHere(), nil)
}

// A hop is a reference that is being followed.
type hop struct {
	holder   *Element
	property *Property
}

func (e *Element) follow(p *Property, ref Reference, d demand, hops []hop) (*Element, error) {
	written := e.Origin(p, ref)
	if slices.Contains(hops, hop{e, p}) || len(hops) > maxDemands {
		return nil, diag.Errorf(written, "the reference %s.%s leads through itself", e.Path(), p.Name).Fix("Point it at an element.")
	}
	r := resolver{e.tree, string(ref), d, append(slices.Clip(hops), hop{e, p}), written}
	target, err := r.resolve()
	if err != nil {
		return nil, err
	}
	if want := p.leaf().Type; !target.typ.Is(want) {
		return nil, diag.Errorf(written, "%s.%s must refer to a %s, but %s is a %s", e.Path(), p.Name, want.name, target.Path(), target.typ.name)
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
}

func (r resolver) resolve() (*Element, error) {
	e, rest := r.tree.rootOf(r.path)
	if e == nil {
		return nil, r.noRoot()
	}
	for len(rest) > 0 {
		p := e.Property(rest[0])
		if p == nil {
			return nil, r.fail("%s has no property %q%s", e.describe(nil), rest[0], spell.Hint(rest[0], r.tree.PropertyNames(e.typ, nil)))
		}
		var err error
		if e, rest, err = r.step(e, p, rest[1:]); err != nil {
			return nil, err
		}
	}
	return e, nil
}

func (r resolver) step(e *Element, p *Property, rest []string) (*Element, []string, error) {
	if p.Kind == Child && !p.Addition {
		child, err := e.Owned(p)
		return child, rest, err
	}
	if p.Kind != Ref && p.Kind != Child && (p.Kind != Children || len(rest) == 0) {
		return nil, nil, r.fail("%s.%s is a %s, not an element", e.Path(), p.Name, &p.Spec)
	}
	if by := r.demand.by; by == nil || by.root != e.root {
		r.demand.element = e
		if err := r.tree.satisfy(r.demand); err != nil {
			return nil, nil, err
		}
	}
	if p.Kind == Ref {
		ref, ok := e.Peek(p).(Reference)
		if !ok {
			return nil, nil, r.fail("the reference %s.%s is not set", e.Path(), p.Name)
		}
		if e.phase <= Finalize {
			e.pins = append(e.pins, pin{p, r.demand.site})
		}
		target, err := e.follow(p, ref, r.demand, r.hops)
		return target, rest, err
	}
	if p.Kind == Child {
		if child := e.Child(p, p.Name); child != nil {
			return child, rest, nil
		}
		return nil, nil, r.fail("%s.%s is not set", e.Path(), p.Name)
	}
	if child := e.Child(p, rest[0]); child != nil {
		return child, rest[1:], nil
	}
	var names []string
	for _, child := range e.Children(p) {
		names = append(names, child.name)
	}
	return nil, nil, r.fail("%s.%s has no %q%s", e.Path(), p.Name, rest[0], spell.Hint(rest[0], names))
}

func (r resolver) fail(format string, args ...any) *diag.Diagnostic {
	d := diag.Errorf(r.written, format, args...)
	d.Message = "no element at " + r.path + ": " + d.Message
	return d
}

func (r resolver) noRoot() error {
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
			if e.Path() == path {
				found = e
			}
		})
	}
	return found
}

// bindPathsFrom binds the paths whose references have just been settled.
func (t *Tree) bindPathsFrom(root *Element) error {
	for _, path := range t.pathsFrom[root.path] {
		if err := t.bindThroughReferences(path); err != nil {
			return err
		}
	}
	return nil
}

// bindThroughReferences attaches the rules for a path that is no element's own,
// because it leads through a reference.
func (t *Tree) bindThroughReferences(path string) error {
	g := t.byPath[path]
	if len(g.members) > 0 || !t.crossesReference(path) {
		return nil
	}
	e, err := t.locate(path, demand{site: g.rules[0].Site})
	if err != nil || len(g.members) > 0 { // resolving may have bound it
		return err
	}
	g.join(e)
	for _, r := range g.rules {
		if err := t.reachLate(r, g.members); err != nil {
			return err
		}
	}
	return nil
}

func (t *Tree) crossesReference(path string) bool {
	root, rest := t.rootOf(path)
	if root == nil {
		return false
	}
	for typ := root.typ; len(rest) > 0; rest = rest[1:] {
		p := t.Property(typ, nil, rest[0])
		if p == nil || p.Type == nil {
			return false
		}
		if p.Kind == Ref {
			return true
		}
		if typ = p.Type; p.Kind == Children && len(rest) > 1 {
			if rest = rest[1:]; t.kinds[childKey{p, rest[0]}] != nil {
				typ = t.kinds[childKey{p, rest[0]}].typ
			}
		}
	}
	return false
}

// checkPathsBound reports the rules whose subject never came to exist.
func (t *Tree) checkPathsBound() error {
	var found diag.List
	for _, path := range t.paths {
		if g := t.byPath[path]; len(g.members) == 0 {
			_, err := t.locate(path, demand{site: g.rules[0].Site})
			if err == nil {
				err = diag.Errorf(g.rules[0].Site, "the path %s led to no element in time for this rule", path).
					Fix("Name the element by its own path.")
			}
			found = append(found, diag.From(err, nil)...)
		}
	}
	return found.Err()
}
