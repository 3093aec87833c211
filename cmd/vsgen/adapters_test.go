//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// nodeModules returns the packages that are installed for a directory of the repository.
func nodeModules(t *testing.T, dir string) string {
	t.Helper()
	modules := testenv.Repo(dir + "/node_modules")
	if _, err := os.Stat(modules); err != nil {
		testenv.Missing(t, "TypeScript", `run "npm install" in `+dir)
	}
	return modules
}

// linkPytest fills the package pytest of a workspace with Debian's.
func linkPytest(t *testing.T, w testenv.Workspace) {
	t.Helper()
	const site = "/usr/lib/python3/dist-packages"
	if _, err := os.Stat(site + "/pytest"); err != nil {
		testenv.Missing(t, "pytest", "apt-get install python3-pytest")
	}
	for _, name := range []string{"_pytest", "attr", "iniconfig", "packaging", "pluggy", "py", "py.py", "pytest"} {
		if _, err := os.Stat(site + "/" + name); err == nil {
			w.Link(site+"/"+name, "pytest/site/"+name)
		}
	}
}

// linkCompilers fills the repository @npm of a workspace, unless that has been done.
func linkCompilers(t *testing.T, w testenv.Workspace) {
	t.Helper()
	if _, err := os.Lstat(w.Path("npm/node_modules")); err != nil {
		w.Link(nodeModules(t, "testdata/npm"), "npm/node_modules")
	}
}

// addAdapters puts testdata/adapters.txtar and what it needs into a workspace.
func addAdapters(t *testing.T, w testenv.Workspace) {
	t.Helper()
	w.Extract(testenv.At(t, testenv.Repo("testdata")).Read("adapters.txtar"))
	linkPytest(t, w)
	linkCompilers(t, w)
	w.Run("chmod", "+x", "adapters/ts/module/runner.sh")
	generate(t, w, "adapters", "refused", "jar")
}

func (b bazel) adapters(t *testing.T) {
	skipUnlessSlow(t)
	addAdapters(t, b.in(t))
	all := []string{"test", "--test_output=errors", "//adapters/..."}
	if !b.hasLanguages() {
		all[2] = "//adapters/ts/..."
	}
	summary := b.run(t, all...)
	assert.Equal(t, b.either(12, 4), strings.Count(summary, " PASSED "), summary)

	t.Run("typescript's output", b.typeScriptOutput)
	t.Run("what must fail", b.refusals)
	t.Run("as plain tsc", b.asPlainTSC)
	t.Run("object files", func(t *testing.T) {
		if !b.hasLanguages() {
			t.Skip("the package needs rules_cc")
		}
		var names []string
		for file := range b.built(t, "adapters/objects/a_dist") {
			names = append(names, strings.Replace(path.Base(file), ".pic", "", 1))
		}
		assert.ElementsMatch(t, []string{"a.o", "c.o"}, names)
	})
	t.Run("java resources", func(t *testing.T) {
		if !b.hasLanguages() {
			t.Skip("the package needs rules_java")
		}
		b.run(t, "build", "//jar:aMain_resource_files")
		assert.Contains(t, b.in(t).Read("jar/BUILD.bazel"), `resource_strip_prefix = "jar/aMain_resource_files"`)
		assert.Equal(t, "main\n", b.in(t).Read("bazel-bin/jar/aMain_resource_files/com/x/a.properties"))
		assert.Equal(t, "variant\n", b.in(t).Read("bazel-bin/jar/aMain_resource_files/b.properties"))
	})
	t.Run("fit for remote execution", b.fitForRemoteExecution)
}

