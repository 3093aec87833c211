package text

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDecode(t *testing.T) {
	for name, saved := range map[string]string{
		"plain":           "é\n",
		"marked":          "\xef\xbb\xbfé\n",
		"CRLF":            "é\r\n",
		"UTF-16, little":  "\xff\xfe\xe9\x00\r\x00\n\x00",
		"UTF-16, big end": "\xfe\xff\x00\xe9\x00\n",
	} {
		got, err := Decode([]byte(saved))
		require.NoError(t, err, name)
		assert.Equal(t, "é\n", string(got), name)
	}
}

func TestBytesThatAreNotUTF8PassThrough(t *testing.T) {
	got, err := Decode([]byte("# caf\xe9\n"))
	require.NoError(t, err)
	assert.Equal(t, "# caf\xe9\n", string(got))
}
