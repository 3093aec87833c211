package pipeline

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/buildfile/render"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/internal/link/share"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// resolve returns the graph of a package, on behalf of a query.
func (g *Generator) resolve(ctx *engine.Context, p *evaluated) *link.Graph {
	resolver := link.Resolver{Scope: g.scopeOf(p.summary.Path), Summary: others{g, ctx}.Summary}
	if p.imports != nil {
		resolver.Imports = p.imports.Resolver(ctx)
	}
	return resolver.Graph(p.summary)
}

// A linked is a package with its targets as they are to be written.
type linked struct {
	*evaluated
	link.Result
	linker *link.Linker
	lookup model.Lookup

	targets  []*model.Target
	replaced map[string]*model.Target // by aliases
	// problems are what linking has found.
	problems diag.List
}

// link links a package, with the graph that graphOf gives. One without a model is left as it is.
func (p *evaluated) link(ctx *engine.Context, graphOf func(*engine.Context, *evaluated) *link.Graph) *linked {
	if p.model == nil {
		return &linked{evaluated: p}
	}
	g := p.generator
	l := &linked{evaluated: p, linker: link.New(graphOf(ctx, p), others{g, ctx}), lookup: g.lookupFor(ctx)}
	for _, t := range p.summary.Targets {
		p.declare(t.Name, t.Site, t.Outs)
		for _, out := range t.Outs {
			p.labels.Declare(t.Name, out)
		}
	}
	l.Result, l.problems = l.linker.Link(p.lister, g.workspace.Repositories())
	l.replaced = map[string]*model.Target{}
	for _, t := range p.model.Targets() {
		t = withInferred(t, l.Inferred[t.Name])
		if _, isMarked := l.TestOnlyThrough[t.Name]; isMarked {
			changed := *t
			changed.Attrs = t.Attrs.With("testonly", value.Bool(true))
			t = &changed
		}
		if actual, isShared := l.Shared[t.Name]; isShared {
			l.replaced[t.Name], t = t, share.Alias(t, actual)
		}
		l.targets = append(l.targets, t)
	}
	return l
}

// withInferred returns t with the labels that its imports give.
func withInferred(t *model.Target, inferred []link.Inferred) *model.Target {
	if len(inferred) == 0 {
		return t
	}
	labels := map[string]value.List{}
	for _, dep := range inferred {
		labels[dep.Attr] = append(labels[dep.Attr], value.String(dep.Label))
	}
	changed := *t
	for attr, more := range labels {
		var joined value.Value = more
		if old, _ := t.Attrs.Get(attr); old != nil {
			joined = append(value.Concat(slices.Clone(value.Operands(old))), more)
		}
		changed.Attrs = changed.Attrs.With(attr, joined)
	}
	return &changed
}

// render returns the rules that the build file should have, and all that is wrong or doubtful up to here.
func (l *linked) render() ([]*merge.Rule, diag.List) {
	found := slices.Clone(l.found)
	if l.model == nil {
		return nil, found
	}
	if err := label.CheckPackage(l.Path()); err != nil {
		d := diag.Warningf(l.configSite(), "this directory cannot be a package: %v", err)
		found = append(found, d.Fix("Rename it. Until then, //... leaves out its targets."))
	}
	rules, more := render.Rules(render.Input{
		Model: l.model, Targets: withoutImplied(l, l.survey), Replaced: l.replaced,
		Lister: l.lister, Labels: l.labels, Lookup: l.lookup, Module: l.generator.workspace.Repositories().Module,
	})
	return rules, slices.Concat(found, more, infer.Condense(l.Unresolved), l.problems)
}
