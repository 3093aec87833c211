package pipeline

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// The queries of a generator. Each takes the path of a directory, but for verdicts, which takes the label of a target.
type queries struct {
	// packages is the costly one: a directory, listed and evaluated.
	packages engine.Query[*evaluated]
	// summaries, graphs and verdicts are what link needs of other packages, and catalogs and index what inference does.
	summaries engine.Query[*summary.Package]
	graphs    engine.Query[*link.Graph]
	verdicts  engine.Query[*link.Verdict]
	catalogs  engine.Query[*infer.Catalog]
	index     *infer.Index
	// updates says what an update has to do in a directory.
	updates engine.Query[*Update]
}

func (g *Generator) defineQueries() {
	e := g.engine
	if g.config.EvaluateUnits != nil {
		g.workspace.DefineDeclarations(e, g.declarationsIn)
	}
	g.packages = engine.Define(e, "package", g.packageAt).Keeping(func(p *evaluated) engine.Keep {
		return engine.Keep{InMemory: true, Size: p.size(), Volatile: isVolatile(p.found)}
	})
	g.summaries = engine.Define(e, "summary", g.summaryAt)
	g.graphs = engine.Define(e, "graph", g.graphAt).Keeping(func(graph *link.Graph) engine.Keep { return engine.Keep{Size: graph.Size()} })
	g.verdicts = engine.Define(e, "verdict", g.verdictOn).Keeping(func(v *link.Verdict) engine.Keep {
		return engine.Keep{InMemory: v.SpansPackages()}
	})
	g.catalogs = engine.Define(e, "catalog", g.catalogAt).Keeping(func(c *infer.Catalog) engine.Keep {
		return engine.Keep{Volatile: c.IsBroken()}
	})
	g.index = infer.NewIndex(e, g.workspace, g.catalogs, g.summaries)
	g.updates = engine.Define(e, "update", g.updateAt).Keeping(func(u *Update) engine.Keep {
		return engine.Keep{InMemory: u.Plan != nil, Size: u.size(), Volatile: isVolatile(u.Found) || u.isLink}
	})
}

// isVolatile reports whether there is an error, which may depend on the machine, or the output of print, which is to be seen afresh.
func isVolatile(found diag.List) bool {
	return slices.ContainsFunc(found, func(d *diag.Diagnostic) bool { return d.Severity == diag.Error || d.Severity == diag.Printed })
}

func (g *Generator) packageAt(ctx *engine.Context, path string) *evaluated {
	if described, isDescribed := g.described.Load(path); isDescribed {
		p, _ := described.(*evaluated)
		return p
	}
	w := g.workspace.For(ctx)
	d, err := g.openDir(w, path)
	switch {
	case err != nil:
		return missing(path, err, w.CheckDir(path))
	case d.isNestedWorkspace():
		return &evaluated{summary: skipped(path, w.Skip(path))}
	}
	return d.evaluate()
}

func (g *Generator) summaryAt(ctx *engine.Context, path string) *summary.Package {
	if why := g.workspace.For(ctx).SkipFromAbove(path); why != "" {
		return skipped(path, why)
	}
	return g.packages.Get(ctx, path).summary.Public()
}

func (g *Generator) graphAt(ctx *engine.Context, path string) *link.Graph {
	p := g.packages.Get(ctx, path)
	if p.imports != nil && !p.isDescribed {
		g.catalogs.Specify(ctx, path, p.imports.Catalog)
	}
	return g.resolve(ctx, p)
}

func (g *Generator) verdictOn(ctx *engine.Context, target string) *link.Verdict {
	path, name, _ := strings.Cut(target, ":")
	return link.New(g.graphs.Get(ctx, path), others{g, ctx}).Verdict(name)
}

// catalogAt needs less of a package than packageAt makes: neither its adapters nor its imports.
func (g *Generator) catalogAt(ctx *engine.Context, path string) *infer.Catalog {
	d, err := g.openDir(g.workspace.For(ctx), path)
	if err != nil || d.isNestedWorkspace() {
		return &infer.Catalog{} // an error is told of when the directory has its turn
	}
	return d.catalog()
}

// others is the rest of the workspace, as a query that links one package asks about it.
type others struct {
	*Generator
	ctx *engine.Context
}

func (o others) Summary(path string) *summary.Package { return o.summaries.Get(o.ctx, path) }
func (o others) Graph(path string) *link.Graph        { return o.graphs.Get(o.ctx, path) }

func (o others) Verdict(target label.Ref) (*link.Verdict, bool) {
	return o.verdicts.TryGet(o.ctx, verdictKey(target))
}

func verdictKey(target label.Ref) string { return target.Package + ":" + target.Name }

func (g *Generator) lookupFor(ctx *engine.Context) model.Lookup {
	return func(path string) (*model.Exports, error) {
		s := g.summaries.Get(ctx, path)
		if s.Exports == nil {
			return nil, s.NoExports
		}
		return (*model.Exports)(s.Exports), nil
	}
}
