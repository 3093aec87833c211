// Package link is the one stage that looks at more than one package. It comes
// after the adapters and before rendering, and sees every package, its own
// included, through a [summary.Package].
//
// The targets of all summaries form one graph. Linking a package follows its
// edges as far as they lead, and no further, so a run on one directory finds what
// a full run would at the cost of its dependencies. That settles which targets
// are test-only and which are the same, and finds what Bazel would refuse: a cycle, a target that is
// not visible, a label that leads nowhere.
//
// Making a summary never waits for another package, and what is worked out for a
// target depends on the graph alone. So packages may be linked in any order and
// at the same time, with one result and no deadlock.
package link

import (
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// A Linker links the packages of one run. It is safe for concurrent use.
type Linker struct {
	// Summarize returns the summary of the directory at path. It is called once at most for each.
	Summarize    func(path string) *summary.Package
	Repositories Repositories
	// NeedsOutlooks says whether to work out [Result.Outlook].
	NeedsOutlooks bool

	mu    sync.RWMutex
	slots map[string]*slot // by path

	settling sync.Mutex // makes the verdicts on a cycle's members appear together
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

// A Result is what linking adds to the generated targets of a package.
type Result struct {
	// TestOnlyThrough holds the targets to mark test-only, each with the dependency that makes it so.
	TestOnlyThrough map[string]label.Ref
	// Shared holds the targets to replace by aliases, each with the one that is the same.
	Shared map[string]string
	// Inferred holds what the imports of each target give, and Unresolved the warnings about those that give nothing.
	Inferred   map[string][]Inferred
	Unresolved diag.List
	// External holds the labels of other repositories that the generated targets load or name.
	External []string
	// Summary is the one that was linked: the package's own, or an equal one that the linker had before.
	Summary *summary.Package
	// Outlook stands for all that was learnt from other packages.
	Outlook Outlook
}

// Summary returns the summary of the directory at path.
func (l *Linker) Summary(path string) *summary.Package { return l.graphOf(path).Package }

// Replace has the packages that are linked from now on see another summary of one.
func (l *Linker) Replace(s *summary.Package) {
	l.Offer(s)
	l.slotOf(s.Path).graph.Store(l.newGraph(s))
}

// Visibility returns who may depend on a target. Only Bazel can tell for one that is not known.
func (l *Linker) Visibility(target label.Ref) summary.Visibility {
	if n := l.graphOf(target.Package).find(target.Name); n != nil {
		return n.Visibility
	}
	return summary.Visibility{Unknown: true}
}

// Offer has the linker keep a summary, which would be costly to make again.
func (l *Linker) Offer(s *summary.Package) { l.graphWith(s.Path, func() *summary.Package { return s }) }

// Needs returns the other packages that one names or imports from, unless they have been linked. It summarizes them.
func (l *Linker) Needs(own *summary.Package) []string {
	if !looksOutside(own, l.scopeOf(own.Path)) {
		return nil
	}
	g := l.graphFor(own)
	var paths []string
	for i := range g.nodes {
		for _, e := range l.edgesOf(&g.nodes[i]) {
			if e.in != g && !e.in.isRetired {
				paths = append(paths, e.in.Path)
			}
		}
	}
	return once.Each(paths)
}

// Link links the package whose summary is own.
func (l *Linker) Link(own *summary.Package, files Files) (Result, diag.List) {
	g := l.graphFor(own)
	c := &checker{linker: l, graph: g, files: files}
	result := Result{Summary: g.Package}
	for i := range g.nodes {
		n := &g.nodes[i]
		c.check(n)
		if !n.Generated {
			continue
		}
		if inferred := n.inferred(); inferred != nil {
			if result.Inferred == nil {
				result.Inferred = map[string][]Inferred{}
			}
			result.Inferred[n.Name] = inferred
		}
		result.External = c.checkExternal(n, result.External)
		result.Unresolved = append(result.Unresolved, n.doubts...)
		if through := l.settle(n).through; through != nil {
			if result.TestOnlyThrough == nil {
				result.TestOnlyThrough = map[string]label.Ref{}
			}
			result.TestOnlyThrough[n.Name] = through.ref()
		}
	}
	result.Shared = l.shared(g)
	if l.NeedsOutlooks {
		result.Outlook = l.outlookOf(g)
	}
	l.retire(g)
	return result, slices.Concat(result.Unresolved, c.found)
}
