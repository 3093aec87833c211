package spell

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestShellWord(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{"a/b.txt": "a/b.txt", "{a,b}": "'{a,b}'", "it's $x": `'it'\''s $x'`, "": "''"} {
		assert.Equal(t, want, ShellWord(text))
	}
}
