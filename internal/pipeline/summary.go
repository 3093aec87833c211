package pipeline

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/link/handwork"
	"github.com/vsgen/vsgen/internal/link/share"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// summarize returns the summary of the directory at path, for another package's sake.
func (g *Generator) summarize(path string) *summary.Package {
	if why := g.workspace.SkipFromAbove(path); why != "" {
		return skipped(path, why)
	}
	if g.memory != nil {
		return g.memory.summary(path)
	}
	s, _ := g.summaryFrom(g.workspace, path)
	return s
}

func skipped(path, why string) *summary.Package {
	return &summary.Package{Path: path, Opaque: true, NoOffer: fmt.Errorf("cannot depend on //%s: %s", path, why)}
}

// summaryFrom also reports whether the summary follows from what was read alone, as one with an error may not.
func (g *Generator) summaryFrom(in *workspace.Workspace, path string) (*summary.Package, bool) {
	d, err := in.OpenDir(path)
	if err != nil {
		problem := in.CheckDir(path)
		return &summary.Package{Path: path, Absent: true, NoOffer: fmt.Errorf("cannot depend on //%s: %w", path, cmp.Or(problem, err))}, false
	}
	if path != "" && d.IsWorkspace() {
		return skipped(path, in.Skip(path)), true
	}
	p := g.newPackage(d)
	s, isSound := p.Summary(), p.model != nil || !p.HasConfig()
	g.ahead.Load().hold(p)
	return s, isSound
}

// Summary joins the model's targets with what people have written in the build file.
func (p *Package) Summary() *summary.Package {
	if p.summarized != nil {
		return p.summarized
	}
	pkg, found := p.Model()
	s := &summary.Package{Path: p.Path(), Absent: !p.dir.IsPackage()}
	survey := p.survey()
	switch {
	case pkg != nil:
		s = pkg.Summary()
		s.Path = p.Path()
		if pkg.Options().Share {
			share.Describe(s, pkg, p.lister, survey)
		}
	case p.HasConfig():
		// Its build file will stay as it is, so that is what Bazel will see.
		s.NoOffer, survey = brokenPackage(p.Path(), found), p.buildFile().AsItStands()
		s.Opaque = true
	default:
		s.NoOffer = diag.Errorf(nil, "cannot depend on a variant of //%s: it has no %s", p.Path(), ConfigName).
			Fix("Depend on its targets by their labels.")
	}
	handwork.LayOver(s, survey, p.generator.workspace)
	p.summarized = s
	return s
}

func brokenPackage(path string, found diag.List) error {
	d := diag.Errorf(nil, "cannot depend on //%s, which has an error", path)
	if i := slices.IndexFunc(found, func(cause *diag.Diagnostic) bool { return cause.Severity == diag.Error }); i >= 0 {
		d.See(found[i].Site, "%s", found[i].Message)
	}
	return d
}

// Lookup is a [model.Lookup] that evaluates a package when first asked for it.
func (g *Generator) Lookup(path string) (*model.Exports, error) {
	s := g.linker.Summary(path)
	if s.Offer == nil {
		return nil, s.NoOffer
	}
	return (*model.Exports)(s.Offer), nil
}

func (p *Package) lookup(path string) (*model.Exports, error) {
	p.lookedUp = append(p.lookedUp, path)
	return p.generator.Lookup(path)
}
