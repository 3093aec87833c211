package syntax_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/bazelbuild/buildtools/tables"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/syntax"
)

func requireFormatted(t *testing.T, call *build.CallExpr) *build.Rule {
	t.Helper()
	text := build.FormatString(call) + "\n"
	file, err := syntax.Parse("BUILD", []byte(text))
	require.NoError(t, err)
	require.Len(t, file.Stmt, 1)
	require.Equal(t, text, string(build.Format(file)))
	return file.Rules("")[0]
}

// FuzzStrings holds quoting, the order of items and the form of labels against
// buildifier. Any text must come back as it went in.
func FuzzStrings(f *testing.F) {
	f.Add("a.b|a:b|a-b|a/b|a|:a|//a:a|//a/b:b|@a//:a|@a//b:b|@@a//:a|é|A")
	f.Add("\"), evil(\n|\\|\x00\x7f\xff|'''|#|\r\n")
	f.Fuzz(func(t *testing.T, joined string) {
		texts := strings.Split(joined, "|")
		var labels []string
		for _, text := range texts {
			if _, err := label.Parse(text); err == nil {
				labels = append(labels, label.Shorten(text))
			}
		}
		sorted := func(list []string) build.Expr {
			return syntax.Strings(slices.Compact(slices.SortedFunc(slices.Values(list), syntax.CompareItems)))
		}
		rule := requireFormatted(t, syntax.Call("r",
			syntax.Keyword("args", syntax.Strings(texts)), syntax.Keyword("tags", sorted(texts)), syntax.Keyword("deps", sorted(labels))))
		require.Equal(t, texts, rule.AttrStrings("args"))
	})
}

func TestAttributesAreInBuildifiersOrder(t *testing.T) {
	names := slices.DeleteFunc(slices.Collect(maps.Keys(tables.NamePriority)), func(name string) bool { return strings.Contains(name, ".") })
	names = append(names, "a", "zzz", "version")
	for _, kind := range []string{"filegroup", "bazel_dep"} {
		slices.SortFunc(names, func(a, b string) int { return syntax.CompareAttrs(kind, a, b) })
		call := syntax.Call(kind)
		for _, name := range names {
			call.List = append(call.List, syntax.Keyword(name, syntax.String("x")))
		}
		requireFormatted(t, call)
	}
}

func TestABackslashBeforeANonASCIICharacter(t *testing.T) {
	for _, source := range []string{`x = r"a\語"`, `x = "a\\語"`, `x = 1  # "a\語"`} {
		file, err := syntax.Parse("BUILD", []byte(source))
		require.NoError(t, err)
		require.Equal(t, source+"\n", string(build.Format(file)))
	}
	for _, source := range []string{`x = "a\語"`, `x = y or'a\語'`} {
		_, err := syntax.Parse("BUILD", []byte(source))
		require.ErrorContains(t, err, "no escape sequence")
	}
}
