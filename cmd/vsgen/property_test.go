package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/vsgen/vsgen/internal/testenv"
)

// A history is a package that goes through changes of model, of files and by hand.
type history struct {
	w     testenv.Workspace
	model string
	edits int
	// live are hand-written strings that must stay in the code, and comments
	// those that must stay in the file.
	live, comments []string
}

func (h *history) changeModel(t *rapid.T) {
	choose := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
	h.model = `variants.layers("main", "test")
variants.roles("p")
` + choose(``, `variants.variant("b", roles = {"p": ["main"]})`) + `
variants.variant("a", roles = {"p": ` + choose(`["main"]`, `["main", "test"]`) + `})
vsgen.options(srcs = ` + choose(`"list"`, `"list"`, `"glob"`) + `)
def adapter(ctx, s):
    ctx.target(` + choose(`"lib", bzl = "//r:a.bzl"`, `"lib", bzl = "//r:b.bzl"`, `"other", bzl = "//r:a.bzl"`) + `, name = s.name, attrs = {"srcs": ctx.files(s)})
variant_sources.defaults(sets = {"s": ["{layer}"]}, adapter = ` + choose(`None`, `adapter`) + `, attrs = {` +
		choose(``, `"tags": ["x"],`, `"tags": ["y", "z"],`) +
		choose(``, `"size": "small",`, `"size": select({":c": "large"}),`) +
		choose(``, `"env": {"A": "1"},`, `"env": {"B": "2", "A": "3"},`) +
		choose(``, `"copts": ["-b", "-a"],`, `"copts": ["-a"] + select({":c": ["-c"], ":d": []}),`, `"copts": select({":d": ["-d"]}) + ["-e", "-a", "-e"],`) + "})\n"
	h.w.Write("VARIANTS.star", h.model)
}

func (h *history) changeFiles(t *rapid.T) {
	file := rapid.SampledFrom([]string{"main/a.ts", "main/b.ts", "main/c/d.ts", "test/t.ts"}).Draw(t, "file")
	if rapid.Bool().Draw(t, "exists") {
		h.w.Write(file, "")
	} else {
		h.w.Remove(file)
	}
}

func parseExpr(t require.TestingT, text string) build.Expr {
	file, err := build.ParseBuild("BUILD", []byte(text))
	require.NoError(t, err)
	return file.Stmt[0]
}

// editByHand makes one of the edits that regeneration protects, as someone would who runs buildifier.
func (h *history) editByHand(t *rapid.T) {
	file, err := build.ParseBuild("BUILD", []byte(h.w.Read("BUILD.bazel")))
	require.NoError(t, err)
	h.edits++
	token := fmt.Sprintf("hand%03d", h.edits)
	text, comment := &build.StringExpr{Value: token}, []build.Comment{{Token: "# " + token}}
	rule := rapid.SampledFrom(file.Rules("")).Draw(t, "rule")
	attr := rule.AttrDefn(rapid.SampledFrom(rule.AttrKeys()).Draw(t, "attr"))
	var lists []*build.ListExpr
	build.Walk(attr, func(e build.Expr, _ []build.Expr) {
		if list, ok := e.(*build.ListExpr); ok {
			lists = append(lists, list)
		}
	})
	addOperand := func(text string) {
		attr.RHS, h.live = &build.BinaryExpr{X: attr.RHS, Op: "+", Y: parseExpr(t, text)}, append(h.live, token)
	}
	_, startsWithList := attr.RHS.(*build.ListExpr)
	switch edit := rapid.IntRange(0, 8).Draw(t, "edit"); {
	case edit == 0:
		file.Stmt, h.live = append(file.Stmt, parseExpr(t, fmt.Sprintf("genrule(name = %q)", token))), append(h.live, token)
	case edit == 1:
		rule.SetAttr(fmt.Sprintf("attr%d", h.edits), text)
		h.live = append(h.live, token)
	case edit == 2 || len(lists) == 0:
		attr.Before, h.comments = append(attr.Before, comment...), append(h.comments, token)
	case edit == 3:
		addOperand(fmt.Sprintf("helper(%q)", token))
	case edit == 4:
		addOperand(fmt.Sprintf(`select({":c": [%q], "//conditions:default": []})`, token))
	case edit == 5 && startsWithList:
		addOperand(fmt.Sprintf("[%q]", token))
	case edit == 6 && len(lists[0].List) > 0:
		item := rapid.SampledFrom(lists[0].List).Draw(t, "item").Comment()
		item.Before, h.comments = append(item.Before, comment...), append(h.comments, token)
	default:
		list := rapid.SampledFrom(lists).Draw(t, "list")
		text.Suffix = []build.Comment{{Token: "# keep"}}
		list.List = slices.Insert(list.List, rapid.IntRange(0, len(list.List)).Draw(t, "at"), build.Expr(text))
		h.live = append(h.live, token)
	}
	h.w.Write("BUILD.bazel", formatted(string(build.Format(file))))
}

