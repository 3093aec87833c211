package fold

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/testenv"
)

func init() { testenv.SeedRapid("300") }

func TestACoverIsShort(t *testing.T) {
	all := indexOf(strings.Fields("a.c b.c s/a.c s/b.c s/c.c s/d.c s/d/e.c s/d/f.c s/win.c t/a_test.c t/b_test.c t/util.c"), map[string]bool{"": true})
	for files, want := range map[string]string{
		"s/d/e.c s/d/f.c":       `{"src_dirs": ["."], "include": ["s/d/*.c"]}`,
		"a.c":                   `{"srcs": ["a.c"]}`,
		"t/a_test.c t/b_test.c": `{"src_dirs": ["."], "include": ["t/*_test.c"]}`,
		"s/a.c s/b.c s/c.c s/d.c s/d/e.c s/d/f.c": `{"src_dirs": ["."], "include": ["s/**/*.c"], "exclude": ["s/win.c"]}`,
	} {
		assert.Equal(t, want, all.cover(strings.Fields(files)).Value().Line())
	}
}

func TestACoverTakesJustItsFiles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		all := strs.Sorted(rapid.SliceOf(rapid.StringMatching(`([ab]/){0,2}[xy](_[xy]){0,2}(\.[ch]|\.x\.c|\.txt)?`)).Draw(t, "all"))
		wanted := strs.Where(all, func(string) bool { return rapid.IntRange(0, 4).Draw(t, "wish") < 4 })
		s := indexOf(all, map[string]bool{"": true}).cover(wanted)
		isTaken := func(file string) bool {
			return slices.Contains(s.Srcs, file) || s.Include != nil && glob.Narrows(s.Include, s.Exclude, "", file)
		}
		assert.Equal(t, wanted, strs.Where(all, isTaken), s.Value().Line())
	})
}
