//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// A tally is what a runner says of its tests.
type tally struct{ passed, failed, skipped int }

var (
	onePasses = tally{passed: 1}
	oneOfEach = tally{1, 1, 1}

	// Vitest, Jest, Mocha, AVA and pytest put the number first, and node:test and unittest last.
	numberFirst = regexp.MustCompile(`(?P<count>\d+) (?:tests? )?(?P<word>pass|fail|skip|pend)(?:ed|ing|ped)\b`)
	numberLast  = regexp.MustCompile(`\b(?P<word>pass|fail|skip|Ran)(?:ped|ures)?[ =](?P<count>\d+)(?:$|[,)]| tests? in)`)
	ofFiles     = regexp.MustCompile(`Test (Files|Suites)|\(\d+ tests \|`)
	colour      = regexp.MustCompile("\x1b\\[[0-9;]*m")
	testOutput  = regexp.MustCompile(`(?s)={20} Test output for .*?\n={80}\n`)
)

func tallyOf(output string) tally {
	counts := map[string]int{}
	for line := range strings.SplitSeq(colour.ReplaceAllString(output, ""), "\n") {
		for _, pattern := range []*regexp.Regexp{numberFirst, numberLast} {
			for _, match := range pattern.FindAllStringSubmatch(line, -1) {
				if count, _ := strconv.Atoi(match[pattern.SubexpIndex("count")]); !ofFiles.MatchString(line) {
					counts[match[pattern.SubexpIndex("word")]] += count
				}
			}
		}
	}
	if counts["Ran"] > 0 {
		counts["pass"] = counts["Ran"] - counts["fail"] - counts["skip"]
	} else if counts["pass"] == 0 { // AVA leaves that figure out after a failure
		counts["pass"] = strings.Count(output, "✔")
	}
	return tally{counts["pass"], counts["fail"], counts["skip"] + counts["pend"]}
}

// TestDeclaredProjects runs each project of testdata/declared.txtar with its own runner, and then with Bazel.
func TestDeclaredProjects(t *testing.T) {
	t.Parallel()
	skipUnlessSlow(t)
	// One without tests must build.
	npm := map[string]tally{
		"ava": oneOfEach, "mocha_flags": oneOfEach, "runner": oneOfEach, "setup_file": oneOfEach, "ts_extension": {2, 1, 1},
		"conditions": onePasses, "jest_brackets": {passed: 2}, "jest_dir": onePasses, "jest_esm": onePasses, "jest_threshold": {passed: 2},
		"jest_ts": onePasses, "own_manifest": onePasses, "own_version": onePasses, "pnpm": onePasses, "root_config": onePasses,
		"sibling_mock": onePasses, "types": onePasses, "no_script": onePasses,
		"layer_replaces": {}, "layer_tests": {}, "layer_tsconfig": {}, "references": {}, "self_import": {}, "shared_tsconfig": {}, "workspace": {},
	}
	python := map[string]tally{
		"conftest_above": onePasses, "deselected": {passed: 3}, "guarded": onePasses, "plugins": oneOfEach, "root_conftest": onePasses,
		"unittest": oneOfEach, "uv": onePasses,
	}
	eachRelease(t, []string{bazel7, bazel9}, func(t *testing.T, release string) {
		b := startBazel(t, testenv.NewWorkspace(t, ""), release)
		if release != bazel7 {
			for project, want := range npm {
				t.Run(project, func(t *testing.T) { b.agreesWithNPM(t, project, want) })
			}
			t.Run("members", b.testsOnlyWhatDependsOnAnEdit)
		}
		if b.hasLanguages() {
			for project, want := range python {
				t.Run(project, func(t *testing.T) { b.agreesWithPython(t, project, want) })
			}
		}
	})
}

func (b bazel) tallies(t *testing.T, want tally) {
	t.Helper()
	if want == (tally{}) {
		b.run(t, "build", "//...")
		return
	}
	const testsFailed = 3
	o := b.try(t, "test", "--test_output=all", "//...")
	assert.Equal(t, min(want.failed, 1)*testsFailed, o.status, o)
	assert.Equal(t, want, tallyOf(strings.Join(testOutput.FindAllString(o.stdout, -1), "")), o)
}

func (b bazel) agreesWithNPM(t *testing.T, project string, want tally) {
	// The project's own runner must not mind what the set-up adds.
	plain := testenv.NewWorkspace(t, "")
	for _, w := range []testenv.Workspace{plain, b.in(t)} {
		replaceWith(t, w, "declared.txtar", project)
		installRunners(t, w)
		generate(t, w, "init", "-setup")
	}
	if want != (tally{}) && project != "no_script" {
		path := "PATH=" + nodeModules(t, "testdata/runners") + "/.bin:" + os.Getenv("PATH")
		stdout, stderr, _ := plain.Try("env", path, "CI=true", "npm", "test")
		require.Equal(t, want, tallyOf(stdout+stderr), stdout+stderr)
	}
	generate(t, b.in(t), "-strict")
	b.tallies(t, want)
}

