package bind

import (
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/script/run"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

var valueBuiltins = []builtin{
	{name: "select", fn: selectValue, pure: true},
	{name: "variant_dep", fn: variantDep, pure: true},
	{name: "vsgen.symbol", fn: symbol, pure: true},
}

func selectValue(c *call) (starlark.Value, error) {
	var branches starlark.IterableMapping
	var selection value.Select
	if err := c.unpack("branches", &branches, "no_match_error?", &selection.NoMatchError); err != nil {
		return nil, err
	}
	var err error
	if selection.Branches, err = (&converter{inSelect: true}).dict(branches, 0); err != nil {
		return nil, c.errorf("%w", err)
	}
	if len(selection.Branches) == 0 {
		return nil, c.errorf(`Bazel needs at least one condition, such as "//conditions:default"`)
	}
	return describe(selection), nil
}

func variantDep(c *call) (starlark.Value, error) {
	dep := model.VariantDep{Role: "production"}
	var fallback stringList
	if err := c.unpack("package", &dep.Package, "role?", &dep.Role, "fallback?", &fallback, "slot??", &dep.Slot); err != nil {
		return nil, err
	}
	dep.Fallback = fallback
	if c.Session != nil {
		dep.Site = c.runner.Here()
	} else {
		dep.Site = run.SiteOf(c.thread.CallFrame(1).Pos)
	}
	return describe(dep), nil
}

// symbol takes a relative label as a load does, from the file with the call.
func symbol(c *call) (starlark.Value, error) {
	var s value.Symbol
	if err := c.unpack("bzl", &s.Bzl, "name", &s.Name); err != nil {
		return nil, err
	}
	if strings.HasPrefix(s.Bzl, ":") {
		dir, _ := relpath.Split(c.thread.CallFrame(1).Pos.Filename())
		s.Bzl = "//" + dir + s.Bzl
	}
	if _, err := label.Parse(s.Bzl); err != nil {
		return nil, c.errorf("bzl: %w", err)
	}
	if !strings.HasSuffix(s.Bzl, ".bzl") && !strings.HasSuffix(s.Bzl, ".scl") {
		return nil, c.errorf("Bazel cannot load %s; name a .bzl file", s.Bzl)
	}
	parsed, _ := (&syntax.FileOptions{}).ParseExpr("", s.Name, 0)
	name, isName := parsed.(*syntax.Ident)
	if !isName || name.Name != s.Name || s.Name[0] == '_' || starlark.Universe.Has(s.Name) || s.Name == "select" || s.Name == "glob" {
		return nil, c.errorf("Bazel cannot load %q; name a public constant, such as WARNINGS", s.Name)
	}
	return describe(s), nil
}
