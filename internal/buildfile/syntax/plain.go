package syntax

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"
)

// A Keyed is a keyword argument. Without a Value, it is a list of the Texts.
type Keyed struct {
	Name  string
	Value build.Expr
	Texts []string
}

// AppendRule appends a call with keyword arguments, as buildtools prints it. The values
// must be nodes of vsgen's making, with no comments or positions.
func AppendRule(text []byte, callee string, args []Keyed) []byte {
	if len(args) > 1 && !slices.ContainsFunc(args, isIntricate) {
		return appendPlainRule(text, callee, args)
	}
	nodes := make([]build.Expr, len(args))
	for i, arg := range args {
		if arg.Value == nil {
			arg.Value = Strings(arg.Texts)
		}
		nodes[i] = Keyword(arg.Name, arg.Value)
	}
	return append(text, build.FormatString(Call(callee, nodes...))...)
}

func isIntricate(arg Keyed) bool {
	list, isList := arg.Value.(*build.ListExpr)
	if !isList {
		return arg.Value != nil && tokenOf(arg.Value) == ""
	}
	return list.ForceMultiLine || slices.ContainsFunc(list.List, func(item build.Expr) bool { return tokenOf(item) == "" })
}

// tokenOf returns the text of a string, a name or a number, and "" for anything else.
func tokenOf(e build.Expr) string {
	if text, isString := e.(*build.StringExpr); isString {
		return text.Token
	}
	return Atom(e)
}

// appendPlainRule is for tokens and lists of them. Most rules have no more, and buildtools needs a node for every part.
func appendPlainRule(text []byte, callee string, args []Keyed) []byte {
	text = append(append(text, callee...), "(\n"...)
	for _, arg := range args {
		text = append(append(append(text, "    "...), arg.Name...), " = "...)
		switch list, isList := arg.Value.(*build.ListExpr); {
		case arg.Value == nil:
			text = appendList(text, arg.Texts, appendQuoted)
		case isList:
			text = appendList(text, list.List, appendToken)
		default:
			text = appendToken(text, arg.Value)
		}
		text = append(text, ",\n"...)
	}
	return append(text, ')')
}

func appendToken(text []byte, e build.Expr) []byte { return append(text, tokenOf(e)...) }

func appendList[T any](text []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	switch len(items) {
	case 0:
		return append(text, "[]"...)
	case 1:
		return append(appendItem(append(text, '['), items[0]), ']')
	}
	text = append(text, "[\n"...)
	for _, item := range items {
		text = append(appendItem(append(text, "        "...), item), ",\n"...)
	}
	return append(text, "    ]"...)
}
