package pipeline

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/cache"
	"github.com/vsgen/vsgen/internal/disk"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/starlark"
)

// evaluatedBy updates a workspace, and returns the packages that had to be evaluated.
func evaluatedBy(t *testing.T, w testenv.Workspace, home string, program uint64) string {
	t.Helper()
	time.Sleep(disk.Tick)
	var mu sync.Mutex
	evaluated := map[string]bool{}
	evaluator := starlark.NewEvaluator(starlark.Config{})
	c := cache.Open(home, w.Root)
	g, err := New(Config{Root: w.Root, Cache: c, Program: program, Evaluate: func(file string, source []byte, files model.Disk) Evaluation {
		mu.Lock()
		evaluated[strings.TrimSuffix(file, "/"+ConfigName)] = true
		mu.Unlock()
		return Evaluation(evaluator.EvaluateWith(file, source, files))
	}})
	require.NoError(t, err)
	g.Walk([]string{""}, true, Visitor{
		Package: func(p *Package) {
			if plan, found := p.Plan(); assert.NotNil(t, plan, found.Error()) {
				assert.NoError(t, plan.Write())
			}
		},
		Current: func(Current) {},
		Problem: func(_ string, found diag.List) { t.Error(found) },
	})
	c.Save(g.Finish())
	return strings.Join(slices.Sorted(maps.Keys(evaluated)), " ")
}

func TestAChangeGoesOnlyAsFarAsItMakesADifference(t *testing.T) {
	w, home := testenv.NewWorkspace(t, ""), t.TempDir()
	for pkg, include := range map[string]string{"base": "stdio.h", "mid": "base.h", "top": "mid.h", "seeker": "new.h", "apart": "stdio.h"} {
		w.Write(pkg+"/"+ConfigName, `variants.layers("main")
variants.roles("production")
variants.variant("v", roles = {"production": ["main"]})
variant_sources.defaults(sets = ["src"], infer = True)
vsgen.options(visibility = ["//visibility:public"])
`)
		w.Write(pkg+"/src/"+pkg+".h", fmt.Sprintf("#include %q\n", include))
	}
	const all = "apart base mid seeker top"
	for _, step := range []struct{ what, path, text, want string }{
		{"the first run", "README", "", all},
		{"a file that is no input", "README", "text", ""},
		{"a new import", "base/src/base.h", `#include "apart.h"`, "base"},
		{"a file that nobody looks for", "base/src/other.h", "", "base"},
		{"a file that one looks for", "base/src/new.h", "", "base seeker"},
		{"what makes others test-only", "mid/" + ConfigName, w.Read("mid/"+ConfigName) + `variant_sources.defaults(attrs = {"testonly": True})`, "mid top"},
	} {
		w.Write(step.path, step.text)
		assert.Equal(t, step.want, evaluatedBy(t, w, home, 1), step.what)
		evaluatedBy(t, w, home, 1) // which keeps those that were written
		assert.Empty(t, evaluatedBy(t, w, home, 1), "after %s", step.what)
	}
	assert.Equal(t, all, evaluatedBy(t, w, home, 2), "another build of vsgen")
}
