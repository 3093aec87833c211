package main

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

func inUTF16(text string, bigEndian bool) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	files := map[string]string{
		"VARIANTS.star": "load(\":lib.star\", \"TAG\")\n# Café\n" + oneUnit + "variant_sources.defaults(sets = [\"src\"], attrs = {\"tags\": [TAG]})\n",
		"lib.star":      "# Café\nTAG = \"\"\"two\nlines\"\"\"\n",
		".bazelignore":  "src/ignored\n# Café\nsrc/last\n",
	}
	crlf := func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") }
	output := func(t *testing.T, save func(string) string) outcome {
		t.Helper()
		w := testenv.NewWorkspace(t, "-- src/a --\n-- src/ignored/b --\n-- src/last/c --\n")
		for name, contents := range files {
			w.Write(name, save(contents))
		}
		return generate(t, w, "-mode=print")
	}
	want := output(t, func(s string) string { return s })
	require.Contains(t, want.stdout, `srcs = ["src/a"],`)
	require.Contains(t, want.stdout, `tags = ["two\nlines"],`)
	for name, save := range map[string]func(string) string{
		"byte-order mark":     func(s string) string { return "\ufeff" + s },
		"CRLF":                crlf,
		"CR":                  func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"no final newline":    func(s string) string { return strings.TrimSuffix(s, "\n") },
		"UTF-16LE":            func(s string) string { return inUTF16("\ufeff"+crlf(s), false) },
		"UTF-16BE":            func(s string) string { return inUTF16("\ufeff"+s, true) },
		"UTF-16 with no mark": func(s string) string { return inUTF16(s, false) },
		"Latin-1 in comments": func(s string) string { return strings.ReplaceAll(s, "é", "\xe9") },
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, want, output(t, save)) })
	}
}

func TestFilesThatCannotBeRead(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ file, contents, want string }{
		"Latin-1 in a string": {"VARIANTS.star", "\nx = \"Caf\xe9\"\n", "VARIANTS.star:2:5: this string is not UTF-8\n  It looks like Latin-1"},
		"Latin-1 in a name":   {"VARIANTS.star", "caf\xe9 = 1\n", "It looks like Latin-1"},
		"UTF-32":              {"VARIANTS.star", "\xff\xfe\x00\x00x\x00\x00\x00", "the file is UTF-32"},
		"half a character":    {"VARIANTS.star", "\xff\xfex\x00y", "ends in half a character"},
		"too large":           {"VARIANTS.star", strings.Repeat("#", 8<<20+1), "passes the file size limit of 8 MiB"},
		"deep Starlark":       {"VARIANTS.star", "x = " + strings.Repeat("[", 100_000), "excessive nesting"},
		"UTF-16 build file":   {"BUILD", inUTF16("\ufefffilegroup()", false), "UTF-16 byte-order mark, which Bazel rejects"},
		"deep build file":     {"BUILD", "x = " + strings.Repeat("[", 1_000_000), "nesting limit of 200"},
		"long chain":          {"BUILD", "x = 1" + strings.Repeat(" + [1, 2]", 100_000), "limit of 2000 operators"},
		"many tokens":         {"BUILD", "x = [" + strings.Repeat("a,", 5_000_000), "limit of 4000000 tokens"},
		"ignored absolute":    {".bazelignore", "ok\n/up\n", `.bazelignore:2: path "/up" is absolute`},
		"computed ignores":    {"REPO.bazel", "ignore_directories([d for d in X])", "REPO.bazel:1:32: undefined: X"},
		"ignores of no list":  {"REPO.bazel", `ignore_directories("a")`, "REPO.bazel:1:19: ignore_directories: got string, want a list of strings"},
		"vast ignores":        {"REPO.bazel", `ignore_directories(["a"] * 1000000000)`, "memory limit"},
		"load among ignores":  {"REPO.bazel", `load(":a.bzl", "A")`, "REPO.bazel:1:1: Bazel allows no load"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := testenv.NewWorkspace(t, "-- VARIANTS.star --\n"+oneUnit)
			w.Write(c.file, c.contents)
			o := vsgen(w)
			assert.Equal(t, 2, o.status)
			assert.Contains(t, o.stderr, c.want)
		})
	}
}

func TestAFileKeepsItsModeAndIsLeftAloneWhenCurrent(t *testing.T) {
	t.Parallel()
	w := testenv.NewWorkspace(t, "-- VARIANTS.star --\n"+oneUnit+"-- shared/BUILD.in --\n")
	w.Link("shared/BUILD.in", "BUILD")
	require.NoError(t, os.Chmod(w.Path("BUILD"), 0o440))
	generate(t, w)
	assert.Contains(t, w.Read("shared/BUILD.in"), "vMain", "the link is followed, not replaced")
	written, err := os.Stat(w.Path("BUILD"))
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o440), written.Mode())

	generate(t, w)
	again, err := os.Stat(w.Path("BUILD"))
	require.NoError(t, err)
	assert.True(t, os.SameFile(written, again))
}

// manyPackages returns a workspace in which every tenth package has an error.
func manyPackages(t *testing.T, n int) testenv.Workspace {
	t.Helper()
	w := testenv.NewWorkspace(t, "")
	w.Write("c.star", "def c(dep):\n    "+strings.ReplaceAll(oneUnit, "\n", "\n    ")+"variant_sources.defaults(sets = [\"src\"], deps = [variant_dep(dep, role = \"p\")])\n")
	for i := range n {
		w.Write(fmt.Sprintf("p%d/VARIANTS.star", i), fmt.Sprintf("load(\"//:c.star\", \"c\")\nc(\"//p%d\")\n", (i+1)%n))
		w.Write(fmt.Sprintf("p%d/src/a.ts", i), "")
		if i%10 == 9 {
			w.Write(fmt.Sprintf("p%d/src/b:ad", i), "")
		}
	}
	return w
}

func TestOutputIsTheSameOnAnyNumberOfCores(t *testing.T) {
	t.Parallel()
	w := manyPackages(t, 200)
	want := vsgen(w, "check")
	require.Equal(t, 20, strings.Count(want.stderr, "cannot refer to the file"))
	for _, cores := range []string{"1", "2", "16"} {
		var got outcome
		got.stdout, got.stderr, got.status = w.Try("env", "GOMAXPROCS="+cores, program(t), "check")
		assert.Equal(t, want, got)
	}
}
