// Package pipeline takes each package of a workspace through vsgen's stages:
//
//	find -> evaluate -> list -> adapt -> link -> render -> merge -> write
//
// Data flows one way, a package at a time and several packages at once. Only
// link looks at other packages, and it sees each through a small summary. All
// else of a package goes when the caller lets go of it.
//
// The command uses this package directly. Package gen is its public face.
package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"sync"

	"github.com/vsgen/vsgen/internal/relpath"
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
	// diagnostics. It is called concurrently, and up to twice for one file.
	Evaluate func(file string, source []byte) (*model.Package, diag.List)
}

// A Generator works on one workspace. It remembers what packages offer to one
// another, so it is good for one run. It is safe for concurrent use.
type Generator struct {
	config    Config
	workspace *workspace.Workspace
	exports   sync.Map // from a package's path to a func() (*model.Exports, error)
}

// FindRoot returns the root of the workspace that the absolute directory dir is in.
func FindRoot(dir string) (string, error) { return workspace.FindRoot(dir) }

// New reads the workspace's ignore files and returns a generator.
func New(config Config) (*Generator, error) {
	w, err := workspace.Open(config.Root, config.BuildFileNames, config.Exclude)
	if err != nil {
		return nil, err
	}
	return &Generator{config: config, workspace: w}, nil
}

// Rel returns the path in the workspace of an absolute file name.
func (g *Generator) Rel(name string) (string, error) { return g.workspace.Rel(name) }

// Abs returns the absolute file name of a path in the workspace.
func (g *Generator) Abs(path string) string { return g.workspace.Abs(path) }

// ReadFile reads a Starlark file, within the limit on size and without leaving the workspace.
func (g *Generator) ReadFile(path string) ([]byte, error) { return g.workspace.ReadConfig(path) }

// Skips says why vsgen leaves the directory at path alone, or returns "".
func (g *Generator) Skips(path string) string { return g.workspace.Skip(path) }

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
	var starts []string
	for _, path := range paths {
		if err := g.workspace.CheckDir(path); err != nil {
			visitor.Problem(path, diag.From(err, nil))
		} else if why := g.workspace.Skip(path); why != "" {
			visitor.Problem(path, diag.List{diag.Notef(&diag.Site{File: path}, "skipped: %s", why)})
		} else {
			starts = append(starts, path)
		}
	}
	g.workspace.Walk(starts, recursive, workspace.Visitor{Problem: visitor.Problem, Dir: func(d *workspace.Dir) {
		if visitor.Dir != nil {
			visitor.Dir(d.Path)
		}
		if _, exists := d.BuildFile(); exists || d.HasConfig() {
			visitor.Package(g.newPackage(d))
		}
	}})
}

// Open returns the package in the directory at path, whether or not it has a VARIANTS.star.
func (g *Generator) Open(path string) (*Package, error) {
	if err := g.workspace.CheckDir(path); err != nil {
		return nil, err
	}
	d, err := g.workspace.OpenDir(path)
	if err != nil {
		return nil, err
	}
	return g.newPackage(d), nil
}

// Lookup is a [model.Lookup] that evaluates a package when first asked for it.
// Evaluation never waits for another package, so packages that depend on each
// other cannot deadlock.
func (g *Generator) Lookup(path string) (*model.Exports, error) {
	stored, ok := g.exports.Load(path)
	if !ok {
		stored, _ = g.exports.LoadOrStore(path, sync.OnceValues(func() (*model.Exports, error) { return g.evaluateExports(path) }))
	}
	exports, _ := stored.(func() (*model.Exports, error))
	return exports()
}

func (g *Generator) evaluateExports(path string) (*model.Exports, error) {
	if why := g.workspace.Skip(path); why != "" {
		return nil, fmt.Errorf("cannot depend on //%s: %s", path, why)
	}
	file := relpath.Join(path, ConfigName)
	source, err := g.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		if err := g.workspace.CheckDir(path); err != nil {
			return nil, fmt.Errorf("cannot depend on //%s: %w", path, err)
		}
		return nil, diag.Errorf(nil, "cannot depend on a variant of //%s: it has no %s", path, ConfigName).Fix("Depend on its targets by their labels.")
	} else if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", file, err)
	}
	pkg, found := g.config.Evaluate(file, source)
	if pkg != nil {
		return pkg.Exports(), nil
	}
	d := diag.Errorf(nil, "cannot depend on //%s, which has an error", path)
	for _, cause := range found {
		if cause.Severity == diag.Error {
			return nil, d.See(cause.Site, "%s", cause.Message)
		}
	}
	return nil, d
}