// installRunners does what an install would, with links to testdata/runners in the place of a registry.
func installRunners(t *testing.T, w testenv.Workspace) {
	t.Helper()
	runners := nodeModules(t, "testdata/runners")
	files := w.Snapshot()
	if files["pnpm-workspace.yaml"] != "" {
		w.Run(runners+"/.bin/pnpm", "install", "--offline", "--no-frozen-lockfile", "--store-dir="+t.TempDir())
		return
	}
	links := map[string]string{"@types/node": runners + "/@types/node", ".bin": runners + "/.bin"}
	for file, text := range files {
		if path.Base(file) != "package.json" || strings.Contains(file, "node_modules/") {
			continue
		}
		var manifest struct {
			Name                          string
			Dependencies, DevDependencies map[string]string
		}
		require.NoError(t, json.Unmarshal([]byte(text), &manifest))
		if file != "package.json" {
			links[manifest.Name] = w.Path(path.Dir(file))
		}
		for _, wanted := range []map[string]string{manifest.Dependencies, manifest.DevDependencies} {
			for name := range maps.Keys(wanted) {
				if _, err := fs.Stat(os.DirFS(runners), name); err == nil {
					links[name] = filepath.Join(runners, name)
				}
			}
		}
	}
	for name, target := range links {
		w.Link(target, "node_modules/"+name)
	}
	w.Write("node_modules/.package-lock.json", fmt.Sprint(links)) // by which Bazel sees that there was an install
}

func (b bazel) testsOnlyWhatDependsOnAnEdit(t *testing.T) {
	w := b.in(t)
	empty(t, w)
	w.Write("package.json", `{"private": true, "workspaces": ["packages/*"]}`)
	const members, chain = 50, 5
	for i := range members {
		dependencies, value := "", "0"
		if i%chain > 0 {
			dependencies, value = fmt.Sprintf(`"m%d": "*"`, i-1), fmt.Sprintf(`require("m%d") + 1`, i-1)
		}
		w.Extract(fmt.Sprintf(`-- packages/m%[1]d/package.json --
{"name": "m%[1]d", "main": "src/index.js", "scripts": {"test": "node src/index.test.js"}, "dependencies": {%[2]s}}
-- packages/m%[1]d/src/index.js --
module.exports = %[3]s;
-- packages/m%[1]d/src/index.test.js --
require("node:assert").equal(require("./index.js"), %[4]d);
`, i, dependencies, value, i%chain))
	}
	installRunners(t, w)
	generate(t, w, "init", "-setup")
	assert.Contains(t, b.run(t, "test", "//..."), "Executed 50 out of 50 tests")
	for file, want := range map[string]string{"m12/src/index.js": "3", "m20/src/index.test.js": "1", "m34/package.json": "1"} {
		w.Write("packages/"+file, w.Read("packages/"+file)+"\n")
		assert.Contains(t, b.run(t, "test", "//..."), "Executed "+want+" out of 50 tests", file)
	}
}

var pipLines = regexp.MustCompile(`(?s)pip = use_extension.*?use_repo\(pip.*?\n`)

func (b bazel) agreesWithPython(t *testing.T, project string, want tally) {
	installed, plain, w := testenv.NewWorkspace(t, ""), testenv.NewWorkspace(t, ""), b.in(t)
	replaceWith(t, installed, "declared.txtar", "installed")
	linkPytest(t, installed)
	replaceWith(t, plain, "declared.txtar", project)
	sites, _ := filepath.Glob(installed.Path("*/site"))
	pythonPath := strings.Join(append(sites, installed.Path("editable"), ".", "src", "api/src", "core/src"), ":")
	runner := map[bool]string{false: "pytest", true: "unittest"}[project == "unittest"]
	stdout, stderr, _ := plain.Try("env", "PYTHONPATH="+pythonPath, "python3", "-B", "-m", runner)
	require.Equal(t, want, tallyOf(stdout+stderr), stdout+stderr)

	replaceWith(t, w, "declared.txtar", project)
	generate(t, w, "init", "-setup", map[bool]string{false: ".", true: "svc"}[project == "conftest_above"])
	standIn := fmt.Sprintf("bazel_dep(name = \"pypi\")\nlocal_path_override(module_name = \"pypi\", path = %q)\n", installed.Root)
	w.Write("MODULE.bazel", pipLines.ReplaceAllString(w.Read("MODULE.bazel"), standIn))
	generate(t, w, "-strict")
	b.tallies(t, want)
}
