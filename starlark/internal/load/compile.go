package load

import (
	"errors"
	"regexp"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"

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
	instrument.File(parsed)
	program, err := starlark.FileProgram(parsed, l.Predeclared.Has)
	if unresolved, ok := errors.AsType[resolve.ErrorList](err); ok {
		return nil, l.describeUnresolved(file, unresolved)
	}
	return program, err
}

func (l *Loader) describeUnresolved(file string, errs resolve.ErrorList) error {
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
		case ruleName.MatchString(name) && !strings.HasSuffix(file, ".bzl"):
			found[i].Fix("Write a rule in the build file, where it stays, or have an adapter declare it.")
		case strings.HasSuffix(file, ".bzl"):
			found[i].Fix("vsgen can load a .bzl file only if it holds plain constants and functions.")
		case !strings.Contains(name, " "):
			found[i].Message += spell.Hint(name, l.Predeclared.Keys())
		}
	}
	return found
}
