//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// TestWithBazel builds many packages in one workspace, on each release. One test after another uses the server.
func TestWithBazel(t *testing.T) {
	t.Parallel()
	eachRelease(t, []string{bazel7, bazel9, bazel4}, func(t *testing.T, release string) {
		w := testenv.NewWorkspace(t, "")
		b := startBazel(t, w, release)
		b.useCheckout(t)
		w.Extract("-- .bazelignore --\nnpm/node_modules\n-- npm/BUILD.bazel --\n-- npm/package.json --\n")
		w.Extract(testenv.At(t, testenv.Repo("testdata")).Read("bazel.txtar"))
		generate(t, w)

		t.Run("build files of earlier releases", b.releasedBuildFiles)
		if release == bazel4 {
			return
		}
		t.Run("projections hold what the model says", b.projections)
		t.Run("unusual file names", b.unusualNames)
		t.Run("globs take what lists do", b.randomGlobs)
		t.Run("whatever vsgen accepts", b.acceptsWhatVsgenDoes)
		t.Run("mistakes that vsgen mends", b.mendedMistakes)
		t.Run("what init guesses", b.guesses)
		t.Run("slots", b.slots)
		t.Run("bundles", b.bundles)
		t.Run("commands", b.commands)
		if b.hasLanguages() {
			t.Run("adoption loses nothing", b.adoptsWithoutLoss)
			t.Run("python", b.python)
			t.Run("java loads", b.javaLoads)
		}
		t.Run("a glob in the root keeps out of the output links", b.rootGlob)
		t.Run("vsgen runs inside Bazel", b.inside)
		t.Run("adapters", b.adapters)
	})
}

// useCheckout has the workspace take @vsgen from this repository, and @npm from its directory npm.
func (b bazel) useCheckout(t *testing.T) {
	w := b.in(t)
	if b.release == bazel4 {
		w.Write("WORKSPACE", fmt.Sprintf(`local_repository(name = "vsgen", path = %q)
load("@vsgen//rules:repositories.bzl", "npm_packages", "vsgen_binary")
vsgen_binary(path = %q)
npm_packages(package_json = "//npm:package.json")
`, testenv.Repo(""), program(t)))
		return
	}
	w.Write("MODULE.bazel", fmt.Sprintf(`module(name = "acme")
bazel_dep(name = "platforms", version = "1.0.0")
bazel_dep(name = "rules_cc", version = "0.2.14")
bazel_dep(name = "rules_java", version = "9.0.3")
bazel_dep(name = "rules_python", version = "1.7.0")
bazel_dep(name = "rules_shell", version = "0.6.1")
bazel_dep(name = "vsgen")
local_path_override(module_name = "vsgen", path = %q)
vsgen = use_extension("@vsgen//rules:extensions.bzl", "vsgen")
vsgen.binary(path = %q)
vsgen.npm_packages(package_json = "//npm:package.json")
use_repo(vsgen, "npm")
`, testenv.Repo(""), program(t)))
}

func (b bazel) python(t *testing.T) {
	b.run(t, "test", "//python/...")
	assert.Equal(t, "hello from posix\n", b.run(t, "run", "//python:posix"))
}

func (b bazel) javaLoads(t *testing.T) {
	kinds := b.run(t, "query", "--output=label_kind", `kind("java_.* rule", //java:all)`)
	assert.Equal(t, []string{"java_binary rule //java:jvm_app\n", "java_library rule //java:jvmMain\n", "java_test rule //java:jvm_tests\n"},
		slices.Sorted(strings.Lines(kinds)))
}

type modelJSON struct {
	Units []struct {
		Name  string   `json:"name"`
		Files []string `json:"files"`
	} `json:"units"`
	Projections []struct {
		Name  string   `json:"name"`
		Units []string `json:"units"`
	} `json:"projections"`
}

func modelOf(t *testing.T, w testenv.Workspace, dir string) (m modelJSON) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(generate(t, w, "model", "-json", dir).stdout), &m))
	return m
}

