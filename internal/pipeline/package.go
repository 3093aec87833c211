package pipeline

import (
	"slices"

	"github.com/vsgen/vsgen/internal/atomicfile"
	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/sources"
	"github.com/vsgen/vsgen/internal/syntax"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// A Package is one directory of the workspace. It is not safe for concurrent use.
// The paths of its files are relative to it.
type Package struct {
	generator *Generator
	dir       *workspace.Dir
	lister    *sources.Lister

	evaluated bool
	model     *model.Package
	found     diag.List
}

func (g *Generator) newPackage(d *workspace.Dir) *Package {
	return &Package{generator: g, dir: d, lister: sources.NewLister(d)}
}

// Path returns the package's path in the workspace, which is "" for the root.
func (p *Package) Path() string { return p.dir.Path }

// HasConfig reports whether the package has a VARIANTS.star.
func (p *Package) HasConfig() bool { return p.dir.HasConfig() }

// Model evaluates the package's VARIANTS.star, once. The model is nil if there
// is no such file, or if the diagnostics hold an error.
func (p *Package) Model() (*model.Package, diag.List) {
	if !p.evaluated && p.HasConfig() {
		p.evaluated = true
		p.model, p.found = p.evaluate()
	}
	return p.model, slices.Clone(p.found)
}

func (p *Package) evaluate() (*model.Package, diag.List) {
	file := relpath.Join(p.Path(), ConfigName)
	if p.Path() != "" {
		if err := label.CheckName(p.Path()); err != nil {
			return nil, diag.List{diag.Errorf(&diag.Site{File: file}, "this directory cannot be a package: %v", err).Fix("Rename it.")}
		}
	}
	var source []byte
	var err error
	if p.dir.Find(ConfigName).Link {
		source, err = p.generator.ReadFile(file)
	} else {
		source, err = p.generator.workspace.Read(file, workspace.MaxConfigSize)
	}
	if err != nil {
		return nil, diag.List{diag.Errorf(&diag.Site{File: file}, "cannot read the file: %v", err)}
	}
	return p.generator.config.Evaluate(file, source)
}

// Sources returns the files and labels of a set, sorted as in a build file.
func (p *Package) Sources(set model.Set) []string {
	return slices.Compact(slices.SortedFunc(slices.Values(p.lister.Set(set)), syntax.CompareItems))
}

// CreateConfig writes the package's VARIANTS.star. It never overwrites one.
func (p *Package) CreateConfig(source []byte) error {
	site := &diag.Site{File: relpath.Join(p.Path(), ConfigName)}
	if p.dir.Find(ConfigName) != nil {
		return diag.Errorf(site, "the file exists, and init never overwrites one").Fix("Edit it, or move it away first.")
	}
	dir, err := p.generator.workspace.Resolve(p.Path())
	if err == nil {
		err = atomicfile.Create(p.generator.Abs(relpath.Join(dir, ConfigName)), source)
	}
	if err != nil {
		return diag.Errorf(site, "cannot write the file: %v", workspace.Cause(err))
	}
	return nil
}

// Lister returns what lists the package's files.
func (p *Package) Lister() *sources.Lister { return p.lister }

// Listed returns the paths in the workspace of the directories that have been
// listed for the package so far, and of the symbolic links in them. Its sources
// can change only there, or where those links lead.
func (p *Package) Listed() (dirs, links []string) { return p.dir.Listed(nil, nil) }
