package pipeline

import (
	"errors"
	"slices"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/internal/link/handwork"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// A modelDisk is what a package's model is handed: its files, and what they import.
type modelDisk struct {
	*sources.Lister
	pkg *Package
}

var _ summary.Inferrer[*model.Package] = modelDisk{}

func (p *Package) disk() model.Disk { return modelDisk{p.lister, p} }

// errEnough ends the evaluation of a package that only a catalog is wanted of.
var errEnough = errors.New("the package's files are known")

// Begin makes the disk a [summary.Inferrer].
func (d modelDisk) Begin(pkg *model.Package, claims summary.Claims) error {
	p := d.pkg
	p.lister.Configure(pkg.Options())
	p.begun, p.claims = pkg, claims
	if p.onlyFiles {
		return errEnough
	}
	return nil
}

// Infer makes the disk a [summary.Inferrer].
func (d modelDisk) Infer() summary.Inference {
	p := d.pkg
	inference := p.generator.inference
	p.inferred = inference.Open(p.begun, p.withClaims(p.lister))
	if !p.isDescribed {
		inference.Offer(p.Path(), func() infer.Look { return p.look(p.newCatalog(nil)) })
	}
	p.dir.Workspace().Record().Include(p.inferred.Record())
	return p.inferred
}

// lookInto is for the imports that lead out of their packages.
func (g *Generator) lookInto(path string) infer.Look {
	if look, isKept := g.memory.recallLook(path); isKept {
		return look
	}
	in := g.workspace.Apart()
	w := &walk{Generator: g}
	w.Problem = func(string, diag.List) {} // told of when that directory has its turn
	p := w.open(stop{path: path}, in)
	if p == nil {
		return g.memory.keepLook(path, in.Record(), nil, nil)
	}
	return p.look(p.catalog())
}

// look returns what the directory has for imports. Its catalog may be nil.
func (p *Package) look(c *infer.Catalog) infer.Look {
	beyond := p.dir.Beyond(func(string) {})
	return p.generator.memory.keepLook(p.Path(), p.dir.Workspace().Record(), c, beyond)
}

// catalog returns nil if p has nothing to import. It uses up p, whose model never comes to its adapters.
func (p *Package) catalog() *infer.Catalog {
	if !p.isVisited() || !p.HasConfig() && !slices.ContainsFunc(infer.LibraryKinds(), p.Mentions) {
		return nil
	}
	p.onlyFiles = true
	_, found := p.Model()
	if p.begun == nil && p.HasConfig() {
		return p.newCatalog(brokenPackage(p.Path(), found))
	}
	return p.newCatalog(nil)
}

func (p *Package) newCatalog(broken error) *infer.Catalog {
	lister := p.lister
	if p.inferred != nil {
		lister = sources.NewLister(p.dir) // so that what is consulted does not depend on who comes first
	}
	return infer.NewCatalog(infer.Input{
		Path: p.Path(), Survey: p.survey(), Disk: p.withClaims(lister), All: p.labels.Files,
		Model: p.begun, Broken: broken, Opened: p.inferred,
	})
}

// withClaims returns the package's files, with the model's claims and the outputs of hand-written rules.
func (p *Package) withClaims(lister *sources.Lister) infer.Disk {
	for _, written := range p.survey().Rules {
		if written.Stays() {
			p.claims.Declare(written.Name, handwork.Outs(written))
		}
	}
	return infer.Disk{Lister: lister, Claims: p.claims}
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
		old, _ := t.Attrs.Get(attr)
		changed.Attrs = changed.Attrs.With(attr, append(value.Concat(slices.Clone(value.Operands(old))), more))
	}
	return &changed
}

// Infers reports whether any of the package's units does.
func (p *Package) Infers() bool { return p.inferred != nil }

// ImportWarnings returns what is doubtful about the imports of a package whose model has no error.
func (p *Package) ImportWarnings() diag.List {
	if p.inferred == nil {
		return nil
	}
	return slices.Concat(p.inferred.Diagnostics(), p.link().Unresolved)
}
