package infer

import (
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model"
)

// A Workspace is what the packages of one run share. It is safe for concurrent use.
type Workspace struct {
	// Disk reads sources. Its record, if it has one, is the pattern for those of the packages.
	Disk disk.Reader
	// Visibility returns who may depend on a target.
	Visibility func(label.Ref) summary.Visibility
	// Look looks into a directory that a walk from the root comes to. It must link no package.
	Look func(path string) Look
	// IsOwn is as for [label.Scope].
	IsOwn func(repository string) bool

	scans     sync.Map // from a package's path
	planting  sync.Once
	planted   *tree
	surveying sync.Once
	surveyed  survey
}

// A survey is what all packages have.
type survey struct {
	digest uint64
	index  func() *index
}

// Done says that a package will not be scanned again.
func (w *Workspace) Done(pkg string) { w.scans.Delete(pkg) }

func (w *Workspace) tree() *tree {
	w.planting.Do(func() { w.planted = newTree(w.Look) })
	return w.planted
}

// Offer saves a call of Look for a directory that is open anyway. The result of look must be the same.
func (w *Workspace) Offer(path string, look func() Look) {
	w.tree().fill(w.tree().dirAt(path), func(string) Look { return look() })
}

func (w *Workspace) survey() *survey {
	w.surveying.Do(func() {
		shelf := w.tree().all()
		w.surveyed.digest = 1 // so that it is never 0
		for _, s := range shelf {
			w.surveyed.digest += s.Digest
		}
		w.surveyed.index = sync.OnceValue(func() *index { return newIndex(w.tree(), shelf) })
	})
	return &w.surveyed
}

func (w *Workspace) isVisible(target label.Ref, from string) bool {
	return w.Visibility(target).Allows(w.scopeOf(target.Package), from)
}

func (w *Workspace) scopeOf(pkg string) label.Scope { return label.Scope{Package: pkg, IsOwn: w.IsOwn} }

// Input is what a catalog for other packages is made from.
type Input struct {
	Path   string
	Survey *merge.Survey
	Disk   Disk
	// Model is nil if there is none, or if it has the error Broken.
	Model  *model.Package
	Broken error
	// Opened is set if the model's imports are being resolved.
	Opened *Package
	// All lists the package's files.
	All func() []string
}

// NewCatalog returns the catalog of a package.
func NewCatalog(in Input) *Catalog {
	c := &Catalog{path: in.Path, broken: in.Broken}
	switch {
	case in.Broken != nil:
		var entries []entry
		for _, name := range slices.Sorted(slices.Values(in.All())) {
			entries = append(entries, entry{path: name})
		}
		c.entries = newTable(entries)
	case in.Opened != nil:
		*c = *in.Opened.catalog
		c.holders = slices.Clip(c.holders)
	case in.Model != nil:
		c = catalogOf(in.Model, in.Disk)
	}
	if in.Model != nil {
		c.offer = (*summary.Offer)(in.Model.Exports())
	}
	if in.Broken == nil {
		c.addLibraries(in.Survey, in.Disk, sync.OnceValue(in.All))
	}
	for i, language := range languages {
		if language.PackageName == nil {
			continue
		}
		if name := language.PackageName(unit{pkg: c.path, disk: in.Disk}); name != "" {
			if c.wholes == nil {
				c.wholes = make([]string, len(languages))
			}
			c.wholes[i] = name
		}
	}
	return c
}
