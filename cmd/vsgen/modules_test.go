//go:build linux

package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/vsgen/vsgen/internal/testenv"
)

func empty(t *testing.T, w testenv.Workspace) {
	t.Helper()
	entries, err := os.ReadDir(w.Root)
	require.NoError(t, err)
	for _, e := range entries {
		w.Remove(e.Name())
	}
}

// replaceWith makes a workspace hold only one top directory of an archive in testdata. That way one server serves many.
func replaceWith(t *testing.T, w testenv.Workspace, archiveName, top string) {
	t.Helper()
	empty(t, w)
	archive, err := txtar.ParseFile(testenv.Repo("testdata/" + archiveName))
	require.NoError(t, err)
	for _, file := range archive.Files {
		if name, isPart := strings.CutPrefix(file.Name, top+"/"); isPart {
			w.Write(name, strings.ReplaceAll(string(file.Data), "PATH/TO/vsgen", testenv.Repo("")))
		}
	}
	require.NotEmpty(t, w.Snapshot(), top)
}

// TestModules builds the workspaces of testdata/modules.txtar, each of which has a MODULE.bazel of its own.
func TestModules(t *testing.T) {
	t.Parallel()
	skipUnlessSlow(t)
	eachRelease(t, []string{bazel7, bazel9}, func(t *testing.T, release string) {
		b := startBazel(t, testenv.NewWorkspace(t, ""), release)
		in := func(archive, top string, test func(*testing.T, testenv.Workspace)) {
			t.Run(top, func(t *testing.T) {
				replaceWith(t, b.in(t), archive, top)
				test(t, b.in(t))
			})
		}
		in("modules.txtar", "npm_stale", b.npmFollowsInstalls)
		in("modules.txtar", "npm_twice", b.npmInTwoModules)
		in("modules.txtar", "as_module", b.buildsAsADependency)
		in("modules.txtar", "rules_js", b.withRulesJS)
		in("configurations.txtar", "configured", b.buildsConfigurations)
		if !b.hasLanguages() {
			return
		}
		t.Run("cross", b.buildsTheCrossExample)
		b.buildsImports(in)
		b.buildsWhatInitReads(in)
		b.buildsBesideHandWrittenRules(in)
		mended := []string{"repo_name", "own_name", "repo_relative", "visibility_none", "alias_testonly", "testonly_variable", "ignore_bom"}
		if release != bazel7 { // which has no ignore_directories
			mended = append(mended, "ignore_slash")
		}
		for _, top := range mended {
			in("golden/bzlmod.txtar", top, func(t *testing.T, w testenv.Workspace) {
				generate(t, w, "-strict")
				b.run(t, "build", "//...")
			})
		}
	})
}

// install has npm install a package of one file, which says its version.
func install(t *testing.T, w testenv.Workspace, name, version string) {
	t.Helper()
	source := testenv.NewWorkspace(t, fmt.Sprintf("-- package.json --\n{\"name\": %q, \"version\": %q}\n-- index.js --\n%[2]s\n", name, version))
	w.Run(testenv.Tool(t, "npm", "install Node.js"), "install", "--offline", "--no-audit", "--install-links", "--cache="+t.TempDir(), source.Root)
}

// installed returns the version of a package as a repository has it.
func (b bazel) installed(t *testing.T, label string) string {
	t.Helper()
	b.quietly(t, "build", label)
	for line := range strings.Lines(b.quietly(t, "cquery", "--output=files", label)) {
		if file := strings.TrimSpace(line); strings.HasSuffix(file, "/index.js") {
			return strings.TrimSpace(testenv.At(t, b.outputBase).Read(file))
		}
	}
	return ""
}

func (b bazel) npmFollowsInstalls(t *testing.T, w testenv.Workspace) {
	install(t, w, "one", "1.0.0")
	assert.Equal(t, "1.0.0", b.installed(t, "@npm//:one"))
	install(t, w, "two", "2.0.0")
	assert.Equal(t, "2.0.0", b.installed(t, "@npm//:two"))

	require.NoError(t, os.Link(w.Path("node_modules/one/index.js"), w.Path("elsewhere")))
	assert.Equal(t, "1.0.0", b.installed(t, "@npm//:one"), "a new hard link is no change, and so gives no warning")

	w.Remove("node_modules")
	w.Write("package.json", "{}")
	b.run(t, "shutdown")
	install(t, w, "one", "1.0.1")
	assert.Equal(t, "1.0.1", b.installed(t, "@npm//:one"))

	assert.NotContains(t, w.Snapshot()["MODULE.bazel.lock"], "vsgen")

	// "bazel mod tidy" goes by the same metadata as this warning does.
	w.Replace("MODULE.bazel", `use_repo(vsgen, "npm")`, "")
	w.Write("BUILD.bazel", `load("@vsgen//rules:defs.bzl", "vsgen")`+"\n"+`vsgen(name = "vsgen")`)
	w.Write("MODULE.bazel", w.Read("MODULE.bazel")+`vsgen.binary(path = "vsgen")`)
	assert.Regexp(t, `Not imported, but reported as direct dependencies.*\s+npm\n`, b.try(t, "build", "//:vsgen").stderr)
}

func (b bazel) npmInTwoModules(t *testing.T, w testenv.Workspace) {
	install(t, w, "one", "1.0.1")
	install(t, testenv.At(t, w.Path("lib")), "one", "1.0.0")
	w.Write("lib/BUILD.bazel", `alias(name = "one", actual = "@npm//:one")`)
	assert.Contains(t, b.fails(t, "build", "@npm//:one"), `the root module and the module lib both call their npm packages "npm"`)

	// The remedy of that message.
	w.Replace("MODULE.bazel", "npm_packages(", `npm_packages(name = "my_npm", `)
	w.Replace("MODULE.bazel", `use_repo(vsgen, "npm")`, `use_repo(vsgen, npm = "my_npm")`)
	assert.Equal(t, "1.0.1", b.installed(t, "@npm//:one"))
	assert.Equal(t, "1.0.0", b.installed(t, "@lib//:one"))
}

func (b bazel) buildsAsADependency(t *testing.T, w testenv.Workspace) {
	w.Link(nodeModules(t, "testdata/npm"), "lib/node_modules")
	generate(t, w, "-strict", "lib")
	generate(t, w, "-strict", "app")
	b.run(t, "test", "--test_output=errors", "//app:all", "@lib//util:all", "@lib//book:all")
	if b.hasLanguages() {
		b.run(t, "build", "@lib//:all")
	}
}

func (b bazel) withRulesJS(t *testing.T, w testenv.Workspace) {
	nodeModules(t, "testdata/npm")
	adapters := txtar.Parse([]byte(testenv.At(t, testenv.Repo("testdata")).Read("adapters.txtar")))
	for _, file := range adapters.Files {
		if strings.HasSuffix(file.Name, "/link.bzl") {
			w.Write("link.bzl", string(file.Data))
		}
	}
	generate(t, w, "setup")
	generate(t, w, "init", "-setup", "guessed")
	generate(t, w, "init", "-setup", "typed")
	generate(t, w, "-strict")
	assert.Contains(t, w.Read("guessed/BUILD.bazel"), `"//:node_modules/outer"`)
	assert.Contains(t, w.Read("typed/BUILD.bazel"), "ts_project(")
	summary := b.run(t, "test", "--test_output=errors", "//...")
	assert.Equal(t, 3, strings.Count(summary, " PASSED "), summary)
	assert.Contains(t, testenv.At(t, strings.TrimSpace(b.run(t, "info", "bazel-bin"))).Read("dirs/vMain.out/src/a.js"), "a = 1")
}
