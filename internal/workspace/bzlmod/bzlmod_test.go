package bzlmod

import (
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func read(text string, included map[string]string) (*Module, error) {
	return Read([]byte(text), func(path string) ([]byte, error) {
		if text, ok := included[path]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	})
}

func TestEveryWayToDeclareARepository(t *testing.T) {
	m, err := read(`
module(name = "acme", repo_name = "self")
bazel_dep(name = "plain", version = "1")
bazel_dep(name = "rules_cc", repo_name = "cc")
bazel_dep(name = "unseen", version = "1", repo_name = None)
include("//deps:more.MODULE.bazel")
a_later_directive(1)
ext = use_extension("//:e.bzl", "ext")
use_repo(ext, ours = "theirs", *["n%d" % n for n in range(2)])
use_repo_rule("//:r.bzl", "archive")(name = "fetched")
`, map[string]string{"deps/more.MODULE.bazel": `ext = 1; bazel_dep(name = "included")`})
	require.NoError(t, err)
	for _, name := range []string{"self", "plain", "cc", "included", "ours", "n0", "n1", "fetched", "bazel_tools"} {
		assert.True(t, m.Has(name), name)
	}
	for _, name := range []string{"acme", "rules_cc", "unseen", "theirs"} {
		assert.False(t, m.Has(name), name)
	}
	assert.Equal(t, []string{"ext"}, m.Variables)

	assert.Equal(t, "@cc//cc:defs.bzl", m.ApparentLabel("@rules_cc//cc:defs.bzl"))
	assert.Equal(t, "@cc//:rules_cc", m.ApparentLabel("@rules_cc"))
	assert.Equal(t, "@@rules_cc+//a", m.ApparentLabel("@@rules_cc+//a"))
	assert.Equal(t, "@rules_cc//a", m.ModuleLabel("@cc//a"))
}

func TestErrorsHaveTheirPositions(t *testing.T) {
	for text, want := range map[string]string{
		"\nbazel_dep(version = '1')": `MODULE.bazel:2:10: bazel_dep: it needs name = "..."`,
		"load(':a.bzl', 'a')":        "MODULE.bazel:1:1: Bazel allows no load in MODULE.bazel",
		"include(':a.MODULE.bazel')": `MODULE.bazel:1:8: include: ":a.MODULE.bazel" must be a label that starts with "//"`,
		"include('//:MODULE.bazel')": "MODULE.bazel:1:8: include: MODULE.bazel is included twice",
		"include('//:bad')":          "bad:1:5: undefined: y",
		"x = 'a' * (1 << 29)":        "passes the",
	} {
		_, err := read(text, map[string]string{"bad": "x = y"})
		assert.ErrorContains(t, err, want)
	}
}
