//go:build linux

package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/vsgen/vsgen/internal/testenv"
)

// TestThePreCommitHooks has the real pre-commit install the hooks from a copy of this repository.
func TestThePreCommitHooks(t *testing.T) {
	t.Parallel()
	skipUnlessSlow(t)
	preCommit := testenv.Tool(t, "pre-commit", "apt-get install pre-commit")
	commit := func(w testenv.Workspace) string {
		w.Run("git", "init", "--quiet")
		w.Run("git", "add", ".")
		w.Run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--quiet", "--no-gpg-sign", "--message=test")
		return strings.TrimSpace(w.Run("git", "rev-parse", "HEAD"))
	}
	hooks := testenv.NewWorkspace(t, "")
	for _, name := range []string{"cmd", "docs", "gen", "internal", "model", "rules", "starlark", "go.mod", "go.sum", ".pre-commit-hooks.yaml"} {
		hooks.Run("cp", "-R", testenv.Repo(name), ".")
	}
	w := testenv.NewWorkspace(t, "-- VARIANTS.star --\n"+oneUnit+"variant_sources.defaults(sets = [\"src\"])\n-- src/a --\n")
	w.Write(".pre-commit-config.yaml", fmt.Sprintf("repos: [{repo: %q, rev: %q, hooks: [{id: vsgen}, {id: vsgen-check}]}]\n", hooks.Root, commit(hooks)))
	commit(w)
	environment := []string{
		"PRE_COMMIT_HOME=" + t.TempDir(), "GOPROXY=off", "GOFLAGS=-modcacherw",
		"GOMODCACHE=" + strings.TrimSpace(w.Run("go", "env", "GOMODCACHE")),
	}
	run := func(hook string) (o outcome) {
		o.stdout, o.stderr, o.status = w.Try("env", append(environment, preCommit, "run", "--all-files", hook)...)
		return o
	}

	assert.Regexp(t, `(?s)Failed.*\+\+\+ BUILD.bazel.*exit 1`, run("vsgen-check").String())
	assert.Regexp(t, `(?s)Failed.*Updated BUILD.bazel.*exit 1`, run("vsgen").String(), "pre-commit does not see a new file by itself")
	assert.Regexp(t, `(?s)Passed.*exit 0`, run("vsgen").String())
	assert.Regexp(t, `(?s)Passed.*exit 0`, run("vsgen-check").String())
}
