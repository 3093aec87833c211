//go:build linux

package main

import (
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

func cmake(t *testing.T, w testenv.Workspace, args ...string) {
	t.Helper()
	w.Run(testenv.Tool(t, "cmake", "install CMake"), args...)
}

// smallProject returns that of testdata/cmake.txtar, in a directory with a space in its name.
func smallProject(t *testing.T) testenv.Workspace {
	t.Helper()
	w := testenv.At(t, t.TempDir()+"/my project")
	require.NoError(t, os.Mkdir(w.Root, 0o777))
	replaceWith(t, w, "cmake.txtar", "small")
	return w
}

// runsCTestsTests has CTest and Bazel run the same project.
func (b bazel) runsCTestsTests(t *testing.T, w testenv.Workspace) {
	outside := t.TempDir() + "/out side"
	cmake(t, w, "-B", "build/x11", "-DUSE_X11=ON")
	cmake(t, w, "-B", outside, "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_C_FLAGS=-fsanitize=address", "-DCMAKE_CXX_FLAGS=-fsanitize=address")
	cmake(t, w, "--build", "build/x11", "-j2")
	assert.Contains(t, w.Run("ctest", "--test-dir", "build/x11"), " out of 14\n")

	said := generate(t, w, "init", "-setup", "-from", "build/x11", "-from", "asan="+outside)
	assert.Len(t, regexp.MustCompile(`(x11|asan): the same for 18 of 18 `).FindAllString(said.stdout, -1), 2, said.stdout)
	assert.Contains(t, said.stdout, "These tests are left out, with their programs: tabled.")
	generate(t, w, "-strict")
	assert.Contains(t, b.run(t, "test", "--test_output=errors", "//..."), " 26 tests pass")

	w.Write("tests/new_test.c", "int main(void) { return 1; }\n")
	w.Replace("cli/main.cpp", "atoi(words[1])", "0")
	w.Replace("cli/main.cpp", `"%s %s\n"`, `"%s, %s\n"`)
	generate(t, w)
	failed := regexp.MustCompile(`//:x11_(\w+) +FAILED`).FindAllString(b.fails(t, "test", "//..."), -1)
	assert.Regexp(t, `^//:x11_fails +FAILED //:x11_says +FAILED //:x11_tests_tests_new_test +FAILED$`, strings.Join(failed, " "))
}

// buildsWhatInitReads has Bazel test the small project, as it is read in other ways.
func (b bazel) buildsWhatInitReads(in func(archive, top string, test func(*testing.T, testenv.Workspace))) {
	in("cmake.txtar", "kinds", b.runsCTestsTests)
	for _, from := range []string{".", "build", "build/compile_commands.json"} {
		in("cmake.txtar", "small", func(t *testing.T, w testenv.Workspace) {
			cmake(t, w, "-B", strings.TrimSuffix(from, "/compile_commands.json"), "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
			generate(t, w, "init", "-setup", "-from", from)
			if !strings.HasSuffix(from, ".json") {
				w.Remove("src/config.h")
			}
			generate(t, w, "-strict")
			assert.Contains(t, b.run(t, "test", "//..."), " 1 test passes")
		})
	}
	for top, want := range map[string]string{"test_at_top": "1 test passes", "test_directory": "1 test passes", "tracked_ignored": "1 test passes", "benchmark_beside": "1 test passes", "test_for_one_system": "1 test passes and 2 were skipped"} {
		in("golden/init_c_tests.txtar", top, func(t *testing.T, w testenv.Workspace) {
			w.Run("git", "init", "-q")
			w.Run("git", "add", "-f", ".")
			generate(t, w, "init", "-setup")
			assert.Contains(t, b.run(t, "test", "//..."), want)
		})
	}
}

func TestInitFoldsBuildsIntoOneModel(t *testing.T) {
	t.Parallel()
	w := smallProject(t)
	cmake(t, w, "-B", "build/a", "-DLOUD=ON")
	cmake(t, w, "-B", "build/b", "-DLOUD=ON", "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_C_FLAGS=-I/opt/elsewhere")
	cmake(t, w, "-B", "build/c", "-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_SYSTEM_PROCESSOR=aarch64", "-DCMAKE_CROSSCOMPILING_EMULATOR=/usr/bin/env")
	before := testenv.At(t, w.Path("build/a")).Snapshot()

	said := generate(t, w, "init", "-setup", "-from", "build/a", "-from", "build/b", "-from", "arm=build/c")
	model := w.Read("VARIANTS.star")
	for _, line := range []string{
		`variants.variant("b", traits = ["loud"], roles = ROLES)`,
		`variant_sources.unit("loud", "small", attrs = {"local_defines": ["LOUD"]})`,
		`variant_artifacts.slot("tests", "for_tests", adapter = cc.test, each = ["tests/*.c"])`,
		`variant_artifacts.configuration("b", compilation_mode = "dbg")`,
		`variant_artifacts.configuration("arm", platform = ":arm_platform", run_under = "env")`,
	} {
		assert.Contains(t, model, line+"\n")
	}
	assert.Contains(t, w.Read("BUILD.bazel"), `"@platforms//cpu:aarch64",`)
	assert.Contains(t, w.Read(".bazelignore"), "build/a\nbuild/b\n")
	assert.NotRegexp(t, `my project|build/|/opt|/usr`, model)
	w.Run(testenv.Tool(t, "buildifier", "run .ci/install"), "-mode=check", "VARIANTS.star")

	words := strings.Join(strings.Fields(said.stdout), " ")
	assert.Contains(t, words, "a: the same for 2 of 2 compiled files b: the same for 0 of 2 compiled files - src/small.c, tests/small_test.c: lacks /opt/elsewhere on the include path")
	assert.Contains(t, words, ":arm_platform is Linux aarch64.")
	assert.Contains(t, said.stderr, "Asking CMake about build/a")
	after := testenv.At(t, w.Path("build/a")).Snapshot()
	for name := range after {
		assert.Contains(t, before, name)
	}
	assert.Equal(t, before["CMakeCache.txt"], after["CMakeCache.txt"])
	cmake(t, w, "--build", "build/a")
}

func TestInitRefusesWhatIsNoBuildOfTheProject(t *testing.T) {
	t.Parallel()
	w, other := smallProject(t), smallProject(t)
	cmake(t, w, "-B", "build")
	cmake(t, other, "-B", "build", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
	w.Run("cp", "-R", "build", "copy")
	w.Write("bad.json", "[\n{]")
	w.Write("quote.json", `[{"directory": ".", "file": "src/small.c", "command": "cc '"}]`)
	w.Write("loop.json", `[{"directory": ".", "file": "src/small.c", "arguments": ["cc", "@loop.rsp"]}]`)
	w.Write("loop.rsp", "@loop.rsp")
	w.Write("CMakeLists.txt", w.Read("CMakeLists.txt")+"message(FATAL_ERROR broken)\n")
	for _, c := range [][]string{
		{"nothing", "nothing is no build directory: it does not exist"},
		{"src", "src is no build directory: it has no CMakeCache.txt"},
		{"copy", "copy was not configured where it is now"},
		{other.Path("build"), "is a build of another project"},
		{other.Path("build/compile_commands.json"), "that of another project"},
		{"a b=build", `"a b" is no name for a variant`},
		{"build", "-from", "build/", "would both be the variant build"},
		{"bad.json", "bad.json is no compile_commands.json: line 2"},
		{"quote.json", "entry 1, for src/small.c: its command has a quote that is not closed"},
		{"loop.json", "leads back to itself"},
		{"build", "CMake fails to configure build:\n    CMake Error at CMakeLists.txt:14"},
	} {
		o := vsgen(w, append([]string{"init", "-setup", "-from"}, c[:len(c)-1]...)...)
		assert.Contains(t, o.stderr, c[len(c)-1])
		assert.Equal(t, 2, o.status, c)
		assert.NoFileExists(t, w.Path("VARIANTS.star"))
		assert.NoFileExists(t, w.Path("MODULE.bazel"))
		assert.NoDirExists(t, w.Path("build/.cmake"))
	}

	w.Write("build/CMakeCache.txt", regexp.MustCompile(`CMAKE_COMMAND:.*`).ReplaceAllString(w.Read("build/CMakeCache.txt"), "CMAKE_COMMAND:INTERNAL=/gone"))
	_, stderr, _ := w.Try("env", "PATH=", program(t), "init", "-setup", "-from", "build")
	assert.Contains(t, stderr, "there is none on the PATH")
}

func TestInitReadsCompileCommands(t *testing.T) {
	t.Parallel()
	w := smallProject(t)
	w.Write("out/gen/config.h", "#define LOUD_TOO 0\n")
	w.Write("out/flags.rsp", "-I gen\n'-DWORDS=\"a b\"'\n")
	entries, err := json.Marshal([]struct {
		Directory string   `json:"directory"`
		File      string   `json:"file"`
		Command   string   `json:"command,omitempty"`
		Arguments []string `json:"arguments,omitempty"`
	}{
		{w.Path("out"), "../src/small.c", "cd . && ccache cc @flags.rsp -std=c11 -DGONE -UGONE -MD -MF small.d -o small.o -c ../src/small.c", nil},
		{w.Root, "tests/small_test.c", "", []string{"cc", "-Isrc", "-isystem", "out/gen", "-c", "tests/small_test.c"}},
	})
	require.NoError(t, err)
	w.Write("out/compile_commands.json", string(entries))
	assert.Contains(t, generate(t, w, "init", "-setup", "-from", "out").stdout, "out: the same for 2 of 2 compiled files")
	assert.Equal(t, "#define LOUD_TOO 0\n", w.Read("snapshots/gen/config.h"))
	for _, part := range []string{`"local_defines": ["'WORDS=\"a b\"'"]`, `"copts": ["-std=c11", "-UGONE"]`, `adapter = cc.test, each = ["tests/*.c"]`} {
		assert.Contains(t, w.Read("VARIANTS.star"), part)
	}
}

func TestAGuessNamesThePresets(t *testing.T) {
	t.Parallel()
	w := smallProject(t)
	w.Write("CMakePresets.json", `{"configurePresets": [{"name": "base", "hidden": true, "binaryDir": "${sourceDir}/out/${presetName}"},
		{"name": "dev", "inherits": "base"}, {"name": "ci", "inherits": ["ci"]}]}`)
	assert.Regexp(t, `^This is a guess.*\n  cmake --preset dev\n  cmake --preset ci -B build/ci\n  vsgen init -setup -from out/dev -from build/ci\n\nWrote`,
		generate(t, w, "init", "-setup").stdout)
}
