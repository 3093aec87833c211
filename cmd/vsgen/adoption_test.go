//go:build linux

package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// handValues holds some ways to write each attribute. The model has a say in all but the last two.
var handValues = []struct {
	attr   string
	values []string
}{
	{"srcs", []string{`["a.c"]`, `["a.c", "old.c"]`, `glob(["*.c"])`, `SOURCES`, `["old.c"] + select({":fast": ["a.c"], "//conditions:default": []})`}},
	{"hdrs", []string{`["a.h"]`, `[":a.h", "old.h"]`, `glob(["*.h"], exclude = ["a.h"])`, `[name + ".h" for name in ["a", "old"]]`}},
	{"copts", []string{`["-DFAST"]`, `["-O2", "-g"]`, `["-include", "a.h"] + FLAGS`, `FLAGS`, `select({":fast": ["-O3"], "//conditions:default": []})`}},
	{"deps", []string{`[":other"]`, `["other", "//adopted/base"]`, `select({":fast": [":other"], "//conditions:default": []})`, `[] + [":other"]`, `None`}},
	{"visibility", []string{`["//visibility:public"]`, `["//adopted:__subpackages__"]`}},
	{"alwayslink", []string{"True", "False", "1"}},
	{"includes", []string{`["."]`, `["inc"]`}},
	{"linkopts", []string{`["-lm"]`, `FLAGS`}},
	{"deprecation", []string{`"use another"`}},
}

// adoptsWithoutLoss has vsgen take over random rules. All that Bazel saw in one, it must see afterwards.
func (b bazel) adoptsWithoutLoss(t *testing.T) {
	w, random := b.in(t), rand.New(rand.NewPCG(3, 4))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	const load = `load("@rules_cc//cc:cc_library.bzl", "cc_library")` + "\n"
	w.Write("adopted/base/BUILD", load+`cc_library(name = "base", visibility = ["//visibility:public"])`)
	for i := range 150 {
		dir, attrs := fmt.Sprintf("adopted/p%d/", i), ""
		for _, hand := range handValues {
			if random.IntN(3) > 0 {
				attrs += fmt.Sprintf("    %s = %s,%s\n", hand.attr, pick(hand.values...), pick("", "", "  # why"))
			}
		}
		w.Write(dir+"BUILD", load+`SOURCES = ["old.c"]
FLAGS = ["-Wall", "-O2"]
config_setting(name = "fast", values = {"compilation_mode": "opt"})
cc_library(name = "other")
cc_library(
    name = "vMain",
`+attrs+")\n")
		w.Write(dir+"VARIANTS.star", `load("@vsgen//starlark/adapters:cc.star", "cc")`+"\n"+oneUnit+fmt.Sprintf(`vsgen.options(srcs = %q, visibility = %s)
variant_sources.defaults(adapter = cc.library, sets = {"c": {"src_dirs": ["."], "include": ["a.*"]}}, deps = %s, attrs = {"copts": %s})
`, pick("list", "glob"), pick(`[]`, `["//visibility:public"]`), pick(`[]`, `["//adopted/base"]`), pick(`[]`, `["-O2"]`, `["-g", "-O2"]`)))
		for _, file := range []string{"a.c", "a.h", "old.c", "old.h"} {
			w.Write(dir+file, "")
		}
	}
	before := b.attributes(t, "//adopted/...")
	generate(t, w, "-adopt", "adopted")
	after := b.attributes(t, "//adopted/...")
	assert.Greater(t, len(after), len(before), "the model adds some")
	for key, had := range before {
		kept := slices.DeleteFunc(slices.Clone(after[key]), func(item string) bool { return !slices.Contains(had, item) })
		text := w.Read(key.dir + "/BUILD")
		if strings.HasSuffix(key.attr, "opts") {
			assert.Equal(t, had, kept, "%v in\n%s", key, text)
		} else {
			assert.ElementsMatch(t, had, kept, "%v in\n%s", key, text)
		}
	}
	generate(t, w, "check", "adopted")
	b.run(t, "build", "--nobuild", "//adopted/...")
	w.Remove("adopted")
}

