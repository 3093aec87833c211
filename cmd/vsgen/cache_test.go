//go:build linux

package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/cli"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// A cached is a workspace of packages that import from one another, with its cache's home.
type cached struct {
	testenv.Workspace
	t    *testing.T
	home string
}

func newCached(t *testing.T, packages int) cached {
	t.Helper()
	c := cached{testenv.NewWorkspace(t, ""), t, t.TempDir()}
	for i := range packages {
		c.Write(fmt.Sprintf("p%d/VARIANTS.star", i), oneUnit+`variant_sources.defaults(sets = ["src"], infer = True)
vsgen.options(visibility = ["//visibility:public"])`)
		c.Write(fmt.Sprintf("p%d/src/a.h", i), fmt.Sprintf("#include \"p%d/src/a.h\"\n#include \"gone.h\"\n", i/2))
	}
	generate(t, c.Workspace)
	time.Sleep(disk.Tick)
	return c
}

// agrees runs the built program with the cache, which must give what a run without does.
func (c cached) agrees() {
	c.t.Helper()
	want := vsgen(c.Workspace, "check")
	stdout, stderr, status := c.Try(program(c.t), "check", "-cache="+c.home)
	want.stderr, stderr = adviceToKeep.ReplaceAllString(want.stderr, ""), adviceToKeep.ReplaceAllString(stderr, "")
	assert.Equal(c.t, want, outcome{stdout, stderr, status})
}

func (c cached) files() []string {
	names, err := filepath.Glob(filepath.Join(c.home, ".vsgen-*", "*"))
	require.NoError(c.t, err)
	return names
}

func TestADamagedCacheIsNoError(t *testing.T) {
	t.Parallel()
	c := newCached(t, 4)
	for i, damage := range []func(data []byte) []byte{
		func(data []byte) []byte { return data[:len(data)/2] },
		func([]byte) []byte { return nil },
		func(data []byte) []byte { return append(data, data...) },
		func(data []byte) []byte { return []byte(strings.ReplaceAll(string(data), "gone", "fone")) }, // one bit
		func(data []byte) []byte { return []byte(strings.ReplaceAll(string(data), "vMain", "wMain")) },
	} {
		c.agrees()
		require.NotEmpty(t, c.files())
		for _, name := range c.files() {
			data, err := os.ReadFile(name)
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(name, damage(data), 0o666))
		}
		c.Write(fmt.Sprintf("p3/src/new%d.h", i), `#include "p2/src/a.h"`)
		c.agrees()
	}
}

func TestACacheThatCannotBeWrittenIsNoError(t *testing.T) {
	t.Parallel()
	c := newCached(t, 4)
	want := vsgen(c.Workspace)

	// The limit on a file's size stands for a full disk.
	stdout, stderr, status := c.Try("sh", "-c", `trap "" XFSZ; ulimit -f 0; exec "$0" -cache="$1"`, program(t), c.home)
	assert.Equal(t, want, outcome{stdout, stderr, status})
	assert.Empty(t, c.files(), "no half-written file stays")

	// Not even root can make a directory there.
	stdout, stderr, status = c.Try("env", "-u", "VSGEN_CACHE", "-u", "XDG_CACHE_HOME", "HOME=/proc/self", program(t))
	assert.Equal(t, want, outcome{stdout, stderr, status})
	assert.Equal(t, want, vsgen(c.Workspace, "-cache=WORKSPACE"), "a file is in the way")
}

func TestRunsThatAreKilledOrMeetShareACache(t *testing.T) {
	t.Parallel()
	c := newCached(t, 200)
	for range 3 {
		require.NoError(t, os.RemoveAll(c.home))
		cmd := exec.Command(program(t), "-cache="+c.home)
		cmd.Dir = c.Root
		require.NoError(t, cmd.Start())
		require.Eventually(t, func() bool { return len(c.files()) > 0 }, patience, 100*time.Microsecond)
		require.NoError(t, cmd.Process.Kill())
		_ = cmd.Wait() // it may have finished first
		c.agrees()
	}
	require.NoError(t, os.RemoveAll(c.home))
	var running sync.WaitGroup
	for range 4 {
		running.Go(c.agrees)
	}
	running.Wait()
	c.Remove("p1/src/a.h")
	c.agrees()
}

func TestAWorkspaceThatIsMovedOrSwappedIsSeenAnew(t *testing.T) {
	t.Parallel()
	c, other := newCached(t, 3), newCached(t, 2)
	c.agrees()
	moved := cached{testenv.At(t, c.Root+"-moved"), t, c.home}
	require.NoError(t, os.Rename(c.Root, moved.Root))
	require.NoError(t, os.Rename(other.Root, c.Root))
	moved.agrees()
	c.agrees()
}

func TestWhereTheCacheIs(t *testing.T) {
	t.Parallel()
	c := newCached(t, 1)
	isFilled := func(dir string) bool {
		entries, _ := os.ReadDir(filepath.Join(c.home, dir)) // it may not be there
		return len(entries) > 0
	}
	run := func(variable string, args ...string) {
		assert.Zero(t, cli.Run(context.Background(), args, cli.Environment{
			Dir: c.Root, CacheDir: c.home, Getenv: func(name string) string { return map[string]string{"VSGEN_CACHE": variable}[name] },
			Stdout: cli.Stream{Writer: io.Discard}, Stderr: cli.Stream{Writer: io.Discard},
		}))
	}
	run("off")
	run(filepath.Join(c.home, "variable"), "-cache=off")
	assert.False(t, isFilled(""))
	run(filepath.Join(c.home, "variable"), "-cache="+filepath.Join(c.home, "flag"))
	assert.Equal(t, []bool{true, false}, []bool{isFilled("flag"), isFilled("variable")})
	run(filepath.Join(c.home, "variable"))
	assert.Equal(t, []bool{true, false}, []bool{isFilled("variable"), isFilled("vsgen")})
	run("")
	assert.True(t, isFilled("vsgen"))

	generate(t, c.Workspace, "-cache=p0/src")
	assert.Zero(t, vsgen(c.Workspace, "check").status, "the cache is no source")
}

func TestOnlyAHandEditIsWorthANote(t *testing.T) {
	t.Parallel()
	w := testenv.NewWorkspace(t, "-- VARIANTS.star --\n"+oneUnit+`variant_sources.defaults(sets = ["src"], attrs = {"tags": ["a", "b"]})
-- src/a --
`)
	cache := "-cache=" + t.TempDir()
	generate(t, w, cache)
	w.Replace("VARIANTS.star", `, "b"`, "")
	assert.Empty(t, generate(t, w, cache).stderr)
	w.Replace("BUILD.bazel", `["a"]`, `["a", "mine"]`)
	assert.Contains(t, generate(t, w, cache).stderr, `loses "mine"`)
}
