package merge

import (
	"cmp"
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
)

// An operand is one term of an attribute's value.
type operand struct {
	expr      build.Expr
	kind      marker.Operand // "" for what vsgen never writes
	op        string         // that joins it to the one before; "" is +
	lineBreak bool           // after op
	owned     bool
	wanted    int // 1 + the index of the wanted operand that it is merged with
}

// parenthesized is the kind of an operand that could be taken apart if it stood alone.
const parenthesized marker.Operand = "()"

func kindOf(e build.Expr) marker.Operand {
	switch e.(type) {
	case *build.ParenExpr:
		return parenthesized
	case *build.ListExpr:
		return marker.List
	case *build.StringExpr, *build.DictExpr, *build.LiteralExpr:
		return marker.Value
	case *build.CallExpr:
		if callee := marker.Operand(syntax.Callee(e)); callee == marker.Select || callee == marker.Glob {
			return callee
		}
	}
	if atom := syntax.Atom(e); atom == "True" || atom == "False" || atom == "None" || atom != "" && atom[0] == '-' {
		return marker.Value
	}
	return ""
}

// flatten is [split] for a value that is to be edited. It moves the comments on
// the chain's inner nodes to the operands that they stand next to.
func flatten(e build.Expr) []operand {
	for _, sum := range chain(e) {
		left, right := sum.X.Comment(), sum.Y.Comment()
		left.Before, right.Suffix = slices.Concat(sum.Before, left.Before), slices.Concat(right.Suffix, sum.Suffix)
		sum.Before, sum.Suffix = nil, nil
	}
	return split(e)
}

// split returns the operands of a chain of + or of |, or else e alone.
func split(e build.Expr) []operand {
	var operands []operand
	for _, sum := range chain(e) {
		y := unwrap(sum.Y)
		operands = append(operands, operand{expr: y, kind: kindOf(y), op: sum.Op, lineBreak: sum.LineBreak})
		e = sum.X
	}
	e = unwrap(e)
	operands = append(operands, operand{expr: e, kind: kindOf(e)})
	slices.Reverse(operands)
	return operands
}

// chain returns the inner nodes of a chain of + or of |, from the last to the first.
func chain(e build.Expr) []*build.BinaryExpr {
	var sums []*build.BinaryExpr
	for {
		sum, ok := e.(*build.BinaryExpr)
		if !ok || sum.Op != "+" && sum.Op != "|" || len(sums) > 0 && sum.Op != sums[0].Op {
			return sums
		}
		sums = append(sums, sum)
		e = sum.X
	}
}

// unwrap drops the parentheses around a list, as buildifier would.
func unwrap(e build.Expr) build.Expr {
	if paren, ok := e.(*build.ParenExpr); ok && kindOf(paren.X) == marker.List {
		if len(paren.Before)+len(paren.Suffix)+len(paren.End.Before) == 0 {
			return paren.X
		}
	}
	return e
}

// assemble joins operands into a value, which is nil if there is nothing to
// write, and lists the owned ones for the marker.
func assemble(name string, operands []operand) (build.Expr, marker.Attr) {
	entry := marker.Attr{Name: name}
	var sum build.Expr
	plain := len(operands) == 1 && isPlain(operands[0].kind)
	for i, o := range operands {
		if o.owned && !plain {
			for j := i - 1; j >= 0 && !operands[j].owned; j-- {
				if operands[j].kind == o.kind {
					entry.Operands = append(entry.Operands, marker.Hand)
				}
			}
			entry.Operands = append(entry.Operands, o.kind)
		}
		switch {
		case isUnwritten(operands, i):
		case sum == nil:
			sum = o.expr
		default:
			// A comment after an operand needs the line to end there.
			lineBreak := o.lineBreak || len(operands[i-1].expr.Comment().Suffix) > 0
			sum = &build.BinaryExpr{X: sum, Op: cmp.Or(o.op, "+"), LineBreak: lineBreak, Y: o.expr}
		}
	}
	// The short form fits a literal of any kind, so a hand-written one of another rules it out.
	confusable := func(o operand) bool { return isPlain(o.kind) && o.kind != entry.Operands[0] }
	if len(entry.Operands) == 1 && isPlain(entry.Operands[0]) && !slices.ContainsFunc(operands, confusable) {
		entry.Operands = nil
	}
	return sum, entry
}

func isPlain(kind marker.Operand) bool { return kind == marker.List || kind == marker.Value }

// isUnwritten reports whether an operand is an empty list of vsgen's that can
// be left out. Beside another list it cannot: that one would be taken for it.
func isUnwritten(operands []operand, i int) bool {
	list, ok := operands[i].expr.(*build.ListExpr)
	if !ok || !operands[i].owned || len(list.List) > 0 {
		return false
	}
	if _, commented := findComment(list, isText); commented {
		return false
	}
	for j, other := range operands {
		if j != i && couldBeList(other) {
			return false
		}
	}
	return true
}

func couldBeList(o operand) bool { return o.kind == marker.List || o.kind == parenthesized }
