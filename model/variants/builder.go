// Package variants is the closed core of the model: which ways of compiling
// exist, and which slices of the sources each one needs for which purpose.
//
// A variant is a way of compiling, such as "browser". A layer is a slice of
// the sources that is compiled on its own, such as "main". A role is a purpose
// that results are grouped by, such as "production". An [Entry] says that a
// variant needs a layer for a role, and the set of entries is the only source
// of truth. Two views derive from it: a [Unit] is a variant and a layer, and is
// compiled once whatever its roles; a [Projection] is a variant and a role, and
// groups units.
//
// Variants may share traits, such as "debug", by which several are chosen at once.
//
// A [Builder] collects declarations in any order. Finalizing it checks them and
// yields an immutable [View]. Nothing here knows of directories or compilers.
package variants

import (
	"fmt"
	"maps"
	"slices"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/internal/ident"
	"github.com/vsgen/vsgen/model/internal/replay"
)

const (
	maxUnits   = 100_000
	maxEntries = 1_000_000
	maxTraits  = 100
)

// A Builder collects declarations. The zero value is ready to use.
type Builder struct {
	// Here, if set, gives errors the position of the call that they are about.
	Here diag.Locator

	layers, roles, variants []string
	mentions                []mention
	described               map[string]*described
	entries                 int
	defaults                func() error
	finalizing              bool
	view                    *View
	finalized               replay.Queue[*View]
}

// A mention is one role of one call of Variant.
type mention struct {
	variant, role string
	layers        []string
	site          *diag.Site
}

// Layers declares layers. Repeating a name is harmless.
func (b *Builder) Layers(names ...string) error { return b.declare("layer", &b.layers, names) }

// Roles declares roles. Repeating a name is harmless.
func (b *Builder) Roles(names ...string) error { return b.declare("role", &b.roles, names) }

// Variant declares a variant and the layers of each of its roles. Repeated
// calls merge. The roles and layers may be declared later.
func (b *Builder) Variant(name string, roles map[string][]string) error {
	if err := b.declare("variant", &b.variants, []string{name}); err != nil {
		return err
	}
	site := b.Here.Site()
	for _, role := range slices.Sorted(maps.Keys(roles)) {
		b.entries += len(roles[role])
		if b.entries > maxEntries {
			return tooManyEntries(site)
		}
		b.mentions = append(b.mentions, mention{name, role, slices.Clone(roles[role]), site})
	}
	return nil
}

func tooManyEntries(site *diag.Site) error {
	return diag.Errorf(site, "the package passes the limit of %d entries", maxEntries).Fix("Split it into several packages.")
}

func (b *Builder) declare(what string, into *[]string, names []string) error {
	if b.view != nil {
		return b.tooLate("declare a " + what)
	}
	for _, name := range names {
		if err := ident.Check(what, name); err != nil {
			return diag.From(err, b.Here.Site())
		}
	}
	*into = append(*into, names...)
	return nil
}

func (b *Builder) tooLate(action string) error {
	return diag.Errorf(b.Here.Site(), "cannot %s: variants are finalized", action).
		Fix("Do it at the top level of VARIANTS.star, or in the variants.defaults action.")
}

// Defaults sets the action that Finalize runs if no variant was declared. The
// last one set wins.
func (b *Builder) Defaults(action func() error) error {
	if b.finalizing {
		return diag.Errorf(b.Here.Site(), "cannot set the defaults action: its turn has passed").
			Fix("Call variants.defaults at the top level of VARIANTS.star.")
	}
	b.defaults = action
	return nil
}

// WhenFinalized has Finalize call fn, in the order registered. Once the view
// exists, it calls fn at once.
func (b *Builder) WhenFinalized(fn func(*View) error) error { return b.finalized.Add(fn) }

// Finalize checks the declarations, closes the builder and runs the callbacks.
// Its error is a [diag.List] of all bad references, or else a callback's.
// Later calls return the same view.
func (b *Builder) Finalize() (*View, error) {
	if b.view != nil {
		return b.view, nil
	}
	first := !b.finalizing
	b.finalizing = true
	if first && len(b.variants) == 0 && b.defaults != nil {
		if err := b.defaults(); err != nil {
			return nil, err
		}
	}
	view := &View{layers: sortedSet(b.layers), roles: sortedSet(b.roles), variants: sortedSet(b.variants)}
	entries := make([]Entry, 0, b.entries)
	var bad diag.List
	view.mentions, view.described = make(map[string][]mention, len(view.variants)), b.described
	view.indexTraits()
	view.sites = make(map[string]*diag.Site, len(view.variants))
	for _, m := range b.mentions {
		view.mentions[m.variant] = append(view.mentions[m.variant], m)
		if view.sites[m.variant] == nil {
			view.sites[m.variant] = m.site
		}
		bad = append(bad, diag.From(view.CheckRole(m.role), m.site)...)
		for _, layer := range view.layersOf(m) {
			if len(bad) < mostReported {
				bad = append(bad, diag.From(view.CheckLayer(layer), m.site)...)
			}
			entries = append(entries, Entry{m.variant, m.role, layer})
		}
		if len(entries) > maxEntries {
			return nil, tooManyEntries(m.site)
		}
		if len(bad) >= mostReported {
			break
		}
	}
	if len(bad) > 0 {
		return nil, bad
	}
	view.derive(entries)
	if len(view.byUnit) > maxUnits && len(view.Units()) > maxUnits {
		return nil, diag.Errorf(b.mentions[len(b.mentions)-1].site, "the package passes the limit of %d compile units", maxUnits).
			Fix("Split it into several packages.")
	}
	b.view = view
	if err := b.finalized.Fire(view); err != nil {
		return nil, err
	}
	return view, nil
}

// mostReported keeps a loop that makes bad references from flooding the user.
const mostReported = 100

func sortedSet(names []string) []string {
	names = slices.Clone(names)
	slices.Sort(names)
	return slices.Compact(names)
}

func (v *View) checkDeclared(what, name string, declared []string, call string) error {
	if _, ok := slices.BinarySearch(declared, name); ok {
		return nil
	}
	d := diag.Errorf(nil, "%s %q is not declared%s", what, name, spell.Hint(name, declared))
	remedy := fmt.Sprintf("Declare it with %s(%q).", call, name)
	switch {
	case ident.Check(what, name) != nil:
		remedy = "That is no name: check the order of the arguments."
	case slices.Contains(v.layers, name):
		remedy = "That is the name of a layer."
	case slices.Contains(v.roles, name):
		remedy = "That is the name of a role."
	case slices.Contains(v.variants, name):
		remedy = "That is the name of a variant."
	}
	return d.Fix("%s Declared %ss: %s.", remedy, what, spell.List(declared))
}
