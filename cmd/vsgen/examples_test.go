//go:build linux

package main

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

func TestExamplesAreCurrent(t *testing.T) {
	t.Parallel()
	assert.Equal(t, outcome{}, runIn(testenv.Repo(""), nil, "check", "examples"))
	assert.Equal(t, outcome{}, runIn(testenv.Repo("examples/cross"), nil, "check"))
}

// TestExamples builds, runs and tests the examples, in a copy of the repository
// whose generated build files are made anew.
func TestExamples(t *testing.T) {
	t.Parallel()
	eachRelease(t, []string{bazel7, bazel9, bazel4}, buildExamples)
}

func buildExamples(t *testing.T, release string) {
	w := testenv.NewWorkspace(t, "")
	b := startBazel(t, w, release)
	node := testenv.Tool(t, "node", "install Node.js")
	nodeModules(t, "examples")
	for _, name := range []string{"cmd", "docs", "examples", "gen", "internal", "model", "rules", "starlark", "go.mod", "go.sum", "WORKSPACE", "MODULE.bazel", "BUILD.bazel", ".bazelignore"} {
		w.Run("cp", "-R", testenv.Repo(name), ".")
	}
	for _, dir := range []string{"basic", "c", "monorepo/app", "monorepo/libs/log", "monorepo/libs/plan", "npm", "plugin"} {
		w.Remove("examples/" + dir + "/BUILD.bazel")
	}
	// This also builds vsgen from source, through the repository rule.
	assert.Equal(t, "Updated 7 build files.\n", b.run(t, "run", "//:vsgen"))
	command := []string{"test", "//..."}
	passed := []string{`//:vsgen_test +PASSED`, `typescript:nodejs_tests_greeter_test +PASSED`, `npm:cjs_tests_countdown_test +PASSED`, `npm:esm_tests_countdown_test +PASSED`}
	if b.hasLanguages() {
		passed = append(passed, `c:linux_tests +PASSED`, `c:windows_tests +SKIPPED`, `plan:freeDebug_tests_plan_test +PASSED`, `plan:paidRelease_tests_limits_test +PASSED`)
	} else {
		command = []string{"test", "//:all", "//examples/basic:all", "//examples/npm:all", "//examples/typescript:all"}
	}
	summary := b.run(t, command...)
	for _, line := range passed {
		assert.Regexp(t, line, summary)
	}

	t.Run("typescript", func(t *testing.T) {
		w := b.in(t)
		assert.Equal(t,
			[]string{"NOTICE.txt", "greeter.d.ts", "greeter.js", "legacy.d.ts", "legacy.js", "platform.d.ts", "platform.js", "version.d.ts", "version.js"},
			slices.Sorted(maps.Keys(b.built(t, "examples/typescript/browser_dist"))))
		assert.Equal(t, "Hello, ADA, from greeter 1.2.0 on a browser\n", w.Run(node, "-e", loadAMD, w.Path("bazel-bin/examples/typescript/browser_dist")))

		// The browser's layers see no Node.js types, and Node.js's no DOM.
		w.Write("examples/typescript/src/main/ts/leak.ts", "export const both = [process.pid, document.title];\n")
		generate(t, w)
		assert.Contains(t, b.fails(t, "build", "//examples/typescript:browserMain"), "Cannot find name 'process'")
		assert.Contains(t, b.fails(t, "build", "//examples/typescript:nodejsMain"), "Cannot find name 'document'")
	})
	t.Run("plugin", func(t *testing.T) {
		assert.Equal(t, "Hallo, Ada\n", b.run(t, "run", "//examples/plugin:greet_german", "--", "Ada"))
		assert.Equal(t, "Goodbye, Ada\n", b.run(t, "run", "//examples/plugin:part_release", "--", "Ada"))
		assert.Contains(t, b.try(t, "run", "//examples/plugin:greet_debug", "--", "Ada").stderr, "+ hello=Hello")
	})
	t.Run("npm", func(t *testing.T) {
		assert.LessOrEqual(t, strings.Count(w.Read("examples/npm/VARIANTS.star"), "\n"), 15)
		user := testenv.NewWorkspace(t, "-- package.json --\n{}")
		flags := []string{"--offline", "--no-audit", "--ignore-scripts", "--cache=" + t.TempDir()}
		packed := user.Run("npm", append(flags, "pack", w.Path("bazel-bin/examples/npm/package"), w.Path("examples/node_modules/ms"))...)
		user.Run("npm", slices.Concat(flags, []string{"install"}, strings.Fields(packed))...)
		const use = "console.log(countdown(new Date(0), new Date(3000)))"
		assert.Equal(t, "3 seconds to go\n", user.Run(node, "--input-type=module", "-e", `import { countdown } from "countdown";`+use))
		assert.Equal(t, "3 seconds to go\n", user.Run(node, "--input-type=commonjs", "-e", `const { countdown } = require("countdown");`+use))
		assert.Contains(t, user.Read("node_modules/countdown/cjs/index.js"), "require(")
	})
	if !b.hasLanguages() {
		return
	}
	t.Run("c", func(t *testing.T) {
		assert.Regexp(t, `^A page has \d+ bytes`, b.run(t, "run", "//examples/c:pagesize"))
	})
	t.Run("monorepo", func(t *testing.T) {
		assert.Equal(t, "free plan, 3 projects, debug build\n", b.run(t, "run", "//examples/monorepo/app:freeDebug"))
		assert.Equal(t, "paid plan, 100 projects, release build\n", b.run(t, "run", "//examples/monorepo/app:paidRelease"))

		// docs/concepts.md has these figures.
		actions := func() (compiling, all int) {
			graph := b.run(t, "aquery", "//examples/monorepo/...")
			return strings.Count(graph, "Mnemonic: CppCompile"), strings.Count(graph, "Mnemonic: ")
		}
		w := b.in(t)
		compilingShared, allShared := actions()
		w.Replace("examples/monorepo/conventions.star", "share = True", "share = False")
		assert.Empty(t, generate(t, w).stderr)
		compiling, all := actions()
		w.Replace("examples/monorepo/conventions.star", "share = False", "share = True")
		assert.Empty(t, generate(t, w).stderr)
		assert.Less(t, allShared, all)
		figures := fmt.Sprintf("its compilations from %d to %d", compiling, compilingShared)
		if release == bazel7 { // each release has other actions of its own
			figures = fmt.Sprintf("from %d to %d, and %s", all, allShared, figures)
		}
		assert.Contains(t, strings.Join(strings.Fields(pages(t)["docs/concepts.md"]), " "), figures)

		b.run(t, "build", "//examples/monorepo/...")
		b.in(t).Replace("examples/monorepo/libs/plan/src/paid/limits.c", "100", "200")
		rebuilt := map[string]bool{}
		for _, m := range regexp.MustCompile(`SUBCOMMAND: # [^/\n]*//\S+:((?:free|paid|debug|release))`).FindAllStringSubmatch(b.try(t, "build", "--subcommands", "//examples/monorepo/...").stderr, -1) {
			rebuilt[m[1]] = true
		}
		require.Equal(t, map[string]bool{"paid": true}, rebuilt, "editing one flavour's layer rebuilds only that flavour")
	})
}

// loadAMD runs the modules in a directory as a browser's loader would.
const loadAMD = `
const fs = require("fs"), vm = require("vm");
function load(name) {
  const exports = {};
  const define = (deps, fill) => fill(...deps.map(d => d === "exports" ? exports : d === "require" ? load : load(d)));
  vm.runInNewContext(fs.readFileSync(process.argv[1] + "/" + name + ".js", "utf8"), { define, navigator: { userAgent: "a browser" } });
  return exports;
}
console.log(load("greeter").greet("Ada"));
`
