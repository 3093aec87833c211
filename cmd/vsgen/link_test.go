//go:build linux

package main

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/vsgen/vsgen/internal/testenv"
)

var (
	workspaces = flag.Int("workspaces", 30, "how many random workspaces Bazel is to judge")
	seed       = flag.Uint64("workspaces.seed", 1, "the seed of the first")
)

// A randomWorkspace is a few packages under one directory, so that Bazel can
// judge many at once. It makes the mistakes that people do, now and then.
type randomWorkspace struct {
	*rand.Rand
	w    testenv.Workspace
	dir  string
	isCC bool
}

const randomPackages = 3

func (r randomWorkspace) pick(choices ...string) string { return choices[r.IntN(len(choices))] }

// maybe returns text once in n times.
func (r randomWorkspace) maybe(n int, text string) string {
	if r.IntN(n) == 0 {
		return text
	}
	return ""
}

func (r randomWorkspace) pkg(i int) string { return fmt.Sprintf("%s/p%d", r.dir, i) }

// other returns a package for number i to depend on: mostly a later one, which makes no cycle.
func (r randomWorkspace) other(i int) string {
	if i == randomPackages-1 || r.IntN(25) == 0 {
		return r.pkg(r.IntN(randomPackages))
	}
	return r.pkg(i + 1 + r.IntN(randomPackages-1-i))
}

// local returns one of the ways to write the label of a target of package i.
func (r randomWorkspace) local(i int, name string) string {
	return strconv.Quote(r.pick("", ":", "//"+r.pkg(i)+":", "@//"+r.pkg(i)+":", "@acme//"+r.pkg(i)+":", "@@//"+r.pkg(i)+":") + name)
}

func (r randomWorkspace) file(i int) string {
	return r.local(i, r.pick("main/a.c", "main/b.c", "main/made.c", "gen", "extra.c")+r.maybe(60, "x"))
}

func (r randomWorkspace) library(i int) string {
	if r.IntN(3) > 0 || i == randomPackages-1 {
		return r.local(i, r.pick("hand", "hand", "helper", "other_name"))
	}
	repository := r.pick("", "", "@acme", r.maybe(10, "@@acme"))
	return strconv.Quote(repository + "//" + r.other(i) + ":" + r.pick("aXMain", "bXTest", "hand", "helper", "other_name"))
}

func (r randomWorkspace) selection(item string) string {
	return fmt.Sprintf(`select({%q: [%s], "//conditions:default": [%s]})`, r.pick(":fast", ":opt", "//"+r.pkg(randomPackages-1)+":far"), item, r.maybe(3, item))
}

func (r randomWorkspace) depsAttr() string {
	if r.isCC {
		return "deps"
	}
	return "data"
}

