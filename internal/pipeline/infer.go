package pipeline

import (
	"errors"
	"slices"

	"github.com/vsgen/vsgen/internal/handwork"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/internal/sources"
	"github.com/vsgen/vsgen/internal/summary"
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
	p.inferred = p.generator.inference.Open(p.begun, p.withClaims())
	p.dir.Workspace().Record().Include(p.inferred.Record())
	return p.inferred
}

// catalogs goes through the whole workspace, for the imports that lead out of their packages.
func (g *Generator) catalogs(add func(infer.Shelved)) {
	w := &walk{Generator: g, recursive: true}
	w.Problem = func(string, diag.List) {} // told of when that directory has its turn
	w.visit = func(at stop) []string {
		if g.memory != nil {
			return w.catalogUnlessKept(at, add)
		}
		p := w.open(at, g.workspace)
		if c := p.catalog(); c != nil {
			add(infer.Made(c))
		}
		return w.beyond(p)
	}
	w.from([]string{""})
}

// catalog returns nil if p is nil, or has nothing to import. It uses up p, whose model never comes to its adapters.
func (p *Package) catalog() *infer.Catalog {
	if !p.isVisited() || !p.HasConfig() && !slices.ContainsFunc(infer.LibraryKinds(), p.Mentions) {
		return nil
	}
	p.onlyFiles = true
	_, found := p.Model()
	in := infer.Input{Path: p.Path(), Survey: p.survey(), Model: p.begun, Disk: p.withClaims(), All: p.labels.Files}
	if p.begun == nil && p.HasConfig() {
		in.Broken = brokenPackage(p.Path(), found)
	}
	return infer.NewCatalog(in)
}

// withClaims returns the package's files, with the model's claims and the outputs of hand-written rules.
func (p *Package) withClaims() infer.Disk {
	for _, written := range p.survey().Rules {
		if written.Stays() {
			p.claims.Declare(written.Name, handwork.Outs(written))
		}
	}
	return infer.Disk{Lister: p.lister, Claims: p.claims}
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
