// Package stage gives the test of one stage what the stages before it would hand over.
package stage

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/starlark"
)

// Workspace opens a new one with the files of a txtar archive.
func Workspace(t *testing.T, archive string) *workspace.Workspace {
	t.Helper()
	e := engine.New(engine.Config{})
	w, err := workspace.Open(e, testenv.NewWorkspace(t, archive).Root, nil, nil)
	require.NoError(t, err)
	e.Begin(0, nil)
	return w
}

// Model evaluates source as the VARIANTS.star of the package p, in a workspace with the files of a txtar archive.
func Model(t *testing.T, source, archive string) (*model.Package, *sources.Lister) {
	t.Helper()
	const file = "p/" + workspace.ConfigName
	dir, err := Workspace(t, "-- "+file+" --\n"+archive).OpenDir("p")
	require.NoError(t, err)
	lister := sources.NewLister(dir)
	result := starlark.NewEvaluator(starlark.Config{}).EvaluateWith(file, []byte(source), lister)
	require.NoError(t, result.Diagnostics.Err())
	lister.Configure(result.Package.Options())
	return result.Package, lister
}

// OneUnit is a model whose one unit is mainV. Its set c draws from src.
const OneUnit = `variants.layers("main")
variants.roles("production")
variants.variant("v", roles = {"production": ["main"]})
variant_sources.defaults(sets = {"c": ["src"]})
`
