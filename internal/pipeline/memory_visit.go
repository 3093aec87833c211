package pipeline

import (
	"slices"

	"github.com/vsgen/vsgen/internal/cache"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/internal/wire"
	"github.com/vsgen/vsgen/internal/workspace"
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

// recallVisit tells the visitor of a directory that the cache shows to be current, and returns what is under it.
func (w *walk) recallVisit(at stop) (beyond []string, isCurrent bool) {
	if !w.remembers() || at.isLinked {
		return nil, false
	}
	v := keptVisit{Current: Current{Path: at.path}}
	if w.memory.recall(at.path, cache.Visit, v.wire) == "" || !w.seesTheSame(&v) {
		return nil, false
	}
	if v.isPackage {
		w.Current(v.Current)
	}
	w.memory.saveSummaryOf(at.path)
	return v.beyond, true
}

// keepVisit is for a directory that has been read through in. Its package may be nil.
func (w *walk) keepVisit(at stop, in *workspace.Workspace, p *Package, v keptVisit) {
	isCurrent := !v.isPackage || v.take(p)
	inputs := w.config.observe(in.Record(), at.path)
	if at.isLinked {
		return
	}
	if isCurrent {
		w.memory.keep(at.path, cache.Visit, inputs, v.wire)
	}
	if p != nil && p.linked != nil && (p.Infers() || p.linked.Outlook != link.Closed) { // the linker has kept its summary
		w.memory.saveLinked(p, inputs)
	}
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
