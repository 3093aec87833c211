package pipeline

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/atomicfile"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// A Package is one directory of the workspace, for a caller that wants to look at it. It takes
// the steps of the pipeline as far as its methods need. It is not safe for concurrent use.
type Package struct {
	*directory
	// These are nil until their steps have been taken.
	afterEvaluate *evaluated
	afterLink     *linked
	hasPlanned    bool
}

func (p *Package) evaluated() *evaluated {
	if p.afterEvaluate == nil {
		p.afterEvaluate = p.evaluate()
	}
	return p.afterEvaluate
}

func (p *Package) linked() *linked {
	if p.afterLink == nil {
		ctx := p.generator.engine.Root()
		p.afterLink = p.evaluated().link(ctx, p.generator.resolve)
	}
	return p.afterLink
}

// Model evaluates the package's VARIANTS.star, once. The model is nil if there
// is no such file, or if the diagnostics hold an error.
func (p *Package) Model() (*model.Package, diag.List) {
	return p.evaluated().model, slices.Clone(p.evaluated().found)
}

// Describe gives the package the model that configure builds, in place of that of
// a VARIANTS.star. Packages that are linked from then on see it so.
func (p *Package) Describe(configure func(*model.Package) error) {
	p.afterLink = nil
	p.afterEvaluate = p.evaluateBy(func(files model.Disk) Evaluation {
		pkg := model.New(p.Path(), nil)
		pkg.SetDisk(files)
		err := configure(pkg)
		if err == nil && !pkg.Finished() {
			err = pkg.Finish()
		}
		found := diag.From(err, &diag.Site{File: relpath.Display(p.Path())})
		return Evaluation{Package: pkg, Diagnostics: append(pkg.Warnings(), found...)}
	})
	if p.afterEvaluate.model != nil {
		p.afterEvaluate.isDescribed = true
		p.generator.replace(p.afterEvaluate)
	}
}

// replace has the queries take p for the package at its path.
func (g *Generator) replace(p *evaluated) {
	ctx, path := g.engine.Root(), p.Path()
	g.described.Store(path, p)
	g.packages.Forget(ctx, path)
	g.summaries.Forget(ctx, path)
	g.graphs.Forget(ctx, path)
	for _, t := range p.summary.Targets {
		g.verdicts.Forget(ctx, verdictKey(label.Ref{Package: path, Name: t.Name}))
	}
}

// Loaded returns the paths in the workspace of the files that evaluation has loaded or consulted, or tried to.
func (p *Package) Loaded() []string { return slices.Concat(p.evaluated().loaded, p.lister.Consulted()) }

// Summary returns the package's targets, generated or not, with what they depend on.
func (p *Package) Summary() *summary.Package { return p.evaluated().summary }

// Infers reports whether any of the package's units does.
func (p *Package) Infers() bool { return p.evaluated().imports != nil }

// ImportWarnings returns what is doubtful about the imports of a package whose model has no error.
func (p *Package) ImportWarnings() diag.List {
	if !p.Infers() {
		return nil
	}
	return slices.Concat(p.evaluated().imports.AllDiagnostics(), p.linked().Unresolved)
}

// Decisions returns what became of those imports of a target that stand under conditions.
func (p *Package) Decisions(target string) []infer.Decision {
	if !p.Infers() {
		return nil
	}
	return p.evaluated().imports.Decisions(target)
}

// Targets returns the generated targets of a package whose model has no error, as linking leaves them.
func (p *Package) Targets() []*model.Target { return slices.Clone(p.linked().targets) }

// Linked returns what linking has found out about those targets.
func (p *Package) Linked() link.Result { return p.linked().Result }

// Apart says what keeps the targets of a unit or slot from being those of each
// earlier variant that has its own.
func (p *Package) Apart(name string) []link.Difference { return p.linked().linker.Apart(name) }

// Check takes the package through every stage before the merge, and returns what
// is wrong or doubtful about it.
func (p *Package) Check() diag.List {
	_, found := p.linked().render()
	return found
}

// Plan works out the package's build file. It returns nil if the diagnostics hold an error.
func (p *Package) Plan() (*Plan, diag.List) {
	if p.hasPlanned {
		p.readBuildFile() // which the last plan may have written
	}
	p.hasPlanned = true
	return p.linked().plan()
}

// Written returns the rules of the build file as it is after a run, whoever wrote
// them. If the merge has a conflict, it returns those of a new file.
func (p *Package) Written() []merge.Written {
	rules, _ := p.linked().render()
	text, found := p.build.Merge(rules)
	if found.Err() != nil {
		rules, _ = p.linked().render()
		text, _ = p.newBuildFile(nil).Merge(rules)
	}
	return p.newBuildFile(text).AsItStands().Rules
}

// HandWritten returns the rules that people have written in the build file.
func (p *Package) HandWritten() []merge.Written {
	return slices.DeleteFunc(p.build.Survey().Rules, func(written merge.Written) bool { return written.Marked })
}

// Sources returns the files and labels of a set, sorted as in a build file.
func (p *Package) Sources(set model.Set) []string {
	return slices.Compact(slices.SortedFunc(slices.Values(p.lister.Set(set)), syntax.CompareItems))
}

// CreateConfig writes the package's VARIANTS.star. It never overwrites one.
func (p *Package) CreateConfig(source []byte) error {
	if p.dir.Find(ConfigName) != nil {
		return diag.Errorf(p.configSite(), "the file exists, and init never overwrites one").Fix("Edit it, or move it away first.")
	}
	dir, err := p.generator.workspace.Resolve(p.Path())
	if err == nil {
		err = atomicfile.Create(p.generator.Abs(relpath.Join(dir, ConfigName)), source)
	}
	if err != nil {
		return diag.Errorf(p.configSite(), "cannot write the file: %v", disk.Cause(err))
	}
	return nil
}

// Lister returns what lists the package's files.
func (p *Package) Lister() *sources.Lister { return p.lister }

// Listed returns the paths in the workspace of the directories that have been
// listed for the package so far, and of the symbolic links in them. Its sources
// can change only there, or where those links lead.
func (p *Package) Listed() (dirs, links []string) { return p.dir.Listed(nil, nil) }
