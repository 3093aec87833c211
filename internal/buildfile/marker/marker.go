// Package marker reads and writes the comment that marks a rule as generated.
// It is the only state that vsgen keeps, and docs/regeneration.md specifies it.
package marker

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

const (
	// Tag is in every marker, so a file without it needs no parsing.
	Tag          = "vsgen:"
	version      = "v1"
	symbolPrefix = "load:"
)

// A Marker says which parts of a rule vsgen wrote.
type Marker struct {
	Rule  string
	Attrs []Attr
	// Symbols are the constants that vsgen has loaded for those.
	Symbols []string
}

// An Attr is an owned attribute. Without Operands it is one plain value.
type Attr struct {
	Name     string
	Operands []Operand
}

// An Operand is the kind of one operand of +.
type Operand string

// The kinds of operand.
const (
	List   Operand = "list"
	Select Operand = "select"
	Glob   Operand = "glob"
	Value  Operand = "value" // any other literal
	// Hand stands for a hand-written operand that comes before one of vsgen's
	// of the same kind, and could be taken for it.
	Hand Operand = "_"
)

// Is reports whether a comment claims to be a marker, of whatever version.
func Is(comment string) bool {
	rest, ok := strings.CutPrefix(body(comment), Tag)
	return ok && rest != "" && !unicode.IsSpace(rune(rest[0]))
}

func body(comment string) string { return strings.TrimSpace(strings.TrimPrefix(comment, "#")) }

// Parse reads a comment for which [Is] is true.
func Parse(comment string) (Marker, error) {
	words := strings.Fields(body(comment))
	if len(words) == 0 || words[0] != Tag+version {
		return Marker{}, fmt.Errorf("this release reads only %s markers", Tag+version)
	}
	if len(words) < 3 || words[2] != "owns" {
		return Marker{}, errors.New(`it must read "# vsgen:v1 NAME owns ATTR..."`)
	}
	m := Marker{Rule: words[1], Attrs: make([]Attr, 0, len(words)-3)}
	for _, word := range words[3:] {
		if name, isSymbol := strings.CutPrefix(word, symbolPrefix); isSymbol && name != "" {
			m.Symbols = append(m.Symbols, name)
			continue
		}
		attr, err := parseAttr(word)
		if err != nil {
			return Marker{}, err
		}
		if _, repeated := m.Attr(attr.Name); repeated {
			return Marker{}, fmt.Errorf("it lists %s twice", attr.Name)
		}
		m.Attrs = append(m.Attrs, attr)
	}
	return m, nil
}

func parseAttr(word string) (Attr, error) {
	name, operands, hasOperands := strings.Cut(word, "(")
	operands, closed := strings.CutSuffix(operands, ")")
	notInName := func(r rune) bool {
		return r > unicode.MaxASCII || r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}
	if name == "" || name == "name" || strings.ContainsFunc(name, notInName) || hasOperands != closed {
		return Attr{}, fmt.Errorf("%q is not an attribute that vsgen can own", word)
	}
	attr := Attr{Name: name}
	if !hasOperands {
		return attr, nil
	}
	for operand := range strings.SplitSeq(operands, ",") {
		if !slices.Contains([]Operand{List, Select, Glob, Value, Hand}, Operand(operand)) {
			return Attr{}, fmt.Errorf("%q in %q is not a kind of operand", operand, word)
		}
		attr.Operands = append(attr.Operands, Operand(operand))
	}
	return attr, nil
}

// Attr returns the owned attribute called name.
func (m Marker) Attr(name string) (Attr, bool) {
	if i := slices.IndexFunc(m.Attrs, func(a Attr) bool { return a.Name == name }); i >= 0 {
		return m.Attrs[i], true
	}
	return Attr{}, false
}

// Owns reports whether the attribute called name is owned.
func (m Marker) Owns(name string) bool {
	_, isOwned := m.Attr(name)
	return isOwned
}

// Append appends the comment, without a line end, to text.
func (m Marker) Append(text []byte) []byte {
	text = append(append(append(text, "# "+Tag+version+" "...), m.Rule...), " owns"...)
	for _, attr := range m.Attrs {
		text = append(append(text, ' '), attr.Name...)
		separator := byte('(')
		for _, operand := range attr.Operands {
			text, separator = append(append(text, separator), operand...), ','
		}
		if len(attr.Operands) > 0 {
			text = append(text, ')')
		}
	}
	for _, name := range m.Symbols {
		text = append(append(text, " "+symbolPrefix...), name...)
	}
	return text
}

func (m Marker) String() string { return string(m.Append(nil)) }
