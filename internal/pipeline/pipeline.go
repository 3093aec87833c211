// Package pipeline takes each package of a workspace through vsgen's stages:
//
//	find -> evaluate -> list -> adapt -> link -> render -> merge -> write
//
// Data flows one way, a package at a time and several packages at once. Each stage is a
// step that returns a value: a directory, that directory evaluated, and that linked. What
// other packages need of one, and what is worth keeping between runs, is a query of the
// engine: see queries.go.
//
// The command uses this package directly. Other Go programs use it through package gen.
package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/disk"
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
	// Adopt takes over the hand-written rules that are in the way, and keeps all that they have.
	Adopt bool
	// Evaluate returns the finished model for source, the contents of a
	// VARIANTS.star at a path in the workspace, or nil and an error among the
	// diagnostics. It is called concurrently, and a few times for one file.
	Evaluate Evaluator
	// EvaluateUnits, if set, is like Evaluate, but need only finish the model's units.
	EvaluateUnits Evaluator
	// Drafts holds the text of a VARIANTS.star for some packages, in place of what is on disk. The engine must keep no records then.
	Drafts map[string]string
	// Engine, if set, may have results from earlier runs. Evaluate must then go by nothing but its arguments
	// and the files that it loads, and Program must be a digest of the code that runs.
	Engine  *engine.Engine
	Program uint64
}

// An Evaluator runs a VARIANTS.star.
type Evaluator func(file string, source []byte, disk model.Disk) Evaluation

// An Evaluation is what a VARIANTS.star comes to.
type Evaluation struct {
	Package     *model.Package
	Diagnostics diag.List
	// Loaded lists the files that were asked of [Generator.ReadFile] for it, now or for another before.
	Loaded []string
}

// A Generator works on one workspace, for one run. It is safe for concurrent use.
type Generator struct {
	config    Config
	engine    *engine.Engine
	workspace *workspace.Workspace
	queries
	// described holds, by path, the packages whose models a program has built.
	described sync.Map
	// linkedFiles holds, for each file that a build file links to, the first package that came to write it.
	linkedFiles sync.Map
}

// FindRoot returns the root of the workspace that the absolute directory dir is in.
func FindRoot(dir string) (string, error) { return workspace.FindRoot(dir) }

// New reads the workspace's settings and returns a generator.
func New(config Config) (*Generator, error) {
	e := cmp.Or(config.Engine, engine.New(engine.Config{}))
	w, err := workspace.Open(e, config.Root, config.BuildFileNames, config.Exclude)
	if err != nil {
		return nil, err
	}
	if config.EvaluateUnits == nil {
		config.EvaluateUnits = config.Evaluate
	}
	g := &Generator{config: config, engine: e, workspace: w}
	g.defineQueries()
	version := xxhash.Sum64(fmt.Appendf(nil, "%d %t %t %q %q", config.Program, config.Force, config.Adopt, w.Abs(""), w.Settings()))
	e.Begin(version, disk.Stamper(w.Abs("")))
	return g, nil
}

// Workspace returns the generator's view of the disk.
func (g *Generator) Workspace() *workspace.Workspace { return g.workspace }

// Rel returns the path in the workspace of an absolute file name.
func (g *Generator) Rel(name string) (string, error) { return g.workspace.Rel(name) }

// Abs returns the absolute file name of a path in the workspace.
func (g *Generator) Abs(path string) string { return g.workspace.Abs(path) }

// ReadFile reads a Starlark file, within the limit on size and without leaving the workspace.
func (g *Generator) ReadFile(path string) ([]byte, error) { return g.workspace.ReadConfig(path) }

// Exists reports whether a path names anything.
func (g *Generator) Exists(path string) bool { return g.workspace.Exists(path) }

// Skips says why vsgen leaves the directory at path alone, or returns "".
func (g *Generator) Skips(path string) string { return g.workspace.Skip(path) }

// CheckDir says why there is no directory at path, and which one may be meant.
func (g *Generator) CheckDir(path string) error { return g.workspace.CheckDir(path) }

// NearDir returns the directory that a missing path may be meant for, or "".
func (g *Generator) NearDir(path string) string { return g.workspace.NearDir(path) }

// IsBoundary reports whether a file of that name makes its directory a package.
func (g *Generator) IsBoundary(name string) bool {
	return slices.Contains(g.workspace.OwnFiles(), name)
}

// Open returns the package in the directory at path, whether or not it has a VARIANTS.star.
func (g *Generator) Open(path string) (*Package, error) {
	if err := g.workspace.CheckDir(path); err != nil {
		return nil, err
	}
	d, err := g.openDir(g.workspace, path)
	if err != nil {
		return nil, err
	}
	return &Package{directory: d}, nil
}

// Lookup is a [model.Lookup] that evaluates a package when first asked for it.
func (g *Generator) Lookup(path string) (*model.Exports, error) {
	return g.lookupFor(g.engine.Root())(path)
}
