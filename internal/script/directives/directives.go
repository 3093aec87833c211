// Package directives runs the files in which Bazel takes only calls of its own
// functions, REPO.bazel and MODULE.bazel, within the limits of any other Starlark.
package directives

import (
	"errors"
	"fmt"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/internal/script/limit"
	"github.com/vsgen/vsgen/internal/script/run"
	"github.com/vsgen/vsgen/model/diag"
)

// A Call is one call of a directive.
type Call struct {
	Args     starlark.Tuple
	Keywords []starlark.Tuple
	Site     *diag.Site
}

// A Func carries out a directive. A nil value stands for None.
type Func func(Call) (starlark.Value, error)

// Keyword returns the argument with a name, or nil.
func (c Call) Keyword(name string) starlark.Value {
	for _, pair := range c.Keywords {
		if pair[0] == starlark.String(name) {
			return pair[1]
		}
	}
	return nil
}

// Argument returns the argument that is given at a position or with a name, or nil.
func (c Call) Argument(position int, name string) starlark.Value {
	if position < len(c.Args) {
		return c.Args[position]
	}
	return c.Keyword(name)
}

// Text returns the string that v is, or "".
func Text(v starlark.Value) string {
	text, _ := v.(starlark.String)
	return string(text)
}

// Texts returns the strings in a list.
func Texts(v starlark.Value) ([]string, error) {
	list, ok := v.(starlark.Sequence)
	if v == nil {
		return nil, errors.New("want a list of strings")
	} else if !ok {
		return nil, fmt.Errorf("got %s, want a list of strings", v.Type())
	}
	var texts []string
	for item := range starlark.Elements(list) {
		text, ok := starlark.AsString(item)
		if !ok {
			return nil, fmt.Errorf("got a list with %s in it, want a list of strings", item.Type())
		}
		texts = append(texts, text)
	}
	return texts, nil
}

// Builtin returns fn as a value that Starlark can call.
func Builtin(name string, fn Func) *starlark.Builtin {
	call := func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, keywords []starlark.Tuple) (starlark.Value, error) {
		result, err := fn(Call{args, keywords, run.SiteOf(thread.CallFrame(1).Pos)})
		if _, isPositioned := errors.AsType[diag.List](err); isPositioned {
			return nil, err
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if result == nil {
			return starlark.None, nil
		}
		return result, nil
	}
	return starlark.NewBuiltin(name, call)
}

// Ignore is a directive that is none of vsgen's business.
func Ignore(Call) (starlark.Value, error) { return starlark.None, nil }

// Run runs a file, and returns its variables. A directive that is not among known does nothing,
// since a later Bazel may have it. After an error, one of known may still be running.
func Run(file string, data []byte, known map[string]Func) (starlark.StringDict, error) {
	type outcome struct {
		variables starlark.StringDict
		err       error
	}
	ended := make(chan outcome, 1)
	end := func(variables starlark.StringDict, err error) {
		select {
		case ended <- outcome{variables, err}:
		default:
		}
	}
	watchdog := &limit.Watchdog{Stuck: func(d *diag.Diagnostic) { end(nil, d) }}
	meter := watchdog.Start(file)
	defer meter.Stop()
	go func() { end(evaluate(run.New(meter), file, data, known)) }()
	result := <-ended
	return result.variables, result.err
}

func evaluate(runner *run.Runner, file string, data []byte, known map[string]Func) (starlark.StringDict, error) {
	parsed, err := run.Parse(file, data)
	if err != nil {
		return nil, err
	}
	predeclared := instrument.Builtins()
	for name, fn := range known {
		predeclared[name] = Builtin(name, fn)
	}
	for _, stmt := range parsed.Stmts {
		if load, ok := stmt.(*syntax.LoadStmt); ok {
			return nil, diag.Errorf(run.SiteOf(load.Load), "Bazel allows no load in %s", file).Fix("Write the values here.")
		}
		if name := directiveOf(stmt); name != "" && !predeclared.Has(name) && !starlark.Universe.Has(name) {
			predeclared[name] = Builtin(name, Ignore)
		}
	}
	instrument.File(parsed)
	program, err := starlark.FileProgram(parsed, predeclared.Has)
	if unresolved, ok := errors.AsType[resolve.ErrorList](err); ok {
		return nil, diag.Errorf(run.SiteOf(unresolved[0].Pos), "%s", unresolved[0].Msg)
	} else if err != nil {
		return nil, err
	}
	return runner.Init(program, predeclared)
}

// directiveOf returns the name of the function that a statement calls, or "".
func directiveOf(stmt syntax.Stmt) string {
	if expr, ok := stmt.(*syntax.ExprStmt); ok {
		if call, ok := expr.X.(*syntax.CallExpr); ok {
			if name, ok := call.Fn.(*syntax.Ident); ok {
				return name.Name
			}
		}
	}
	return ""
}
