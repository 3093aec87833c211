package glob_test

import (
	"path"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/base/glob"
)

func TestHiddenNames(t *testing.T) {
	for _, c := range []struct {
		pattern, path               string
		includes, excludes, matches bool
	}{
		{"**", "a/b.c", true, true, true},
		{"**", "a/.b", false, true, true},
		{"*.c", ".b.c", false, false, true},
		{"**/*.c", "a/.b.c", false, true, true},
		{"**/x*.c", ".a/x.c", false, true, true},
		{"**/.b", "a/.b", true, true, true},
		{"**/.b", ".a/.b", false, true, true},
		{"a/**", "a", false, true, false},
		{"[ab].{c}", "[ab].{c}", true, true, true},
		{"[ab].c", "a.c", false, false, false},
	} {
		got := []bool{glob.Includes(c.pattern, c.path), glob.Excludes(c.pattern, c.path), glob.Matches(c.pattern, c.path)}
		assert.Equal(t, []bool{c.includes, c.excludes, c.matches}, got, "%s on %s", c.pattern, c.path)
	}
}

// slowMatch is the definition of Matches, on top of the standard library.
func slowMatch(pattern, names []string) bool {
	switch {
	case len(pattern) == 0 || len(names) == 0:
		return len(pattern) == len(names)
	case pattern[0] == "**":
		return len(pattern) == 1 || slowMatch(pattern[1:], names) || slowMatch(pattern, names[1:])
	}
	matched, _ := path.Match(strings.NewReplacer("[", `\[`, `\`, `\\`).Replace(pattern[0]), names[0])
	return matched && slowMatch(pattern[1:], names[1:])
}

func FuzzPatterns(f *testing.F) {
	f.Add("**/*.c", "a/**", "a/b/x.c")
	f.Add("*_test.*", "**/x*", "x_test.c")
	f.Add("./a//*/", `b\**`, "b/.c")
	f.Add("**/a/**/b", "*/*/*", "a/a/b")
	f.Fuzz(func(t *testing.T, first, second, file string) {
		a, aErr := glob.Clean(first)
		b, bErr := glob.Clean(second)
		if clean, err := glob.Clean(file); aErr != nil || bErr != nil || err != nil || clean != file || len(a+b+file) > 60 || !utf8.ValidString(a+b+file) {
			t.Skip()
		}
		again, err := glob.Clean(a)
		require.NoError(t, err)
		require.Equal(t, a, again)

		inA, inB := glob.Matches(a, file), glob.Matches(b, file)
		require.Equal(t, slowMatch(strings.Split(a, "/"), strings.Split(file, "/")), inA)
		if glob.Includes(a, file) {
			require.True(t, inA)
			require.True(t, path.Dir(file) == "." || glob.Enters(a, path.Dir(file)), "a scan must reach the file")
		}
		if dir := path.Dir(file); dir != "." && glob.ExcludesAll(a, dir) {
			require.True(t, glob.Excludes(a, file), "a scan may skip only what is excluded")
		}
		if glob.Covers(a, b) && inB {
			require.True(t, inA)
		}
		if both, ok := glob.Intersect(a, b); ok {
			require.Equal(t, inA && inB, slices.ContainsFunc(both, func(p string) bool { return glob.Matches(p, file) }), "%q", both)
		}
	})
}