func (b bazel) typeScriptOutput(t *testing.T) {
	dist := b.built(t, "adapters/ts/module/a_dist")
	assert.Equal(t, []string{
		"a.d.ts", "a.js", "a.js.map", "a.test.d.ts", "a.test.js", "a.test.js.map", "a.test.ts.snap", "one.d.ts", "one.js", "one.js.map", "style.css",
	}, slices.Sorted(maps.Keys(dist)))
	assert.Contains(t, dist["a.js"], "export const text")
	assert.Contains(t, b.built(t, "adapters/ts/library/a_dist")["made.js"], "export {")
	assert.Contains(t, b.built(t, "adapters/ts/linked/a_dist")["a.js"], "import {", "the package.json above counts")

	assert.Contains(t, b.built(t, "adapters/ts/types/ts5Main.out/js")["a.js"], "export const", "args come last")

	for _, output := range []string{"aMain.out/js", "a_dist"} {
		var sourceMap struct {
			SourceRoot string   `json:"sourceRoot"`
			Sources    []string `json:"sources"`
		}
		dir, err := filepath.EvalSymlinks(b.in(t).Path("bazel-bin/adapters/ts/module/" + output))
		require.NoError(t, err)
		require.NoError(t, json.Unmarshal([]byte(testenv.At(t, dir).Read("a.js.map")), &sourceMap))
		source, err := filepath.EvalSymlinks(filepath.Join(dir, sourceMap.SourceRoot, sourceMap.Sources[0]))
		require.NoError(t, err)
		assert.Equal(t, b.in(t).Path("adapters/ts/module/main/a.ts"), source)
	}
}

func (b bazel) refusals(t *testing.T) {
	// Without a sandbox, the workspace's node_modules is above every output.
	said := b.fails(t, "build", "--keep_going", "--strategy=VsTypeScript=local", "//refused/json/...", "//refused/undeclared/...")
	assert.Regexp(t, `refused/json/test/t.ts\(2,14\): error TS2322`, said)
	assert.Regexp(t, `refused/undeclared/main/a.ts\(1,22\): error TS2307`, said)
	if !b.hasLanguages() {
		return
	}
	said = b.fails(t, "test", "--keep_going", "--test_output=errors", "//refused/python/...", "//refused/warning/...")
	for _, line := range []string{
		`lib/a.h:1:\d+: error: unused variable`,
		`test_none.py: no test ran`,
		`a_pytest_test_fails +FAILED`, `a_pytest_test_none +FAILED`, `a_unittest_test_fails +FAILED`, `a_unittest_test_none +FAILED`,
	} {
		assert.Regexp(t, line, said)
	}
	assert.Contains(t, b.fails(t, "build", "//adapters/switch:lib"), "lib_needs_one_of_its_conditions")
}

const plainProject = `
-- DIR/package.json --
{"type": "module"}
-- DIR/tsconfig.json --
{"extends": "./base.json", "compilerOptions": {"allowJs": true, "checkJs": true, "outDir": "plain", "rootDir": "src"}, "include": ["src"]}
-- DIR/base.json --
{"compilerOptions": {OPTIONS, "esModuleInterop": true, "jsx": "preserve", "lib": ["es2017"], "paths": {"@/*": ["./src/*"]},
  "resolveJsonModule": true, "target": "es2017", "types": []}}
-- DIR/src/index.ts --
import type { Shape } from "@/shapes/shape.js";
import { half } from "./half.js";
import data = require("./data.json");
export const enum Size { Small = 1 }
export const area = (shape?: Shape) => half(shape?.side ?? Size.Small) + AMBIENT + data.n;
export const loose = (implicit) => implicit;
-- DIR/src/shapes/shape.ts --
export class Shape { side = 1; }
-- DIR/src/view.tsx --
export const view = <p>text</p>;
-- DIR/src/ambient.d.ts --
declare const AMBIENT: number;
-- DIR/src/data.json --
{"n": 1}
-- DIR/src/half.js --
/** @param {number} n */
export const half = n => n ** -1;
`

