package syntax_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/bazelbuild/buildtools/tables"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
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

// FuzzRules holds the short way of printing a rule against buildtools.
func FuzzRules(f *testing.F) {
	f.Add("", uint8(0))
	f.Add("a", uint8(0xff))
	f.Add("a|\"b\"|\\|é\n|\xff", uint8(0x3f))
	f.Add("a|b", uint8(0x40))
	f.Add("a|b", uint8(0x02))
	f.Fuzz(func(t *testing.T, joined string, chosen uint8) {
		texts := strings.Split(joined, "|")
		values := []build.Expr{
			syntax.String(joined), syntax.Strings(texts), syntax.Strings(nil), syntax.Strings(texts[:1]),
			&build.Ident{Name: "True"}, &build.ListExpr{List: []build.Expr{&build.LiteralExpr{Token: "-1"}, &build.Ident{Name: "None"}}},
			&build.ListExpr{List: []build.Expr{syntax.Strings(texts)}}, syntax.Call("glob", syntax.Strings(texts)),
		}
		args := []syntax.Keyed{{Name: "name", Value: syntax.String("n")}}
		call := syntax.Call("a.rule", syntax.Keyword("name", args[0].Value))
		for i, v := range values {
			if chosen&(1<<i) != 0 {
				args = append(args, syntax.Keyed{Name: "attr", Value: v})
				call.List = append(call.List, syntax.Keyword("attr", v))
			}
		}
		require.Equal(t, build.FormatString(call), string(syntax.AppendRule(nil, "a.rule", args)))

		args = append(args, syntax.Keyed{Name: "texts", Texts: texts})
		call.List = append(call.List, syntax.Keyword("texts", syntax.Strings(texts)))
		require.Equal(t, build.FormatString(call), string(syntax.AppendRule(nil, "a.rule", args)))
	})
}