func (h *history) regenerate(t *rapid.T) {
	before := h.w.Read("BUILD.bazel")
	o := vsgen(h.w)
	after := h.w.Read("BUILD.bazel")
	t.Logf("model:\n%s\nbefore:\n%s\n%s\nafter:\n%s", h.model, before, o, after)
	if o.status != 0 {
		require.Equal(t, before, after, "a package with an error is left untouched")
		require.Regexp(t, `has a hand-added|was added by hand|an exclude that is marked "# keep"`, o.stderr)
		return
	}
	require.Empty(t, vsgen(h.w, "check").stdout, "one run is a fixed point")
	require.Equal(t, formatted(after), after)

	has := stringsByRule(t, after)
	all := slices.Concat(slices.Collect(maps.Values(has))...)
	for _, token := range h.live {
		require.Contains(t, all, token)
	}
	for _, token := range h.comments {
		require.Equal(t, 1, strings.Count(after, "# "+token))
	}
	// Less the hand edits, the file says what a new one would.
	h.w.Remove("BUILD.bazel")
	fresh := stringsByRule(t, vsgen(h.w, "-mode=print").stdout)
	h.w.Write("BUILD.bazel", after)
	for name, texts := range has {
		if !strings.HasPrefix(name, "hand") {
			require.Subset(t, texts, fresh[name], name)
			require.Subset(t, append(fresh[name], leftAroundKeep...), slices.DeleteFunc(texts, func(s string) bool { return strings.HasPrefix(s, "hand") }), name)
			delete(fresh, name)
		}
	}
	require.Empty(t, fresh)
}

// leftAroundKeep is what stays of a select or a glob that holds a hand edit.
var leftAroundKeep = []string{":c", ":d", "//conditions:default", "**/.*", "**/.*/**"}

func stringsByRule(t require.TestingT, contents string) map[string][]string {
	file, err := build.ParseBuild("BUILD", []byte(contents))
	require.NoError(t, err)
	byRule := map[string][]string{}
	for _, rule := range file.Rules("") {
		build.Walk(rule.Call, func(e build.Expr, _ []build.Expr) {
			if text, ok := e.(*build.StringExpr); ok {
				byRule[rule.Name()] = append(byRule[rule.Name()], text.Value)
			}
		})
	}
	return byRule
}

func TestNoHistoryLosesAHandEdit(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(r *rapid.T) {
		h := &history{w: testenv.NewWorkspace(t, "-- BUILD.bazel --\n-- main/a.ts --\n")}
		h.changeModel(r)
		h.regenerate(r)
		r.Repeat(map[string]func(*rapid.T){"model": h.changeModel, "files": h.changeFiles, "hand": h.editByHand, "run": h.regenerate})
		h.regenerate(r)
	})
}

func TestDeclarationOrderDoesNotChangeTheOutput(t *testing.T) {
	t.Parallel()
	// No two of these are of one level for one unit: there, order is meant to count.
	statements := []string{
		`variants.layers("main", "test")`, `variants.layers("extra")`, `variants.roles("production")`, `variants.roles("test")`,
		`variants.variant("web", roles = {"production": ["main"]})`, `variants.variant("web", roles = {"test": ["test", "main"]})`,
		`variants.variant("cli", roles = {"production": ["extra", "main"]})`,
		`variant_sources.defaults(sets = {"s": ["{layer}"]}, attrs = {"copts": ["defaults"]})`,
		`variant_sources.layer_rule("main", attrs = {"copts": ["rule"]})`, `variant_sources.variant("web", attrs = {"copts": ["variant"]})`,
		`variant_sources.layer("main", attrs = {"copts": ["layer"]})`, `variant_sources.unit("web", "main", attrs = {"copts": ["unit"]})`,
		`variant_sources.language("s", exclude = ["*.tmp"])`, `vsgen.options(visibility = ["//visibility:public"])`,
		`variant_artifacts.slot("dist", "production", sets = ["s"], primary = True)`, `variant_artifacts.slot("all", "test", sets = ["s"])`,
	}
	w := testenv.NewWorkspace(t, "-- main/a --\n-- main/b.tmp --\n-- test/b --\n-- extra/c --\n")
	output := func(order []string) outcome {
		w.Write("VARIANTS.star", strings.Join(order, "\n"))
		return vsgen(w, "-mode=print")
	}
	want := output(statements)
	require.Contains(t, want.stdout, "web_dist", "%s", want)
	rapid.Check(t, func(r *rapid.T) { require.Equal(r, want, output(rapid.Permutation(statements).Draw(r, "order"))) })
}
