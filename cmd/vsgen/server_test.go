//go:build linux

package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// The releases that tools/offline-bazel runs.
const (
	bazel4 = "4.2.3"
	bazel7 = "7.7.1"
	bazel9 = "9.0.0"
)

// otherBazel is a Bazel with the real rulesets, to run in place of all those.
var otherBazel = os.Getenv("VSGEN_TEST_BAZEL")

var slow = flag.Bool("slow", false, "also run the tests that take the longest")

func skipUnlessSlow(t *testing.T) {
	t.Helper()
	if !*slow {
		t.Skip("pass -slow")
	}
}

// eachRelease runs a test on the first of some releases, and with -slow on all.
func eachRelease(t *testing.T, releases []string, test func(t *testing.T, release string)) {
	t.Helper()
	if otherBazel != "" {
		releases = []string{"other"}
	}
	for i, release := range releases {
		t.Run(release, func(t *testing.T) {
			if i > 0 {
				skipUnlessSlow(t)
			}
			t.Parallel()
			test(t, release)
		})
	}
}

// A bazel is a server for one workspace. It takes seconds to start, so the tests
// of a workspace share it and run one after another.
type bazel struct{ root, release, outputBase string }

func startBazel(t *testing.T, w testenv.Workspace, release string) bazel {
	t.Helper()
	if testing.Short() {
		t.Skip("Bazel takes a while")
	}
	b := bazel{w.Root, release, filepath.Join(filepath.Dir(w.Root), "output")}
	const notFound = 127
	if b.try(t, "--version").status == notFound {
		testenv.Missing(t, "Bazel "+release, installTools)
	}
	t.Cleanup(func() {
		b.try(t, "shutdown")
		w.Run("chmod", "-R", "u+w", "..") // Bazel makes its outputs read-only
	})
	return b
}

// hasLanguages reports whether C and Python can be built. Bazel 9 needs the real rulesets for those.
func (b bazel) hasLanguages() bool { return b.release != bazel9 }

// either returns the first of two figures if b.hasLanguages.
func (b bazel) either(withLanguages, without int) int {
	if b.hasLanguages() {
		return withLanguages
	}
	return without
}

func (b bazel) in(t *testing.T) testenv.Workspace { return testenv.At(t, b.root) }

// try runs a command, with the built vsgen on the PATH.
func (b bazel) try(t *testing.T, args ...string) outcome {
	t.Helper()
	words := []string{"PATH=" + filepath.Dir(program(t)) + ":" + os.Getenv("PATH")}
	if otherBazel == "" {
		words = append(words, "USE_BAZEL_VERSION="+b.release)
	}
	words = append(words, cmp.Or(otherBazel, testenv.Repo("tools/offline-bazel/bazel")), "--output_base="+b.outputBase)
	var o outcome
	o.stdout, o.stderr, o.status = b.in(t).Try("env", append(words, args...)...)
	return o
}

func (b bazel) run(t *testing.T, args ...string) string {
	t.Helper()
	o := b.try(t, args...)
	require.Zero(t, o.status, "bazel %q:\n%s", args, o)
	return o.stdout
}

// quietly is run for a command that must give no warning.
func (b bazel) quietly(t *testing.T, args ...string) string {
	t.Helper()
	o := b.try(t, args...)
	require.Zero(t, o.status, "bazel %q:\n%s", args, o)
	// A server that has served another workspace says that the flags have changed.
	require.NotRegexp(t, "(?m)^(WARNING|DEBUG)", strings.ReplaceAll(o.stderr, "WARNING: Build option", ""))
	return o.stdout
}

func (b bazel) fails(t *testing.T, args ...string) string {
	t.Helper()
	o := b.try(t, args...)
	require.NotZero(t, o.status, "bazel %q:\n%s", args, o)
	return o.stdout + o.stderr
}

// files returns the source files that Bazel finds under a target, by their paths in its package.
func (b bazel) files(t *testing.T, label string) []string {
	t.Helper()
	files := []string{}
	for line := range strings.Lines(b.run(t, "query", fmt.Sprintf(`kind("source file", deps(%s))`, label))) {
		_, file, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ":")
		files = append(files, file)
	}
	return files
}

// built returns what a directory under bazel-bin holds.
func (b bazel) built(t *testing.T, path string) map[string]string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(filepath.Join(b.root, "bazel-bin", path))
	require.NoError(t, err)
	return testenv.At(t, dir).Snapshot()
}
