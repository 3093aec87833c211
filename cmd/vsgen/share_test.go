//go:build linux

package main

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// describeRule writes down what each of some labels gives those who depend on it.
// Of C it takes the sources that are linked, and the definitions.
const describeRule = `
def _describe(target):
    if not CcInfo or CcInfo not in target:
        files = target.files.to_list() + target[DefaultInfo].default_runfiles.files.to_list()
        return sorted({file.short_path: 1 for file in files if file.is_source or file.extension == "c"})
    compiling = target[CcInfo].compilation_context
    libraries = [library for linked in target[CcInfo].linking_context.linker_inputs.to_list() for library in linked.libraries]
    objects = {(o.owner.package, o.basename): 1 for library in libraries for o in library.pic_objects or library.objects}
    return sorted(objects), sorted(compiling.defines.to_list())

def _impl(ctx):
    lines = ["%s %s\n" % (name, _describe(target)) for name, target in zip(ctx.attr.names, ctx.attr.targets)]
    ctx.actions.write(ctx.outputs.out, "".join(lines))

describe = rule(_impl, attrs = {"names": attr.string_list(), "targets": attr.label_list(), "out": attr.output()})
`

// compareWithSharing turns sharing on in workspaces that Bazel has accepted.
// Every label must give the same files, and the same results of tests.
func (b bazel) compareWithSharing(t *testing.T, all []randomWorkspace) {
	t.Helper()
	w := b.in(t)
	var labels, tests []string
	for _, r := range all {
		for label, rule := range r.rules(t) {
			switch kind := rule.Kind(); {
			case kind == "cc_library" || kind == "filegroup":
				labels = append(labels, label)
			case slices.Contains([]string{"sh_test", "test_suite", "vs_configured_test"}, kind) && !r.isCC && len(tests) < 90:
				tests = append(tests, label)
			}
		}
	}
	slices.Sort(labels)
	if b.hasLanguages() {
		w.Write("described/describe.bzl", `load("@rules_cc//cc/common:cc_info.bzl", "CcInfo")`+describeRule)
	} else {
		w.Write("described/describe.bzl", "CcInfo = None"+describeRule)
	}
	w.Write("described/BUILD", fmt.Sprintf(`load(":describe.bzl", "describe")
LABELS = "%s".split(" ")
describe(name = "all_labels", testonly = True, names = LABELS, targets = LABELS, out = "labels.txt")
`, strings.Join(labels, " ")))
	defer w.Remove("described")
	files, results, ran := b.observe(t, all, tests)

	aliases := 0
	for _, r := range all {
		for i := range randomPackages {
			w.Write(r.pkg(i)+"/VARIANTS.star", w.Read(r.pkg(i)+"/VARIANTS.star")+r.pick("", "vsgen.options(share = True)\n", "vsgen.options(share = True)\n", "vsgen.options(share = True)\n"))
		}
		require.True(t, r.settles(t), "%s\n%s", vsgen(w, r.dir), r)
		aliases += strings.Count(r.String(), "\nalias(")
	}
	b.analyse(t, all)
	sharedFiles, sharedResults, sharedRan := b.observe(t, all, tests)
	t.Logf("%d labels, of which %d are aliases with sharing; %d tests run in place of %d", len(labels), aliases, sharedRan, ran)
	assert.Equal(t, files, sharedFiles)
	assert.Equal(t, results, sharedResults)
	assert.Greater(t, aliases, len(labels)/25)
	assert.Less(t, sharedRan, ran, "a test that is the same runs once")
	assert.Subset(t, slices.Collect(maps.Values(results)), []string{"PASSED", "FAILED"})
}

// observe returns what the described labels give, the result of each of tests, and how many tests ran.
func (b bazel) observe(t *testing.T, all []randomWorkspace, tests []string) (files string, results map[string]string, ran int) {
	t.Helper()
	b.run(t, "build", "--nocheck_visibility", "//described:all_labels")
	files = b.in(t).Read("bazel-bin/described/labels.txt")

	summary := b.try(t, append([]string{"test", "--keep_going", "--test_summary=short"}, tests...)...).stdout
	outcomes := map[string]string{}
	for _, m := range regexp.MustCompile(`(?m)^(//\S+) .*?(PASSED|FAILED)`).FindAllStringSubmatch(summary, -1) {
		outcomes[m[1]] = m[2]
	}
	rules := map[string]*build.Rule{}
	for _, r := range all {
		maps.Copy(rules, r.rules(t))
	}
	results = map[string]string{}
	for _, label := range tests {
		actual := label
		for rules[actual].Kind() == "test_suite" { // each has one test
			pkg, _, _ := strings.Cut(actual, ":")
			actual = pkg + rules[actual].AttrStrings("tests")[0]
		}
		results[label] = outcomes[actual]
		require.NotEmpty(t, results[label], "%s did not run:\n%s", label, summary)
	}
	return files, results, len(outcomes)
}

func (r randomWorkspace) rules(t *testing.T) map[string]*build.Rule {
	t.Helper()
	rules := map[string]*build.Rule{}
	for i := range randomPackages {
		file, err := build.ParseBuild("BUILD", []byte(r.w.Read(r.pkg(i)+"/BUILD.bazel")))
		require.NoError(t, err)
		for _, rule := range file.Rules("") {
			rules["//"+r.pkg(i)+":"+rule.Name()] = rule
		}
	}
	return rules
}

func (b bazel) bundles(t *testing.T) {
	b.run(t, "build", "//bundled/...")
	if b.hasLanguages() {
		b.run(t, "test", "//shared_tests/...")
	}
	assert.Equal(t, map[string]string{
		"esm/index.js": "main\n", "esm/LICENSE": "terms\n", "esm/package.json": "{}\n",
		"lib/cjs/index.js": "main\n", "lib/cjs/package.json": "{}\n",
		"web/index.js": "web\n", "web/package.json": "{}\n",
		"LICENSE": "terms\n", "guide/start.md": "start\n",
	}, b.built(t, "bundled/package"))
}

func TestTheTableOfManyVariantsFitsAPage(t *testing.T) {
	t.Parallel()
	w := testenv.NewWorkspace(t, "-- src/main/a --\n-- src/test/t --\n-- src/debug/d --\n")
	w.Write("VARIANTS.star", `variants.layers("main", "test", "debug")
variants.roles("production", "test")
variants.matrix([["free", "paid", "enterprise"], ["staging", "live"], ["arm", "intel"], ["debug", "release"]],
    roles = {"production": ["main", "{trait}"], "test": ["main", "test", "{trait}"]})
variant_sources.defaults(sets = {"s": ["src/{layer}"]})
vsgen.options(share = True)`)
	report := generate(t, w, "model").stdout
	table, _, _ := strings.Cut(report, "\ntraits\n")
	assert.Contains(t, table, `
variant                         debug   main   test
enterpriseLiveArmDebug          1       1      1
enterpriseLiveArmRelease        -       =1     =1
`)
	assert.Contains(t, table, "For production, test: debug, main.\nFor test: test.\n")
	assert.Less(t, strings.Count(table, "\n"), 24+10)
	for line := range strings.Lines(report) {
		assert.LessOrEqual(t, len(line), 81, line)
	}
}
