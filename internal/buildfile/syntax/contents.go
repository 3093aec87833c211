package syntax

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/glob"
)

// Contents is what a value holds, as far as the text of its build file shows.
type Contents struct {
	// Conditions are the keys of its selects, but for the default.
	Conditions []Item
	Items      []Item
	Globs      []Glob
	// Partial says that the value has parts which only Bazel can work out.
	Partial bool
}

// An Item is one string of a value.
type Item struct {
	Text string
	At   build.Position
	// Conditional says that it stands in a branch of a select.
	Conditional bool
}

// A Glob is the arguments of one call of Bazel's glob.
type Glob struct{ Include, Exclude []string }

// Takes reports whether Bazel's glob would take a file of the package.
func (g Glob) Takes(file string) bool {
	included := slices.ContainsFunc(g.Include, func(pattern string) bool { return glob.Globs(pattern, file) })
	return included && !slices.ContainsFunc(g.Exclude, func(pattern string) bool { return glob.Excludes(pattern, file) })
}

// Texts returns the strings of the items.
func (c Contents) Texts() []string {
	texts := make([]string, len(c.Items))
	for i, item := range c.Items {
		texts[i] = item.Text
	}
	return texts
}

// Variables holds what a build file assigns to each name at its top level: one
// value, and whatever += adds. It is nil for a name that is assigned twice.
type Variables map[string][]build.Expr

// VariablesOf returns the variables of a file.
func VariablesOf(file *build.File) Variables {
	variables := Variables{}
	for _, stmt := range file.Stmt {
		name := KeywordOf(stmt)
		assign, ok := stmt.(*build.AssignExpr)
		if !ok || name == "" {
			continue
		}
		switch values, assigned := variables[name]; {
		case !assigned && assign.Op == "=", values != nil && assign.Op == "+=":
			variables[name] = append(values, assign.RHS)
		default:
			variables[name] = nil
		}
	}
	return variables
}

// Atom is the function [Atom], but looks through parentheses and the variables that are assigned once.
func (v Variables) Atom(e build.Expr) string {
	for range len(v) + maxNesting { // which ends a circle of variables
		if paren, ok := e.(*build.ParenExpr); ok {
			e = paren.X
		} else if values := v[Atom(e)]; len(values) == 1 {
			e = values[0]
		} else {
			break
		}
	}
	return Atom(e)
}

// Read returns the contents of some values together.
func (v Variables) Read(values ...build.Expr) Contents {
	r := reader{variables: v}
	r.readAll(values, false)
	return r.Contents
}

type reader struct {
	Contents
	variables Variables
	seen      map[string]bool // so that a variable which doubles another costs no more
	inGlob    bool
}

func (r *reader) readAll(values []build.Expr, conditional bool) {
	for _, e := range values {
		r.read(e, conditional)
	}
}

func (r *reader) read(e build.Expr, conditional bool) {
	switch e := e.(type) {
	case *build.StringExpr:
		r.Items = append(r.Items, Item{e.Value, e.Start, conditional})
	case *build.ListExpr:
		r.readAll(e.List, conditional)
	case *build.TupleExpr:
		r.readAll(e.List, conditional)
	case *build.ParenExpr:
		r.read(e.X, conditional)
	case *build.DictExpr:
		for _, entry := range e.List {
			r.read(entry.Key, conditional)
			r.read(entry.Value, conditional)
		}
	case *build.BinaryExpr:
		r.readSum(e, conditional)
	case *build.CallExpr:
		r.readCall(e)
	case *build.Ident:
		r.readVariable(e.Name, conditional)
	case *build.LiteralExpr:
		r.Partial = r.Partial || e.Token[0] > '9' // a symbol, and no number
	default:
		r.Partial = true
	}
}

func (r *reader) readSum(sum *build.BinaryExpr, conditional bool) {
	if sum.Op != "+" || r.isString(sum.X) || r.isString(sum.Y) {
		r.Partial = true // the parts of a string are no items
		return
	}
	r.read(sum.X, conditional)
	r.read(sum.Y, conditional)
}

func (r *reader) isString(e build.Expr) bool {
	if values := r.variables[Atom(e)]; len(values) > 0 {
		e = values[0]
	}
	_, ok := e.(*build.StringExpr)
	return ok
}

func (r *reader) readVariable(name string, conditional bool) {
	values := r.variables[name]
	switch {
	case name == "True" || name == "False" || name == "None" || r.seen[name]:
	case values == nil || len(values) > 1 && r.isString(values[0]):
		r.Partial = true
	default:
		if r.seen == nil {
			r.seen = map[string]bool{}
		}
		r.seen[name] = true
		r.readAll(values, conditional)
	}
}

func (r *reader) readCall(call *build.CallExpr) {
	if branches := Branches(call); branches != nil {
		for _, branch := range branches.List {
			if key, ok := branch.Key.(*build.StringExpr); ok && key.Value != "//conditions:default" {
				r.Conditions = append(r.Conditions, Item{Text: key.Value, At: key.Start})
			}
			r.read(branch.Value, true)
		}
		return
	}
	if Callee(call) != "glob" || r.inGlob {
		r.Partial = true
		return
	}
	var g Glob
	for i, arg := range call.List {
		name := KeywordOf(arg)
		if keyword, ok := arg.(*build.AssignExpr); ok {
			arg = keyword.RHS
		} else if i < 2 {
			name = [...]string{"include", "exclude"}[i]
		}
		patterns := reader{variables: r.variables, inGlob: true}
		patterns.read(arg, false)
		if patterns.Partial {
			r.Partial = true
			return
		}
		switch name {
		case "include":
			g.Include = patterns.Texts()
		case "exclude":
			g.Exclude = patterns.Texts()
		}
	}
	r.Globs = append(r.Globs, g)
}

// Branches returns the dict that e, a call of select, is given. For anything else it returns nil.
func Branches(e build.Expr) *build.DictExpr {
	call, ok := e.(*build.CallExpr)
	if !ok || len(call.List) == 0 || Callee(call) != "select" {
		return nil
	}
	branches, _ := call.List[0].(*build.DictExpr)
	return branches
}

// GlobCall returns the call of glob that vsgen writes for g.
func GlobCall(g Glob) *build.CallExpr {
	patterns := func(list []string) build.Expr {
		return Strings(slices.Compact(slices.SortedFunc(slices.Values(list), CompareItems)))
	}
	call := Call("glob", patterns(g.Include), Keyword("allow_empty", &build.Ident{Name: "True"}))
	if len(g.Exclude) > 0 {
		call.List = append(call.List, Keyword("exclude", patterns(g.Exclude)))
	}
	return call
}
