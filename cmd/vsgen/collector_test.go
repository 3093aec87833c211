package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheCollectorGetsRoomForWhatItMustScan(t *testing.T) {
	const mib = 1 << 20
	for _, c := range []struct {
		what                  string
		live, scannable, want int64
	}{
		{"a small heap", 2, 2, 50},
		{"garbage made since the collection", 2, 40, 50},
		{"pointers", 30, 30, 150},
		{"plain bytes", 30, 2, 78},
		{"a large heap", 100, 100, 210},
	} {
		assert.Equal(t, c.want, heap{live: c.live * mib, scannable: c.scannable * mib}.modestLimit(roomBeside)/mib, c.what)
	}
}

func TestACollectionIsDueBeforeTheRuntimeWouldStartOne(t *testing.T) {
	assert.False(t, heap{live: 100, used: 160, goal: 200}.isDue())
	assert.True(t, heap{live: 100, used: 169, goal: 200}.isDue())
}
