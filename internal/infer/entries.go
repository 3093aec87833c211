package infer

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// An entry is a file under one import root.
type entry struct {
	// path is the file's in its package, and relative is below the root.
	path, relative string
	providers      []int32 // ascending
}

// entries are sorted by path.
type entries []entry

// from returns those whose paths do not come before one.
func (all entries) from(path string) entries {
	return all[sort.Search(len(all), func(i int) bool { return all[i].path >= path }):]
}

// providersOf returns the providers of a path, and whether there is any entry for it.
func (all entries) providersOf(path string) (providers []int32, isThere bool) {
	for _, e := range all.from(path) {
		if e.path != path {
			break
		}
		providers, isThere = union(providers, e.providers), true
	}
	return providers, isThere
}

// hasBelow reports whether there is an entry below a directory.
func (all entries) hasBelow(dir string) bool {
	if dir == "" {
		return len(all) > 0
	}
	rest := all.from(dir + "/")
	return len(rest) > 0 && relpath.Within(dir, rest[0].path)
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

// A builder adds to a catalog the files of one provider after another.
type builder struct {
	*Catalog
	// current has the latest provider alone, for its entries to share.
	current []int32
	// distinct is how many entries there were when their repeats were last merged.
	distinct int
}

func (b *builder) begin(p provider) {
	// Many variants may hold the same files.
	if len(b.entries) > 2*b.distinct+1000 {
		b.sort()
	}
	b.current = []int32{int32(len(b.providers))}
	b.providers = append(b.providers, p)
}

func (b *builder) add(file, relative string) {
	below, _ := relpath.Below(b.path, file)
	b.entries = append(b.entries, entry{path: below, relative: relative, providers: b.current})
}

func (b *builder) addHeld(h held) {
	isBelow := false
	for _, root := range h.roots {
		if relative, ok := relpath.Below(root, h.Path); ok {
			b.add(h.Path, relative)
			isBelow = true
		}
	}
	if !isBelow {
		b.add(h.Path, h.Relative)
	}
}

// addAs adds a file by each of some names, or with none by its path alone.
func (b *builder) addAs(file string, names []string) {
	for _, name := range names {
		b.add(file, name)
	}
	if len(names) == 0 {
		b.add(file, "")
	}
}

// sort leaves one entry for each file and root. It must come last.
func (b *builder) sort() {
	slices.SortFunc(b.entries, func(x, y entry) int {
		if order := strings.Compare(x.path, y.path); order != 0 {
			return order
		}
		return cmp.Or(strings.Compare(x.relative, y.relative), slices.Compare(x.providers, y.providers))
	})
	merged := b.entries[:0]
	for _, e := range b.entries {
		last := len(merged) - 1
		if last < 0 || merged[last].path != e.path || merged[last].relative != e.relative {
			e.providers = slices.Clip(e.providers)
			merged = append(merged, e)
		} else if known := merged[last].providers; known[len(known)-1] < e.providers[0] {
			merged[last].providers = append(merged[last].providers, e.providers...)
		}
	}
	b.entries, b.distinct = merged, len(merged)
}
