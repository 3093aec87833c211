package variants

import (
	"cmp"
	"slices"
	"sort"

	"github.com/vsgen/vsgen/model/diag"
)

// An Entry says that a variant needs a layer for a role.
type Entry struct{ Variant, Role, Layer string }

// A Unit is a compile unit: one layer, compiled for one variant.
type Unit struct{ Variant, Layer string }

// A Projection is a role projection: the units that serve one role of a variant.
type Projection struct{ Variant, Role string }

// A View is a finalized model. It never changes: its methods return fresh
// slices, sorted bytewise field by field and without duplicates.
type View struct {
	layers, roles, variants []string
	entries                 []Entry // by variant, role, layer
	byUnit                  []Entry // by variant, layer, role
	sites                   map[string]*diag.Site
	mentions                map[string][]mention // by variant
	described               map[string]*described
	byTrait                 map[string][]string
}

func (v *View) derive(entries []Entry) {
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Or(compareProjections(a, b), cmp.Compare(a.Layer, b.Layer)) })
	v.entries = slices.Compact(entries)
	v.byUnit = slices.Clone(v.entries)
	slices.SortFunc(v.byUnit, func(a, b Entry) int { return cmp.Or(compareUnits(a, b), cmp.Compare(a.Role, b.Role)) })
}

// Layers returns the declared layers.
func (v *View) Layers() []string { return slices.Clone(v.layers) }

// Roles returns the declared roles.
func (v *View) Roles() []string { return slices.Clone(v.roles) }

// Variants returns the declared variants.
func (v *View) Variants() []string { return slices.Clone(v.variants) }

// Site returns where a variant was first given a role, if that is known.
func (v *View) Site(variant string) *diag.Site { return v.sites[variant] }

// Origins returns where the calls that give an entry stand, if that is known.
func (v *View) Origins(e Entry) []*diag.Site {
	var sites []*diag.Site
	for _, m := range v.mentions[e.Variant] {
		if m.role == e.Role && slices.Contains(v.layersOf(m), e.Layer) {
			sites = append(sites, m.site)
		}
	}
	return sites
}

// Entries returns the normalized entries.
func (v *View) Entries() []Entry { return slices.Clone(v.entries) }

// Units returns every compile unit.
func (v *View) Units() []Unit { return project(v.byUnit, Entry.unit) }

// UnitsOf returns the compile units of a variant.
func (v *View) UnitsOf(variant string) []Unit {
	return project(span(v.byUnit, Entry{Variant: variant}, compareVariants), Entry.unit)
}

// UnitsIn returns the compile units that a projection groups.
func (v *View) UnitsIn(p Projection) []Unit {
	return project(span(v.entries, Entry{Variant: p.Variant, Role: p.Role}, compareProjections), Entry.unit)
}

// Contains reports whether some entry creates u.
func (v *View) Contains(u Unit) bool { return len(v.entriesOf(u)) > 0 }

// RolesOf returns the roles that u serves.
func (v *View) RolesOf(u Unit) []string {
	return project(v.entriesOf(u), func(e Entry) string { return e.Role })
}

// Projections returns every role projection.
func (v *View) Projections() []Projection { return project(v.entries, Entry.projection) }

// ProjectionsOf returns the role projections of a variant.
func (v *View) ProjectionsOf(variant string) []Projection {
	return project(span(v.entries, Entry{Variant: variant}, compareVariants), Entry.projection)
}

// ProjectionsFor returns the projections of a role, one for each variant that has it.
func (v *View) ProjectionsFor(role string) []Projection {
	return slices.DeleteFunc(v.Projections(), func(p Projection) bool { return p.Role != role })
}

// CheckLayer returns an error, with the nearest name, unless the layer is declared.
func (v *View) CheckLayer(name string) error {
	return v.checkDeclared("layer", name, v.layers, "variants.layers")
}

// CheckRole is like [View.CheckLayer], for a role.
func (v *View) CheckRole(name string) error {
	return v.checkDeclared("role", name, v.roles, "variants.roles")
}

// CheckVariant is like [View.CheckLayer], for a variant.
func (v *View) CheckVariant(name string) error {
	return v.checkDeclared("variant", name, v.variants, "variants.variant")
}

func (v *View) entriesOf(u Unit) []Entry {
	return span(v.byUnit, Entry{Variant: u.Variant, Layer: u.Layer}, compareUnits)
}

func (e Entry) unit() Unit             { return Unit{e.Variant, e.Layer} }
func (e Entry) projection() Projection { return Projection{e.Variant, e.Role} }

func compareVariants(a, b Entry) int { return cmp.Compare(a.Variant, b.Variant) }

func compareUnits(a, b Entry) int {
	return cmp.Or(compareVariants(a, b), cmp.Compare(a.Layer, b.Layer))
}

func compareProjections(a, b Entry) int {
	return cmp.Or(compareVariants(a, b), cmp.Compare(a.Role, b.Role))
}

// span returns the run of sorted entries that compare equal to key.
func span(entries []Entry, key Entry, compare func(a, b Entry) int) []Entry {
	start, _ := slices.BinarySearchFunc(entries, key, compare)
	rest := entries[start:]
	return rest[:sort.Search(len(rest), func(i int) bool { return compare(rest[i], key) != 0 })]
}

func project[T comparable](entries []Entry, part func(Entry) T) []T {
	parts := make([]T, len(entries))
	for i, e := range entries {
		parts[i] = part(e)
	}
	return slices.Compact(parts)
}
