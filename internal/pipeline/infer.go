package pipeline

import (
	"maps"
	"slices"

	"github.com/vsgen/vsgen/internal/handwork"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/internal/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// A disk is what a package's model is handed: its files, and what they import.
type disk struct {
	*sources.Lister
	pkg *Package
}

func (p *Package) disk() model.Disk { return disk{p.lister, p} }

func (d disk) WantsOnlyFiles() bool { return d.pkg.onlyFiles }

// Infer makes the disk a [model.Disk].
func (d disk) Infer(pkg *model.Package, declared map[string][]string) model.Inference {
	p := d.pkg
	p.lister.Configure(pkg.Options())
	p.inferred = p.generator.inference.Open(pkg, p.withOutputs(declared))
	return p.inferred
}

// catalogs goes through the whole workspace, for the imports that lead out of their packages.
func (g *Generator) catalogs(add func(*infer.Catalog)) {
	g.Walk([]string{""}, true, Visitor{
		Package: func(p *Package) {
			if p.HasConfig() || slices.ContainsFunc(infer.LibraryKinds(), p.Mentions) {
				add(p.catalog())
			}
		},
		Problem: func(string, diag.List) {}, // told of when that directory has its turn
	})
}

// catalog uses up p, whose model gets no targets.
func (p *Package) catalog() *infer.Catalog {
	p.onlyFiles = true
	pkg, found := p.Model()
	in := infer.Input{Path: p.Path(), Survey: p.survey(), Model: pkg, All: p.labels.Files}
	outs := map[string][]string{}
	if pkg != nil {
		for _, t := range pkg.Summary().Targets {
			outs[t.Name] = t.Outs
		}
	} else if p.HasConfig() {
		in.Broken = brokenPackage(p.Path(), found)
	}
	in.Disk = p.withOutputs(outs)
	return infer.NewCatalog(in)
}

// withOutputs returns the package's files, with the outputs of callbacks' targets and those of hand-written rules.
func (p *Package) withOutputs(declared map[string][]string) infer.Disk {
	for _, written := range p.survey().Rules {
		if outs := handwork.Outs(written); written.Stays() && outs != nil {
			declared[written.Name] = outs
		}
	}
	return infer.Disk{Lister: p.lister, Outs: declared}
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

// Scanned returns the paths in the workspace of the files whose imports count.
func (p *Package) Scanned() []string {
	if p.inferred == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(p.inferred.Scanned))
}

// ImportWarnings returns what is doubtful about the imports of a package whose model has no error.
func (p *Package) ImportWarnings() diag.List {
	if p.inferred == nil {
		return nil
	}
	return slices.Concat(p.inferred.Diagnostics(), p.link().Unresolved)
}