func (r randomWorkspace) writeModel(i int) {
	model := `load("@vsgen//starlark/adapters:bundle.star", "bundle")
load("@vsgen//starlark/adapters:cc.star", "cc")
load("@vsgen//starlark/adapters:rule.star", "rule")
load("@vsgen//starlark/adapters:switch.star", "switch")
SH_TEST = "@rules_shell//shell:sh_test.bzl"
variants.layers("main", "test")
variants.roles("production", "test")
ROLES = {"production": ["main"], "test": ["main", "test"]}
variant_sources.defaults(sets = {"c": {"src_dirs": ["{layer}", "{trait}/{layer}"], "overlay": True}}, uses = ["main"])
`
	dimensions := `[["a", "b"], ["x", "y"]]`
	if i == randomPackages-1 && r.IntN(4) == 0 {
		dimensions = `[["a", "b"]]` // found by traits
	}
	model += "variants.matrix(" + dimensions + ", roles = ROLES)\n"
	add := func(n int, format string, args ...any) { model += r.maybe(n, fmt.Sprintf(format, args...)+"\n") }
	selector := func() string { return r.pick(`layer("main"`, `layer("test"`, `unit("a", "main"`, `unit("b", "test"`) }
	if r.isCC {
		model += "variant_sources.defaults(adapter = cc.library)\n"
		add(2, `variant_sources.%s, attrs = {"defines": [%q]})`, selector(), r.pick("A", "B"))
		add(2, `variant_sources.defaults(infer = True)`)
		add(3, `variant_artifacts.slot("tests", "test", adapter = cc.test, each = ["t.c"])`)
	} else {
		add(2, `variant_artifacts.slot("tests", "test", adapter = rule.adapter("sh_test", SH_TEST, deps = "data"), each = ["*.sh"]%s)`,
			r.maybe(4, `, working_dir = "."`))
	}
	if i < randomPackages-1 {
		add(4, `variant_sources.%s, attrs = {%q: [variant_dep("//%s")]})`, selector(), r.depsAttr(), r.other(i))
	}
	if r.IntN(8) > 0 {
		add(1, `vsgen.options(visibility = [%q])`, r.pick("//visibility:public", "//visibility:public", "//"+r.dir+":__subpackages__", "//"+r.pkg(0)+":__pkg__"))
	}
	for range r.IntN(2) * (1 + r.IntN(2)) {
		add(1, `variant_artifacts.configuration(%q, %s)`, r.pick("a", "b"),
			r.pick(`compilation_mode = "opt"`, `copt = ["-DA"]`, `run_under = "env"`, `platform = "//`+r.pkg(i)+`:machine"`, `features = ["f"]`))
	}
	add(3, `variant_artifacts.slot("dist", "production", sets = ["c"], primary = True)%s`, r.maybe(2, "\n"+`bundle("bundled", {"a": [":aX_dist"], "b": [":bX_dist"]})`))
	add(4, `switch("either", {":opt": "aX", "//conditions:default": "bY"})`)
	if i < randomPackages-1 {
		add(8, `variant_sources.%s, attrs = {"data": [variant_dep("//%s", slot = "dist")]})`, selector(), r.other(i))
	}
	add(2, `vsgen.options(srcs = "glob")`)
	add(3, `variant_sources.layer("test", attrs = {"testonly": True})`)
	add(3, `variant_sources.%s, sets = {"c": {"srcs": [%q]}})`, selector(), r.pick(":gen", ":main/made.c", "main/a.c", "extra.c"))
	add(3, `variant_sources.%s, attrs = {"srcs": [%s]})`, selector(), r.file(i))
	add(3, `variant_sources.%s, deps = [%q])`, selector(), r.pick(":hand", "@//"+r.pkg(i)+":hand", ":helper"))
	for range 2 {
		add(4, `variant_sources.%s, attrs = {"srcs": %s})`, selector(), r.selection(r.file(i)))
		add(4, `variant_sources.%s, attrs = {%q: %s})`, selector(), r.depsAttr(), r.selection(r.library(i)))
		if i < randomPackages-1 || r.IntN(10) == 0 {
			add(2, `variant_sources.%s, deps = [variant_dep("//%s", role = %q)])`, selector(), r.other(i), r.pick("production", "test"))
		}
	}
	r.w.Write(r.pkg(i)+"/VARIANTS.star", model)
}

func (r randomWorkspace) create(t *testing.T) {
	for i := range randomPackages {
		for _, file := range []string{"main/a.c", "main/b.c", "test/t.c", "extra.c", r.maybe(30, "main/made.c"), r.maybe(3, "b/main/a.c"), r.maybe(6, "y/test/t.c")} {
			r.w.Write(r.pkg(i)+"/"+cmp.Or(file, "extra.c"), "")
		}
		if r.isCC {
			// The compiler skips the include, since only a package that infers gets the header.
			r.w.Write(r.pkg(i)+"/main/a.h", "")
			r.w.Write(r.pkg(i)+"/main/b.c", r.maybe(2, fmt.Sprintf("#ifdef NEVER\n#include %q\n#endif\n", r.other(i)+"/main/a.h")))
		} else {
			// It passes only where a flavour's file has hidden main's.
			r.w.Write(r.pkg(i)+"/test/has_b.sh", "#!/bin/sh\nfind -L . -path '*/b/main/a.c' | grep -q .\n")
			require.NoError(t, os.Chmod(r.w.Path(r.pkg(i)+"/test/has_b.sh"), 0o755))
		}
		r.writeHandWritten(i)
		r.writeModel(i)
	}
}

