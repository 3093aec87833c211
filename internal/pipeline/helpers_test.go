package pipeline

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/starlark"
)

const (
	oneUnit = `variants.layers("main")
variants.roles("production")
variants.variant("v", roles = {"production": ["main"]})
vsgen.options(visibility = ["//visibility:public"])
`
	inferring = oneUnit + `variant_sources.defaults(sets = ["src"], infer = True)
`
)

// A tally says how often a run did something for each package.
type tally struct{ evaluated, visited map[string]int }

func names(counts map[string]int) string {
	return strings.Join(slices.Sorted(maps.Keys(counts)), " ")
}

// update writes the build files at paths.
func update(t *testing.T, config Config, recursive bool, paths ...string) tally {
	t.Helper()
	time.Sleep(disk.Tick)
	done := tally{evaluated: map[string]int{}, visited: map[string]int{}}
	var mu sync.Mutex
	count := func(counts map[string]int, path string) {
		mu.Lock()
		defer mu.Unlock()
		counts[path]++
	}
	evaluator := starlark.NewEvaluator(starlark.Config{})
	config.Evaluate = func(file string, source []byte, files model.Disk) Evaluation {
		count(done.evaluated, strings.TrimSuffix(file, "/"+ConfigName))
		return Evaluation(evaluator.EvaluateWith(file, source, files))
	}
	g, err := New(config)
	require.NoError(t, err)
	isWhole := g.Update(paths, recursive, func(u *Update) {
		assert.NoError(t, u.Found.Err())
		if u.IsManaged {
			count(done.visited, u.Path)
		}
		if u.Plan != nil {
			assert.NoError(t, u.Plan.Write())
		}
	})
	g.engine.Save(isWhole)
	return done
}
