package main

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"
)

// TestFrozen runs the workspaces that releases have left behind, which no flag
// rewrites. It holds a later release to what was promised: the exit status, and
// the output where the transcript has any. JSON may have gained fields.
func TestFrozen(t *testing.T) {
	t.Parallel()
	output, status := regexp.MustCompile(`(?m)^\|.*\n`), regexp.MustCompile(`(?m)^\[exit \d+\]$`)
	stdout := func(step string) string {
		return regexp.MustCompile(`(?m)^\| ?`).ReplaceAllString(strings.Join(output.FindAllString(step+"\n", -1), ""), "")
	}
	eachTranscript(t, "testdata/frozen/*/*.txtar", func(t *testing.T, _ string, archive *txtar.Archive, replayed string) {
		steps := strings.Split(replayed, "\n$ ")
		for i, step := range strings.Split(string(archive.Comment), "\n$ ") {
			assert.Equal(t, status.FindString(step), status.FindString(steps[i]), steps[i])
			switch want, got := stdout(step), stdout(steps[i]); {
			case strings.HasPrefix(want, "{"):
				assertHasJSON(t, "$", json.RawMessage(want), json.RawMessage(got))
			case want != "":
				assert.Equal(t, want, got)
			}
		}
	})
}

func assertHasJSON(t *testing.T, path string, want, got json.RawMessage) {
	t.Helper()
	var wantObject, gotObject map[string]json.RawMessage
	var wantList, gotList []json.RawMessage
	switch want[0] {
	case '{':
		require.NoError(t, errors.Join(json.Unmarshal(want, &wantObject), json.Unmarshal(got, &gotObject)), path)
		for key, v := range wantObject {
			if assert.Contains(t, gotObject, key, path) && key != "$starlark" {
				assertHasJSON(t, path+"."+key, v, gotObject[key])
			}
		}
	case '[':
		require.NoError(t, errors.Join(json.Unmarshal(want, &wantList), json.Unmarshal(got, &gotList)), path)
		// A later release may have more built-in properties.
		if strings.HasSuffix(path, ".properties") {
			gotList = slices.DeleteFunc(gotList, func(p json.RawMessage) bool {
				return !slices.ContainsFunc(wantList, func(w json.RawMessage) bool { return nameOf(t, w) == nameOf(t, p) })
			})
		}
		require.Len(t, gotList, len(wantList), path)
		for i := range wantList {
			assertHasJSON(t, path, wantList[i], gotList[i])
		}
	default:
		assert.Equal(t, string(want), string(got), path)
	}
}

func nameOf(t *testing.T, object json.RawMessage) string {
	t.Helper()
	var named struct {
		Name string `json:"name"`
	}
	require.NoError(t, json.Unmarshal(object, &named))
	return named.Name
}
