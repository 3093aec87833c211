package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/starlark"
)

// dependingOn returns a model whose one unit depends on those of other packages.
func dependingOn(packages ...string) string {
	var deps []string
	for _, pkg := range packages {
		deps = append(deps, fmt.Sprintf("%q", "//"+pkg+":mainV"))
	}
	return oneUnit + `variant_sources.defaults(sets = ["src"], deps = [` + strings.Join(deps, ", ") + "])\n"
}

// withOneWorker keeps a second from coming to a package just as the first summarizes it.
func withOneWorker(t *testing.T) {
	t.Helper()
	before := runtime.GOMAXPROCS(1)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

func TestADependencyLaterInTheWalkIsEvaluatedOnce(t *testing.T) {
	withOneWorker(t)
	w := testenv.NewWorkspace(t, "")
	w.Write("a/"+ConfigName, dependingOn("b", "c/d"))
	w.Write("b/"+ConfigName, dependingOn("c/d"))
	w.Write("c/d/"+ConfigName, dependingOn())
	w.Write("c/d/below/"+ConfigName, dependingOn())
	done := update(t, Config{Root: w.Root}, true, "")
	eachOnce := map[string]int{"a": 1, "b": 1, "c/d": 1, "c/d/below": 1}
	assert.Equal(t, tally{evaluated: eachOnce, visited: eachOnce}, done)
}

func TestAChainTooLongToHoldIsVisitedAllTheSame(t *testing.T) {
	withOneWorker(t)
	const length = 3000
	w := testenv.NewWorkspace(t, "")
	for i := range length {
		w.Write(fmt.Sprintf("p%04d/%s", i, ConfigName), dependingOn(fmt.Sprintf("p%04d", i+1)))
	}
	w.Write(fmt.Sprintf("p%04d/%s", length, ConfigName), dependingOn())
	done := update(t, Config{Root: w.Root}, true, "")
	assert.Len(t, done.visited, length+1)
	for path, times := range done.visited {
		require.Equal(t, 1, times, path)
	}
}

func TestADependencyIsVisitedOnlyIfTheWalkWouldComeToIt(t *testing.T) {
	withOneWorker(t)
	w := testenv.NewWorkspace(t, "")
	others := []string{"a/below", "b", "b/below", "c/.hidden", "c/.real"}
	for _, pkg := range others {
		w.Write(pkg+"/"+ConfigName, dependingOn())
	}
	require.NoError(t, os.Symlink(".real", filepath.Join(w.Root, "c/linked")))
	w.Write("a/"+ConfigName, dependingOn(append(others, "c/linked")...))
	for _, c := range []struct {
		paths     []string
		recursive bool
		want      string
	}{
		{[]string{""}, true, "a a/below b b/below"},
		{[]string{"a"}, true, "a a/below"},
		{[]string{"a", "b"}, false, "a b"},
	} {
		assert.Equal(t, c.want, names(update(t, Config{Root: w.Root}, c.recursive, c.paths...).visited), c.paths)
	}
}

func TestAPanicIsAnErrorOfThePackagesThatNeedIt(t *testing.T) {
	w, home := testenv.NewWorkspace(t, ""), t.TempDir()
	for pkg, model := range map[string]string{"bad": dependingOn(), "bad/below": dependingOn(), "user": dependingOn("bad"), "apart": dependingOn()} {
		w.Write(pkg+"/"+ConfigName, model)
	}
	time.Sleep(disk.Tick)
	for range 2 { // the cache must not hide it
		evaluator := starlark.NewEvaluator(starlark.Config{})
		g, err := New(Config{Root: w.Root, Engine: onDisk(home, w), Evaluate: func(file string, source []byte, files model.Disk) Evaluation {
			if file == "bad/"+ConfigName {
				panic("out of order")
			}
			return Evaluation(evaluator.EvaluateWith(file, source, files))
		}})
		require.NoError(t, err)
		var updates sync.Map
		g.engine.Save(g.Update([]string{""}, true, func(u *Update) { updates.Store(u.Path, u) }))
		for pkg, fails := range map[string]bool{"bad": true, "user": true, "bad/below": false, "apart": false} {
			stored, _ := updates.Load(pkg)
			u, isVisited := stored.(*Update)
			require.True(t, isVisited, pkg)
			assert.Equal(t, fails, u.Plan == nil, pkg)
			assert.Equal(t, fails, strings.Contains(u.Found.Error(), "internal error in //"+pkg+`: out of order, in the query package("bad")`), pkg)
		}
	}
}
