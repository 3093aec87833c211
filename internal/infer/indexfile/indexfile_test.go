package indexfile

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const sample = `# vsgen.index v1
@fmt at 11.2.0
@fmt c "a\x20b.h" //:fmt
@fmt c fmt/core.h //:fmt
@kit at -
@kit python kit/mock //kit:mock testonly
`

func TestTextReadsBack(t *testing.T) {
	f, err := Parse(sample + "\n@fmt c fmt/core.h //:fmt\n# vsgen.index v1")
	require.NoError(t, err)
	assert.Equal(t, sample, string(f.Text()))
	assert.Equal(t, []Target{{"fmt", "//:fmt", false}}, f.ByKey()[Key("C", "fmt/core.h")])
	assert.Equal(t, "@fmt", f.ByKey()[Key("C", "a b.h")][0].Label())
}

func TestMistakesHaveAPosition(t *testing.T) {
	for text, want := range map[string]string{
		"# vsgen.index v2\n":         "vsgen.index:1:1: this release reads only v1",
		sample + "<<<<<<< HEAD\n":    "vsgen.index:7:1: this is a conflict marker",
		"@fmt at 1\n":                "vsgen.index:1:1: the file must start with",
		sample + "@fmt c a.h\n":      "vsgen.index:7:1: cannot read this line",
		sample + "@fmt c a.h //a:\n": "vsgen.index:7:1: cannot read this line",
	} {
		_, err := Parse(text)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		if file, err := Parse(text); err == nil {
			again, err := Parse(string(file.Text()))
			require.NoError(t, err)
			assert.Equal(t, file.Text(), again.Text())
		}
	})
}
