//go:build linux

package main

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// buildsConfigurations runs the module of testdata/configurations.txtar.
func (b bazel) buildsConfigurations(t *testing.T, w testenv.Workspace) {
	w.Run("chmod", "+x", "tools/announce.sh")
	w.Run("cp", "-R", testenv.Repo("examples/cross/platforms"), ".")
	generate(t, w, "setup")
	generate(t, w, "-strict")
	t.Run("Node.js", func(t *testing.T) { b.startsAsItWouldAlone(t, "//", false) })
	if !b.hasLanguages() {
		return
	}
	testenv.Tool(t, "qemu-aarch64", installTools)
	w.Write("MODULE.bazel", w.Read("MODULE.bazel")+`register_toolchains("//platforms:debian_arm64")`)
	t.Run("C", func(t *testing.T) { b.startsAsItWouldAlone(t, "//c", true) })
	t.Run("Python", func(t *testing.T) { b.startsAsItWouldAlone(t, "//py", true) })
	t.Run("one command tests all", b.testsEachConfiguration)
	t.Run("no file is compiled in vain", b.compilesOnlyWhatVariantsHave)
	t.Run("programs", b.runsConfiguredPrograms)
}

// startsAsItWouldAlone is for a package whose program prints how it was started.
func (b bazel) startsAsItWouldAlone(t *testing.T, pkg string, hasPrograms bool) {
	test := func(name string, flags ...string) string {
		return b.run(t, append([]string{"test", "--test_output=all", pkg + ":" + name}, flags...)...)
	}
	sharded := test("release", "--test_arg=more", "--test_filter=some")
	assert.Contains(t, sharded, "args=first,yes,more env=yes runfiles=yes here=no shard=0 filter=some under=.")
	assert.Contains(t, sharded, "shard=1")
	assert.Contains(t, test("watched"), "args=first,yes, env=yes runfiles=yes here=no shard=0 filter= under=two words.")
	assert.Contains(t, test("all", "--test_tag_filters=below"), "args=first,yes, env=yes runfiles=yes here=yes shard= filter= under=two words.")
	for _, variant := range []string{":release", ":watched"} {
		assert.Regexp(t, `FAILED in 2 out of 2`, b.fails(t, "test", "--test_arg=fail", pkg+variant))
		if hasPrograms {
			o := b.try(t, "run", pkg+variant+"_apps_echo", "--", "fail")
			assert.Contains(t, o.stdout, "args=first,yes,fail env=yes runfiles=yes here=no", o.stderr)
			assert.Equal(t, 7, o.status)
		}
	}
}

func (b bazel) testsEachConfiguration(t *testing.T) {
	o := b.try(t, "test", "//...", "--test_output=errors")
	results := map[string]string{}
	for _, m := range regexp.MustCompile(`(?m)^//((?:overflow|user):[a-z0-9]+|py:release_unit)\S* .*?(PASSED|FAILED)`).FindAllStringSubmatch(o.stdout, -1) {
		results[m[1]] = m[2]
	}
	assert.Equal(t, map[string]string{
		"overflow:plain": "PASSED", "overflow:release": "PASSED", "overflow:asan": "FAILED", "overflow:arm64": "PASSED", "overflow:board": "PASSED",
		"user:asan": "PASSED", "user:arm64": "PASSED", "py:release_unit": "PASSED",
	}, results, "%s", o)
	assert.Contains(t, o.stdout, "heap-buffer-overflow")
	assert.Contains(t, o.stdout, " 1 fails locally")
}

// compilations returns, for each source that //... compiles, the configuration of each object file that is made of it.
func (b bazel) compilations(t *testing.T, flags ...string) map[string][]string {
	t.Helper()
	targets := strings.Fields(b.run(t, "query", `//... except attr(tags, manual, //...) except //platforms:all`))
	var graph struct {
		Actions []struct{ Arguments []string }
	}
	query := "mnemonic(CppCompile, deps(set(" + strings.Join(targets, " ") + ")))"
	require.NoError(t, json.Unmarshal([]byte(b.run(t, append([]string{"aquery", "--output=jsonproto", query}, flags...)...)), &graph))
	byObject := map[string][2]string{}
	for _, action := range graph.Actions {
		after := func(flag string) string { return action.Arguments[slices.Index(action.Arguments, flag)+1] }
		command := strings.Join(action.Arguments, " ") + " "
		configuration := strings.Repeat("arm64", strings.Count(command, "aarch64-linux-gnu-gcc ")) +
			strings.Repeat("asan", strings.Count(command, " -fsanitize=address")) + strings.Repeat("release", strings.Count(command, " -O2 "))
		// An optimized library is compiled both with -fPIC and without.
		byObject[strings.Replace(after("-o"), ".pic.o", ".o", 1)] = [2]string{after("-c"), configuration}
	}
	bySource := map[string][]string{}
	for compiled := range maps.Values(byObject) {
		bySource[compiled[0]] = append(bySource[compiled[0]], compiled[1])
		slices.Sort(bySource[compiled[0]])
	}
	return bySource
}

func (b bazel) compilesOnlyWhatVariantsHave(t *testing.T) {
	compiled := b.compilations(t)
	assert.Equal(t, []string{"", "arm64", "asan", "release"}, compiled["hand/hand.c"], "plain shares with the command line, and board with arm64")
	assert.Equal(t, []string{"", "arm64", "asan", "release"}, compiled["overflow/src/unit.c"])
	assert.Equal(t, []string{"arm64", "asan", "release"}, compiled["lib/src/mode.c"], "a switch builds nothing by itself")
	assert.Equal(t, []string{"arm64", "asan", "release"}, compiled["tool/main.c"], "a slot as data has its own configuration alone")

	assert.Equal(t, []string{"arm64release", "asanrelease", "release"}, b.compilations(t, "--compilation_mode=opt")["hand/hand.c"])
	withASan := b.compilations(t, "--copt=-fsanitize=address", "--linkopt=-fsanitize=address")
	assert.Equal(t, []string{"arm64asan", "asan", "asanrelease"}, withASan["hand/hand.c"])
}

func (b bazel) runsConfiguredPrograms(t *testing.T) {
	for label, want := range map[string]string{"arm64": "arm64", "asan_app": "asan", "best": "release"} {
		assert.Equal(t, want+" two words\n", b.run(t, "run", "//tool:"+label, "--", "two words"))
	}
	b.run(t, "build", "--experimental_convenience_symlinks=normal", "//tool:all_apps", "//tool:release_site")
	bundled := b.built(t, "tool/all_apps")
	assert.Equal(t, []string{"arm/arm64_app", "host/release_app", "src/tool.h"}, slices.Sorted(maps.Keys(bundled)))
	assert.True(t, strings.HasPrefix(bundled["arm/arm64_app"], "\x7fELF"), "a bundle has the program, and no script that starts it")
}

// buildsTheCrossExample runs examples/cross, which is a module of its own.
func (b bazel) buildsTheCrossExample(t *testing.T) {
	w := b.in(t)
	empty(t, w)
	w.Run("cp", "-R", testenv.Repo("examples/cross")+"/.", ".")
	w.Replace("MODULE.bazel", "../..", testenv.Repo(""))
	assert.Less(t, strings.Count(w.Read("VARIANTS.star"), "\n"), 20)
	assert.Contains(t, b.quietly(t, "test", "//..."), "5 tests pass")
	assert.Equal(t, "arm64, with no checks\n", b.run(t, "run", "//:arm64Release"))
	assert.Equal(t, "not arm64, with AddressSanitizer\n", b.run(t, "run", "//:hostAsan"))
}
