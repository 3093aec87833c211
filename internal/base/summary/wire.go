package summary

import "github.com/vsgen/vsgen/internal/wire"

// Wire describes the summary for the cache. To decode open imports, reopen gets the indexes of their
// target and dependency, and what they came to if that is known.
func (p *Package) Wire(c *wire.Codec, reopen func(target, dep int, known *Resolution) Imports) {
	p.WireFace(c)
	for i := range p.Targets {
		at := 0
		wire.Slice(c, &p.Targets[i].Deps, func(c *wire.Codec, dep *Dep) {
			WireDep(c, dep)
			wireOpen(c, dep, func(known *Resolution) Imports { return reopen(i, at, known) })
			at++
		})
	}
}

func wireOpen(c *wire.Codec, dep *Dep, reopen func(*Resolution) Imports) {
	isOpen := dep.Open != nil
	wire.Bools(c, &isOpen)
	if !isOpen {
		return
	}
	var known *Resolution
	if !c.IsDecoding() {
		known = dep.Open.Known()
	}
	wire.Pointer(c, &known, wireResolution)
	if c.IsDecoding() {
		dep.Open = reopen(known)
	}
}

// WireFace describes all but the dependencies, which is what other packages can see.
func (p *Package) WireFace(c *wire.Codec) {
	wire.String(c, &p.Path)
	wire.Bools(c, &p.Absent, &p.Opaque)
	WireOffer(c, &p.Offer)
	wire.Error(c, &p.NoOffer)
	wire.Slice(c, &p.Targets, wireTarget)
	wire.Slice(c, &p.Parts, func(c *wire.Codec, part *Part) {
		wire.String(c, &part.Family)
		wire.String(c, &part.Variant)
		wire.String(c, &part.Apart)
		wire.Bools(c, &part.Grouping)
		wire.Slice(c, &part.Targets, wire.Int)
	})
}

func wireTarget(c *wire.Codec, t *Target) {
	wire.String(c, &t.Name)
	wire.String(c, &t.Kind)
	wire.String(c, &t.Bzl)
	wire.String(c, &t.Subject)
	wire.Site(c, &t.Site)
	wire.Strings(c, &t.Outs)
	wire.Strings(c, &t.Visibility.Specs)
	wire.Bools(c, &t.Generated, &t.TestOnly, &t.Fixed, &t.DeniesTestOnly, &t.Visibility.Unknown, &t.Visibility.Own)
	wire.Slice(c, &t.Shape, func(c *wire.Codec, attr *AttrShape) {
		wire.String(c, &attr.Name)
		wire.Array(c, attr.Digest[:])
	})
}

// WireDep describes a dependency, but for its open imports.
func WireDep(c *wire.Codec, dep *Dep) {
	wire.String(c, &dep.Label)
	wire.String(c, &dep.Import)
	wire.String(c, &dep.Attr)
	wire.Site(c, &dep.Site)
	wire.Int(c, &dep.Place)
	wire.Bools(c, &dep.Sure, &dep.Conditional, &dep.Inert, &dep.ByHand)
	wire.Pointer(c, &dep.Variant, func(c *wire.Codec, v *VariantDep) {
		wire.String(c, &v.Package)
		wire.String(c, &v.Role)
		wire.String(c, &v.Slot)
		wire.Strings(c, &v.Fallback)
		wire.Strings(c, &v.Traits)
	})
}

func wireResolution(c *wire.Codec, r *Resolution) {
	wire.Slice(c, &r.Deps, WireDep)
	wire.Diagnostics(c, &r.Doubts)
	wire.String(c, &r.Basis.Keys)
	wire.Hash(c, &r.Basis.Answers)
	wire.Hash(c, &r.Basis.Catalogs)
	wire.Slice(c, &r.Basis.Routes, func(c *wire.Codec, route *Route) {
		wire.String(c, &route.Dir)
		wire.Hash(c, &route.Digest)
	})
	wire.Slice(c, &r.Basis.Sightings, func(c *wire.Codec, s *Sighting) {
		wire.String(c, &s.Target.Package)
		wire.String(c, &s.Target.Name)
		wire.Bools(c, &s.IsVisible)
	})
}

// WireOffer describes an offer, which may be nil.
func WireOffer(c *wire.Codec, offer **Offer) {
	wire.Pointer(c, offer, func(c *wire.Codec, o *Offer) {
		wire.Slice(c, &o.variants, func(c *wire.Codec, v *Variant) {
			wire.String(c, &v.Name)
			wire.Strings(c, &v.Values)
			wire.Slice(c, &v.Roles, wireGroup)
			wire.Slice(c, &v.Slots, wireGroup)
		})
	})
}

func wireGroup(c *wire.Codec, g *Group) {
	wire.String(c, &g.Name)
	wire.Strings(c, &g.Targets)
}
