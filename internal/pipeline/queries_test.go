package pipeline

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/testenv"
)

func onDisk(home string, w testenv.Workspace) *engine.Engine {
	return engine.New(engine.Config{Home: home, Project: w.Root})
}

// evaluatedBy updates a whole workspace, and returns the packages that had to be evaluated.
func evaluatedBy(t *testing.T, w testenv.Workspace, home string, program uint64) string {
	t.Helper()
	return names(update(t, Config{Root: w.Root, Engine: onDisk(home, w), Program: program}, true, "").evaluated)
}

func TestAChangeGoesOnlyAsFarAsItMakesADifference(t *testing.T) {
	w, home := testenv.NewWorkspace(t, ""), t.TempDir()
	for pkg, include := range map[string]string{"base": "stdio.h", "mid": "base.h", "top": "mid.h", "seeker": "new.h", "apart": "stdio.h"} {
		w.Write(pkg+"/"+ConfigName, inferring)
		w.Write(pkg+"/src/"+pkg+".h", fmt.Sprintf("#include %q\n", include))
	}
	const all = "apart base mid seeker top"
	for _, step := range []struct{ what, path, text, want string }{
		{"the first run", "README", "", all},
		{"a file that is no input", "README", "text", ""},
		{"a new import", "base/src/base.h", `#include "apart.h"`, "base"},
		{"a new file, for those that import from there", "base/src/other.h", "", "base mid"},
		{"and for one that has looked for it", "base/src/new.h", "", "base mid seeker"},
		{"what makes others test-only", "mid/" + ConfigName, w.Read("mid/"+ConfigName) + `variant_sources.defaults(attrs = {"testonly": True})`, "mid top"},
	} {
		w.Write(step.path, step.text)
		assert.Equal(t, step.want, evaluatedBy(t, w, home, 1), step.what)
		evaluatedBy(t, w, home, 1) // which keeps those that were written
		assert.Empty(t, evaluatedBy(t, w, home, 1), "after %s", step.what)
	}
	assert.Equal(t, all, evaluatedBy(t, w, home, 2), "another build of vsgen")
}

func TestAnImportByPathLooksOnlyAlongIt(t *testing.T) {
	w := testenv.NewWorkspace(t, "")
	for _, pkg := range []string{"app", "libs", "libs/used", "libs/unused", "other"} {
		w.Write(pkg+"/"+ConfigName, inferring)
		w.Write(pkg+"/src/x.h", "")
	}
	w.Write("app/src/x.h", `#include "libs/used/src/x.h"`)
	assert.Equal(t, "app libs/used", names(update(t, Config{Root: w.Root}, false, "app").evaluated))
}

func TestTheCacheFollowsWhereAPathLeads(t *testing.T) {
	w, home := testenv.NewWorkspace(t, ""), t.TempDir()
	w.Write("app/"+ConfigName, inferring)
	w.Write("app/src/x.h", `#include "lib/src/deep/src/x.h"`)
	w.Write("lib/"+ConfigName, inferring)
	w.Write("lib/src/other.h", "")
	for _, step := range []struct{ what, path, text, want string }{
		{"no such file", "README", "", ""},
		{"a new file", "lib/src/deep/src/x.h", "", `"//lib:`},
		{"a new package around it", "lib/src/deep/" + ConfigName, inferring, `"//lib/src/deep:`},
		{"that package ignored", ".bazelignore", "lib/src/deep", ""},
		{"and no longer", ".bazelignore", "", `"//lib/src/deep:`},
	} {
		w.Write(step.path, step.text)
		for range 2 { // the second keeps what the first has written
			update(t, Config{Root: w.Root, Engine: onDisk(home, w)}, false, "app")
			assert.Equal(t, step.want, regexp.MustCompile(`"//lib[a-z/]*:`).FindString(w.Read("app/BUILD.bazel")), step.what)
		}
	}
}
