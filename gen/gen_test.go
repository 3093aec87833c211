package gen_test

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/gen"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/starlark"
)

const twoPackages = `-- model.star --
def library():
    vsgen.options(visibility = ["//visibility:public"])
    variants.layers("main")
    variants.roles("production")
    variants.variant("v", roles = {"production": ["main"]})
    variant_sources.defaults(sets = {"c": {"src_dirs": ["src"], "exclude": ["*.txt"]}}, infer = True)
-- .bazelignore --
ignored
-- ignored/VARIANTS.star --
-- app/VARIANTS.star --
load("//:model.star", "library")
library()
-- app/src/app.c --
#include "lib.h"
-- app/src/notes.txt --
-- app/src/inner/BUILD --
-- app/src/inner/other.c --
-- lib/VARIANTS.star --
load("//:model.star", "library")
library()
-- lib/src/lib.h --
`

// generatorFor wires the two packages together as a program would.
func generatorFor(t *testing.T, w testenv.Workspace) *gen.Generator {
	t.Helper()
	root, err := gen.FindRoot(w.Path("app/src"))
	require.NoError(t, err)
	var evaluator *starlark.Evaluator
	g, err := gen.New(gen.Config{Root: root, EvaluateWith: func(file string, source []byte, disk model.Disk) (*model.Package, diag.List) {
		result := evaluator.EvaluateWith(file, source, disk)
		return result.Package, result.Diagnostics
	}})
	require.NoError(t, err)
	evaluator = starlark.NewEvaluator(starlark.Config{ReadFile: g.ReadFile})
	return g
}

func TestAProgramCanWalkAndWrite(t *testing.T) {
	w := testenv.NewWorkspace(t, twoPackages)
	g := generatorFor(t, w)
	var mu sync.Mutex
	diffs := map[string]string{}
	g.Walk([]string{""}, true, gen.Visitor{
		Package: func(p *gen.Package) {
			plan, found := p.Plan()
			if !assert.NotNil(t, plan, found.Error()) || !p.HasConfig() {
				return
			}
			assert.NoError(t, plan.Write())
			mu.Lock()
			defer mu.Unlock()
			diffs[p.Path()] = plan.Diff()
		},
		Problem: func(_ string, found diag.List) { t.Error(found) },
	})
	assert.Len(t, diffs, 2)
	assert.Contains(t, diffs["lib"], "+++ lib/BUILD.bazel\n")
	assert.Contains(t, w.Read("app/BUILD.bazel"), `"//lib:vMain"`)
}

func TestAProgramCanAskAboutTheWorkspace(t *testing.T) {
	w := testenv.NewWorkspace(t, twoPackages)
	g := generatorFor(t, w)
	path, err := g.Rel(g.Abs("app/src"))
	require.NoError(t, err)
	assert.Equal(t, "app/src", path)
	assert.Contains(t, g.Skips("ignored"), ".bazelignore")
	assert.Empty(t, g.Skips("app"))

	exports, err := g.Lookup("lib")
	require.NoError(t, err)
	assert.NotNil(t, exports)
	_, err = g.Lookup("app/src/inner")
	assert.ErrorContains(t, err, "has no VARIANTS.star")
}

func TestAProgramCanAskAboutFiles(t *testing.T) {
	p, err := generatorFor(t, testenv.NewWorkspace(t, twoPackages)).Open("app")
	require.NoError(t, err)
	require.NoError(t, p.Check().Err())
	pkg, _ := p.Model()
	sets := pkg.SourceSets()[0].Sets()

	assert.Equal(t, []string{"src/app.c"}, p.Sources(sets[0]))
	assert.ElementsMatch(t, []string{"src/app.c", "src/notes.txt"}, p.Files())
	assert.Equal(t, []string{"src/notes.txt"}, p.Strays(sets))
	assert.True(t, p.Why(sets[0], "src/app.c").Held)
	assert.Contains(t, p.Why(sets[0], "src/notes.txt").Reason, "*.txt")
	assert.Contains(t, p.Barred("src/inner/other.c"), "app/src/inner")
	dirs, _ := p.Listed()
	assert.Contains(t, dirs, "app/src")
}

func TestCreateConfigOverwritesNothing(t *testing.T) {
	w := testenv.NewWorkspace(t, twoPackages+"-- new/file --\n")
	p, err := generatorFor(t, w).Open("new")
	require.NoError(t, err)
	require.NoError(t, p.CreateConfig([]byte("# first\n")))
	require.Error(t, p.CreateConfig([]byte("# second\n")))
	assert.Equal(t, "# first\n", w.Read("new/VARIANTS.star"))
}
