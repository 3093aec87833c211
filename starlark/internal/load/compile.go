package load

import (
	"errors"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/internal/script/run"
	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/internal/text"
	"github.com/vsgen/vsgen/model/diag"
)

var dialect = &syntax.FileOptions{TopLevelControl: true, GlobalReassign: true, Set: true}

var ruleName = regexp.MustCompile(`^(\w+_(library|binary|test)|filegroup|genrule|alias)\b`)

const saveAsUTF8 = "It looks like Latin-1 or Windows-1252. Save the file as UTF-8."

// Compile turns a file, as someone saved it, into a program.
func (l *Loader) Compile(file string, data []byte) (*starlark.Program, error) {
	source, err := text.Decode(data)
	if err != nil {
		return nil, diag.From(err, &diag.Site{File: file, Line: 1, Column: 1})
	}
	parsed, err := dialect.Parse(file, source, 0)
	if syntaxError, ok := errors.AsType[syntax.Error](err); ok {
		d := diag.Errorf(run.SiteOf(syntaxError.Pos), "syntax error: %s", syntaxError.Msg)
		if strings.ContainsRune(syntaxError.Msg, utf8.RuneError) {
			d.Fix(saveAsUTF8)
		}
		return nil, d
	} else if err != nil {
		return nil, diag.From(err, &diag.Site{File: file})
	}
	if !utf8.Valid(source) {
		if err := checkStrings(parsed); err != nil {
			return nil, err
		}
	}
	instrument.File(parsed)
	program, err := starlark.FileProgram(parsed, l.Predeclared.Has)
	if unresolved, ok := errors.AsType[resolve.ErrorList](err); ok {
		return nil, l.describeUnresolved(file, unresolved)
	}
	return program, err
}

// checkStrings finds the literals in which the scanner has replaced bytes that
// are not UTF-8. In a comment those do no harm.
func checkStrings(f *syntax.File) error {
	var found diag.List
	syntax.Walk(f, func(node syntax.Node) bool {
		if literal, ok := node.(*syntax.Literal); ok && strings.ContainsRune(literal.Raw, utf8.RuneError) {
			found = append(found, diag.Errorf(run.SiteOf(literal.TokenPos), "this string is not UTF-8").Fix(saveAsUTF8))
		}
		return true
	})
	return found.Err()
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
			found[i].Fix(`Load it first: load("%s%s.star", %[2]q).`, shippedPrefix, strings.Fields(name)[0])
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
