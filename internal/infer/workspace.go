package infer

import (
	"slices"
	"strings"
	"sync"

	"github.com/vsgen/vsgen/internal/imports"
	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/merge"
	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/summary"
	"github.com/vsgen/vsgen/model"
)

// A Workspace is what the packages of one run share. It is safe for concurrent use.
type Workspace struct {
	// Read reads a file of at most limit bytes, into buffer if it fits.
	Read reader
	// Visibility returns who may depend on a target.
	Visibility func(label.Ref) summary.Visibility
	// Survey calls add, maybe concurrently, with the catalog of every package. It must not link any.
	Survey func(add func(*Catalog))
	// IsOwn is as for [label.Scope].
	IsOwn func(repository string) bool

	scans    sync.Map // from a package's path
	surveyed sync.Once
	indexed  *index
}

// Done says that a package will not be scanned again.
func (w *Workspace) Done(pkg string) { w.scans.Delete(pkg) }

// index returns what all packages have. The first call surveys them.
func (w *Workspace) index() *index {
	w.surveyed.Do(func() {
		var mu sync.Mutex
		var catalogs []*Catalog
		w.Survey(func(c *Catalog) {
			mu.Lock()
			defer mu.Unlock()
			catalogs = append(catalogs, c)
		})
		w.indexed = newIndex(catalogs)
	})
	return w.indexed
}

// Input is what a catalog for other packages is made from.
type Input struct {
	Path   string
	Survey *merge.Survey
	Disk   Disk
	// Model is nil if there is none, or if it has the error Broken.
	Model  *model.Package
	Broken error
	// All lists the package's files.
	All func() []string
}

// NewCatalog returns the catalog of a package.
func NewCatalog(in Input) *Catalog {
	c := &Catalog{path: in.Path, broken: in.Broken}
	switch {
	case in.Broken != nil:
		for _, name := range slices.Sorted(slices.Values(in.All())) {
			c.entries = append(c.entries, entry{path: relpath.Join(c.path, name)})
		}
	case in.Model != nil:
		c = catalogOf(in.Model, in.Disk)
		c.offer = (*summary.Offer)(in.Model.Exports())
	}
	if in.Broken == nil {
		c.addLibraries(in.Survey, in.Disk, sync.OnceValue(in.All))
	}
	for _, language := range languages {
		if language.PackageName == nil {
			continue
		}
		if name := language.PackageName(unit{pkg: c.path, disk: in.Disk}); name != "" {
			if c.wholes == nil {
				c.wholes = map[*imports.Language]string{}
			}
			c.wholes[language] = name
		}
	}
	c.pack()
	return c
}

// pack moves the entries into two objects, since the collector looks at each for as long as the run lasts.
func (c *Catalog) pack() {
	size := 0
	for _, e := range c.entries {
		size += len(e.path)
	}
	var paths strings.Builder
	paths.Grow(size)
	c.entries = slices.Clone(c.entries)
	for i := range c.entries {
		e := &c.entries[i]
		paths.WriteString(e.path)
		e.path = paths.String()[paths.Len()-len(e.path):]
		if strings.HasSuffix(e.path, e.relative) {
			e.relative = e.path[len(e.path)-len(e.relative):]
		}
	}
}
