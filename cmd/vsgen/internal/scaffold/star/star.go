// Package star writes Starlark that is meant for people: on one line where it fits, and as buildifier would leave it.
package star

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/buildfile/syntax"
)

// An Expr is Starlark: a word, or items between two words.
type Expr struct {
	start, end string
	items      []Expr
	// isWords says that the items are plain strings, which may be written as one and split.
	isWords bool
}

// True is the constant of that name.
var True = Word("True")

// Word is source that is written as it is.
func Word(source string) Expr { return Expr{start: source} }

// Text is a string.
func Text(s string) Expr { return Word(syntax.String(s).Token) }

// TextsOf returns a string for each item.
func TextsOf(items []string) []Expr {
	all := make([]Expr, len(items))
	for i, item := range items {
		all[i] = Text(item)
	}
	return all
}

// Texts is a list of strings.
func Texts(items []string) Expr { return List(TextsOf(items)...) }

// Words is a list of strings that fills its lines, if it needs several and each string is a plain word.
func Words(items []string) Expr {
	const few = 4
	e := Texts(items)
	e.isWords = len(items) > few && !slices.ContainsFunc(items, func(item string) bool { return !plainWord.MatchString(item) })
	return e
}

var plainWord = regexp.MustCompile(`^[!#-\[\]-~]+$`) // no space, double quote or backslash

// List is a list.
func List(items ...Expr) Expr { return Expr{start: "[", end: "]", items: items} }

// Dict is a dict, made of what [Entry] returns.
func Dict(entries ...Expr) Expr { return Expr{start: "{", end: "}", items: entries} }

// Call is a call.
func Call(function string, args ...Expr) Expr {
	return Expr{start: function + "(", end: ")", items: args}
}

// Entry is one of a dict.
func Entry(key string, e Expr) Expr { return e.after(Text(key).start + ": ") }

// Keyword is an argument with a name, or an assignment.
func Keyword(name string, e Expr) Expr { return e.after(name + " = ") }

func (e Expr) after(prefix string) Expr {
	e.start = prefix + e.start
	return e
}

func joined(items []Expr) string {
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = item.Line()
	}
	return strings.Join(lines, ", ")
}

// Line returns the source on one line.
func (e Expr) Line() string { return e.start + joined(e.items) + e.end }

const width = 120

// Format breaks lines only where it must. A call whose last argument is long has only that broken.
func (e Expr) Format(indent string) string {
	last := len(e.items) - 1
	if last < 0 || len(indent+e.Line()) < width {
		return e.Line()
	}
	if tail := e.items[last]; e.end == ")" && last > 0 && len(tail.items) > 0 && tail.end != ")" {
		tail.start, tail.end = e.start+joined(e.items[:last])+", "+tail.start, tail.end+e.end
		if len(indent+tail.start) < width {
			return tail.broken(indent)
		}
	}
	return e.broken(indent)
}

func (e Expr) broken(indent string) string {
	if e.isWords {
		return e.filled(indent)
	}
	var b strings.Builder
	b.WriteString(e.start + "\n")
	for _, item := range e.items {
		inner := indent + "    "
		b.WriteString(inner + item.Format(inner) + ",\n")
	}
	return b.String() + indent + e.end
}

func (e Expr) filled(indent string) string {
	var b strings.Builder
	b.WriteString(strings.TrimSuffix(e.start, "[") + `"""`)
	column := width
	for _, item := range e.items {
		word := strings.Trim(item.start, `"`)
		if column+len(word) >= width {
			b.WriteString("\n" + indent + "   ")
			column = len(indent) + len("   ")
		}
		b.WriteString(" " + word)
		column += 1 + len(word)
	}
	return b.String() + "\n" + indent + `""".split()` + strings.TrimPrefix(e.end, "]")
}

// For is a loop at the top of a file, with one statement.
func For(names string, over Expr, body Expr) Expr {
	const indent = "    "
	over = over.after("for " + names + " in ")
	if strings.Contains(names, ",") {
		over.end += ".items()"
	}
	return Word("\n" + over.Format("") + ":\n" + indent + body.Format(indent) + "\n")
}

// Sum is the items of a named list, and then those of another.
func Sum(name string, list Expr) Expr { return list.after(name + " + ") }

// Union is the entries of a named dict, and then others.
func Union(name string, entries ...Expr) Expr {
	if len(entries) == 0 {
		return Word(name)
	}
	return Dict(entries...).after(name + " | ")
}
