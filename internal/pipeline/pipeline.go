// Package pipeline takes each package of a workspace through vsgen's stages:
//
//	find -> evaluate -> list -> adapt -> link -> render -> merge -> write
//
// Data flows one way, a package at a time and several packages at once. Only
// link looks at other packages, and it sees each through a small summary. All
// else of a package goes when the caller lets go of it.
//
// With a cache, each directory's inputs are recorded, and the next run passes over
// one for which they are the same: see memory.go.
//
// The command uses this package directly. Package gen is its public face.
package pipeline

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vsgen/vsgen/internal/cache"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/link"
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
	// Evaluate returns the finished model for source, the contents of a
	// VARIANTS.star at a path in the workspace, or nil and an error among the
	// diagnostics. It is called concurrently, and a few times for one file.
	Evaluate func(file string, source []byte, disk model.Disk) Evaluation
	// Drafts holds the text of a VARIANTS.star for some packages, in place of what is on disk. There must be no cache then.
	Drafts map[string]string
	// Cache, if set, saves the work on what has not changed. Evaluate must then go by nothing but its arguments and
	// the files that it loads, and Program must be a digest of the code that runs.
	Cache   *cache.Cache
	Program uint64
	// Observe, if set with a cache, is told of all inputs that the run rests on, on several goroutines at once.
	Observe func(disk.Inputs)
}

// An Evaluation is what a VARIANTS.star comes to.
type Evaluation struct {
	Package     *model.Package
	Diagnostics diag.List
	// Loaded lists the files that were asked of [Generator.ReadFile] for it, now or for another before.
	Loaded []string
}

// A Generator works on one workspace. It remembers what packages offer to one
// another, so it is good for one run. It is safe for concurrent use.
type Generator struct {
	config    Config
	workspace *workspace.Workspace
	linker    *link.Linker
	inference *infer.Workspace
	memory    *memory // nil without a cache
	// linkedFiles holds, for each file that a build file links to, the first package that came to write it.
	linkedFiles sync.Map
	// ahead is the agenda of the walk that is under way, if it has one.
	ahead atomic.Pointer[agenda]
}

// FindRoot returns the root of the workspace that the absolute directory dir is in.
func FindRoot(dir string) (string, error) { return workspace.FindRoot(dir) }

// New reads the workspace's ignore files and returns a generator.
func New(config Config) (*Generator, error) {
	var record *disk.Record
	if config.Cache != nil {
		record = disk.NewRecord(time.Now())
	}
	w, err := workspace.Open(config.Root, config.BuildFileNames, config.Exclude, record)
	if err != nil {
		config.observe(record, "")
		return nil, err
	}
	g := &Generator{config: config, workspace: w}
	g.linker = &link.Linker{Summarize: g.summarize, Repositories: w.Repositories(), NeedsOutlooks: record != nil}
	g.inference = &infer.Workspace{
		Disk: disk.Reader{Root: w.Abs(""), Record: record}, Look: g.lookInto, Visibility: g.linker.Visibility, IsOwn: w.Repositories().IsOwn,
	}
	if config.Cache != nil {
		g.memory = newMemory(g)
	}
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
	d, err := g.workspace.Apart().OpenDir(path)
	if err != nil {
		return nil, err
	}
	return g.newPackage(d), nil
}
