package label

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEverySpellingOfATargetResolvesAlike(t *testing.T) {
	scope := Scope{Package: "lib/ui", IsOwn: func(repository string) bool { return repository == "own" }}
	for _, text := range []string{"ui", ":ui", "//lib/ui", "//lib/ui:ui", "@//lib/ui", "@own//lib/ui:ui"} {
		ref, ok := scope.Resolve(text)
		assert.True(t, ok, text)
		assert.Equal(t, Ref{Package: "lib/ui", Name: "ui"}, ref, text)
	}
	_, ok := scope.Resolve("@other//lib/ui")
	assert.False(t, ok)
}

func TestParseRefusesWhatBazelDoes(t *testing.T) {
	parsed, err := Parse("@repo//a/b:c/d.txt")
	require.NoError(t, err)
	assert.Equal(t, Label{Repo: "@repo", Package: "a/b", Name: "c/d.txt"}, parsed)
	for _, text := range []string{"//a:", "//a:b:c", "//a/:b", "//a:../b", "//a:b//c", ":"} {
		_, err := Parse(text)
		assert.Error(t, err, text)
	}
}

func TestShortenDropsOnlyARedundantName(t *testing.T) {
	for text, want := range map[string]string{"//a/b:b": "//a/b", "//a/b:a": "//a/b:a", ":b": ":b", "@r//a:a": "@r//a"} {
		assert.Equal(t, want, Shorten(text))
	}
}

func TestMapLocationsChangesOnlyLabels(t *testing.T) {
	assert.Equal(t, "cat $(location :A) $(rootpaths //B) $(OUTS) b", MapLocations("cat $(location :a) $(rootpaths //b) $(OUTS) b", strings.ToUpper))
}
