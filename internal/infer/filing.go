package infer

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A filing collects the entries of a catalog, one holder after another.
type filing struct {
	*Catalog
	added []entry
	// current has the latest holder alone, for its entries to share.
	current []int32
	// distinct is how many entries there were when their repeats were last merged.
	distinct int
}

var filings = sync.Pool{New: func() any { return &filing{} }}

// newFiling returns a filing that adds to the entries of c. It must be finished.
func newFiling(c *Catalog) *filing {
	f, _ := filings.Get().(*filing)
	*f = filing{Catalog: c, added: slices.AppendSeq(f.added[:0], c.entries.all)}
	return f
}

// finish gives the catalog its entries. The filing must not be used after that.
func (f *filing) finish() {
	f.sort()
	f.entries = newTable(f.added)
	filings.Put(f)
}

func (f *filing) begin(h holder) {
	// Many variants may hold the same files.
	if len(f.added) > 2*f.distinct+1000 {
		f.sort()
	}
	f.current = []int32{int32(len(f.holders))}
	f.holders = append(f.holders, h)
}

func (f *filing) add(file, relative string) {
	below, _ := relpath.Below(f.path, file)
	f.added = append(f.added, entry{path: below, relative: relative, holders: f.current})
}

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
	slices.SortFunc(f.added, func(a, b entry) int {
		if order := strings.Compare(a.path, b.path); order != 0 {
			return order
		}
		return cmp.Or(strings.Compare(a.relative, b.relative), slices.Compare(a.holders, b.holders))
	})
	merged := f.added[:0]
	for _, e := range f.added {
		last := len(merged) - 1
		if last < 0 || merged[last].path != e.path || merged[last].relative != e.relative {
			e.holders = slices.Clip(e.holders)
			merged = append(merged, e)
		} else if known := merged[last].holders; known[len(known)-1] < e.holders[0] {
			merged[last].holders = append(merged[last].holders, e.holders...)
		}
	}
	f.added, f.distinct = merged, len(merged)
}
