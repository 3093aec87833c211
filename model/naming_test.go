package model_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model"
)

func TestMain(m *testing.M) {
	testenv.SeedRapid("200")
	os.Exit(m.Run())
}

func TestNamesAreUnique(t *testing.T) {
	variants, layers := rapid.SampledFrom([]string{"a", "aB", "aBC", "a2"}), []string{"b", "B", "bC", "bC2", "c", "c2", "c3", "2"}
	rapid.Check(t, func(t *rapid.T) {
		p := model.New("", nil)
		policy := rapid.SampledFrom([]model.NamingPolicy{model.NamingFail, model.NamingResolve}).Draw(t, "policy")
		require.NoError(t, p.SetNaming(policy, nil, nil))
		require.NoError(t, p.Variants().Layers(layers...))
		require.NoError(t, p.Variants().Roles("p"))
		claimants := map[string]map[[2]string]bool{}
		for range rapid.IntRange(1, 12).Draw(t, "units") {
			variant, layer := variants.Draw(t, "variant"), rapid.SampledFrom(layers).Draw(t, "layer")
			require.NoError(t, p.Variants().Variant(variant, map[string][]string{"p": {layer}}))
			name := variant + strings.ToUpper(layer[:1]) + layer[1:]
			if claimants[name] == nil {
				claimants[name] = map[[2]string]bool{}
			}
			claimants[name][[2]string{variant, layer}] = true
		}
		clash := false
		for _, units := range claimants {
			clash = clash || len(units) > 1
		}
		if clash && policy == model.NamingFail {
			require.ErrorContains(t, p.Finish(), "are both named")
			return
		}
		require.NoError(t, p.Finish())
		seen := map[string]bool{}
		for _, target := range p.Targets() {
			require.False(t, seen[target.Name], target.Name)
			seen[target.Name] = true
		}
		for name, units := range claimants {
			e, err := p.Elements().Get("source_sets." + name)
			require.NoError(t, err)
			unit := p.SourceSetOf(e).Unit
			require.True(t, units[[2]string{unit.Variant, unit.Layer}], "%s must go to a unit that has it by right", name)
		}
	})
}
