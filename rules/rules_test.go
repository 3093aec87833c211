package rules

import (
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The copy of these files lies in the user's project, where Jest, node:test and pytest go by names.
func TestNoRunnerTakesAFileForATest(t *testing.T) {
	t.Parallel()
	require.NoError(t, fs.WalkDir(Files, ".", func(path string, _ fs.DirEntry, err error) error {
		assert.NotRegexp(t, `(^|/)(tests?/|test[_-].*\.(py|[cm]?js)$)|[/._-](test|spec)\.(py|[cm]?js)$`, path)
		return err
	}))
}
