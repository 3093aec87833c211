package infer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/relpath"
)

// A filing collects the entries of a catalog, one holder after another.
type filing struct {
	*Catalog
	// current has the latest holder alone, for its entries to share.
	current []int32
	// distinct is how many entries there were when their repeats were last merged.
	distinct int
}

func (f *filing) begin(h holder) {
	// Many variants may hold the same files.
	if len(f.entries) > 2*f.distinct+1000 {
		f.sort()
	}
	f.current = []int32{int32(len(f.holders))}
	f.holders = append(f.holders, h)
}

func (f *filing) add(file, relative string) {
	if f.entries == nil {
		f.entries = make([]entry, 0, usualFiles)
	}
	f.entries = append(f.entries, entry{path: file, relative: relative, holders: f.current})
}

const usualFiles = 32

func (f *filing) addHeld(h held) {
	if !f.addBelow(h.Path, h.roots, "") {
		f.add(h.Path, h.Relative)
	}
}

// addBelow files a path under each root that holds it, and returns whether there is any.
func (f *filing) addBelow(file string, roots []string, prefix string) (isBelow bool) {
	for _, root := range roots {
		if relative, ok := relpath.Below(root, file); ok {
			f.add(file, relpath.Join(prefix, relative))
			isBelow = true
		}
	}
	return isBelow
}

// sort leaves one entry for each file and root.
func (f *filing) sort() {
	slices.SortFunc(f.entries, func(a, b entry) int {
		if order := strings.Compare(a.path, b.path); order != 0 {
			return order
		}
		return cmp.Or(strings.Compare(a.relative, b.relative), slices.Compare(a.holders, b.holders))
	})
	merged := f.entries[:0]
	for _, e := range f.entries {
		last := len(merged) - 1
		if last < 0 || merged[last].path != e.path || merged[last].relative != e.relative {
			e.holders = slices.Clip(e.holders)
			merged = append(merged, e)
		} else if known := merged[last].holders; known[len(known)-1] < e.holders[0] {
			merged[last].holders = append(merged[last].holders, e.holders...)
		}
	}
	for i := 1; i < len(merged); i++ {
		if slices.Equal(merged[i].holders, merged[i-1].holders) {
			merged[i].holders = merged[i-1].holders
		}
	}
	f.entries, f.distinct = merged, len(merged)
}
