package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/cli"
	"github.com/vsgen/vsgen/internal/testenv"
)

// A transcript is output that another goroutine is still writing.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *transcript) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *transcript) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

// patience only keeps a failing test from hanging. Latency is for the benchmark.
const patience = 30 * time.Second

type watched struct {
	testenv.Workspace
	t   *testing.T
	log *transcript
}

func startWatching(t *testing.T, args ...string) watched {
	t.Helper()
	return watchIn(t, testenv.NewWorkspace(t, `-- tools/c.star --
def c(layers = ["main"], deps = []):
    variants.layers(*layers)
    variants.roles("production")
    variants.variant("v", roles = {"production": layers})
    variant_sources.defaults(sets = ["src"], deps = deps, attrs = {"tags": ["first"]})
-- app/VARIANTS.star --
load("//tools:c.star", "c")
c(deps = [variant_dep("//lib")])
-- app/src/a.c --
-- lib/VARIANTS.star --
load("//tools:c.star", "c")
c()
-- lib/src/l.c --
-- other/VARIANTS.star --
`+oneUnit+`variant_sources.defaults(sets = ["src"])
-- other/src/o.c --
`), args...)
}

func watchIn(t *testing.T, workspace testenv.Workspace, args ...string) watched {
	t.Helper()
	w := watched{workspace, t, &transcript{}}
	ctx, cancel := context.WithCancel(t.Context())
	status := make(chan int)
	go func() {
		status <- cli.Run(ctx, append([]string{"watch"}, args...), cli.Environment{
			Dir: w.Root, Getenv: func(string) string { return "" }, Stdout: cli.Stream{Writer: w.log}, Stderr: cli.Stream{Writer: w.log}, Exit: os.Exit,
		})
	}()
	t.Cleanup(func() {
		cancel()
		assert.Zero(t, <-status, w.log.String())
	})
	w.says("Watching for changes")
	return w
}

func (w watched) until(what string, condition func() bool) {
	w.t.Helper()
	if !assert.Eventually(w.t, condition, patience, 2*time.Millisecond) {
		w.t.Fatalf("waited for %s; the output was:\n%s", what, w.log)
	}
}

func (w watched) says(text string) {
	w.t.Helper()
	w.until(text, func() bool { return strings.Contains(w.log.String(), text) })
}

func (w watched) comes(dir, text string, present bool) {
	w.t.Helper()
	w.until(text+" in "+dir, func() bool {
		data, err := os.ReadFile(w.Path(dir + "/BUILD.bazel"))
		return err == nil && strings.Contains(string(data), text) == present
	})
}

func (w watched) rename(from, to string) {
	w.t.Helper()
	require.NoError(w.t, os.Rename(w.Path(from), w.Path(to)))
}

func TestWatchFollowsFilesAndDirectories(t *testing.T) {
	t.Parallel()
	w := startWatching(t)
	w.Write("app/src/deep/er/b.c", "")
	w.comes("app", "src/deep/er/b.c", true)
	w.rename("app/src/deep", "app/src/moved")
	w.comes("app", "src/moved/er/b.c", true)
	w.Write("app/src/moved/er/c.c", "")
	w.comes("app", "src/moved/er/c.c", true)

	w.Write("app/src/moved/VARIANTS.star", oneUnit+`variant_sources.defaults(sets = ["er"])`)
	w.comes("app/src/moved", "er/b.c", true)
	w.comes("app", "src/moved", false)
	w.rename("app/src/moved", ".gone") // at once, or a run could write its build file while it is being removed
	w.Write("app/src/moved/back.c", "")
	w.comes("app", "src/moved/back.c", true)

	w.Write("elsewhere/.store/s.c", "")
	w.Link("../../elsewhere/.store", "app/src/linked")
	w.comes("app", "src/linked/s.c", true)
	w.Write("elsewhere/.store/t.c", "")
	w.comes("app", "src/linked/t.c", true)

	w.Link("../../elsewhere/later.c", "app/src/link.c")
	w.Write("app/src/seen.c", "")
	w.comes("app", "src/seen.c", true)
	w.Write("elsewhere/later.c", "")
	w.comes("app", "src/link.c", true)
	w.Remove("elsewhere/later.c")
	w.comes("app", "src/link.c", false)

	w.Write(".bazelignore", "app/src/moved\n")
	w.comes("app", "back.c", false)
	w.Remove("lib/BUILD.bazel")
	w.comes("lib", "src/l.c", true)
}

