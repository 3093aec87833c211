package pipeline

import (
	"slices"

	"github.com/vsgen/vsgen/internal/cache"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/internal/wire"
	"github.com/vsgen/vsgen/model/diag"
)

// A keptVisit is a directory at which a walk had nothing to write.
type keptVisit struct {
	Current
	isPackage bool
	beyond    []string
	outlook   link.Outlook
	// lookedUp are the packages that rendering asked for, and faces is a digest of them.
	lookedUp []string
	faces    uint64
}

func (v *keptVisit) wire(c *wire.Codec) {
	wire.Bools(c, &v.isPackage, &v.HasConfig, &v.IsManaged)
	wire.Diagnostics(c, &v.Found)
	wire.Strings(c, &v.beyond)
	wire.Hash(c, &v.outlook)
	wire.Strings(c, &v.lookedUp)
	wire.Hash(c, &v.faces)
}

func (g *Generator) facesOf(paths []string) (digest uint64) {
	for _, path := range paths {
		digest += g.linker.Face(path)
	}
	return digest
}

// seesTheSame reports whether the other packages look to a directory as they did.
func (g *Generator) seesTheSame(v *keptVisit) bool {
	// A fault of vsgen's own is then met again in the visit, which reports it.
	defer func() { _ = recover() }()
	return g.facesOf(v.lookedUp) == v.faces && g.linker.Sees(v.Path, v.outlook)
}

func (w *walk) visitUnlessCurrent(at stop) []string {
	m := w.memory
	v := keptVisit{Current: Current{Path: at.path}}
	if !at.isLinked && m.recall(at.path, cache.Visit, v.wire) != "" && w.seesTheSame(&v) {
		if v.isPackage {
			w.Current(v.Current)
		}
		m.saveSummaryOf(at.path)
		return v.beyond
	}

	in := w.workspace.Apart()
	p := w.open(at, in)
	v = keptVisit{isPackage: p.isVisited()}
	isCurrent := true
	if v.isPackage {
		w.Package(p)
		isCurrent = v.take(p)
	}
	v.beyond = w.beyond(p)
	inputs := w.config.observe(in.Record(), at.path)
	if at.isLinked {
		return v.beyond
	}
	if isCurrent {
		m.keep(at.path, cache.Visit, inputs, v.wire)
	}
	if p != nil && p.linked != nil && (p.Infers() || p.linked.Outlook != link.Closed) { // the linker has kept its summary
		m.saveLinked(p, inputs)
	}
	return v.beyond
}

// take fills in v from a package that has been visited, and reports whether it may be kept.
func (v *keptVisit) take(p *Package) bool {
	if p.current == nil || slices.ContainsFunc(p.current.Found, func(d *diag.Diagnostic) bool { return d.Severity == diag.Printed }) {
		return false
	}
	v.Current = *p.current
	if p.linked != nil {
		v.outlook = p.linked.Outlook
	}
	v.lookedUp = slices.Compact(slices.Sorted(slices.Values(p.lookedUp)))
	v.faces = p.generator.facesOf(v.lookedUp)
	return v.outlook != link.Looped
}
