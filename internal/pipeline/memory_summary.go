package pipeline

import (
	"sync"
	"sync/atomic"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/cache"
	"github.com/vsgen/vsgen/internal/wire"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model/diag"
)

// A keptSummary is one that the linker has, with what it was made from.
type keptSummary struct {
	*summary.Package
	inputs disk.Inputs
}

func (m *memory) save(s *keptSummary) {
	m.keep(s.Path, cache.Summary, s.inputs, func(c *wire.Codec) { s.Wire(c, nil) })
}

// saveSummaryOf is for a package whose imports have all been resolved. Its summary can then be dropped.
func (m *memory) saveSummaryOf(path string) {
	if stored, ok := m.unsaved.LoadAndDelete(path); ok {
		s, _ := stored.(*keptSummary)
		m.save(s)
	}
}

// saveLinked is for a package that has been linked in this run, by its own summary or by an equal one.
func (m *memory) saveLinked(p *Package, inputs disk.Inputs) {
	m.unsaved.Delete(p.Path())
	m.save(&keptSummary{p.linked.Summary, inputs})
}

// summary returns the summary of the directory at path, from the cache if it can.
func (m *memory) summary(path string) *summary.Package {
	kept := &keptSummary{Package: &summary.Package{}}
	anew := sync.OnceValue(func() *summary.Package {
		s, _ := m.summaryFrom(m.workspace.Apart(), path)
		return s
	})
	reopen := func(target, dep int, known *summary.Resolution) summary.Imports {
		imports := &keptImports{memory: m, of: kept, anew: anew, target: target, dep: dep}
		imports.known.Store(known)
		return imports
	}
	kept.inputs = m.recall(path, cache.Summary, func(c *wire.Codec) { kept.Wire(c, reopen) })
	if kept.inputs != "" {
		return kept.Package
	}
	in := m.workspace.Apart()
	s, isSound := m.summaryFrom(in, path)
	if inputs := m.config.observe(in.Record(), path); isSound {
		m.unsaved.Store(path, &keptSummary{s, inputs})
	}
	return s
}

// keptImports are the open imports of a summary from the cache.
type keptImports struct {
	*memory
	of *keptSummary
	// anew evaluates the package, whose summary then has the real ones at these indexes.
	anew        func() *summary.Package
	target, dep int

	resolving sync.Once
	known     atomic.Pointer[summary.Resolution]
}

func (k *keptImports) Known() *summary.Resolution { return k.known.Load() }

func (k *keptImports) Resolve() *summary.Resolution {
	k.resolving.Do(func() {
		before := k.Known()
		var now *summary.Resolution
		if before != nil {
			now = k.inference.Confirm(k.of.Path, before)
		}
		if now == nil {
			now = k.resolveAnew()
		}
		if now != before {
			k.known.Store(now)
			k.unsaved.Store(k.of.Path, k.of)
		}
	})
	return k.Known()
}

func (k *keptImports) resolveAnew() *summary.Resolution {
	s := k.anew()
	if k.target < len(s.Targets) && k.dep < len(s.Targets[k.target].Deps) {
		if open := s.Targets[k.target].Deps[k.dep].Open; open != nil {
			return open.Resolve()
		}
	}
	d := diag.Errorf(nil, "//%s was changed while vsgen ran", k.of.Path).Fix("Run vsgen again.")
	return &summary.Resolution{Doubts: diag.List{d}, Basis: summary.Unfounded()}
}
