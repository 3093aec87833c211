package infer

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

var someEntries = entries{
	{path: "src-old/a.h", relative: "a.h", providers: []int32{0}},
	{path: "src/a.h", relative: "a.h", providers: []int32{0}},
	{path: "src/a.h", relative: "prefix/a.h", providers: []int32{1, 2}},
	{path: "src/deep/b.h", relative: "deep/b.h", providers: []int32{2}},
}

func TestAPathHasTheProvidersOfAllItsEntries(t *testing.T) {
	providers, isThere := someEntries.providersOf("src/a.h")
	assert.True(t, isThere)
	assert.Equal(t, []int32{0, 1, 2}, providers)
	_, isThere = someEntries.providersOf("src/a")
	assert.False(t, isThere)
}

func TestOnlyADirectoryHasEntriesBelowIt(t *testing.T) {
	for dir, want := range map[string]bool{"": true, "src": true, "src/deep": true, "sr": false, "src/a.h": false, "zoo": false} {
		assert.Equal(t, want, someEntries.hasBelow(dir), dir)
	}
}
