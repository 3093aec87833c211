package jsonc

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStandardize(t *testing.T) {
	const saved = "\xef\xbb\xbf" + `{ /* both */ "include": ["src/**/*", "//not a comment",], } // to the end`
	data := []byte(saved)
	got, err := Standardize(data)
	require.NoError(t, err)
	assert.JSONEq(t, `{"include": ["src/**/*", "//not a comment"]}`, string(got))
	assert.Equal(t, []byte(saved), data)

	_, err = Standardize([]byte(`{"include": [`))
	assert.Error(t, err)
}