func TestWatchFollowsLoadsAndDependents(t *testing.T) {
	t.Parallel()
	w := startWatching(t)
	w.Write("lib/.VARIANTS.star.swp", strings.Replace(w.Read("lib/VARIANTS.star"), "c()", `c(["main", "extra"])`, 1))
	w.rename("lib/.VARIANTS.star.swp", "lib/VARIANTS.star")
	w.comes("app", "//lib:vExtra", true)
	w.Replace("tools/c.star", "first", "second")
	w.comes("app", "second", true)
	w.comes("lib", "second", true)
}

func TestWatchReachesPackagesOutsideItsDirectories(t *testing.T) {
	t.Parallel()
	w := startWatching(t, "app")
	w.Replace("lib/VARIANTS.star", "c()", `c(["main", "extra"])`)
	w.comes("app", "//lib:vExtra", true)
	assert.NoFileExists(t, w.Path("lib/BUILD.bazel"))
}

func TestWatchSurvivesDirectoriesThatGoAtOnce(t *testing.T) {
	t.Parallel()
	w := startWatching(t)
	for i := range 100 {
		w.Write(fmt.Sprintf("app/src/d%d/f.c", i), "")
	}
	w.comes("app", "src/d99/f.c", true)
	for i := range 100 {
		w.rename(fmt.Sprintf("app/src/d%d", i), "../outside")
		w.Remove("../outside")
	}
	w.Write("app/src/last.c", "")
	w.comes("app", "src/last.c", true)
	w.comes("app", "f.c", false)
}

func TestWatchSurvivesErrors(t *testing.T) {
	t.Parallel()
	w := startWatching(t)
	w.Write("other/VARIANTS.star", "load(\"//new/dir:x.star\", \"TAG\")\n"+oneUnit+`variant_sources.defaults(sets = ["src"], attrs = {"tags": [TAG]})`)
	w.says("cannot load new/dir/x.star")
	w.Write("new/dir/x.star", "TAG = (\n")
	w.says("syntax error")
	w.Write("new/dir/x.star", "TAG = \"mended\"\n")
	w.comes("other", "mended", true)
	w.says("//other has no errors now")
}

