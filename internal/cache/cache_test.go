package cache

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func opened(home, root string, key uint64) *Cache {
	c := Open(home, root)
	c.Use(key)
	return c
}

func filled(home, root string, paths ...string) *Cache {
	c := opened(home, root, 1)
	for _, path := range paths {
		c.Put(path, Summary, "of "+path)
	}
	c.Save(false)
	return c
}

func TestAPartComesBackOnlyForTheSameWorkspaceAndKey(t *testing.T) {
	home := t.TempDir()
	filled(home, "/ws", "a")
	assert.Equal(t, "of a", opened(home, "/ws", 1).Get("a", Summary))
	assert.Empty(t, opened(home, "/ws", 1).Get("a", Catalog))
	assert.Empty(t, opened(home, "/ws", 2).Get("a", Summary))
	assert.Empty(t, opened(home, "/other", 1).Get("a", Summary))
}

func TestNoFlippedBitGoesUnnoticed(t *testing.T) {
	home := t.TempDir()
	names, err := filepath.Glob(filepath.Join(filled(home, "/ws", "a").dir, "*"))
	require.NoError(t, err)
	require.Len(t, names, 1)
	data, err := os.ReadFile(names[0])
	require.NoError(t, err)
	for bit := range 8 * len(data) {
		data[bit/8] ^= 1 << (bit % 8)
		require.NoError(t, os.WriteFile(names[0], data, 0o666))
		require.Empty(t, opened(home, "/ws", 1).Get("a", Summary), "bit %d", bit)
		data[bit/8] ^= 1 << (bit % 8)
	}
}

func TestARunThatSawAllDropsTheRest(t *testing.T) {
	home := t.TempDir()
	filled(home, "/ws", "kept", "gone")
	c := opened(home, "/ws", 1)
	c.Get("kept", Visit)
	c.Save(true)
	c = opened(home, "/ws", 1)
	assert.Equal(t, []string{"of kept", ""}, []string{c.Get("kept", Summary), c.Get("gone", Summary)})
}

func TestTheBoundsHold(t *testing.T) {
	home := t.TempDir()
	c := opened(home, "/huge", 1)
	c.Put("a", Summary, strings.Repeat("x", mostInOne/shards))
	c.Save(false)
	assert.Less(t, sweep(c.dir), int64(100))

	old, recent, own := filled(home, "/old", "a"), filled(home, "/recent", "a"), filled(home, "/own", "a")
	leftover, foreign := filepath.Join(own.dir, "07123"), filepath.Join(home, "foreign")
	require.NoError(t, os.WriteFile(leftover, nil, 0o666))
	require.NoError(t, os.Mkdir(foreign, 0o777))
	for _, name := range []string{c.dir, old.dir, leftover, foreign} {
		require.NoError(t, os.Chtimes(name, time.Time{}, time.Now().Add(-time.Hour)))
	}
	own.trim(2 * sweep(recent.dir))
	assert.NoDirExists(t, old.dir)
	assert.NoFileExists(t, leftover)
	for _, dir := range []string{recent.dir, own.dir, foreign} {
		assert.DirExists(t, dir)
	}
}
