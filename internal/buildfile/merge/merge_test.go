package merge

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	starlark "go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/buildfile/distinct"
	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
)

// wanted returns one of many sets of rules, made anew since a merge uses up their nodes.
func wanted(choice uint16) []*Rule {
	bit := func(n int) bool { return choice&(1<<n) != 0 }
	pick := func(n int, no, yes []string) build.Expr {
		if bit(n) {
			return syntax.Strings(yes)
		}
		return syntax.Strings(no)
	}
	selection := func(v build.Expr) build.Expr {
		return syntax.Call("select", &build.DictExpr{ForceMultiLine: true, List: []*build.KeyValueExpr{
			{Key: syntax.String(":c"), Value: v}, {Key: syntax.String("//conditions:default"), Value: &build.ListExpr{}},
		}})
	}
	a := &Rule{Kind: "filegroup", Name: "a"}
	if bit(0) {
		a.Kind, a.Bzl = "lib", "//r:defs.bzl"
	}
	if bit(1) {
		a.Attrs = append(a.Attrs, Attr{Name: "size", Operands: []build.Expr{syntax.String("small")}})
	}
	srcs := Attr{Name: "srcs", IsList: true, Sorted: true, Labels: true, Distinct: true, Operands: []build.Expr{pick(2, nil, []string{"a.c", "b.c"})}}
	if bit(3) {
		srcs.Operands = append(srcs.Operands, syntax.Call("glob", syntax.Strings([]string{"d/**"}), syntax.Keyword("allow_empty", &build.Ident{Name: "True"})))
	}
	a.Attrs = append(a.Attrs, srcs)
	if bit(4) {
		copts := Attr{Name: "copts", IsList: true, Operands: []build.Expr{pick(5, []string{"-b", "-a", "-b"}, []string{"-a"})}}
		if bit(6) {
			copts.Operands = append(copts.Operands, selection(pick(7, []string{"-c"}, []string{"-d", "-c"})))
		}
		a.Attrs = append(a.Attrs, copts)
	}
	if bit(8) {
		a.Attrs = append(a.Attrs, Attr{Name: "env", Operands: []build.Expr{&build.DictExpr{List: []*build.KeyValueExpr{{Key: syntax.String("K"), Value: syntax.String("v")}}}}})
	}
	var rules []*Rule
	if !bit(9) {
		rules = append(rules, a)
	}
	if bit(10) {
		rules = append(rules, &Rule{Kind: "other", Name: "b", Bzl: "@x//:o.bzl"})
	}
	return rules
}

var testOptions = Options{
	Path:    "BUILD",
	Deleted: func(string) bool { return false },
	Labels: &distinct.Package{
		IsFile: func(path string) bool { return strings.HasSuffix(path, ".c") },
		Files:  func() []string { return []string{"a.c", "b.c", "d/e.c"} },
	},
}

func TestTheFastPathAgreesWithTheGeneralOne(t *testing.T) {
	for choice := range uint16(1 << 11) {
		fresh, found := New(nil, testOptions).Merge(wanted(choice))
		require.Empty(t, found)
		parsed, found := parse(fresh, testOptions).result(wanted(choice))
		require.Empty(t, found)
		require.Equal(t, string(fresh), string(parsed))
		require.True(t, isAllGenerated(fresh), "%s", fresh)

		// A space keeps each rule from being recognized by its text.
		spaced := strings.ReplaceAll(string(fresh), "name =", "name  =")
		merged, found := New([]byte(spaced), testOptions).Merge(wanted(choice))
		require.Empty(t, found)
		require.Equal(t, spaced, string(merged))
	}
}

func TestWithoutHandEditsHistoryLeavesNoTrace(t *testing.T) {
	for choice := uint16(0); choice < 1<<11; choice += 7 {
		old, _ := New(nil, testOptions).Merge(wanted(choice))
		for bit := range 11 {
			want, _ := New(nil, testOptions).Merge(wanted(choice ^ 1<<bit))
			got, found := New(old, testOptions).Merge(wanted(choice ^ 1<<bit))
			require.NoError(t, found.Err())
			require.Equal(t, string(want), string(got), "from:\n%s", old)
		}
	}
}

func TestALoadComesAndGoesWithoutATrace(t *testing.T) {
	for _, original := range []string{
		"# Header\n",
		"# Header\n\n",
		"# Copyright x\n# more\nfilegroup(name = \"x\")\n",
		"# Copyright x\r\nfilegroup(name = \"x\")\r\n",
		"# Header\n\n\n\nfilegroup(name = \"x\")\n\n\n",
		"\"\"\"Doc.\"\"\"\nfilegroup(name = \"x\")\n",
		"# Copyright x\nload(\"//z:z.bzl\", \"z\")\n\nz(name = \"x\")\n",
		"load(\"//a:z.bzl\", \"z\")\nz(name = \"x\")\n",
		"\n\npackage()\n",
	} {
		merged, found := New([]byte(original), testOptions).Merge(wanted(1))
		require.Empty(t, found)
		require.Contains(t, string(merged), "//r:defs.bzl")
		restored, found := New(merged, testOptions).Merge(nil)
		require.Empty(t, found)
		assert.Equal(t, original, string(restored), "by way of:\n%s", merged)
	}
}

