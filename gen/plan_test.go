package gen_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/gen"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// oneTarget stands in for an interpreter.
func oneTarget(string, []byte) (*model.Package, diag.List) {
	p := model.New("", nil)
	err := p.WhenSourcesFinalized(func(ctx *model.Context) error { return ctx.Target("filegroup", "x", "", nil) })
	return p, append(diag.From(err, nil), diag.From(p.Finish(), nil)...)
}

func TestAFileEditedAfterItWasReadIsNotOverwritten(t *testing.T) {
	for name, archive := range map[string]string{"existing": "-- BUILD.bazel --\n# Old.\n", "new": ""} {
		t.Run(name, func(t *testing.T) {
			w := testenv.NewWorkspace(t, "-- VARIANTS.star --\n"+archive)
			g, err := gen.New(gen.Config{Root: w.Root, Evaluate: oneTarget})
			require.NoError(t, err)
			p, err := g.Open("")
			require.NoError(t, err)
			plan, found := p.Plan()
			require.Empty(t, found)
			require.True(t, plan.Changed())

			w.Write("BUILD.bazel", "# New.\n")
			want := w.Snapshot()
			require.ErrorContains(t, plan.Write(), "it was changed while vsgen ran")
			assert.Equal(t, want, w.Snapshot())
		})
	}
}