// writeHandWritten writes the build file of package i as it is before vsgen's first run.
func (r randomWorkspace) writeHandWritten(i int) {
	const public = `["//visibility:public"]`
	head, kind := "", "filegroup"
	if r.isCC {
		head, kind = `load("@rules_cc//cc:cc_library.bzl", "cc_library")`+"\n", "cc_library"
	}
	head += fmt.Sprintf("FOR_TESTS = %s\nSEEN_BY = %s\n", r.pick("True", "False", "1", "None"), r.pick(public, public, "None", `["//visibility:private"]`))
	head += r.pick("", "package(default_visibility = "+public+")", "PUBLIC = "+public+"\npackage(default_visibility = PUBLIC)",
		r.maybe(3, "package(default_testonly = True, default_visibility = "+public+")"))
	visibility := func() string { return "visibility = " + r.pick(public, public, public, "SEEN_BY", "None") }
	testOnly := func() string { return "testonly = " + r.pick("True", "1", "False", "None", "FOR_TESTS") }
	r.w.Write(r.pkg(i)+"/BUILD.bazel", head+fmt.Sprintf(`
config_setting(name = "fast", values = {"compilation_mode": "fastbuild"})
config_setting(name = "opt", values = {"compilation_mode": "opt"})
config_setting(name = "far", values = {"compilation_mode": "dbg"}, %[6]s)
platform(name = "machine", parents = ["@platforms//host"])
genrule(name = "gen", outs = ["main/made.c"], cmd = "touch $@")
%[1]s(name = "hand", visibility = ["//visibility:public"], %[5]s)
%[1]s(name = "helper", %[2]s = [%[3]s], %[4]s)
alias(name = "other_name", actual = %[7]q, %[8]s, %[9]s)
`, kind, r.depsAttr(), r.maybe(15, r.pick(`":aXMain"`, `":bXTest"`)), r.pick(testOnly(), visibility()), r.maybe(3, "testonly = False"),
		r.maybe(3, visibility()), r.pick(":hand", ":helper"), visibility(), r.maybe(2, testOnly())))
}

// editByHand changes one generated rule of package i.
func (r randomWorkspace) editByHand(t *testing.T, i int) {
	name := r.pkg(i) + "/BUILD.bazel"
	file, err := build.ParseBuild(name, []byte(r.w.Read(name)))
	require.NoError(t, err)
	rule := file.RuleNamed(r.pick("aXMain", "aXTest", "bYMain"))
	if rule == nil || rule.Attr("srcs") == nil {
		return
	}
	add := func(attr, operand string) {
		value := parseExpr(t, operand)
		if old := rule.Attr(attr); old != nil {
			value = &build.BinaryExpr{X: old, Op: "+", Y: value}
		}
		rule.SetAttr(attr, value)
	}
	switch r.IntN(9) {
	case 0:
		add("srcs", "["+r.file(i)+"]")
	case 1:
		add("srcs", r.selection(r.file(i)))
	case 2:
		add("srcs", r.pick(`glob(["main/a*"])`, `glob(["**/*.c"], exclude = ["main/b.c", "main/made.c"])`))
	case 3:
		add(r.depsAttr(), r.pick("["+r.library(i)+"]", r.selection(r.library(i))))
	case 4:
		rule.SetAttr("testonly", parseExpr(t, r.pick("True", "True", "FOR_TESTS")))
	case 5:
		rule.Call.Before = append(rule.Call.Before, build.Comment{Token: "# keep"})
	case 6:
		rule.SetAttr("visibility", parseExpr(t, r.pick(`["//visibility:public"]`, `["//visibility:private"]`, "SEEN_BY", "None")))
		rule.AttrDefn("visibility").Suffix = []build.Comment{{Token: "# keep"}}
	case 7:
		add("srcs", "MORE")
		afterLoads := slices.IndexFunc(file.Stmt, func(stmt build.Expr) bool {
			_, isLoad := stmt.(*build.LoadStmt)
			return !isLoad
		})
		file.Stmt = slices.Insert(file.Stmt, afterLoads, parseExpr(t, "MORE = ["+r.file(i)+"]"))
	case 8:
		if attr := rule.AttrDefn(r.depsAttr()); attr != nil {
			attr.Suffix = []build.Comment{{Token: "# keep"}}
		}
	}
	r.w.Write(name, string(build.Format(file)))
}

// accepted goes through a history, and reports whether vsgen has nothing to say at its end.
func (r randomWorkspace) accepted(t *testing.T) bool {
	r.create(t)
	vsgen(r.w, r.dir)
	for i := range randomPackages {
		if r.IntN(2) == 0 {
			r.editByHand(t, i)
		}
		if r.IntN(4) == 0 {
			r.writeModel(i)
		}
	}
	return r.settles(t)
}

