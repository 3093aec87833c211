package infer

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/wire"
)

var someEntries = []entry{
	{path: "src-old/a.h", relative: "a.h", holders: []int32{0}},
	{path: "src/a.h", relative: "a.h", holders: []int32{0}},
	{path: "src/a.h", relative: "prefix/a.h", holders: []int32{1, 2}},
	{path: "src/deep/b.h", relative: "deep/b.h", holders: []int32{2}},
}

func TestATableKeepsItsEntriesThroughTheCache(t *testing.T) {
	made, recalled := newTable(someEntries), table{}
	require.True(t, wire.Decode(wire.Encode(made.wire), recalled.wire))
	assert.Equal(t, someEntries, slices.Collect(recalled.all))
}

func TestAPathHasTheHoldersOfAllItsEntries(t *testing.T) {
	entries := newTable(someEntries)
	holders, isThere := entries.holdersOf("src/a.h")
	assert.True(t, isThere)
	assert.Equal(t, []int32{0, 1, 2}, holders)
	_, isThere = entries.holdersOf("src/a")
	assert.False(t, isThere)
}

func TestOnlyADirectoryHasEntriesBelowIt(t *testing.T) {
	entries := newTable(someEntries)
	for dir, want := range map[string]bool{"": true, "src": true, "src/deep": true, "sr": false, "src/a.h": false, "zoo": false} {
		assert.Equal(t, want, entries.hasBelow(dir), dir)
	}
}
