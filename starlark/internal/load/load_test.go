package load

import (
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/script/limit"
	"github.com/vsgen/vsgen/model/diag"
)

// loaderOf also returns how often each file has been read.
func loaderOf(files map[string]string) (*Loader, map[string]int) {
	reads := map[string]int{}
	return &Loader{Watchdog: &limit.Watchdog{}, ReadFile: func(path string) ([]byte, error) {
		reads[path]++
		if text, exists := files[path]; exists {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}}, reads
}

var site = &diag.Site{File: "p/VARIANTS.star", Line: 1}

func TestAFileRunsOnceAndCountsForAllThatLoadIt(t *testing.T) {
	loader, reads := loaderOf(map[string]string{"tools/a.star": "load(':b.star', 'b')\na = b + 1", "tools/b.star": "b = 1\nprint('hello')"})
	for range 2 {
		var trace Trace
		globals, err := loader.Load("//tools:a.star", site, &trace)
		require.NoError(t, err)
		assert.Equal(t, "2", globals["a"].String())
		assert.ElementsMatch(t, []string{"tools/a.star", "tools/b.star"}, trace.Files)
		assert.Contains(t, trace.Printed.Error(), "hello")
	}
	assert.Equal(t, map[string]int{"tools/a.star": 1, "tools/b.star": 1}, reads)
}

func TestALoadThatFailsStillSaysWhatItLookedFor(t *testing.T) {
	loader, _ := loaderOf(map[string]string{"a.star": "load(':b.star', 'b')", "b.star": "load(':a.star', 'a')"})
	for file, want := range map[string]string{"a.star": "cycle", "absent.star": "absent.star"} {
		var trace Trace
		_, err := loader.Load("//:"+file, site, &trace)
		require.ErrorContains(t, err, want)
		assert.Contains(t, trace.Files, file)
	}
}
