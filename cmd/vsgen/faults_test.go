//go:build linux

package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// stale returns a workspace whose build files are hand-edited and out of date,
// with its files as they are and as they should be.
func stale(t *testing.T, packages int) (w testenv.Workspace, old, current map[string]string) {
	t.Helper()
	w = testenv.NewWorkspace(t, "")
	for i := range packages {
		w.Write(fmt.Sprintf("p%03d/VARIANTS.star", i), oneUnit+`variant_sources.defaults(sets = {"s": {"srcs": ["@gen"]}})`)
		w.Write(fmt.Sprintf("p%03d/BUILD", i), strings.Repeat("# By hand.\n", 500))
	}
	old = w.Snapshot()
	generate(t, w)
	current = w.Snapshot()
	restore(w, old)
	return w, old, current
}

func restore(w testenv.Workspace, files map[string]string) {
	for path, contents := range files {
		w.Write(path, contents)
	}
}

func TestAKilledRunLeavesEveryFileWhole(t *testing.T) {
	t.Parallel()
	w, old, current := stale(t, 300)
	interrupted := 0
	for _, trigger := range []string{"p000/BUILD", "p020/BUILD", "p060/BUILD", "p120/BUILD", "p001/BUILD", "p002/BUILD"} {
		restore(w, old)
		cmd := exec.Command(program(t))
		cmd.Dir = w.Root
		require.NoError(t, cmd.Start())
		for tries := 0; w.Read(trigger) == old[trigger]; tries++ {
			require.Less(t, tries, 5_000_000, "vsgen never wrote %s", trigger)
		}
		require.NoError(t, cmd.Process.Kill())
		_ = cmd.Wait() // it may have finished first
		unfinished := false
		for path := range old {
			got := w.Read(path)
			require.True(t, got == old[path] || got == current[path], "%s is neither old nor new:\n%s", path, got)
			unfinished = unfinished || got != current[path]
		}
		if unfinished {
			interrupted++
		}
	}
	assert.Positive(t, interrupted, "no run was killed while it was writing")

	generate(t, w)
	got := w.Snapshot()
	maps.DeleteFunc(got, func(path, _ string) bool { return strings.Contains(path, "/.vsgen-") })
	assert.Equal(t, current, got)
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	t.Parallel()
	w, old, _ := stale(t, 3)
	w.Write("small/VARIANTS.star", old["p000/VARIANTS.star"])
	// The limit on the size of files makes each large write fail part of the way.
	_, stderr, status := w.Try("sh", "-c", `ulimit -f 2 && exec "$0"`, program(t))
	assert.Equal(t, 2, status)
	assert.Equal(t, 3, strings.Count(stderr, "cannot write the file: file too large"), stderr)
	assert.Contains(t, w.Read("small/BUILD.bazel"), "vMain")
	w.Remove("small")
	assert.Equal(t, old, w.Snapshot(), "nothing else is changed, and no temporary file is left")
}

func TestOutputThatCannotBeWrittenIsAnError(t *testing.T) {
	t.Parallel()
	w, _, _ := stale(t, 1)
	_, stderr, status := w.Try("sh", "-c", `exec "$0" -mode=print >/dev/full`, program(t))
	assert.Equal(t, 2, status)
	assert.Contains(t, stderr, "cannot write the output")
}

func TestRunsAtOnceAgree(t *testing.T) {
	t.Parallel()
	w, _, current := stale(t, 100)
	for i := 0; i < 100; i += 2 {
		path := fmt.Sprintf("p%03d/BUILD", i)
		w.Remove(path)
		current[path+".bazel"] = strings.TrimPrefix(strings.ReplaceAll(current[path], "# By hand.\n", ""), "\n")
		delete(current, path)
	}
	var runs sync.WaitGroup
	for range 4 {
		runs.Go(func() { assert.Empty(t, vsgen(w).stderr) })
	}
	runs.Wait()
	assert.Equal(t, current, w.Snapshot())
}

func TestANamedPipeDoesNotHang(t *testing.T) {
	t.Parallel()
	w := testenv.NewWorkspace(t, "-- a/VARIANTS.star --\nload(\":pipe.star\", \"x\")\n")
	require.NoError(t, syscall.Mkfifo(w.Path("a/pipe.star"), 0o600))
	require.NoError(t, syscall.Mkfifo(w.Path("VARIANTS.star"), 0o600))
	assert.Equal(t, 2, strings.Count(vsgen(w).stderr, "it is not a regular file"))
}

// These take seconds each, so they are not among the chunks of testdata/language.
func TestRunawayStarlarkIsRefusedUnderAMemoryCap(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it takes the whole time limit")
	}
	for name, c := range map[string]struct{ source, want string }{
		"steps":               {"for i in range(1 << 40):\n    pass", `VARIANTS.star:\d+:\d+: evaluation passes the limit of (50000000 Starlark steps|7 seconds)`},
		"memory":              {"x = ['a' * 16000000 + str(i) for i in range(100000)]", `VARIANTS.star.*: evaluation passes the limit of (512 MiB of memory|7 seconds)`},
		"memory by splitting": {"x = [('a,' * 8000000).split(',') for i in range(100)]", `passes the limit of (512 MiB of memory|7 seconds)`},
		"time in a builtin":   {"x = (1,)\nfor i in range(100):\n    x = (x, x)\ny = {x: 1}", `VARIANTS.star: evaluation passes the limit of 7 seconds`},
		"deep recursion":      {"x = ()\nfor i in range(4000000):\n    x = (x,)\ny = {x: 1}", `passes the limit of (512 MiB of memory|7 seconds)`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := testenv.NewWorkspace(t, "-- VARIANTS.star --\n"+c.source+"\n")
			_, stderr, status := w.Try("sh", "-c", `ulimit -v 4194304 && exec "$0"`, program(t))
			assert.Equal(t, 2, status)
			assert.Regexp(t, c.want, stderr)
			_, err := os.Stat(w.Path("BUILD.bazel"))
			assert.ErrorIs(t, err, os.ErrNotExist)
		})
	}
}

func TestARunawayConventionIsNotRunForEveryPackage(t *testing.T) {
	t.Parallel()
	w := manyPackages(t, 400)
	w.Write("c.star", "def c(dep):\n    for i in range(1 << 40):\n        pass\n")
	_, stderr, status := w.Try(program(t))
	assert.Equal(t, 2, status)
	assert.Contains(t, stderr, "evaluation passes the limit of")
	assert.Contains(t, stderr, "not evaluated, because other packages have passed the limits")
}
