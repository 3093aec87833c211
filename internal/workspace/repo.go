package workspace

import (
	"errors"
	"fmt"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/internal/script/limit"
	"github.com/vsgen/vsgen/internal/script/run"
	"github.com/vsgen/vsgen/model/diag"
)

// Defaults are what REPO.bazel gives every package.
type Defaults struct {
	Visibility []string
	TestOnly   bool
}

// Defaults returns the arguments of repo() that bear on who may depend on a target.
func (w *Workspace) Defaults() Defaults { return w.defaults }

// A repoFile is the evaluation of REPO.bazel.
type repoFile struct {
	runner      *run.Runner
	directories []*Ignore
	defaults    Defaults
}

// parseRepoFile runs the file as Starlark, within the limits of any other.
func (w *Workspace) parseRepoFile(data []byte) error {
	ended := make(chan error, 1)
	end := func(err error) {
		select {
		case ended <- err:
		default:
		}
	}
	watchdog := &limit.Watchdog{Stuck: func(d *diag.Diagnostic) { end(d) }}
	meter := watchdog.Start(RepoFile)
	defer meter.Stop()
	file := &repoFile{runner: run.New(meter)}
	go func() { end(file.evaluate(data)) }()
	if err := <-ended; err != nil {
		return err
	}
	w.ignores.directories, w.defaults = file.directories, file.defaults
	return nil
}

func (f *repoFile) evaluate(data []byte) error {
	parsed, err := run.Parse(RepoFile, data)
	if err != nil {
		return err
	}
	predeclared := instrument.Builtins()
	predeclared["ignore_directories"] = starlark.NewBuiltin("ignore_directories", f.ignoreDirectories)
	predeclared["repo"] = starlark.NewBuiltin("repo", f.repo)
	for _, stmt := range parsed.Stmts {
		if load, ok := stmt.(*syntax.LoadStmt); ok {
			return diag.Errorf(run.SiteOf(load.Load), "Bazel allows no load in %s", RepoFile).Fix("Write the values here.")
		}
		// A directive of a later Bazel is none of vsgen's business.
		if name := directiveOf(stmt); name != "" && !predeclared.Has(name) && !starlark.Universe.Has(name) {
			predeclared[name] = starlark.NewBuiltin(name, doNothing)
		}
	}
	instrument.File(parsed)
	program, err := starlark.FileProgram(parsed, predeclared.Has)
	if unresolved, ok := errors.AsType[resolve.ErrorList](err); ok {
		return diag.Errorf(run.SiteOf(unresolved[0].Pos), "%s", unresolved[0].Msg)
	} else if err != nil {
		return err
	}
	_, err = f.runner.Init(program, predeclared)
	return err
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

func doNothing(*starlark.Thread, *starlark.Builtin, starlark.Tuple, []starlark.Tuple) (starlark.Value, error) {
	return starlark.None, nil
}

func (f *repoFile) ignoreDirectories(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var dirs starlark.Value
	if err := starlark.UnpackArgs(b.Name(), args, kwargs, "dirs", &dirs); err != nil {
		return nil, err
	}
	patterns, err := stringsOf(dirs)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", b.Name(), err)
	}
	site := f.runner.Here()
	for _, pattern := range patterns {
		f.directories = append(f.directories, &Ignore{Pattern: strings.TrimSuffix(pattern, "/"), Site: site})
	}
	return starlark.None, nil
}

func (f *repoFile) repo(_ *starlark.Thread, _ *starlark.Builtin, _ starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	for _, pair := range kwargs {
		switch name, _ := starlark.AsString(pair[0]); name {
		case "default_testonly":
			f.defaults.TestOnly = bool(pair[1].Truth())
		case "default_visibility":
			var err error
			if f.defaults.Visibility, err = stringsOf(pair[1]); err != nil {
				return nil, fmt.Errorf("repo: %s: %w", name, err)
			}
		}
	}
	return starlark.None, nil
}

func stringsOf(v starlark.Value) ([]string, error) {
	list, ok := v.(starlark.Sequence)
	if !ok {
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
