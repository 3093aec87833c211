// Package gen writes the build files of a workspace from finished models.
//
// Data flows one way, a package at a time and several packages at once: find
// packages ([Generator.Walk]), evaluate ([Config.Evaluate]), list files, link,
// render, merge ([Package.Plan]), write ([Plan.Write]).
//
// This package evaluates no VARIANTS.star. It is handed a function that does, or
// else a model is built in Go: see [Generator.Plan].
package gen

import (
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// ConfigName is the file that describes a package.
const ConfigName = workspace.ConfigName

// A Config says what to generate, and how.
type Config struct {
	// Root is the workspace's root directory.
	Root string
	// BuildFileNames lists the names of build files; the first is for new ones.
	// The default is BUILD.bazel and BUILD.
	BuildFileNames []string
	// Exclude lists doublestar patterns, relative to Root, of paths to ignore.
	Exclude []string
	// Force adopts or removes the hand edits that would otherwise be errors.
	Force bool
	// Evaluate returns the finished model for source, the contents of a
	// VARIANTS.star at a path in the workspace, or nil and an error among the
	// diagnostics. It is called concurrently, and maybe several times for one file.
	Evaluate func(file string, source []byte) (*model.Package, diag.List)
	// EvaluateWith, if set, takes the place of Evaluate. It also gets the package's
	// files, which the model needs for ctx.list and each: see [model.Package.SetDisk].
	EvaluateWith func(file string, source []byte, disk model.Disk) (*model.Package, diag.List)
}

// A Generator works on one workspace. It remembers what packages offer to one
// another, so it is good for one run. It is safe for concurrent use.
type Generator struct{ run *pipeline.Generator }

// FindRoot returns the root of the workspace that the absolute directory dir is in.
func FindRoot(dir string) (string, error) { return workspace.FindRoot(dir) }

func (c Config) evaluate(file string, source []byte, disk model.Disk) (result pipeline.Evaluation) {
	if c.EvaluateWith != nil {
		result.Package, result.Diagnostics = c.EvaluateWith(file, source, disk)
	} else {
		result.Package, result.Diagnostics = c.Evaluate(file, source)
	}
	return result
}

// New reads the workspace's ignore files and returns a generator.
func New(config Config) (*Generator, error) {
	var evaluate func(string, []byte, model.Disk) pipeline.Evaluation
	if config.Evaluate != nil || config.EvaluateWith != nil {
		evaluate = config.evaluate
	}
	run, err := pipeline.New(pipeline.Config{
		Root: config.Root, BuildFileNames: config.BuildFileNames, Exclude: config.Exclude, Force: config.Force, Evaluate: evaluate,
	})
	if err != nil {
		return nil, err
	}
	return &Generator{run}, nil
}

// Rel returns the path in the workspace of an absolute file name.
func (g *Generator) Rel(name string) (string, error) { return g.run.Rel(name) }

// Abs returns the absolute file name of a path in the workspace.
func (g *Generator) Abs(path string) string { return g.run.Abs(path) }

// ReadFile reads a Starlark file, within the limit on size and without leaving the workspace.
func (g *Generator) ReadFile(path string) ([]byte, error) { return g.run.ReadFile(path) }

// Skips says why vsgen leaves the directory at path alone, or returns "".
func (g *Generator) Skips(path string) string { return g.run.Skips(path) }

// A Visitor receives what a walk finds, on several goroutines at once.
type Visitor struct {
	// Dir, if set, is called for every directory.
	Dir func(path string)
	// Package is called for every directory with a VARIANTS.star or a build
	// file. The package must not be used after it returns.
	Package func(*Package)
	// Problem is called for what is wrong with a directory itself.
	Problem func(path string, found diag.List)
}

// Walk visits the directories at paths and, if recursive, those under them.
func (g *Generator) Walk(paths []string, recursive bool, visitor Visitor) {
	g.run.Walk(paths, recursive, pipeline.Visitor{
		Dir:     visitor.Dir,
		Package: func(p *pipeline.Package) { visitor.Package(&Package{p}) },
		Problem: visitor.Problem,
	})
}

// Open returns the package in the directory at path, whether or not it has a VARIANTS.star.
func (g *Generator) Open(path string) (*Package, error) {
	p, err := g.run.Open(path)
	if err != nil {
		return nil, err
	}
	return &Package{p}, nil
}

// Lookup is a [model.Lookup] that evaluates a package when first asked for it.
// Evaluation never waits for another package, so packages that depend on each
// other cannot deadlock.
func (g *Generator) Lookup(path string) (*model.Exports, error) { return g.run.Lookup(path) }
