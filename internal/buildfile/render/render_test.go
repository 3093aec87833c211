package render_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/buildfile/distinct"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/buildfile/render"
	"github.com/vsgen/vsgen/internal/testenv/stage"
)

// rendered returns the build file for one unit with two files, without its white space.
func rendered(t *testing.T, source string) string {
	t.Helper()
	pkg, lister := stage.Model(t, stage.OneUnit+source, "-- p/src/b.c --\n-- p/src/a.c --\n")
	labels := &distinct.Package{Scope: label.Scope{Package: "p"}, IsFile: lister.IsFile, Files: func() []string { return lister.All("") }}
	rules, found := render.Rules(render.Input{Model: pkg, Targets: pkg.Targets(), Lister: lister, Labels: labels})
	require.Empty(t, found)
	text, found := merge.New(nil, merge.Options{Path: "p/BUILD", Labels: labels}).Merge(rules)
	require.Empty(t, found)
	return strings.ReplaceAll(strings.Join(strings.Fields(string(text)), ""), ",]", "]")
}

func TestWhatTheModelDescribesIsFilledIn(t *testing.T) {
	const library = `load("@vsgen//starlark/adapters:cc.star", "cc")
variant_sources.defaults(adapter = cc.library, `
	for _, c := range []struct{ what, source, want string }{
		{"files, sorted", "", `srcs=["src/a.c","src/b.c"]`},
		{"a glob", "vsgen.options(srcs = \"glob\")", `glob(`},
		{"a load", library + ")", `load("@rules_cc//cc:`},
		{"one label in two spellings", library + `deps = ["//lib:lib", "//lib"])`, `deps=["//lib"]`},
		{"a select", library + `attrs = {"copts": select({":on": ["-O"]})})`, `copts=select({":on":["-O"]`},
	} {
		assert.Contains(t, rendered(t, c.source), c.want, c.what)
	}
}
