package infer

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/wire"
)

// An index says which packages have a name, or anything below a directory. Each part is made when first needed.
type index struct {
	tree *tree
	// sound and broken are sorted by path.
	sound  func() []*Catalog
	broken []*Catalog
	// brokenDigest stands for the broken ones, any of which may bear on any import.
	brokenDigest func() uint64
	dirs         func() map[string]bool
	names        map[*imports.Language]func() nameIndex
	nameDirs     map[*imports.Language]func() map[string]bool
	// answers holds, for each kind of lookup, the digest of what each key finds.
	answers [lookupKinds]func() map[uint64]uint64
}

func newIndex(t *tree, shelf []Shelved) *index {
	x := &index{
		tree:     t,
		names:    map[*imports.Language]func() nameIndex{},
		nameDirs: map[*imports.Language]func() map[string]bool{},
	}
	for _, s := range shelf {
		if s.IsBroken {
			x.broken = append(x.broken, s.catalog())
		}
	}
	slices.SortFunc(x.broken, comparePaths)
	x.sound = sync.OnceValue(func() (sound []*Catalog) {
		for _, s := range shelf {
			if !s.IsBroken {
				sound = append(sound, s.catalog())
			}
		}
		slices.SortFunc(sound, comparePaths)
		return sound
	})
	x.brokenDigest = sync.OnceValue(func() (digest uint64) {
		for _, c := range x.broken {
			digest += wire.Digest(c.wire)
		}
		return digest
	})
	x.dirs = sync.OnceValue(func() map[string]bool { return dirsOf(x.paths) })
	for _, language := range languages {
		names := sync.OnceValue(func() nameIndex { return x.namesOf(language) })
		x.names[language] = names
		x.nameDirs[language] = sync.OnceValue(func() map[string]bool { return dirsOf(maps.Keys(names())) })
	}
	for kind := range x.answers {
		x.answers[kind] = sync.OnceValue(func() map[uint64]uint64 { return x.answersOf(lookupKind(kind)) })
	}
	return x
}

func comparePaths(a, b *Catalog) int { return strings.Compare(a.path, b.path) }

func (x *index) paths(yield func(string) bool) {
	for _, c := range x.sound() {
		for e := range c.entries.all {
			if !yield(relpath.Join(c.path, e.path)) {
				return
			}
		}
	}
}

func (x *index) namesOf(language *imports.Language) nameIndex {
	names := nameIndex{}
	for _, c := range x.sound() {
		names.add(language, c)
	}
	return names
}

// dirsOf returns the directories that have some paths or names below them.
func dirsOf(paths iter.Seq[string]) map[string]bool {
	dirs := map[string]bool{}
	for path := range paths {
		for dir, _ := relpath.Split(path); dir != "" && !dirs[dir]; dir, _ = relpath.Split(dir) {
			dirs[dir] = true
		}
	}
	return dirs
}

// hasDir reports whether any package has something below a place.
func (x *index) hasDir(place imports.Place, language *imports.Language) bool {
	if place.IsPath {
		return x.dirs()[place.Key]
	}
	return x.nameDirs[language]()[place.Key]
}

// provisionsAt returns the packages that have something at a place.
func (x *index) provisionsAt(place imports.Place, language *imports.Language) []provision {
	if place.IsPath {
		return x.tree.routeTo(place.Key).provisions(nil, place.Key)
	}
	return x.names[language]()[place.Key]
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
	for e := range c.entries.all {
		if e.relative == "" {
			continue
		}
		name := language.Provides(c.fileOf(e))
		if name != "" {
			x.put(name, c, e.holders)
		}
		if below, ok := relpath.Below(c.path, name); ok && c.wholeIn(language) != "" {
			x.put(c.wholeIn(language)+"/"+below, c, e.holders)
		}
		if c.wholeIn(language) != "" && languageOf(e.path) == language {
			code = union(code, e.holders)
		}
	}
	if code != nil {
		x.put(c.wholeIn(language), c, code)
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

// mayHave reports whether a broken package has a file that could be at a place, whatever its roots.
func (c *Catalog) mayHave(place imports.Place, language *imports.Language) bool {
	if place.IsPath {
		_, isThere := c.holdersOf(place.Key)
		return isThere
	}
	name := strings.TrimPrefix(place.Key, c.path+"/")
	for e := range c.entries.all {
		path := relpath.Join(c.path, e.path)
		if strings.HasSuffix("/"+language.Provides(imports.File{Path: path, Relative: path}), "/"+name) {
			return true
		}
	}
	return c.wholeIn(language) == place.Key
}
