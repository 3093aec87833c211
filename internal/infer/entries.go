package infer

import (
	"slices"
	"sort"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/wire"
)

// An entry is a file under one import root.
type entry struct {
	// path is the file's in its package.
	path, relative string
	holders        []int32 // ascending
}

// A table is entries, sorted by path. Those of all packages last as long as the run, so
// it is a few objects with hardly a pointer for the collector to follow.
type table struct {
	text    string
	rows    []row
	holders [][]int32
}

// A row is an entry as places in the text and among the holders.
type row struct {
	path, relative span
	holders        int32
}

type span struct{ start, end int32 }

func newTable(entries []entry) table {
	t := table{rows: make([]row, len(entries))}
	var space [1024]byte
	text := space[:0]
	add := func(s string) span {
		text = append(text, s...)
		return span{int32(len(text) - len(s)), int32(len(text))}
	}
	for i, e := range entries {
		r := &t.rows[i]
		r.path = add(e.path)
		if strings.HasSuffix(e.path, e.relative) {
			r.relative = span{r.path.end - int32(len(e.relative)), r.path.end}
		} else {
			r.relative = add(e.relative)
		}
		if i == 0 || !slices.Equal(e.holders, entries[i-1].holders) {
			t.holders = append(t.holders, e.holders)
		}
		r.holders = int32(len(t.holders) - 1)
	}
	t.text = string(text)
	return t
}

func (t *table) textOf(s span) string { return t.text[s.start:s.end] }

func (t *table) all(yield func(entry) bool) {
	for _, r := range t.rows {
		if !yield(entry{t.textOf(r.path), t.textOf(r.relative), t.holders[r.holders]}) {
			return
		}
	}
}

// from returns the rows whose paths do not come before one.
func (t *table) from(path string) []row {
	first := sort.Search(len(t.rows), func(i int) bool { return t.textOf(t.rows[i].path) >= path })
	return t.rows[first:]
}

// holdersOf returns the holders of a path, and whether there is any entry for it.
func (t *table) holdersOf(path string) (holders []int32, isThere bool) {
	for _, r := range t.from(path) {
		if t.textOf(r.path) != path {
			break
		}
		holders, isThere = union(holders, t.holders[r.holders]), true
	}
	return holders, isThere
}

// hasBelow reports whether there is an entry below a directory.
func (t *table) hasBelow(dir string) bool {
	if dir == "" {
		return len(t.rows) > 0
	}
	rows := t.from(dir + "/")
	return len(rows) > 0 && relpath.Within(dir, t.textOf(rows[0].path))
}

func (t *table) wire(c *wire.Codec) {
	wire.String(c, &t.text)
	wire.Slice(c, &t.rows, func(c *wire.Codec, r *row) {
		for _, number := range [...]*int32{&r.path.start, &r.path.end, &r.relative.start, &r.relative.end, &r.holders} {
			wire.Int(c, number)
		}
	})
	wire.Slice(c, &t.holders, func(c *wire.Codec, holders *[]int32) { wire.Slice(c, holders, wire.Int) })
}
