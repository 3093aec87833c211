package load

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/internal/script/run"
	"github.com/vsgen/vsgen/model/diag"
)

var ruleName = regexp.MustCompile(`^(\w+_(library|binary|test)|filegroup|genrule|alias)\b`)

// Compile turns a file, as someone saved it, into a program.
func (l *Loader) Compile(file string, data []byte) (*starlark.Program, error) {
	parsed, err := run.Parse(file, data)
	if err != nil {
		return nil, err
	}
	isPredeclared := l.Predeclared.Has
	if strings.HasSuffix(file, ".bzl") {
		// What only Bazel has is taken for predeclared. It has no value, and so fails when it is used.
		parsed.Stmts = slices.DeleteFunc(parsed.Stmts, loadsOtherRepository)
		isPredeclared = func(name string) bool { return l.Predeclared.Has(name) || !starlark.Universe.Has(name) }
	}
	instrument.File(parsed)
	program, err := starlark.FileProgram(parsed, isPredeclared)
	if unresolved, ok := errors.AsType[resolve.ErrorList](err); ok {
		return nil, l.describeUnresolved(unresolved)
	}
	return program, err
}

func loadsOtherRepository(stmt syntax.Stmt) bool {
	load, isLoad := stmt.(*syntax.LoadStmt)
	if !isLoad {
		return false
	}
	repository := strings.TrimLeft(label.RepositoryOf(load.ModuleName()), "@")
	return repository != "" && !strings.HasPrefix(load.ModuleName(), ShippedPrefix)
}

func (l *Loader) describeUnresolved(errs resolve.ErrorList) error {
	found := make(diag.List, len(errs))
	for i, e := range errs {
		found[i] = diag.Errorf(run.SiteOf(e.Pos), "%s", e.Msg)
		name, undefined := strings.CutPrefix(e.Msg, "undefined: ")
		switch {
		case strings.Contains(e.Msg, "while loops"):
			found[i].Fix("Loop over a list or a range instead.")
		case !undefined:
		case name == "glob" || strings.HasPrefix(name, "glob "):
			found[i].Fix(`vsgen lists the files itself: write sets = {"name": {"src_dirs": [...], "include": [...]}}.`)
		case l.ships(strings.Fields(name)[0]):
			found[i].Fix(`Load it first: load("%s%s.star", %[2]q).`, ShippedPrefix, strings.Fields(name)[0])
		case ruleName.MatchString(name):
			found[i].Fix("Write a rule in the build file, where it stays, or have an adapter declare it.")
		case !strings.Contains(name, " "):
			found[i].Message += spell.Hint(name, l.Predeclared.Keys())
		}
	}
	return found
}
