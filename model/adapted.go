package model

import (
	"slices"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// This file holds what the callbacks of [Package.WhenAdapted] can do.

// A change is one attribute of a call of [Context.Configure].
type change struct {
	attr string
	site *diag.Site
}

// Targets returns every target that has been declared so far, but for the wrappers of slots. Only a callback of
// [Package.WhenAdapted] gets any.
func (c *Context) Targets() []*Target {
	if !c.last {
		return nil
	}
	return slices.DeleteFunc(c.pkg.Targets(), func(t *Target) bool { return t.actual != nil })
}

// Configure merges attributes into one of [Context.Targets].
func (c *Context) Configure(t *Target, attrs value.Dict) error {
	site := c.pkg.here.Site()
	if !c.last || c.closed {
		return diag.Errorf(site, "cannot configure target %s: only a callback of when_adapted can", t.Name)
	}
	attrs, err := convertAttrs(element.Scope{Element: t.subject}, attrs)
	if err != nil {
		return diag.From(err, site)
	}
	if t.subject == nil && holdsVariantDep(attrs) {
		return noVariant(site, t.Name)
	}
	merged, err := value.Merge(unshared(t.Attrs), c.pkg.bindVariantDeps(attrs, t.subject))
	if err != nil {
		return diag.Errorf(site, "these attrs do not fit target %s: %v", t.Name, err).See(t.Site, "the target is declared here")
	}
	t.Attrs, _ = merged.(value.Dict)
	for _, attr := range attrs {
		t.changes = append(t.changes, change{attr.Key, site})
	}
	return nil
}

// unshared returns a copy of attrs that a merge can append to. Many targets may have the very same list.
func unshared(attrs value.Dict) value.Value {
	copied, _ := value.Map(attrs, func(leaf value.Value) (value.Value, error) { return leaf, nil })
	return copied
}

// Owner returns the element of the source set or the slot that t was made for, or nil.
func (t *Target) Owner() *element.Element { return t.subject }

// File returns the file of a slot's each that t was made for, or nil.
func (t *Target) File() *File { return t.file }

// ConfiguredAt returns the calls of [Context.Configure] that have changed an attribute.
func (t *Target) ConfiguredAt(attr string) []*diag.Site {
	var sites []*diag.Site
	for _, c := range t.changes {
		if c.attr == attr {
			sites = append(sites, c.site)
		}
	}
	return sites
}

// addLast declares t, which may take the place of a group or an alias that vsgen made.
func (c *Context) addLast(t *Target) error {
	p := c.pkg
	if c.byName == nil {
		c.byName = map[string]*Target{}
		for _, other := range p.targets {
			c.byName[other.Name] = other
		}
	}
	switch other := c.byName[t.Name]; {
	case other == nil:
		c.byName[t.Name], p.targets = t, append(p.targets, t)
	case other.isStandard && other.subject == nil && len(other.changes) == 0:
		t.needs = other.needs
		*other = *t
	default:
		return declaredTwice(t, other)
	}
	return nil
}
