package sources_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv/stage"
)

const files = `-- p/src/a.c --
-- p/src/deep/b.c --
-- p/src/made.c --
-- p/src/notes.txt --
-- p/src/ignored/c.c --
-- p/src/sub/BUILD --
filegroup(name = "sub")
-- p/src/sub/d.c --
-- p/elsewhere/e.c --
-- .bazelignore --
p/src/ignored
`

const onlyC = stage.OneUnit + `variant_sources.variant("v", lambda s: s.sets["c"].include.append("**/*.c"))`

func TestASetHoldsOnlyWhatBazelWouldTakeForItsSources(t *testing.T) {
	pkg, lister := stage.Model(t, onlyC, files)
	lister.Declare("src/made.c", "generate", nil)
	assert.ElementsMatch(t, []string{"src/a.c", "src/deep/b.c"}, lister.Set(pkg.SourceSets()[0].Sets()[0]))
	assert.Equal(t, "p/src/sub", lister.Subpackage("src/sub/d.c"))
	assert.Contains(t, lister.Barred("src/ignored/c.c"), ".bazelignore")
}

func TestWhyAndStraysAgreeWithTheListing(t *testing.T) {
	pkg, lister := stage.Model(t, onlyC, files)
	sets := pkg.SourceSets()[0].Sets()
	require.Len(t, sets, 1)
	assert.True(t, lister.Why(sets[0], "src/deep/b.c").Held)
	assert.False(t, lister.Why(sets[0], "src/notes.txt").Held)
	assert.NotEmpty(t, lister.Why(sets[0], "src/notes.txt").Reason)
	assert.Empty(t, lister.Why(sets[0], "elsewhere/e.c").Reason)
	assert.Equal(t, []string{"src/notes.txt"}, lister.Strays(sets))
}
