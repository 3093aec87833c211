// Package starlark evaluates VARIANTS.star files into finished models.
//
// Evaluation is hermetic: a file can load other files of the workspace and the
// adapters that are embedded here, and can reach nothing else. It runs within
// limits on steps, time and memory, so bad input ends in an error.
package starlark

import (
	"embed"
	"slices"
	"sync"
	"time"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/script/limit"
	"github.com/vsgen/vsgen/internal/script/run"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/starlark/internal/bind"
	"github.com/vsgen/vsgen/starlark/internal/load"
)

//go:embed adapters/*.star
var shipped embed.FS

var predeclared = sync.OnceValue(bind.Predeclared)

// patience is how much time an evaluator spends on files that pass a limit. A
// runaway loop in a shared file would otherwise cost the limit for each package.
const patience = 2 * time.Second

// A Config says how an [Evaluator] meets the world.
type Config struct {
	// ReadFile reads a loaded file by its path in the workspace.
	ReadFile func(path string) ([]byte, error)
	// Stuck, if set, is called on another goroutine when an evaluation has
	// passed a limit and cannot be interrupted. It should end the process.
	Stuck func(*diag.Diagnostic)
}

// An Evaluator evaluates packages. It runs each loaded file once, so it does
// not see later changes to those. It is safe for concurrent use.
type Evaluator struct{ loader load.Loader }

// NewEvaluator returns an evaluator that has loaded nothing yet.
func NewEvaluator(config Config) *Evaluator {
	return &Evaluator{load.Loader{
		ReadFile: config.ReadFile, Shipped: shipped, Predeclared: predeclared(), Watchdog: &limit.Watchdog{Stuck: config.Stuck},
	}}
}

// A Result is the outcome of evaluating one package.
type Result struct {
	// Package is finished, or nil if Diagnostics holds an error.
	Package *model.Package
	// Diagnostics includes the output of print. The packages that load a file
	// share the very diagnostics that its top level printed.
	Diagnostics diag.List
	// Loaded lists the workspace's files that the package loaded or tried to.
	Loaded []string
}

// Evaluate runs source, the contents of file, and finishes the package in the
// file's directory. The path is relative to the workspace. The model sees no
// files, so ctx.list and each are errors.
func (e *Evaluator) Evaluate(file string, source []byte) Result {
	return e.EvaluateWith(file, source, nil)
}

// EvaluateWith is like [Evaluator.Evaluate], and lets adapters list the files of disk.
func (e *Evaluator) EvaluateWith(file string, source []byte, disk model.Disk) Result {
	return e.evaluate(file, source, disk, (*model.Package).Finish)
}

// EvaluateUnits is like [Evaluator.EvaluateWith], but takes the package only as far as
// [model.Package.FinishUnits]. That tells which files its units hold, at a part of the cost.
func (e *Evaluator) EvaluateUnits(file string, source []byte, disk model.Disk) Result {
	return e.evaluate(file, source, disk, (*model.Package).FinishUnits)
}

func (e *Evaluator) evaluate(file string, source []byte, disk model.Disk, finish func(*model.Package) error) (result Result) {
	site := &diag.Site{File: file}
	if e.loader.Watchdog.Wasted() > patience {
		result.Diagnostics = diag.List{diag.Errorf(site, "not evaluated, because other packages have passed the limits of evaluation").
			Fix("Mend those first.")}
		return result
	}
	meter := e.loader.Watchdog.Start(file)
	defer meter.Stop()

	dir, _ := relpath.Split(file)
	runner := run.New(meter)
	session := bind.NewSession(dir, runner)
	if disk != nil {
		session.Package().SetDisk(untimed(disk, meter))
	}
	var trace load.Trace
	runner.Prepare = func(thread *starlark.Thread) {
		session.Attach(thread)
		thread.Load = func(_ *starlark.Thread, label string) (starlark.StringDict, error) {
			globals, err := e.loader.Load(label, runner.Here(), &trace)
			session.NoteLoad(label, globals)
			return globals, err
		}
	}
	var err error
	if declared, ok := disk.(summary.Declared); ok && declared.Declaration() != nil {
		site = declared.Declaration().Site
		err = e.callDeclared(runner, declared.Declaration(), &trace)
	} else {
		session.MayDeclare = summary.MayDeclare(source)
		err = e.runFile(runner, file, source)
	}
	if err == nil {
		err = finish(session.Package())
	}
	if err == nil {
		result.Package = session.Package()
	}
	result.Loaded = trace.Files
	result.Diagnostics = slices.Concat(trace.Printed, runner.Printed, session.Package().Warnings(), diag.From(err, site))
	return result
}

func (e *Evaluator) runFile(runner *run.Runner, file string, source []byte) error {
	program, err := e.loader.Compile(file, source)
	if err == nil {
		_, err = runner.Init(program, e.loader.Predeclared)
	}
	return err
}

// callDeclared gives a package without a file its model, as if from the call that declares it.
func (e *Evaluator) callDeclared(runner *run.Runner, d *summary.Declaration, trace *load.Trace) error {
	globals, err := e.loader.Load(d.File, d.Site, trace)
	if err != nil {
		return err
	}
	fn, err := bind.FunctionOf(d, globals)
	if err == nil {
		_, err = runner.Call(fn, d.Site)
	}
	return err
}