func (b bazel) projections(t *testing.T) {
	w := b.in(t)
	for _, mode := range []string{"list", "glob"} {
		basicExample(t, w, mode)
		w.Write(mode+"/VARIANTS.star", w.Read(mode+"/VARIANTS.star")+fmt.Sprintf("vsgen.options(srcs = %q)\n", mode))
		w.Write(mode+"/src/main/ts/.hidden", "")
		generate(t, w, mode)
		assert.Len(t, strings.Fields(b.run(t, "query", "//"+mode+":all")), 13)
		b.run(t, "build", "//"+mode+":all")
		m := modelOf(t, w, mode)
		require.Len(t, m.Projections, 5)
		for _, projection := range m.Projections {
			var want []string
			for _, unit := range m.Units {
				if slices.Contains(projection.Units, unit.Name) {
					want = append(want, unit.Files...)
				}
			}
			require.NotEmpty(t, want)
			assert.ElementsMatch(t, want, b.files(t, "//"+mode+":"+projection.Name), projection.Name)
		}
	}
}

func (b bazel) unusualNames(t *testing.T) {
	w := b.in(t)
	names := []string{"a b.ts", `"q'.ts`, "$x$(y).ts", "#.ts", "[id].ts", "{a,b}.ts", "(group)/p(1).ts", "é日本.ts", "@at.ts", "-dash", "*star?", "BUILD/x"}
	for _, mode := range []string{"list", "glob"} {
		dir := "names_" + mode
		w.Write(dir+"/VARIANTS.star", oneUnit+fmt.Sprintf(`vsgen.options(srcs = %q)
variant_sources.defaults(sets = {"s": ["src", "(route)", "./@types", "[a] {b}"]})
variant_artifacts.slot("dist", "p", sets = ["s"])`, mode))
		want, placed := []string{"(route)/r.ts", "@types/t.ts", "[a] {b}/c.ts", "src/linked/l.ts"}, map[string]string{"r.ts": "", "t.ts": "", "c.ts": "", "linked/l.ts": ""}
		for _, name := range names {
			want, placed[name] = append(want, "src/"+name), ""
		}
		w.Write(dir+"/elsewhere/l.ts", "")
		w.Link("../elsewhere", dir+"/src/linked")
		for _, file := range want {
			w.Write(dir+"/"+file, "")
		}
		generate(t, w, dir)
		assert.ElementsMatch(t, want, b.files(t, "//"+dir+":vMain"))
		b.run(t, "build", "//"+dir+":all")
		assert.Equal(t, placed, b.built(t, dir+"/v_dist"))
	}
	assert.Contains(t, w.Read("names_list/BUILD.bazel"), `"src/é日本.ts"`)
}

