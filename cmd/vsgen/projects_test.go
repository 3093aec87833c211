//go:build linux

package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// TestSetUpProjects takes the bare sources of testdata/projects.txtar to a passing test. Bazel
// runs in a clone, which shows that nothing rests on the place where the project was set up.
func TestSetUpProjects(t *testing.T) {
	t.Parallel()
	skipUnlessSlow(t)
	git := testenv.Tool(t, "git", "install git")
	eachRelease(t, []string{bazel7, bazel9}, func(t *testing.T, release string) {
		b := startBazel(t, testenv.NewWorkspace(t, ""), release)
		for _, project := range []string{"googletest", "unittest", "vitest"} {
			t.Run(project, func(t *testing.T) {
				w, clone := testenv.NewWorkspace(t, ""), b.in(t)
				replaceWith(t, w, "projects.txtar", project)
				if project == "vitest" {
					w.Write("package.json", testenv.At(t, testenv.Repo("testdata/vitest")).Read("package.json"))
				}
				w.Run(git, "init", "-q")
				assert.Empty(t, generate(t, w, "init", "-setup").stderr)
				w.Run(git, "add", "-A")
				w.Run(git, "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Set up Bazel")
				for path, text := range w.Snapshot() {
					assert.NotContains(t, text, w.Root, path)
					assert.NotContains(t, text, testenv.Repo(""), path)
				}

				empty(t, clone)
				clone.Run(git, "clone", "-q", w.Root, ".")
				if project == "vitest" {
					clone.Link(nodeModules(t, "testdata/vitest"), "node_modules")
				}
				b.passes(t, project)
			})
		}
	})
}

func (b bazel) passes(t *testing.T, project string) {
	w := b.in(t)
	if project != "vitest" && !b.hasLanguages() {
		// The versions can be judged all the same, and C can be loaded.
		b.quietly(t, "query", map[string]string{"googletest": "deps(//:linuxTest, 2)", "unittest": "@vsgen//rules:all"}[project])
		return
	}
	summary := b.quietly(t, "test", "--test_output=errors", "//...")
	assert.Equal(t, 1, strings.Count(summary, " PASSED "), summary)

	w.Write("BUILD.bazel", `load("@vsgen//rules:defs.bzl", "vsgen", "vsgen_test")`+"\n"+w.Read("BUILD.bazel")+`
vsgen(name = "vsgen")

vsgen_test(name = "vsgen_test")
`)
	generate(t, w, "setup")
	b.quietly(t, "run", "//:vsgen")
	b.quietly(t, "test", "//:vsgen_test")
	w.Write("VARIANTS.star", w.Read("VARIANTS.star")+`variant_sources.defaults(attrs = {"tags": ["new"]})`)
	require.Contains(t, b.fails(t, "test", "--test_output=errors", "//:vsgen_test"), `+    tags = ["new"],`)
	assert.Equal(t, "Updated BUILD.bazel.\n", b.quietly(t, "run", "//:vsgen"))
}
