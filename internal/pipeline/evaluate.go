package pipeline

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// An evaluated is a directory with its model. Any goroutine may read its fields, but only one may go on to use the directory.
type evaluated struct {
	// directory is nil if there is none, or if it is a workspace of its own. Then only summary and found are set.
	*directory
	// model is nil if there is no VARIANTS.star, or if found holds an error.
	model *model.Package
	found diag.List
	// loaded holds the files that the VARIANTS.star has loaded, or tried to.
	loaded []string
	// isDescribed says that a program has built the model.
	isDescribed bool
	// imports is nil unless a unit infers.
	imports *infer.Package
	survey  *merge.Survey
	summary *summary.Package
}

// size returns about how many bytes p takes.
func (p *evaluated) size() int {
	const ofTarget, ofFile = 8 << 10, 1 << 10
	if p.directory == nil {
		return ofFile
	}
	return ofTarget*len(p.summary.Targets) + ofFile*(1+p.dir.Size())
}

// evaluate runs the VARIANTS.star, if there is one.
func (d *directory) evaluate() *evaluated {
	if !d.HasConfig() {
		return d.evaluateBy(nil)
	}
	return d.evaluateBy(func(files model.Disk) Evaluation { return d.run(d.generator.config.Evaluate, files) })
}

// evaluateBy takes the model from build, which may be nil for none.
func (d *directory) evaluateBy(build func(model.Disk) Evaluation) *evaluated {
	p := &evaluated{directory: d, survey: d.surveyBuildFile()}
	if build != nil {
		files := &modelDisk{Lister: d.lister, directory: d, survey: p.survey}
		result := build(files)
		p.found, p.loaded, p.imports = checkFinished(result, d.configSite()), result.Loaded, files.imports
		if p.found.Err() == nil {
			p.model = result.Package
			d.lister.Configure(p.model.Options())
		}
	}
	p.summary = p.summarize()
	return p
}

// checkFinished returns the diagnostics of an evaluation, with an error unless its model is
// finished. Any other would have no targets, and so would empty the build file.
func checkFinished(result Evaluation, site *diag.Site) diag.List {
	switch found := result.Diagnostics; {
	case found.Err() != nil:
		return found
	case result.Package == nil:
		return append(found, diag.Errorf(site, "evaluation gave neither a model nor an error"))
	case !result.Package.Finished():
		return append(found, diag.Errorf(site, "the model of //%s is not finished", result.Package.Path()).
			Fix("Call its Finish method, and pass on the error of that."))
	}
	return result.Diagnostics
}

// run reads the VARIANTS.star, and hands it to an evaluator.
func (d *directory) run(evaluate Evaluator, files model.Disk) Evaluation {
	site := d.configSite()
	fail := func(d *diag.Diagnostic) Evaluation { return Evaluation{Diagnostics: diag.List{d}} }
	if err := label.CheckName(d.Path()); err != nil && d.Path() != "" {
		return fail(diag.Errorf(site, "this directory cannot be a package: %v", err).Fix("Rename it."))
	}
	if declaration := d.Declaration(); declaration != nil && declaration.Broken != nil {
		return Evaluation{Diagnostics: declaration.Broken}
	}
	source, err := d.readConfig()
	if err != nil {
		return fail(diag.Errorf(site, "cannot read the file: %v", err))
	}
	if evaluate == nil {
		return fail(diag.Errorf(site, "the program cannot evaluate this file").Fix("Set EvaluateWith in gen.Config."))
	}
	return evaluate.through(d.dir.Workspace(), relpath.Join(d.Path(), ConfigName), source, files)
}

// through is for a query. The evaluator runs a loaded file once for all packages, so each must ask for it again to depend on it.
func (evaluate Evaluator) through(w *workspace.Workspace, file string, source []byte, files model.Disk) Evaluation {
	result := evaluate(file, source, files)
	for _, path := range result.Loaded {
		_, _ = w.ReadConfig(path)
	}
	return result
}

func (d *directory) readConfig() ([]byte, error) {
	if draft := d.generator.config.Drafts[d.Path()]; draft != "" {
		return []byte(draft), nil
	}
	if declaration := d.Declaration(); declaration != nil {
		return sourceFor(declaration), nil
	}
	return d.dir.Config()
}

// A modelDisk is what a package's model is handed: its files, and what they import.
type modelDisk struct {
	*sources.Lister
	directory *directory
	survey    *merge.Survey
	// imports is what the model has asked for, if a unit infers.
	imports *infer.Package
}

var _ summary.Inferrer[*model.Package] = (*modelDisk)(nil)

// Declaration makes the disk a [summary.Declared].
func (m *modelDisk) Declaration() *summary.Declaration { return m.directory.Declaration() }

// Infer makes the disk a [summary.Inferrer].
func (m *modelDisk) Infer(pkg *model.Package) summary.Inference {
	d := m.directory
	d.lister.Configure(pkg.Options())
	m.imports = d.generator.index.Open(infer.Directory{Dir: d.dir, Lister: d.lister, Survey: m.survey, Model: pkg}, d.surveyOf)
	return m.imports
}

// catalog returns what the directory has for others to import.
func (d *directory) catalog() *infer.Catalog {
	from := infer.Directory{Dir: d.dir, Lister: d.lister}
	if d.HasConfig() || slices.ContainsFunc(infer.LibraryWords(), d.Mentions) {
		from.Survey = d.surveyBuildFile()
	}
	if !d.HasConfig() {
		return infer.NewCatalog(from)
	}
	result := d.run(d.generator.config.EvaluateUnits, &modelDisk{Lister: d.lister, directory: d, survey: from.Survey})
	if result.Diagnostics.Err() != nil || result.Package == nil {
		from.Broken = brokenPackage(d.Path(), result.Diagnostics)
	} else {
		from.Model = result.Package
		d.lister.Configure(from.Model.Options())
	}
	return infer.NewCatalog(from)
}
