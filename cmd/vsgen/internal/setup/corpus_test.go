package setup

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
)

var corpus = flag.String("corpus", "", "also try every MODULE.bazel under this `dir`, such as a clone of a registry")

var samples = []string{
	"",
	"# No end of line",
	"module(name = 'vsgen')\n",
	"module(name = 'rules_cc', repo_name = 'cc')\n\n\n",
	"bazel_dep(name = 'rules_python', version = '1.0.0', dev_dependency = True)\npip = use_extension('//:a.bzl', 'a')\nuse_repo(pip, 'npm')\n",
	"[bazel_dep(name = n, version = '1') for n in ['platforms', 'googletest']]\n",
	"bazel_dep(name = 'rules_java', version = '1', repo_name = None)\nx = use_repo_rule('//:a.bzl', 'x')\nx(name = 'catch2')\n",
}

// TestAnyModuleGetsAllThatItLacks adds everything that setup knows to each sample, with either kind of line end.
func TestAnyModuleGetsAllThatItLacks(t *testing.T) {
	w := testenv.NewWorkspace(t, "-- BUILD --\n-- package.json --\n")
	try := func(name, text string) {
		for _, end := range []string{"\n", "\r\n"} {
			setUp(t, w, name, strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\n", end))
		}
	}
	for _, text := range samples {
		try(text, text)
	}
	if *corpus == "" {
		return
	}
	count := 0
	require.NoError(t, filepath.WalkDir(*corpus, func(path string, e fs.DirEntry, err error) error {
		if err != nil || e.Name() != bzlmod.File || !e.Type().IsRegular() {
			return err
		}
		data, err := os.ReadFile(path)
		try(path, string(data))
		count++
		return err
	}))
	t.Logf("%d files", count)
}

func setUp(t *testing.T, w testenv.Workspace, name, text string) {
	t.Helper()
	w.Write(bzlmod.File, text)
	needs := NewNeeds()
	wanted := []string{vsgen, npm, pypi}
	for _, m := range knownModules {
		wanted = append(wanted, m.name)
	}
	for _, repository := range wanted {
		needs.addLabel("@"+repository+"//a", "")
	}
	plan := func() (*workspace.Workspace, *Plan, error) {
		e := engine.New(engine.Config{})
		opened, err := workspace.Open(e, w.Root, nil, nil)
		require.NoError(t, err)
		e.Begin(0, nil)
		p, err := NewPlan(opened, needs, Options{Release: "0.0.0"})
		return opened, p, err
	}
	opened, first, err := plan()
	if !assert.NoError(t, err, name) {
		return
	}
	require.NoError(t, first.Write(opened))

	after := w.Read(bzlmod.File)
	added, isKept := strings.CutPrefix(after, text)
	assert.True(t, isKept, name)
	if strings.Contains(text, "\r\n") {
		assert.NotRegexp(t, "[^\r]\n", added, name)
	}
	assertEachOnce(t, name, text, after)
	opened, second, err := plan()
	require.NoError(t, err, name)
	assert.Empty(t, second.Diff(), name)
	for _, repository := range wanted {
		assert.True(t, opened.Repositories().Has(repository), "%s: %s", name, repository)
	}
}

// assertEachOnce has another parser look for what Bazel would refuse: a new repository or variable whose name was taken.
func assertEachOnce(t *testing.T, name, before, after string) {
	t.Helper()
	count := func(text string) map[string]int {
		file, err := build.ParseModule(name, []byte(text))
		require.NoError(t, err)
		counts := map[string]int{}
		for _, dep := range file.Rules("bazel_dep") {
			if dep.Attr("repo_name") == nil || dep.AttrString("repo_name") != "" {
				counts["module "+dep.Name()]++
			}
		}
		for _, stmt := range file.Stmt {
			if assign, ok := stmt.(*build.AssignExpr); ok {
				counts["variable "+build.FormatString(assign.LHS)]++
			}
		}
		return counts
	}
	old := count(before)
	for key, n := range count(after) {
		assert.LessOrEqual(t, n, max(old[key], 1), "%s: %s", name, key)
	}
}
