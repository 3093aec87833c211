package engine

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRecordsBelongToOneVersionAndOneProject(t *testing.T) {
	s, home := newSheet(map[string]string{"a": "1"}), t.TempDir()
	require.Equal(t, "a", s.run(home, 1, false, "a"))
	other := New(Config{Home: home, Project: "other"})
	assert.False(t, s.begin(other, 1).IsCurrent(other.Root(), "a"))
	assert.Empty(t, s.run(home, 1, false, "a"))
	assert.Equal(t, "a", s.run(home, 2, false, "a"))
}

func TestADamagedFileCountsAsEmpty(t *testing.T) {
	s, home := newSheet(map[string]string{"a": "1"}), t.TempDir()
	s.run(home, 1, false, "a")
	files, err := filepath.Glob(filepath.Join(home, "*", "*"))
	require.NoError(t, err)
	require.Len(t, files, 1)
	whole, err := os.ReadFile(files[0])
	require.NoError(t, err)
	for i := range whole {
		flipped := append([]byte(nil), whole...)
		flipped[i] ^= 1
		for _, data := range [][]byte{flipped, whole[:i]} {
			require.NoError(t, os.WriteFile(files[0], data, 0o600))
			require.Equal(t, "a", s.run(home, 1, false, "a"), i)
		}
	}
}

func TestOnlyARunThatAskedForAllDropsWhatItDidNotUse(t *testing.T) {
	s, home := newSheet(map[string]string{"a": "below", "b": "1"}), t.TempDir()
	s.run(home, 1, false, "a", "b")
	s.run(home, 1, false, "a")
	assert.Empty(t, s.run(home, 1, false, "a", "b"))
	s.run(home, 1, true, "a")
	assert.Equal(t, "b", s.run(home, 1, false, "a", "b"))
}

func TestANoteOutlastsTheRun(t *testing.T) {
	s, home := newSheet(nil), t.TempDir()
	for _, want := range []uint64{0, 7} {
		e := s.inFiles(home)
		e.Begin(1, s.stamp)
		assert.Equal(t, want, e.Noted("key"))
		e.Note("key", 7)
		e.Save(true)
	}
}

func TestTheOldestProjectsGoFirstAndNothingElseDoes(t *testing.T) {
	home := t.TempDir()
	own, old, recent := prefix+"0000000000000000", prefix+"1111111111111111", prefix+"2222222222222222"
	for age, dir := range []string{recent, old, own, "stranger"} {
		require.NoError(t, os.Mkdir(filepath.Join(home, dir), 0o700))
		require.NoError(t, os.WriteFile(filepath.Join(home, dir, "00"), make([]byte, 100), 0o600))
		then := time.Now().Add(-time.Duration(age) * time.Hour)
		require.NoError(t, os.Chtimes(filepath.Join(home, dir), then, then))
	}
	trim(home, filepath.Join(home, own), 250)
	assert.NoDirExists(t, filepath.Join(home, old))
	for _, dir := range []string{recent, own, "stranger"} {
		assert.DirExists(t, filepath.Join(home, dir))
	}
}
