package variants_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model/variants"
)

func TestMain(m *testing.M) {
	testenv.SeedRapid("200")
	os.Exit(m.Run())
}

func TestTheViewsAgreeWithTheEntries(t *testing.T) {
	names := []string{"a", "aB", "a_b", "b", "B"}
	name := rapid.SampledFrom(names)
	entry := rapid.Custom(func(t *rapid.T) variants.Entry {
		return variants.Entry{Variant: name.Draw(t, "variant"), Role: name.Draw(t, "role"), Layer: name.Draw(t, "layer")}
	})
	rapid.Check(t, func(t *rapid.T) {
		given := rapid.SliceOf(entry).Draw(t, "entries")
		var b variants.Builder
		for _, e := range given {
			require.NoError(t, b.Variant(e.Variant, map[string][]string{e.Role: {e.Layer}}))
		}
		require.NoError(t, b.Layers(names...))
		require.NoError(t, b.Roles(names...))
		view, err := b.Finalize()
		require.NoError(t, err)

		// Counting through the names in order gives each view sorted and without repeats.
		sorted := slices.Sorted(slices.Values(names))
		var entries []variants.Entry
		var units []variants.Unit
		var projections []variants.Projection
		for _, variant := range sorted {
			firstUnit, firstProjection := len(units), len(projections)
			for _, second := range sorted {
				unit, projection := variants.Unit{Variant: variant, Layer: second}, variants.Projection{Variant: variant, Role: second}
				var roles []string
				var members []variants.Unit
				for _, third := range sorted {
					if e := (variants.Entry{Variant: variant, Role: second, Layer: third}); slices.Contains(given, e) {
						entries, members = append(entries, e), append(members, variants.Unit{Variant: variant, Layer: third})
					}
					if slices.Contains(given, variants.Entry{Variant: variant, Role: third, Layer: second}) {
						roles = append(roles, third)
					}
				}
				same(t, roles, view.RolesOf(unit))
				same(t, members, view.UnitsIn(projection))
				require.Equal(t, roles != nil, view.Contains(unit))
				require.Equal(t, members != nil, slices.Contains(view.ProjectionsFor(second), projection))
				if roles != nil {
					units = append(units, unit)
				}
				if members != nil {
					projections = append(projections, projection)
				}
			}
			same(t, units[firstUnit:], view.UnitsOf(variant))
			same(t, projections[firstProjection:], view.ProjectionsOf(variant))
		}
		same(t, entries, view.Entries())
		same(t, units, view.Units())
		same(t, projections, view.Projections())
	})
}

func same[T any](t *rapid.T, want, got []T) { require.Equal(t, fmt.Sprint(want), fmt.Sprint(got)) }