func TestWatchSurvivesABranchSwitch(t *testing.T) {
	t.Parallel()
	git := testenv.Tool(t, "git", "install git")
	w := startWatching(t)
	commit := func() {
		w.Run(git, "add", "-A")
		w.Run(git, "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "state")
	}
	w.Write(".gitignore", "BUILD.bazel\n.vsgen-*\n")
	w.Run(git, "init", "-qb", "one")
	commit()
	w.Run(git, "checkout", "-qb", "two")
	w.Replace("tools/c.star", "first", "second")
	w.rename("app/src", "app/gone")
	w.Extract("-- app/src/two/t.c --\n-- fresh/VARIANTS.star --\n" + oneUnit)
	commit()
	for _, step := range [][2]string{{"one", "src/a.c"}, {"two", "src/two/t.c"}, {"one", "src/a.c"}} {
		w.Run(git, "checkout", "-q", step[0])
		w.comes("app", step[1], true)
		w.until("everything to be current", func() bool { return vsgen(w.Workspace, "check").status == 0 })
	}
}

func TestWatchFollowsImports(t *testing.T) {
	t.Parallel()
	w := startWatching(t)
	w.Write("other/VARIANTS.star", w.Read("other/VARIANTS.star")+"variant_sources.defaults(infer = True)\n")
	w.Write("lib/src/x.h", "")
	w.Write("other/src/o.c", `#include "x.h"`)
	w.says("it is not visible")
	w.Write("tools/c.star", w.Read("tools/c.star")+`    vsgen.options(visibility = ["//visibility:public"])`)
	w.comes("other", "//lib:vMain", true)

	w.rename("lib/src/x.h", "app/src/x.h")
	w.comes("other", "//app:vMain", true)
	w.comes("other", "//lib:vMain", false)
	w.Write("other/src/o.c", "// none")
	w.comes("other", "//app:vMain", false)
}

func TestWatchSeesANestedWorkspaceBeginAndEnd(t *testing.T) {
	t.Parallel()
	w := startWatching(t)
	w.Write("lib/src/nested/WORKSPACE", "")
	w.Write("lib/src/nested/n.c", "")
	w.Write("apart/WORKSPACE", "")
	w.Write("apart/p/VARIANTS.star", w.Read("other/VARIANTS.star"))
	w.Write("apart/p/src/p.c", "")
	w.Write("lib/src/last.c", "")
	w.comes("lib", "last.c", true)
	w.comes("lib", "n.c", false)
	assert.NoFileExists(t, w.Path("apart/p/BUILD.bazel"))

	w.Remove("apart/WORKSPACE")
	w.comes("apart/p", "p.c", true)
	w.Remove("lib/src/nested/WORKSPACE")
	w.comes("lib", "n.c", true)
}

func TestWatchWaitsForAFileInADirectoryThatIsYetToCome(t *testing.T) {
	t.Parallel()
	w := startWatching(t, "lib")
	w.Write("lib/VARIANTS.star", w.Read("lib/VARIANTS.star")+`load("//later:t.star", "TAG")
variant_sources.defaults(attrs = {"tags": [TAG]})`)
	w.says("cannot load later/t.star")
	require.NoError(t, os.Mkdir(w.Path("later"), 0o777))
	time.Sleep(200 * time.Millisecond) // so that the file is a change of its own
	w.Write("later/t.star", `TAG = "late"`)
	w.comes("lib", `"late"`, true)
}

func TestWatchFollowsLinksOutOfTheWorkspace(t *testing.T) {
	t.Parallel()
	w := startWatching(t)
	w.Write("../outside/v1/inc/one.h", "")
	w.Write("../outside/v2/inc/two.h", "")
	w.Link("v1", "../outside/current")
	w.Link("../../../outside/current/inc", "lib/src/inc")
	w.comes("lib", "one.h", true)
	w.Link("v2", "../outside/next")
	w.rename("../outside/next", "../outside/current")
	w.comes("lib", "two.h", true)
}

func TestWatchSurvivesANewRoot(t *testing.T) {
	t.Parallel()
	w := startWatching(t)
	w.rename(".", "../old")
	w.says("cannot open the workspace")
	require.NoError(t, os.CopyFS(w.Root, os.DirFS(w.Path("../old"))))
	w.Write("lib/src/new.c", "")
	w.comes("lib", "new.c", true)
}

func TestWatchKeepsUpWithRandomChanges(t *testing.T) {
	t.Parallel()
	for seed := range uint64(max(*histories/4, 1)) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			both := [2]testenv.Workspace{testenv.NewWorkspace(t, ""), testenv.NewWorkspace(t, "")}
			tw := &twins{Rand: rand.New(rand.NewPCG(seed, 1)), both: both}
			tw.writeConvention()
			tw.writeHandwritten()
			for _, pkg := range twinPackages {
				tw.writeModel(pkg)
				tw.writeSource()
				tw.writeSource()
			}
			w := watchIn(t, both[0])
			for range 40 {
				tw.change()
				w.until("no difference after:\n"+strings.Join(tw.log, "\n"), func() bool { return vsgen(both[0], "check", "-cache=off").stdout == "" })
			}
			assert.NotContains(t, w.log.String(), "internal error")
		})
	}
}