// An attributeKey names an attribute of a target, in a branch of a select or in none.
type attributeKey struct{ dir, name, attr, condition string }

// attributes returns the items of each attribute as Bazel has evaluated it.
func (b bazel) attributes(t *testing.T, pattern string) map[attributeKey][]string {
	t.Helper()
	file, err := build.ParseBuild("BUILD", []byte(b.run(t, "query", "--output=build", pattern)))
	require.NoError(t, err)
	items := map[attributeKey][]string{}
	for _, rule := range file.Rules("") {
		location := rule.Call.Before[len(rule.Call.Before)-1].Token
		dir, _, _ := strings.Cut(location[strings.LastIndex(location, "/adopted/")+1:], "/BUILD")
		for _, attr := range rule.AttrKeys() {
			if !strings.HasPrefix(attr, "generator_") {
				addItems(items, attributeKey{dir: dir, name: rule.Name(), attr: attr}, rule.Attr(attr))
			}
		}
	}
	return items
}

func addItems(items map[attributeKey][]string, key attributeKey, value build.Expr) {
	var parts []build.Expr
	switch v := value.(type) {
	case *build.BinaryExpr:
		parts = []build.Expr{v.X, v.Y}
	case *build.CallExpr:
		parts = v.List
	case *build.ListExpr:
		parts = v.List
	case *build.DictExpr:
		for _, branch := range v.List {
			key.condition = build.FormatString(branch.Key)
			addItems(items, key, branch.Value)
		}
	default:
		items[key] = append(items[key], build.FormatString(value))
	}
	for _, part := range parts {
		addItems(items, key, part)
	}
}

// indexesAModule has vsgen ask this server what a dependency offers.
func (b bazel) indexesAModule(t *testing.T, w testenv.Workspace) {
	generate(t, w, "-strict", "mods/money")
	w.Write("mods/money/extra/BUILD", `load("@rules_cc//cc:cc_library.bzl", "cc_library")
cc_library(name = "hidden", hdrs = ["hidden.h"])
cc_library(name = "fake", hdrs = ["fake.h"], testonly = True, include_prefix = "testing", visibility = ["//visibility:public"])
`)
	w.Write("mods/money/tests/BUILD", `load("@only_for_developers//:defs.bzl", "fuzz")`)
	script := testenv.NewWorkspace(t, "")
	script.Write("bazel", fmt.Sprintf("#!/bin/sh\nUSE_BAZEL_VERSION=%s exec %q --output_base=%q \"$@\"\n",
		b.release, cmp.Or(otherBazel, testenv.Repo("tools/offline-bazel/bazel")), b.outputBase))
	script.Run("chmod", "+x", "bazel")

	assert.Contains(t, generate(t, w, "index", "-bazel="+script.Path("bazel")).stderr, "Bazel could not load all of @money: //tests")
	index := w.Read("vsgen.index")
	assert.Contains(t, index, "\n@money c coins.h //lib:vMain\n")
	assert.Contains(t, index, "\n@money c testing/fake.h //extra:fake testonly\n")
	assert.NotContains(t, index, "hidden")
	generate(t, w, "-strict")
	b.run(t, "build", "//...")

	w.Write("MODULE.bazel", w.Read("MODULE.bazel")+`bazel_dep(name = "absent")`+"\n"+`local_path_override(module_name = "absent", path = "absent")`)
	assert.Contains(t, vsgen(w, "index", "-bazel="+script.Path("bazel")).stderr, "vsgen.index is as it was")
	assert.Equal(t, index, w.Read("vsgen.index"))
}

// buildsBesideHandWrittenRules holds workspaces of golden/existing.txtar against Bazel. in runs a test in one of them.
func (b bazel) buildsBesideHandWrittenRules(in func(archive, top string, test func(*testing.T, testenv.Workspace))) {
	in("golden/existing.txtar", "nested_module", b.indexesAModule)
	in("golden/existing.txtar", "python_below_root", func(t *testing.T, w testenv.Workspace) {
		generate(t, w, "init", "-setup", "shop/cart")
		assert.Equal(t, 2, strings.Count(b.run(t, "test", "//..."), " PASSED "))
	})
}
