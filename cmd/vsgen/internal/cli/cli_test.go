package cli

import (
	"flag"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

func TestEveryCommandAndFlagHasAnEntry(t *testing.T) {
	entries, err := manual()
	require.NoError(t, err)
	var used []string
	for _, c := range commands() {
		assert.NotEmpty(t, entries[c.name], c.name)
		used = append(used, c.flags...)
	}
	new(options).flagSet().VisitAll(func(f *flag.Flag) {
		assert.NotEmpty(t, entries["-"+f.Name], f.Name)
		assert.Contains(t, used, f.Name)
	})
}

func output(t *testing.T, dir string, terminal bool, env map[string]string, args ...string) string {
	t.Helper()
	var out, errOut strings.Builder
	status := Run(t.Context(), args, Environment{
		Dir: dir, Getenv: func(name string) string { return env[name] }, Stdout: Stream{Writer: &out, Terminal: terminal}, Stderr: Stream{Writer: &errOut},
	})
	require.Zero(t, status, errOut.String())
	return out.String()
}

func TestColourIsOnlyForTerminals(t *testing.T) {
	dir := testenv.Repo("examples/basic")
	assert.Contains(t, output(t, dir, true, nil, "model"), "\x1b[1m")
	assert.NotContains(t, output(t, dir, true, map[string]string{"NO_COLOR": "1"}, "model"), "\x1b")
	assert.NotContains(t, output(t, dir, false, nil, "model"), "\x1b")
}

func TestTheModelFitsEightyColumns(t *testing.T) {
	w := testenv.NewWorkspace(t, `-- VARIANTS.star --
LAYERS = ["main", "a" * 90]
ROLES = ["production", "integration_test", "benchmark"]
variants.layers(*LAYERS)
variants.roles(*ROLES)
for v in range(9):
    variants.variant("variant%d" % v, roles = {role: LAYERS for role in ROLES})
variant_sources.defaults(attrs = {"copts": ["-D%d" % i for i in range(50)]})
Node = model.type("Node")
model.extend(Node, next = prop.ref(Node))
model.element("ring", Node, next = model.ref("ring"))
`)
	text := output(t, w.Root, false, nil, "model")
	assert.Contains(t, text, "variant8")
	assert.Contains(t, text, "next -> ring")
	for line := range strings.Lines(text) {
		assert.LessOrEqual(t, utf8.RuneCountInString(line), 81, line)
	}
}

func TestProgressShowsOnATerminalAfterASecond(t *testing.T) {
	shown := func(terminal bool, duration time.Duration) string {
		var out strings.Builder
		synctest.Test(t, func(*testing.T) {
			in := &invocation{Environment: Environment{Getenv: func(string) string { return "" }, Stderr: Stream{Writer: &out, Terminal: terminal}}}
			var packages atomic.Int64
			packages.Store(42)
			stop := in.showProgress(&packages)
			time.Sleep(duration)
			stop()
		})
		return out.String()
	}
	assert.Empty(t, shown(true, 900*time.Millisecond))
	assert.Empty(t, shown(false, time.Minute))
	assert.Equal(t, clearLine+"vsgen: 42 packages..."+clearLine, shown(true, 1050*time.Millisecond))
}

func TestProfilesAreWritten(t *testing.T) {
	w := testenv.NewWorkspace(t, "")
	output(t, w.Root, false, nil, "-cpuprofile", "cpu.prof", "-memprofile=mem.prof")
	for _, name := range []string{"cpu.prof", "mem.prof"} {
		assert.True(t, strings.HasPrefix(w.Read(name), "\x1f\x8b"), "%s must be a gzipped profile", name)
	}
}

func TestVersionSaysWhichBuild(t *testing.T) {
	stamped := &debug.BuildInfo{Main: debug.Module{Version: "v0.0.0-20261220000000-0123456789ab+dirty"}}
	assert.Equal(t, "v1.2.3", describeBuild("v1.2.3", stamped))
	assert.Equal(t, stamped.Main.Version, describeBuild("", stamped))
	assert.Contains(t, describeBuild("", &debug.BuildInfo{Main: debug.Module{Version: "(devel)"}}), upcoming+"-dev")
	assert.Contains(t, testenv.At(t, testenv.Repo("")).Read("MODULE.bazel"), `version = "`+upcoming[1:]+`"`)
}
