package gen

import (
	"errors"

	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// A Plan is what a build file is, and what it should be. Checking and writing
// both go by it, so they cannot disagree.
type Plan struct {
	// Path is the build file's, in the workspace.
	Path string
	// Old is nil if the file does not exist.
	Old, New []byte

	made pipeline.Plan
}

// Plan works out the package's build file. It returns nil if the diagnostics
// hold an error.
func (p *Package) Plan() (*Plan, diag.List) {
	made, found := p.run.Plan()
	if made == nil {
		return nil, found
	}
	return &Plan{Path: made.Path, Old: made.Old, New: made.New, made: *made}, found
}

// current takes in what the caller has changed since the plan was made.
func (p *Plan) current() *pipeline.Plan {
	plan := p.made
	plan.Path, plan.Old, plan.New = p.Path, p.Old, p.New
	return &plan
}

// Changed reports whether the file is out of date.
func (p *Plan) Changed() bool { return p.current().Changed() }

// Diff returns the change as a unified diff, for patch -p0 at the workspace's root.
func (p *Plan) Diff() string { return p.current().Diff() }

// Write replaces the file atomically, if it is out of date. It refuses if the
// file has been changed since the plan was made.
func (p *Plan) Write() error { return p.current().Write() }

// Plan works out the build file of the directory at path from a model that is built
// in Go, so it needs no VARIANTS.star and no [Config.Evaluate]. It finishes the model
// after configure has declared it. A package that is planned later can depend on its
// variants. The plan is nil if the diagnostics hold an error.
func (g *Generator) Plan(path string, configure func(*model.Package) error) (*Plan, diag.List) {
	p, err := g.Open(path)
	if err == nil && configure == nil {
		err = errors.New("there is no function to configure the model")
	}
	if err != nil {
		return nil, diag.From(err, nil)
	}
	p.run.Describe(configure)
	return p.Plan()
}