// asPlainTSC compiles a project, and then the same with mistakes, both ways.
func (b bazel) asPlainTSC(t *testing.T) {
	w := b.in(t)
	versions := map[string]string{
		"ts4": `"module": "commonjs", "strict": false`,
		"ts5": `"module": "nodenext", "strict": false`,
		"ts6": `"module": "nodenext", "strict": false`,
		"ts7": `"module": "nodenext", "strict": false`,
	}
	for version, options := range versions {
		for _, kind := range []string{"good", "bad"} {
			dir := "plain/" + kind + "/" + version
			w.Extract(strings.NewReplacer("DIR", dir, "OPTIONS", options).Replace(plainProject))
			w.Write(dir+"/VARIANTS.star", oneUnit+fmt.Sprintf(`load("@vsgen//starlark/adapters:typescript.star", "typescript")
variant_sources.defaults(adapter = typescript.tsc("@npm//bin:%s/tsc"), sets = {"ts": ["src"]}, ts = {"tsconfig": "tsconfig.json"})`, version))
		}
		w.Write("plain/bad/"+version+"/src/wrong.js", "import { half } from './half.js';\nhalf('one');\n")
		w.Write("plain/bad/"+version+"/src/shapes/wrong.ts", "export { gone } from './gone.js';\nexport const n: number = '';\n")
	}
	generate(t, w, "plain")
	said := b.fails(t, "build", "--keep_going", "//plain/...")
	for version := range versions {
		tsc := w.Path("npm/node_modules/" + version + "/bin/tsc")
		w.Run("node", tsc, "-p", "plain/good/"+version)
		want := testenv.At(t, w.Path("plain/good/"+version+"/plain")).Snapshot()
		require.Len(t, want, 5)
		assert.Equal(t, want, b.built(t, "plain/good/"+version+"/vMain.out/js"), version)

		errors := regexp.MustCompile(`(?m)^plain/bad/` + version + `/\S+: error .*$`)
		plainly, _, _ := w.Try("node", tsc, "-p", "plain/bad/"+version)
		require.Len(t, errors.FindAllString(plainly, -1), 3, plainly)
		assert.Equal(t, errors.FindAllString(plainly, -1), errors.FindAllString(said, -1))
	}
}

// fitForRemoteExecution builds without the sandbox, and in another checkout from a cache.
func (b bazel) fitForRemoteExecution(t *testing.T) {
	targets := []string{"//adapters/ts/library:all", "//adapters/ts/module:all", "//adapters/ts/types:all", "//commands:all", "//slots:v", "//bundled:package"}
	if b.hasLanguages() {
		targets = append(targets, "//adapters/python:all", "//shared_tests:all")
	}
	outputs := func() []map[string]string {
		var all []map[string]string
		for _, dir := range []string{"adapters/ts/library/a_dist", "adapters/ts/module/a_dist", "adapters/ts/types/ts5Main.out", "commands/v_dist", "slots/v_site", "bundled/package"} {
			all = append(all, b.built(t, dir))
			require.NotEmpty(t, all[len(all)-1], dir)
		}
		return all
	}
	cache := "--disk_cache=" + t.TempDir()
	b.run(t, "clean")
	require.Contains(t, b.try(t, append([]string{"build", cache}, targets...)...).stderr, "-sandbox")
	sandboxed := outputs()
	b.run(t, "clean")
	require.Regexp(t, `processes: (\d+ action cache hit, )?\d+ internal, \d+ local\.`, b.try(t, append([]string{"build", "--spawn_strategy=local"}, targets...)...).stderr)
	assert.Equal(t, sandboxed, outputs())

	w := testenv.NewWorkspace(t, "")
	b.in(t).Run("bash", "-O", "extglob", "-c", `shopt -s dotglob; cp -RP !(bazel-*) "$0"`, w.Root)
	other := startBazel(t, w, b.release)
	assert.Regexp(t, `processes: \d+ (remote|disk) cache hit, \d+ internal\.`, other.try(t, append([]string{"build", cache}, targets...)...).stderr)
}
