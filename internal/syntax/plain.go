package syntax

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"
)

// A Keyed is a keyword argument.
type Keyed struct {
	Name  string
	Value build.Expr
}

// AppendRule appends a call with keyword arguments, as buildtools prints it. The values
// must be nodes of vsgen's making, with no comments or positions.
func AppendRule(text []byte, callee string, args []Keyed) []byte {
	if len(args) > 1 && !slices.ContainsFunc(args, isIntricate) {
		return appendPlainRule(text, callee, args)
	}
	nodes := make([]build.Expr, len(args))
	for i, arg := range args {
		nodes[i] = Keyword(arg.Name, arg.Value)
	}
	return append(text, build.FormatString(Call(callee, nodes...))...)
}

func isIntricate(arg Keyed) bool {
	list, isList := arg.Value.(*build.ListExpr)
	if !isList {
		return tokenOf(arg.Value) == ""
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
	write := func(parts ...string) {
		for _, part := range parts {
			text = append(text, part...)
		}
	}
	write(callee, "(\n")
	for _, arg := range args {
		write("    ", arg.Name, " = ")
		switch list, isList := arg.Value.(*build.ListExpr); {
		case !isList:
			write(tokenOf(arg.Value))
		case len(list.List) == 0:
			write("[]")
		case len(list.List) == 1:
			write("[", tokenOf(list.List[0]), "]")
		default:
			write("[\n")
			for _, item := range list.List {
				write("        ", tokenOf(item), ",\n")
			}
			write("    ]")
		}
		write(",\n")
	}
	write(")")
	return text
}