func (r randomWorkspace) settles(t *testing.T) bool {
	alone := vsgen(r.w, "-mode=print", r.pkg(0))
	o := vsgen(r.w, "-strict", r.dir)
	require.NotContains(t, o.stderr, "internal error")
	if o.status != 0 {
		return false
	}
	require.Equal(t, alone.stdout, r.w.Read(r.pkg(0)+"/BUILD.bazel"), "a run on one directory writes what a full run would\n%s", r)
	require.Equal(t, outcome{}, vsgen(r.w, "check", r.dir), "one run is a fixed point\n%s", r)
	return true
}

func (r randomWorkspace) String() string {
	var b strings.Builder
	for i := range randomPackages {
		for _, name := range []string{"/VARIANTS.star", "/BUILD.bazel"} {
			fmt.Fprintf(&b, "-- %s --\n%s", r.pkg(i)+name, r.w.Read(r.pkg(i)+name))
		}
	}
	return b.String()
}

// acceptsWhatVsgenDoes is the promise of the link stage: with no error and no
// warning, Bazel's analysis passes. The first workspaces are also judged with sharing.
func (b bazel) acceptsWhatVsgenDoes(t *testing.T) {
	const batch = 250 // which Bazel can hold in memory
	w := b.in(t)
	accepted := 0
	defer w.Remove("REPO.bazel")
	for first := 0; first < *workspaces; first += batch {
		// Each batch has other defaults. The first label is from the root, not from each package.
		w.Write("REPO.bazel", []string{
			`repo(default_visibility = [":__subpackages__"])`, "", `repo(default_visibility = [":__pkg__"])`, "repo(default_testonly = True)",
		}[first/batch%4])
		var kept []randomWorkspace
		for n := first; n < min(first+batch, *workspaces); n++ {
			id := *seed + uint64(n)
			r := randomWorkspace{Rand: rand.New(rand.NewPCG(id, 0)), w: w, dir: fmt.Sprintf("linked/w%d", id), isCC: id%2 == 0 && b.hasLanguages()}
			if r.accepted(t) {
				kept = append(kept, r)
			} else {
				w.Remove(r.dir)
			}
		}
		accepted += len(kept)
		b.analyse(t, kept)
		if first == 0 { // this builds and tests, and so takes far longer
			b.compareWithSharing(t, kept)
		}
		w.Remove("linked")
	}
	t.Logf("vsgen accepts %d of %d workspaces", accepted, *workspaces)
	assert.Greater(t, accepted, *workspaces/5)
	assert.Less(t, accepted, *workspaces, "some must have a mistake")
}

func (b bazel) analyse(t *testing.T, all []randomWorkspace) {
	t.Helper()
	o := b.try(t, "build", "--nobuild", "--keep_going", "--build_manual_tests", "//linked/...")
	if o.status == 0 {
		return
	}
	errors := regexp.MustCompile(`(?m)^ERROR: .*?(linked/w\d+).*`).FindAllStringSubmatch(o.stderr, 10)
	require.NotEmpty(t, errors, o.stderr)
	for _, found := range errors {
		t.Error(found[0])
	}
	t.Fatal(all[slices.IndexFunc(all, func(r randomWorkspace) bool { return r.dir == errors[0][1] })])
}

// mendedMistakes builds those cases of testdata/golden/silent.txtar that vsgen puts right by itself.
func (b bazel) mendedMistakes(t *testing.T) {
	w := b.in(t)
	if !b.hasLanguages() {
		t.Skip("most of the cases are C")
	}
	cases := []string{"hand_select", "model_select", "at_label", "leftover", "testonly", "rootpath"}
	archive, err := txtar.ParseFile(testenv.Repo("testdata/golden/silent.txtar"))
	require.NoError(t, err)
	for _, file := range archive.Files {
		if top, _, _ := strings.Cut(file.Name, "/"); slices.Contains(cases, top) {
			// Bazel 9 has neither of these built in.
			w.Write(file.Name, strings.NewReplacer(
				`"sh_test",`, `"sh_test", "@rules_shell//shell:sh_test.bzl",`,
				"cc_library(", `load("@rules_cc//cc:cc_library.bzl", "cc_library")`+"\ncc_library(",
			).Replace(string(file.Data)))
		}
	}
	require.NoError(t, os.Chmod(w.Path("rootpath/run.sh"), 0o755))
	generate(t, w, cases...)
	command := []string{"test"}
	for _, dir := range cases {
		command = append(command, "//"+dir+"/...")
	}
	b.run(t, command...)
}