// randomGlobs gives packages the same files and overlapping sets, and has Bazel
// evaluate their globs. A file that is taken twice would be an error there.
func (b bazel) randomGlobs(t *testing.T) {
	w, random := b.in(t), rand.New(rand.NewPCG(1, 2))
	some := func(most int, choices ...string) string {
		picked := make([]string, random.IntN(most+1))
		for i := range picked {
			picked[i] = fmt.Sprintf("%q", choices[random.IntN(len(choices))])
		}
		return "[" + strings.Join(picked, ", ") + "]"
	}
	patterns := []string{"**", "*", "*.c", "**/*.c", "**/*.h", "**/*_test.*", "b/**", "*/*", "**/b/*", "x.c", "**/x*", ".d/**", "**/.*", "**/.d/*.c"}
	const packages = 150
	want := map[string][]string{}
	for i := range packages {
		dir := fmt.Sprintf("random/p%d", i)
		for _, sub := range []string{"", "a/", "a/b/", "a/b/b/", "a/.d/", ".d/", "b/", "a/sub/"} {
			for _, name := range []string{"x.c", "x.h", "y_test.c", ".z.c"} {
				w.Write(dir+"/"+sub+name, "")
			}
		}
		w.Write(dir+"/a/sub/"+[]string{"BUILD", "VARIANTS.star", "WORKSPACE", "plain"}[i%4], "")
		var sets []string
		for n := range 1 + random.IntN(3) {
			sets = append(sets, fmt.Sprintf(`"s%d": {"overlay": %d == 0, "src_dirs": ["a"] + %s, "include": %s, "exclude": %s, "srcs": %s}`,
				n, random.IntN(3), some(1, ".", "a/b", "b", ".d"), some(2, patterns...), some(2, patterns...), some(1, "a/x.c", "b/.z.c")))
		}
		w.Write(dir+"/VARIANTS.star", oneUnit+fmt.Sprintf(`def adapter(ctx, s):
    ctx.target("filegroup", name = s.name, attrs = {"srcs": ctx.files(s, include = %s, exclude = %s)})
variant_sources.defaults(adapter = adapter, sets = {%s})
`, some(2, patterns[:11]...), some(1, patterns...), strings.Join(sets, ", ")))
		listed := stringsByRule(t, generate(t, w, "-mode=print", "-r=false", dir).stdout)["vMain"][1:]
		w.Write(dir+"/VARIANTS.star", w.Read(dir+"/VARIANTS.star")+`vsgen.options(srcs = "glob")`)
		if o := vsgen(w, dir); o.status == 0 {
			want[dir] = listed
		} else {
			require.Regexp(t, "no glob can express .* hidden files", o.stderr)
			w.Remove(dir)
		}
	}
	assert.Greater(t, len(want), packages*3/4, "most models must be within reach of globs")
	b.run(t, "build", "//random/...")
	got := map[string][]string{}
	for _, label := range strings.Fields(b.run(t, "query", `kind("source file", deps(//random/...))`)) {
		dir, file, _ := strings.Cut(strings.TrimPrefix(label, "//"), ":")
		got[dir] = append(got[dir], file)
	}
	for dir, listed := range want {
		assert.ElementsMatch(t, listed, got[dir], "%s\n%s", w.Read(dir+"/VARIANTS.star"), w.Read(dir+"/BUILD.bazel"))
	}
	w.Remove("random")
}

func (b bazel) slots(t *testing.T) {
	w := b.in(t)
	assert.Regexp(t, `two files for index.html:\s+slots/(base|skin)/index.html\s+slots/(base|skin)/index.html`, b.fails(t, "build", "//slots:v_strict"))
	assert.Regexp(t, `two files for index.html`, b.fails(t, "build", "//slots:rivals_site"), "units that do not use each other still clash")

	b.run(t, "build", "//slots:v")
	want := map[string]string{"index.html": "skin\n", "css/site.css": "base\n", "LICENSE": "single\n", "stamp.txt": "stamped\n"}
	assert.Equal(t, want, b.built(t, "slots/v_site"))

	w.Remove("slots/base/css")
	generate(t, w, "slots")
	b.run(t, "build", "//slots:v")
	delete(want, "css/site.css")
	assert.Equal(t, want, b.built(t, "slots/v_site"))
}

func (b bazel) commands(t *testing.T) {
	b.run(t, "build", "//commands:all")
	assert.Equal(t, map[string]string{
		"all.txt":  "FROM A GENRULE\nSCHEMA\nMAIN\nforeign\nlibrary\n",
		"args.txt": "v two words\n",
	}, b.built(t, "commands/v_dist"))
}

func (b bazel) rootGlob(t *testing.T) {
	w := b.in(t)
	require.DirExists(t, w.Path("bazel-bin/slots"))
	w.Write("VARIANTS.star", oneUnit+`vsgen.options(srcs = "glob")
variant_sources.defaults(sets = {"s": {"src_dirs": ["."], "include": ["**/*.txt"]}})`)
	w.Extract("-- top.txt --\n-- bazel-notes/real.txt --\n")
	generate(t, w, "-r=false")
	assert.ElementsMatch(t, []string{"top.txt", "bazel-notes/real.txt"}, b.files(t, "//:vMain"))
}

func (b bazel) inside(t *testing.T) {
	w := b.in(t)
	b.run(t, "test", "//inside:current")
	w.Write("python/main/added.py", "")
	assert.Regexp(t, `(?m)^\+ +"main/added.py",$`, b.fails(t, "test", "--test_output=errors", "//inside:current"))
	assert.Equal(t, "Updated python/BUILD.bazel.\n", b.run(t, "run", "//inside:vsgen", "--", "python"))
	b.run(t, "test", "//inside:current")
}