// FuzzMerge merges into any text. Unless that is refused, the result parses, is
// a fixed point, and has every comment and hand-written statement that it had.
func FuzzMerge(f *testing.F) {
	for _, choice := range []uint16{0, 0x1ff, 0x5f7} {
		fresh, _ := New(nil, testOptions).Merge(wanted(choice))
		f.Add(fresh, ^choice)
		f.Add([]byte(strings.ReplaceAll(string(fresh), ",\n", ",  # c\r\n")), choice>>1)
		f.Add([]byte(strings.ReplaceAll(string(fresh), "\",\n", "\",  # keep\n")), choice<<1)
		// Each marker stands apart from its rule, and then also close to the rule before.
		apart := regexp.MustCompile("(?m)^# vsgen:.*\n").ReplaceAllString(string(fresh), "$0\n")
		for bit := range 12 {
			f.Add([]byte(apart), choice^1<<bit)
			f.Add([]byte(strings.ReplaceAll(apart, ")\n\n#", ")\n#")), choice^1<<bit)
		}
	}
	f.Add([]byte("load(':o.bzl', 'lib'); X = 1\n# vsgen:v1 a owns srcs copts(_,list)\nlib(name='a', srcs=(['a.c'] +  # c\n X), copts=['x']+['-a'], **k); f()\n"), uint16(0x35))
	for _, starred := range []string{"**dict(\n  # above\n  k = 1,  # after\n)  # last\n", "**\n# between\nk", "*[1,  # in\n2], **k"} {
		f.Add([]byte("# vsgen:v1 a owns\nlib(name='a', "+starred+")\n"), uint16(0x35))
	}
	for _, operand := range []string{`select({":c": ["a.c"] + X})`, `glob(["d/*.c"])`, `glob(["**"], exclude = ["a.c"])`} {
		f.Add([]byte("X = ['d/e.c']\n# vsgen:v1 a owns srcs\nlib(name='a', srcs=['a.c'] + "+operand+")\n"), uint16(0xd))
	}
	for _, end := range []string{"\\\n# vsgen:0", "\\\r\n# vsgen:0\r\n", "\\\n\n", "\\\n"} {
		f.Add([]byte("x = 1 "+end), uint16(1))
		f.Add([]byte("load('//a:a.bzl', 'a') "+end), uint16(1))
	}
	f.Fuzz(func(t *testing.T, old []byte, choice uint16) {
		options := testOptions
		options.Force = choice&(1<<15) != 0
		m := parse(slices.Clone(old), options)
		if survey := m.survey(false); isAllGenerated(old) && m.found.Err() == nil {
			require.Equal(t, &Survey{}, survey, "the file was taken for all generated")
		}
		merged, found := m.result(wanted(choice))
		if found.Err() != nil {
			require.Equal(t, string(old), string(merged))
			// buildtools takes some text that is no Starlark, and is then wrong about positions.
			if _, err := new(starlark.FileOptions).Parse("BUILD", old, 0); err == nil {
				require.NotContains(t, found.Error(), "would not parse")
			}
			return
		}
		after, err := syntax.Parse("BUILD", merged)
		require.NoError(t, err, "%s", merged)
		again, found := parse(merged, options).result(wanted(choice))
		require.NoError(t, found.Err(), "%s", merged)
		require.Equal(t, string(merged), string(again))
		for _, rule := range wanted(choice) {
			require.True(t, slices.ContainsFunc(after.Rules(""), func(r *build.Rule) bool { return r.ExplicitName() == rule.Name }), "%s", merged)
		}
		if options.Force {
			return
		}
		before, err := syntax.Parse("BUILD", old)
		require.NoError(t, err)
		source := &merger{source: old}
		var above []build.Comment
		for _, stmt := range before.Stmt {
			eachComments(stmt, func(c *build.Comments) {
				for _, comment := range slices.Concat(c.Before, c.Suffix, c.After) {
					if !marker.Is(comment.Token) {
						assert.Contains(t, string(merged), strings.TrimSpace(comment.Token))
					}
				}
			})
			if !isLoad(stmt) && !slices.ContainsFunc(slices.Concat(above, stmt.Comment().Before), func(c build.Comment) bool { return marker.Is(c.Token) }) {
				assert.Contains(t, string(merged), string(source.textOf(stmt)))
			}
			above = stmt.Comment().After
		}
	})
}
