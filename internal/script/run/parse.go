package run

import (
	"errors"
	"strings"
	"unicode/utf8"

	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/base/text"
	"github.com/vsgen/vsgen/model/diag"
)

var dialect = &syntax.FileOptions{TopLevelControl: true, GlobalReassign: true, Set: true}

const saveAsUTF8 = "It looks like Latin-1 or Windows-1252. Save the file as UTF-8."

// Parse reads a file of Starlark as someone saved it.
func Parse(file string, data []byte) (*syntax.File, error) {
	source, err := text.Decode(data)
	if err != nil {
		return nil, diag.From(err, &diag.Site{File: file, Line: 1, Column: 1})
	}
	parsed, err := dialect.Parse(file, source, 0)
	if syntaxError, ok := errors.AsType[syntax.Error](err); ok {
		d := diag.Errorf(SiteOf(syntaxError.Pos), "syntax error: %s", syntaxError.Msg)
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
	return parsed, nil
}

// checkStrings finds the literals in which the scanner has replaced bytes that
// are not UTF-8. In a comment those do no harm.
func checkStrings(f *syntax.File) error {
	var found diag.List
	syntax.Walk(f, func(node syntax.Node) bool {
		if literal, ok := node.(*syntax.Literal); ok && strings.ContainsRune(literal.Raw, utf8.RuneError) {
			found = append(found, diag.Errorf(SiteOf(literal.TokenPos), "this string is not UTF-8").Fix(saveAsUTF8))
		}
		return true
	})
	return found.Err()
}
