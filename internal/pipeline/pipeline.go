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
	"slices"

	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/link"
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
	// diagnostics. It is called concurrently, and up to three times for one file.
	Evaluate func(file string, source []byte, disk model.Disk) (*model.Package, diag.List)
}

// A Generator works on one workspace. It remembers what packages offer to one
// another, so it is good for one run. It is safe for concurrent use.
type Generator struct {
	config    Config
	workspace *workspace.Workspace
	linker    *link.Linker
	inference *infer.Workspace
}

// FindRoot returns the root of the workspace that the absolute directory dir is in.
func FindRoot(dir string) (string, error) { return workspace.FindRoot(dir) }

// New reads the workspace's ignore files and returns a generator.
func New(config Config) (*Generator, error) {
	w, err := workspace.Open(config.Root, config.BuildFileNames, config.Exclude)
	if err != nil {
		return nil, err
	}
	g := &Generator{config: config, workspace: w}
	g.linker = &link.Linker{Summarize: g.summarize, IsOwn: w.IsOwn, Exists: w.Exists}
	g.inference = &infer.Workspace{Read: w.ReadInto, Survey: g.catalogs, Visibility: g.linker.Visibility, IsOwn: w.IsOwn}
	return g, nil
}

// Rel returns the path in the workspace of an absolute file name.
func (g *Generator) Rel(name string) (string, error) { return g.workspace.Rel(name) }

// Abs returns the absolute file name of a path in the workspace.
func (g *Generator) Abs(path string) string { return g.workspace.Abs(path) }

// ReadFile reads a Starlark file, within the limit on size and without leaving the workspace.
func (g *Generator) ReadFile(path string) ([]byte, error) { return g.workspace.ReadConfig(path) }

// Skips says why vsgen leaves the directory at path alone, or returns "".
func (g *Generator) Skips(path string) string { return g.workspace.Skip(path) }

// CheckDir says why there is no directory at path, and which one may be meant.
func (g *Generator) CheckDir(path string) error { return g.workspace.CheckDir(path) }

// NearDir returns the directory that a missing path may be meant for, or "".
func (g *Generator) NearDir(path string) string { return g.workspace.NearDir(path) }

// BuildFileNames returns every name that a build file may have.
func (g *Generator) BuildFileNames() []string {
	return slices.DeleteFunc(g.workspace.OwnFiles(), func(name string) bool { return name == ConfigName })
}

// IsBoundary reports whether a file of that name makes its directory a package.
func (g *Generator) IsBoundary(name string) bool {
	return slices.Contains(g.workspace.OwnFiles(), name)
}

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
