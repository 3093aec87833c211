// Package syntax is how vsgen meets buildtools: it parses build files safely,
// and makes nodes that print as buildifier would leave them.
//
// Buildifier's own rewriting walks a file a dozen times and would also touch
// what people wrote by hand. So nodes are made in canonical form to begin with,
// from buildifier's tables, and the tests hold them against the real thing.
package syntax

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bazelbuild/buildtools/build"
	"github.com/bazelbuild/buildtools/tables"
)

// String returns a literal that Bazel reads back as exactly s.
func String(s string) *build.StringExpr { return &build.StringExpr{Value: s, Token: quote(s)} }

// Strings returns a list of literals.
func Strings(texts []string) *build.ListExpr {
	nodes, items := make([]build.StringExpr, len(texts)), make([]build.Expr, len(texts))
	for i, text := range texts {
		nodes[i].Value, nodes[i].Token = text, quote(text)
		items[i] = &nodes[i]
	}
	return &build.ListExpr{List: items}
}

func quote(s string) string {
	var space [128]byte
	return string(appendQuoted(space[:0], s))
}

// appendQuoted leaves UTF-8 readable, where buildtools would write octal, and uses
// only the escapes that Bazel 4 knows.
func appendQuoted(text []byte, s string) []byte {
	plain := 0
	for plain < len(s) && ' ' <= s[plain] && s[plain] < 0x7f && s[plain] != '"' && s[plain] != '\\' {
		plain++
	}
	text = append(append(text, '"'), s[:plain]...)
	for s = s[plain:]; len(s) > 0; {
		r, size := utf8.DecodeRuneInString(s)
		switch escape := strings.IndexRune("\"\\\n\r\t", r); {
		case escape >= 0:
			text = append(text, '\\', `"\nrt`[escape])
		case r < ' ' || r == 0x7f || r == utf8.RuneError && size == 1:
			text = fmt.Appendf(text, `\%03o`, s[0])
		default:
			text = append(text, s[:size]...)
		}
		s = s[size:]
	}
	return append(text, '"')
}

// Keyword returns name = v, as an argument of a call.
func Keyword(name string, v build.Expr) *build.AssignExpr {
	return &build.AssignExpr{LHS: &build.Ident{Name: name}, Op: "=", RHS: v}
}

// KeywordOf returns the name of a keyword argument, or "".
func KeywordOf(arg build.Expr) string {
	if assign, ok := arg.(*build.AssignExpr); ok {
		if name, ok := assign.LHS.(*build.Ident); ok {
			return name.Name
		}
	}
	return ""
}

// Call returns a call of the function called name.
func Call(name string, args ...build.Expr) *build.CallExpr {
	return &build.CallExpr{X: &build.Ident{Name: name}, List: args}
}

// Sum joins operands with +.
func Sum(operands []build.Expr) build.Expr {
	sum := operands[0]
	for _, operand := range operands[1:] {
		sum = &build.BinaryExpr{X: sum, Op: "+", Y: operand}
	}
	return sum
}

// Callee returns the possibly dotted name of the function that e calls, or "".
func Callee(e build.Expr) string {
	if call, ok := e.(*build.CallExpr); ok {
		return (&build.Rule{Call: call}).Kind()
	}
	return ""
}

// IsSorted reports whether buildifier sorts, and drops repeats from, the lists
// in an attribute of a rule.
func IsSorted(kind, attr string) bool {
	return tables.IsSortableListArg[attr] && !tables.SortableDenylist[kind+"."+attr]
}

// HoldsLabels reports whether buildifier takes the strings in an attribute for labels.
func HoldsLabels(kind, attr string) bool {
	return tables.IsLabelArg[attr] && !tables.LabelDenylist[kind+"."+attr]
}

// CompareAttrs orders the attributes of a rule as buildifier does.
func CompareAttrs(kind, a, b string) int {
	priority := func(attr string) int {
		if p, ok := tables.NamePriority[kind+"."+attr]; ok {
			return p
		}
		return tables.NamePriority[attr]
	}
	return cmp.Or(cmp.Compare(priority(a), priority(b)), strings.Compare(a, b))
}

// CompareItems orders the strings of a list as buildifier does: files, then
// ":a", "//a" and "@a", each by the parts between dots and colons.
func CompareItems(a, b string) int {
	if c := cmp.Compare(phase(a), phase(b)); c != 0 {
		return c
	}
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] && rank(a[i]) != rank(b[i]) {
			return cmp.Compare(rank(a[i]), rank(b[i]))
		}
	}
	return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

func phase(s string) int {
	switch {
	case strings.HasPrefix(s, ":"):
		return 1
	case strings.HasPrefix(s, "//"):
		return 2
	case strings.HasPrefix(s, "@"):
		return 3
	}
	return 0
}

func rank(c byte) int {
	if c == '.' || c == ':' {
		return -1
	}
	return int(c)
}

// LoadsBefore reports whether buildifier puts a load of the file a above one of b.
func LoadsBefore(a, b string) bool {
	first := &build.LoadStmt{Module: String(a)}
	file := &build.File{Stmt: []build.Expr{&build.LoadStmt{Module: String(b)}, first}}
	(&build.Rewriter{RewriteSet: []string{"sortLoadStatements"}}).Rewrite(file)
	return file.Stmt[0] == first
}

// Equal reports whether a and b are the same value, whatever their layout and
// comments. It knows the expressions that vsgen writes; any other differs from all.
func Equal(a, b build.Expr) bool {
	switch a := a.(type) {
	case *build.StringExpr:
		b, ok := b.(*build.StringExpr)
		return ok && a.Value == b.Value
	case *build.ListExpr:
		b, ok := b.(*build.ListExpr)
		return ok && slices.EqualFunc(a.List, b.List, Equal)
	case *build.DictExpr:
		b, ok := b.(*build.DictExpr)
		return ok && slices.EqualFunc(a.List, b.List, func(x, y *build.KeyValueExpr) bool { return Equal(x.Key, y.Key) && Equal(x.Value, y.Value) })
	case *build.CallExpr:
		b, ok := b.(*build.CallExpr)
		return ok && Equal(a.X, b.X) && slices.EqualFunc(a.List, b.List, Equal)
	case *build.AssignExpr:
		b, ok := b.(*build.AssignExpr)
		return ok && Equal(a.LHS, b.LHS) && Equal(a.RHS, b.RHS)
	case *build.BinaryExpr:
		b, ok := b.(*build.BinaryExpr)
		return ok && a.Op == b.Op && Equal(a.X, b.X) && Equal(a.Y, b.Y)
	}
	return Atom(a) != "" && Atom(a) == Atom(b)
}

// Atom returns the text of a name or a number, or "".
func Atom(e build.Expr) string {
	switch e := e.(type) {
	case *build.Ident:
		return e.Name
	case *build.LiteralExpr:
		return e.Token
	case *build.UnaryExpr:
		if number, ok := e.X.(*build.LiteralExpr); ok && e.Op == "-" {
			return "-" + number.Token
		}
	}
	return ""
}
