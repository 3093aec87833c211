package starlark_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/starlark"
)

// TestLanguage runs the files of testdata/language. Each is chunks between lines
// of "---", and every chunk is a package. A line that ends in "### text" must get
// a diagnostic that holds the text, and no other line may get one.
//
// The first chunk is put before each of the others. A chunk checks values with
// eq(got, want), and says how many such checks must run with "# checks: N".
func TestLanguage(t *testing.T) {
	files, err := filepath.Glob(testenv.Repo("testdata/language/*.star"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		data, err := os.ReadFile(file)
		require.NoError(t, err)
		chunks := strings.SplitAfter(string(data), "\n---\n")
		preamble, skipped := strings.TrimSuffix(chunks[0], "---\n"), 1
		for _, chunk := range chunks[1:] {
			// Blank lines stand in for the other chunks, so that positions are the file's.
			source := preamble + strings.Repeat("\n", skipped) + strings.TrimSuffix(chunk, "---\n")
			t.Run(fmt.Sprintf("%s:%d", filepath.Base(file), strings.Count(preamble, "\n")+skipped+1), func(t *testing.T) {
				t.Parallel()
				runChunk(t, source)
			})
			skipped += strings.Count(chunk, "\n")
		}
	}
}

const checks = `
def eq(got, want):
    if got != want:
        fail("got %r, want %r" % (got, want))
    print("checked")
`

func evaluate(source string, files map[string]string) starlark.Result {
	return starlark.NewEvaluator(starlark.Config{ReadFile: func(path string) ([]byte, error) {
		if contents, ok := files[path]; ok {
			return []byte(contents), nil
		}
		return nil, fs.ErrNotExist
	}}).Evaluate("pkg/VARIANTS.star", []byte(source))
}

func runChunk(t *testing.T, source string) {
	wanted, wantedChecks := map[int]string{}, 0
	for i, line := range strings.Split(source, "\n") {
		if _, text, ok := strings.Cut(line, "### "); ok {
			wanted[i+1] = text
		}
		_, _ = fmt.Sscanf(line, "# checks: %d", &wantedChecks) // most lines are something else
	}
	require.True(t, len(wanted) > 0 || wantedChecks > 0, "the chunk asserts nothing")

	found := evaluate(source, map[string]string{"checks.star": checks}).Diagnostics
	problems := slices.DeleteFunc(slices.Clone(found), func(d *diag.Diagnostic) bool { return d.Severity == diag.Printed })
	assert.Equal(t, wantedChecks, len(found)-len(problems), "the number of checks that ran")
	met := map[int]bool{}
	for _, d := range problems {
		site := d.Site
		for site.Caller != nil && site.File != "pkg/VARIANTS.star" {
			site = site.Caller
		}
		text, expected := wanted[site.Line]
		if assert.True(t, expected, "unexpected: %v", d) && strings.Contains(d.Error(), text) {
			met[site.Line] = true
		}
	}
	for line, text := range wanted {
		assert.True(t, met[line], "line %d lacks %q; got:\n%v", line, text, problems)
	}
}
