// Package link is the one stage that looks at more than one package. It comes
// after the adapters and before rendering.
//
// First a [Resolver] turns the summary of a package into a [Graph], in which every
// dependency is a label. The graphs of all packages join into one. A [Linker] follows
// its edges as far as they lead, and no further, so a run on one directory finds what a
// full run would at the cost of its dependencies. That settles which targets are test-only
// and which are the same, and finds what Bazel would refuse: a cycle, a target that is not
// visible, a label that leads nowhere.
//
// What is worked out for a target, its [Verdict], depends on the graph alone. So
// packages may be linked in any order and at the same time, with one result.
package link

import (
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// A Workspace is where a linker learns of other packages.
type Workspace interface {
	// Summary returns what others can see of the package at path.
	Summary(path string) *summary.Package
	Graph(path string) *Graph
	// Verdict returns what [Linker.Verdict] gives for a target. It may report false, as it must if that
	// is waiting for this linker. The linker then goes through the target's graph itself.
	Verdict(target label.Ref) (*Verdict, bool)
}

// Repositories are the names that a workspace has for itself and others, as in [label.RepositoryOf].
type Repositories interface {
	IsOwn(repository string) bool
	// Lacks reports whether nothing can supply a repository.
	Lacks(repository string) bool
}

// Files is what the package that is being linked has on disk.
type Files interface {
	// Missing reports whether a path names nothing.
	Missing(path string) bool
	// ExistsElsewhere reports whether a path in the workspace, not the package, names anything.
	ExistsElsewhere(path string) bool
	// IsDir reports whether it names a directory.
	IsDir(path string) bool
	// NoFile returns the error for such a path.
	NoFile(path string, site *diag.Site) *diag.Diagnostic
	// Subpackage returns the package below that a path leads into, or "".
	Subpackage(path string) string
}

// A Linker links one package, on one goroutine.
type Linker struct {
	workspace Workspace
	own       *Graph
	// opened holds the graphs that the linker goes through itself: its own, and any on a cycle with that.
	opened map[string]*openGraph
	// settled holds the other targets that it has come to.
	settled map[label.Ref]*node
	// stack is that of the search for strongly connected components.
	stack   []*node
	aliases map[string]map[string]string // by package
}

// New returns the linker of a package.
func New(own *Graph, workspace Workspace) *Linker {
	return &Linker{workspace: workspace, own: own, opened: map[string]*openGraph{own.Path: open(own)}}
}

// A Result is what linking adds to the generated targets of a package.
type Result struct {
	// TestOnlyThrough holds the targets to mark test-only, each with the dependency that makes it so.
	TestOnlyThrough map[string]string
	// Shared holds the targets to replace by aliases, each with the one that is the same.
	Shared map[string]string
	// Inferred holds what the imports of each target give, and Unresolved the warnings about those that give nothing.
	Inferred   map[string][]Inferred
	Unresolved diag.List
	// External holds the labels of other repositories that the generated targets load or name.
	External []string
	// Borrowed holds the source files of other packages that they name, which must be exported there.
	Borrowed []label.Ref
}

// Link links the package. What is wrong with its imports is in the result, and all else beside it.
func (l *Linker) Link(files Files, repositories Repositories) (Result, diag.List) {
	c := &checker{Linker: l, files: files, repositories: repositories}
	result := Result{TestOnlyThrough: map[string]string{}, Inferred: map[string][]Inferred{}}
	nodes := l.opened[l.own.Path].nodes
	for i := range nodes {
		n := &nodes[i]
		c.check(n)
		if !n.Generated {
			continue
		}
		if inferred := inferredBy(l.own.Edges[i]); inferred != nil {
			result.Inferred[n.Name] = inferred
		}
		result.External = c.checkExternal(n, result.External)
		result.Unresolved = append(result.Unresolved, l.own.ImportWarnings[i]...)
		if through := l.settle(n).through; through != "" {
			result.TestOnlyThrough[n.Name] = through
		}
	}
	result.Borrowed = c.borrowed
	result.Shared = l.shared(l.own.Package)
	return result, c.found
}

func (l *Linker) summaryOf(path string) *summary.Package {
	if path == l.own.Path {
		return l.own.Package
	}
	return l.workspace.Summary(path)
}
