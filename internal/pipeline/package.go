package pipeline

import (
	"bytes"
	"slices"

	"github.com/vsgen/vsgen/internal/base/atomicfile"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/distinct"
	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/link/handwork"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// A Package is one directory of the workspace. It is not safe for concurrent use.
// The paths of its files are relative to it.
type Package struct {
	generator *Generator
	dir       *workspace.Dir
	lister    *sources.Lister

	evaluated   bool
	isDescribed bool           // by a program, and not by its VARIANTS.star
	onlyFiles   bool           // for a catalog
	begun       *model.Package // the model from stage 4 on, finished or not
	claims      summary.Claims
	loaded      []string
	model       *model.Package
	found       diag.List

	labels     *distinct.Package
	build      *merge.File // as read when first needed
	buildErr   error
	surveyed   *merge.Survey
	summarized *summary.Package
	linked     *linked
	inferred   *infer.Package // nil unless a unit infers
	lookedUp   []string
	beforeLink func()   // set by a walk
	current    *Current // set by a plan that changes nothing
}

func (g *Generator) newPackage(d *workspace.Dir) *Package {
	p := &Package{generator: g, dir: d, lister: sources.NewLister(d)}
	p.lister.IsLeftover = g.isLeftover
	p.labels = &distinct.Package{
		Scope:  label.Scope{Package: d.Path, IsOwn: g.workspace.Repositories().IsOwn},
		IsFile: p.lister.IsFile,
		Files:  func() []string { return sources.NewLister(d).All("") },
	}
	return p
}

// Path returns the package's path in the workspace, which is "" for the root.
func (p *Package) Path() string { return p.dir.Path }

// HasConfig reports whether the package has a VARIANTS.star.
func (p *Package) HasConfig() bool {
	return p.dir.HasConfig() || p.generator.config.Drafts[p.Path()] != ""
}

// IsPackage reports whether the directory has a VARIANTS.star or a build file.
func (p *Package) IsPackage() bool { return p.dir.IsPackage() }

// IsManaged reports whether vsgen has anything to write there, or to take away.
func (p *Package) IsManaged() bool { return p.HasConfig() || p.Mentions(marker.Tag) }

// Mentions reports whether the build file holds some text.
func (p *Package) Mentions(text string) bool {
	return bytes.Contains(p.buildFile().Text(), []byte(text))
}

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
	switch draft := p.generator.config.Drafts[p.Path()]; {
	case draft != "":
		source = []byte(draft)
	case p.dir.Find(ConfigName).Link:
		source, err = p.dir.Workspace().ReadConfig(file)
	default:
		source, err = p.dir.Workspace().Read(file, workspace.MaxConfigSize)
	}
	if err != nil {
		return nil, diag.List{diag.Errorf(&diag.Site{File: file}, "cannot read the file: %v", err)}
	}
	if p.generator.config.Evaluate == nil {
		return nil, diag.List{diag.Errorf(&diag.Site{File: file}, "the program cannot evaluate this file").Fix("Set EvaluateWith in gen.Config.")}
	}
	return p.modelFrom(&diag.Site{File: file}, func() (*model.Package, diag.List) {
		result := p.generator.config.Evaluate(file, source, p.disk())
		p.loaded = result.Loaded
		for _, path := range result.Loaded {
			_, _ = p.dir.Workspace().ReadConfig(path) // which reads nothing again, but records it for this package too
		}
		return result.Package, result.Diagnostics
	})
}

// Loaded returns the paths in the workspace of the files that evaluation has loaded or consulted, or tried to.
func (p *Package) Loaded() []string { return slices.Concat(p.loaded, p.lister.Consulted()) }

// modelFrom returns what evaluate does, if that is a finished model. Any other
// would have no targets, and so would empty the build file.
func (p *Package) modelFrom(site *diag.Site, evaluate func() (*model.Package, diag.List)) (*model.Package, diag.List) {
	for _, written := range p.survey().Rules {
		if written.Stays() {
			p.declare(written.Name, written.Site, handwork.Outs(written))
		}
	}
	switch pkg, found := evaluate(); {
	case found.Err() != nil:
		return nil, found
	case pkg == nil:
		return nil, append(found, diag.Errorf(site, "evaluation gave neither a model nor an error"))
	case !pkg.Finished():
		return nil, append(found, diag.Errorf(site, "the model of //%s is not finished", p.Path()).
			Fix("Call its Finish method, and pass on the error of that."))
	default:
		p.lister.Configure(pkg.Options())
		return pkg, found
	}
}

// Describe gives the package the model that configure builds, in place of that of
// a VARIANTS.star. Packages that are linked from then on see it so.
func (p *Package) Describe(configure func(*model.Package) error) {
	site := &diag.Site{File: relpath.Display(p.Path())}
	p.evaluated, p.isDescribed = true, true
	p.model, p.found = p.modelFrom(site, func() (*model.Package, diag.List) {
		pkg := model.New(p.Path(), nil)
		pkg.SetDisk(p.disk())
		err := configure(pkg)
		if err == nil && !pkg.Finished() {
			err = pkg.Finish()
		}
		return pkg, append(pkg.Warnings(), diag.From(err, site)...)
	})
	if p.model != nil {
		p.generator.linker.Replace(p.Summary())
	}
}

// declare keeps the outputs of a rule from being taken for sources.
func (p *Package) declare(rule string, site *diag.Site, outs []string) {
	for _, out := range outs {
		p.lister.Declare(out, rule, site)
	}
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
		return diag.Errorf(site, "cannot write the file: %v", disk.Cause(err))
	}
	return nil
}

// Lister returns what lists the package's files.
func (p *Package) Lister() *sources.Lister { return p.lister }

// Listed returns the paths in the workspace of the directories that have been
// listed for the package so far, and of the symbolic links in them. Its sources
// can change only there, or where those links lead.
func (p *Package) Listed() (dirs, links []string) { return p.dir.Listed(nil, nil) }
