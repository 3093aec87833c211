package python

import (
	"slices"
	"strings"

	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

// platforms holds the values that sys.platform may have on a system. Before 3.13, Python did not tell the mobile ones apart.
var platforms = map[string][]string{
	"android": {"android", "linux"}, "chromiumos": {"linux"}, "emscripten": {"emscripten"}, "ios": {"darwin", "ios"},
	"linux": {"linux"}, "macos": {"darwin"}, "wasi": {"wasi"}, "windows": {"win32"},
	"freebsd": {"freebsd", "freebsd13", "freebsd14"}, "netbsd": {"netbsd9", "netbsd10"}, "openbsd": {"openbsd6", "openbsd7"},
}

// A system is one by its name in @platforms, or "" for any.
type system string

func newConditions(target imports.Target) imports.Conditions {
	s := system(target.Platform().OS)
	return func(imports.File, []string) imports.Evaluator { return s.evaluate }
}

// evaluate takes the head of a branch, such as `elif os.name == "nt"`.
// Starlark's grammar has all of Python's that such a test needs.
func (s system) evaluate(head string) (truth imports.Truth, isTooDeep bool) {
	test := strings.TrimPrefix(strings.TrimPrefix(head, "el"), "if")
	if !strings.Contains(test, "TYPE_CHECKING") && !strings.Contains(test, "sys.platform") && !strings.Contains(test, "os.name") {
		return imports.Unknown, false
	}
	if strings.Count(test, "(")+strings.Count(test, "not")+strings.Count(test, "or")+strings.Count(test, "and") > imports.MaxNesting {
		return imports.Unknown, true
	}
	e, err := (&syntax.FileOptions{}).ParseExpr("", strings.TrimSpace(test), 0)
	if err != nil {
		return imports.Unknown, false
	}
	return s.truthOf(e), false
}

func (s system) truthOf(e syntax.Expr) imports.Truth {
	switch e := e.(type) {
	case *syntax.ParenExpr:
		return s.truthOf(e.X)
	case *syntax.UnaryExpr:
		if e.Op == syntax.NOT {
			return s.truthOf(e.X).Not()
		}
	case *syntax.BinaryExpr:
		return s.truthOfBinary(e)
	case *syntax.CallExpr:
		if method, isMethod := e.Fn.(*syntax.DotExpr); isMethod && method.Name.Name == "startswith" && len(e.Args) == 1 {
			return s.relate(method.X, strings.HasPrefix, items(e.Args[0])...)
		}
	case *syntax.Ident, *syntax.DotExpr:
		if name := dotted(e); name == "TYPE_CHECKING" || strings.HasSuffix(name, ".TYPE_CHECKING") {
			return imports.False
		}
	}
	return imports.Unknown
}

func (s system) truthOfBinary(e *syntax.BinaryExpr) imports.Truth {
	equal := func(a, b string) bool { return a == b }
	var truth imports.Truth
	switch isIn := e.Op == syntax.IN || e.Op == syntax.NOT_IN; {
	case e.Op == syntax.AND:
		return s.truthOf(e.X).And(s.truthOf(e.Y))
	case e.Op == syntax.OR:
		return s.truthOf(e.X).Or(s.truthOf(e.Y))
	case e.Op == syntax.EQL || e.Op == syntax.NEQ:
		truth = s.relate(e.X, equal, e.Y)
	case isIn && s.valuesOf(e.Y) != nil:
		truth = s.relate(e.Y, strings.Contains, e.X)
	case isIn:
		truth = s.relate(e.X, equal, items(e.Y)...)
	default:
		return imports.Unknown
	}
	if e.Op == syntax.NEQ || e.Op == syntax.NOT_IN {
		return truth.Not()
	}
	return truth
}

// relate returns whether a string is related to any of some others, whatever values they have.
func (s system) relate(e syntax.Expr, holds func(a, b string) bool, others ...syntax.Expr) imports.Truth {
	var results []imports.Truth
	for _, a := range s.valuesOf(e) {
		truth := imports.False
		for _, other := range others {
			var each []imports.Truth
			for _, b := range s.valuesOf(other) {
				each = append(each, imports.TruthOf(holds(a, b)))
			}
			truth = truth.Or(agreed(each))
		}
		results = append(results, truth)
	}
	return agreed(results)
}

// agreed returns what all of some results are, or else Unknown.
func agreed(results []imports.Truth) imports.Truth {
	if results = slices.Compact(results); len(results) == 1 {
		return results[0]
	}
	return imports.Unknown
}

// valuesOf returns the strings that an expression may be, or nil if they are not known.
func (s system) valuesOf(e syntax.Expr) []string {
	switch e := e.(type) {
	case *syntax.ParenExpr:
		return s.valuesOf(e.X)
	case *syntax.Literal:
		if text, isString := e.Value.(string); isString && e.Token == syntax.STRING {
			return []string{text}
		}
	}
	switch name := dotted(e); {
	case name == "sys.platform":
		return platforms[string(s)]
	case name == "os.name" && s == "windows":
		return []string{"nt"}
	case name == "os.name" && platforms[string(s)] != nil:
		return []string{"posix"}
	}
	return nil
}

// items returns those of a tuple or a list, and otherwise the expression itself.
func items(e syntax.Expr) []syntax.Expr {
	switch e := e.(type) {
	case *syntax.ParenExpr:
		return items(e.X)
	case *syntax.TupleExpr:
		return e.List
	case *syntax.ListExpr:
		return e.List
	}
	return []syntax.Expr{e}
}

// dotted returns a name such as "a" or "a.b", or "" for any other expression.
func dotted(e syntax.Expr) string {
	switch e := e.(type) {
	case *syntax.Ident:
		return e.Name
	case *syntax.DotExpr:
		if module, isName := e.X.(*syntax.Ident); isName {
			return module.Name + "." + e.Name.Name
		}
	}
	return ""
}
