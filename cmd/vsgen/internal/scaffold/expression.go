package scaffold

import (
	"strings"

	"github.com/vsgen/vsgen/internal/buildfile/syntax"
)

// An expression is Starlark: a word, or items between two words.
type expression struct {
	start, end string
	items      []expression
}

var yes = word("True")

func word(source string) expression { return expression{start: source} }

func text(s string) expression { return word(syntax.String(s).Token) }

func textsOf(items []string) []expression {
	all := make([]expression, len(items))
	for i, item := range items {
		all[i] = text(item)
	}
	return all
}

func texts(items []string) expression { return expression{"[", "]", textsOf(items)} }

func list(items ...expression) expression { return expression{"[", "]", items} }

func dict(entries ...expression) expression { return expression{"{", "}", entries} }

func call(function string, args ...expression) expression {
	return expression{function + "(", ")", args}
}

func entry(key string, e expression) expression { return e.after(text(key).start + ": ") }

func keyword(name string, e expression) expression { return e.after(name + " = ") }

func (e expression) after(prefix string) expression {
	e.start = prefix + e.start
	return e
}

func joined(items []expression) string {
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = item.line()
	}
	return strings.Join(lines, ", ")
}

func (e expression) line() string { return e.start + joined(e.items) + e.end }

const width = 120

// format breaks lines only where it must. A call whose last argument is long has only that broken.
func (e expression) format(indent string) string {
	last := len(e.items) - 1
	if last < 0 || len(indent+e.line()) < width {
		return e.line()
	}
	if tail := e.items[last]; e.end == ")" && last > 0 && len(tail.items) > 0 && tail.end != ")" {
		tail.start, tail.end = e.start+joined(e.items[:last])+", "+tail.start, tail.end+e.end
		if len(indent+tail.start) < width {
			return tail.broken(indent)
		}
	}
	return e.broken(indent)
}

func (e expression) broken(indent string) string {
	var b strings.Builder
	b.WriteString(e.start + "\n")
	for _, item := range e.items {
		inner := indent + "    "
		b.WriteString(inner + item.format(inner) + ",\n")
	}
	return b.String() + indent + e.end
}
