package handwork_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/distinct"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/link/handwork"
	"github.com/vsgen/vsgen/internal/testenv/stage"
)

// laidOver returns the summary of a build file, beside which vsgen is to write one target.
func laidOver(t *testing.T, text string) *summary.Package {
	t.Helper()
	s := &summary.Package{Path: "p", Targets: []summary.Target{{Name: "generated", Kind: "filegroup", Generated: true}}}
	labels := &distinct.Package{Scope: label.Scope{Package: "p"}}
	handwork.LayOver(s, merge.New([]byte(text), merge.Options{Path: "p/BUILD", Labels: labels}).Survey(), stage.Workspace(t, ""))
	return s
}

func TestThePackagesDefaultsReachEveryTarget(t *testing.T) {
	s := laidOver(t, `package(default_visibility = ["//app:__pkg__"], default_testonly = 1)
filegroup(name = "plain")
filegroup(name = "own", testonly = False, visibility = ["//visibility:private"])`)
	require.Len(t, s.Targets, 3)
	for i, byDefault := range []bool{true, true, false} {
		target := s.Targets[i]
		assert.Equal(t, byDefault, target.TestOnly, target.Name)
		assert.Equal(t, byDefault, summary.Viewer{Path: "app"}.Sees("p", &target), target.Name)
	}
}

func TestOnlyAKnownRuleIsSureToDependOnWhatItNames(t *testing.T) {
	for text, isKnown := range map[string]bool{
		`cc_library(name = "x", deps = ["//lib"])`:                  true,
		"load(':m.bzl', 'm')\n" + `m(name = "x", deps = ["//lib"])`: false,
	} {
		s := laidOver(t, text)
		require.Len(t, s.Targets[1].Deps, 1, text)
		assert.Equal(t, isKnown, s.Targets[1].Deps[0].Sure, text)
		assert.Equal(t, !isKnown, s.Opaque, text)
	}
}

func TestTheConditionOfASelectIsADependencyInAnyAttribute(t *testing.T) {
	s := laidOver(t, `cc_library(name = "x", copts = select({"//config:opt": ["-O"], "//conditions:default": []}))`)
	require.Len(t, s.Targets[1].Deps, 1)
	assert.Equal(t, "//config:opt", s.Targets[1].Deps[0].Label)
	assert.True(t, s.Targets[1].Deps[0].Sure)
}
