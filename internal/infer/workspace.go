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
	catalogs map[string]*Catalog
	sorted   []*Catalog
	broken   []*Catalog
	names    map[*imports.Language]func() nameIndex
}

// Done says that a package will not be scanned again.
func (w *Workspace) Done(pkg string) { w.scans.Delete(pkg) }

func (w *Workspace) survey() {
	w.surveyed.Do(func() {
		var mu sync.Mutex
		w.catalogs = map[string]*Catalog{}
		w.Survey(func(c *Catalog) {
			mu.Lock()
			defer mu.Unlock()
			w.sorted = append(w.sorted, c)
		})
		slices.SortFunc(w.sorted, func(a, b *Catalog) int { return strings.Compare(a.path, b.path) })
		for _, c := range w.sorted {
			if c.broken != nil {
				w.broken = append(w.broken, c)
			} else {
				w.catalogs[c.path] = c
			}
		}
		w.names = map[*imports.Language]func() nameIndex{}
		for _, language := range languages {
			w.names[language] = sync.OnceValue(func() nameIndex { return w.index(language) })
		}
	})
}

func (w *Workspace) index(language *imports.Language) nameIndex {
	names := nameIndex{}
	for _, c := range w.sorted {
		if c.broken == nil {
			names.add(language, c)
		}
	}
	return names
}

// A provision is those holders of one package that have something.
type provision struct {
	catalog *Catalog
	holders []int32
}

// A nameIndex holds, for each name of a language, the packages that provide it.
type nameIndex map[string][]provision

// add takes the catalogs one after another.
func (x nameIndex) add(language *imports.Language, c *Catalog) {
	var code []int32
	for i := range c.entries {
		e := &c.entries[i]
		if e.relative == "" {
			continue
		}
		if name := language.Provides(c.fileOf(e)); name != "" {
			x.put(name, c, e.holders)
		}
		if c.wholes[language] != "" && languageOf(e.path) == language {
			code = union(code, e.holders)
		}
	}
	if code != nil {
		x.put(c.wholes[language], c, code)
	}
}

func (x nameIndex) put(name string, c *Catalog, holders []int32) {
	known := x[name]
	if last := len(known) - 1; last >= 0 && known[last].catalog == c {
		known[last].holders = union(known[last].holders, holders)
	} else {
		x[name] = append(known, provision{c, holders})
	}
}

// union changes neither of two ascending lists.
func union(a, b []int32) []int32 {
	if len(a) == 0 || slices.Equal(a, b) {
		return b
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// holdersAt returns the holders of a place, given the names of this catalog alone.
func (c *Catalog) holdersAt(place imports.Place, names nameIndex) []int32 {
	var holders []int32
	if place.IsPath {
		for _, e := range c.at(place.Key) {
			holders = union(holders, e.holders)
		}
	} else if known := names[place.Key]; known != nil {
		holders = known[0].holders
	}
	return holders
}

// provisionsAt returns the packages that have something at a place.
func (w *Workspace) provisionsAt(place imports.Place, language *imports.Language) []provision {
	if !place.IsPath {
		return w.names[language]()[place.Key]
	}
	for dir := place.Key; dir != ""; {
		dir, _ = relpath.Split(dir)
		if c := w.catalogs[dir]; c != nil {
			if holders := c.holdersAt(place, nil); holders != nil {
				return []provision{{c, holders}}
			}
			break
		}
	}
	return nil
}

// mayHave reports whether a broken package has a file that could be at a place, whatever its roots.
func (c *Catalog) mayHave(place imports.Place, language *imports.Language) bool {
	if place.IsPath {
		return len(c.at(place.Key)) > 0
	}
	name := strings.TrimPrefix(place.Key, c.path+"/")
	return c.wholes[language] == place.Key || slices.ContainsFunc(c.entries, func(e entry) bool {
		return strings.HasSuffix("/"+language.Provides(imports.File{Path: e.path, Relative: e.path}), "/"+name)
	})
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
		c.addLibraries(in.Survey, sync.OnceValue(in.All))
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
	return c
}
