package pipeline

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/starlark"
)

func TestTwoLinksToOneFileAreRivals(t *testing.T) {
	w := testenv.NewWorkspace(t, "")
	w.Write("store/common.BUILD", "")
	evaluator := starlark.NewEvaluator(starlark.Config{})
	for _, pkg := range []string{"a", "b"} {
		w.Write(pkg+"/"+ConfigName, dependingOn())
		w.Link("../store/common.BUILD", pkg+"/BUILD")
	}
	g, err := New(Config{Root: w.Root, Evaluate: func(file string, source []byte, files model.Disk) Evaluation {
		return Evaluation(evaluator.EvaluateWith(file, source, files))
	}})
	require.NoError(t, err)
	plan := func(path string) diag.List {
		p, err := g.Open(path)
		require.NoError(t, err)
		_, found := p.Plan()
		return found
	}
	require.NoError(t, plan("a").Err())
	require.ErrorContains(t, plan("b").Err(), "also the build file of //a")
	assert.NoError(t, plan("a").Err(), "a package is not its own rival")
}
