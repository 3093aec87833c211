package share_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/link/share"
	"github.com/vsgen/vsgen/internal/testenv/stage"
	"github.com/vsgen/vsgen/model"
)

const twoVariants = `load("@vsgen//starlark/adapters:cc.star", "cc")
vsgen.options(share = True)
variants.layers("main")
variants.roles("production")
variants.variant("a", roles = {"production": ["main"]})
variants.variant("b", roles = {"production": ["main"]})
variant_sources.defaults(adapter = cc.library, sets = {"c": ["src"]})
`

func TestAShapeIsAllThatATargetSaysButItsDependencies(t *testing.T) {
	for change, isSame := range map[string]bool{
		`None`:                             true,
		`s.deps.append("//lib")`:           true,
		`s.attrs.update(copts = ["-O"])`:   false,
		`s.sets["c"].src_dirs.append("b")`: false,
	} {
		pkg, lister := stage.Model(t, twoVariants+`variant_sources.variant("b", lambda s: `+change+")", "-- p/src/x.c --\n-- p/b/y.c --\n")
		s := pkg.Summary()
		share.Describe(s, pkg, lister, &merge.Survey{})
		shapeOf := func(name string) []summary.AttrShape { return s.Targets[s.Names()[name]].Shape }
		require.NotEmpty(t, shapeOf("aMain"))
		assert.Equal(t, isSame, slices.Equal(shapeOf("aMain"), shapeOf("bMain")), change)
	}
}

func TestATestGivesWayToASuiteSinceAnAliasWouldNotRun(t *testing.T) {
	assert.Equal(t, "alias", share.Alias(&model.Target{Name: "b", Kind: "cc_library"}, "a").Kind)
	assert.Equal(t, "test_suite", share.Alias(&model.Target{Name: "b", Kind: "cc_test"}, "a").Kind)
}
