// Package instrument rewrites a file's syntax tree to add two things that the
// interpreter has no hooks for.
//
// One is a check on each operation that can make a vast value in one step, such
// as [0] * 1000000000, before it allocates. The other lets a [Live] value, which
// cannot be a real list or dict, compare equal to one and be changed by += and |=.
//
// The rewriting only wraps operands in calls of [Builtins], so the order of
// evaluation and the positions of errors stay as written.
package instrument

import (
	"slices"

	"go.starlark.net/syntax"
)

// The names of the wrappers cannot be written in Starlark, so nothing shadows them.
const (
	addendName   = "$addend"
	augmentName  = "$augment"
	factorName   = "$factor"
	formatName   = "$format"
	plainName    = "$plain"
	receiverName = "$receiver"
	loopName     = "$loop"
)

// File rewrites f, which must not be resolved yet.
func File(f *syntax.File) {
	syntax.Walk(f, func(node syntax.Node) bool {
		switch node := node.(type) {
		case *syntax.BinaryExpr:
			operator(node.Op, &node.X, &node.Y)
		case *syntax.AssignStmt:
			operator(node.Op, nil, &node.RHS)
		case *syntax.DotExpr:
			if methodChecks[node.Name.Name] != nil {
				wrap(receiverName, &node.X)
			}
		case *syntax.ForStmt:
			loopOver(node.X)
		case *syntax.ForClause:
			loopOver(node.X)
		}
		return true
	})
}

func operator(op syntax.Token, x, y *syntax.Expr) {
	switch op {
	case syntax.PLUS:
		if !isLiteral(*x) && !isLiteral(*y) { // a literal adds little
			wrap(addendName, y)
		}
	case syntax.PLUS_EQ, syntax.PIPE_EQ:
		if !isLiteral(*y) {
			wrap(augmentName, y)
		}
	case syntax.STAR, syntax.STAR_EQ:
		wrap(factorName, y)
	case syntax.PERCENT, syntax.PERCENT_EQ:
		if !isLiteral(*y) {
			wrap(formatName, y)
		}
	case syntax.EQL, syntax.NEQ, syntax.LT, syntax.LE, syntax.GT, syntax.GE:
		if !isLiteral(*x) && !isLiteral(*y) {
			wrap(plainName, x)
			wrap(plainName, y)
		}
	case syntax.IN, syntax.NOT_IN:
		if !isLiteral(*x) && !holdsOnlyLiterals(*y) {
			wrap(plainName, x)
		}
	}
}

// loopOver frees range() from the limit on size where it only drives a loop.
func loopOver(operand syntax.Expr) {
	if call, ok := operand.(*syntax.CallExpr); ok {
		if name, ok := call.Fn.(*syntax.Ident); ok && name.Name == "range" {
			wrap(loopName, &call.Fn)
		}
	}
}

func isLiteral(e syntax.Expr) bool {
	_, ok := e.(*syntax.Literal)
	return ok
}

func holdsOnlyLiterals(e syntax.Expr) bool {
	list, ok := e.(*syntax.ListExpr)
	return ok && !slices.ContainsFunc(list.List, func(item syntax.Expr) bool { return !isLiteral(item) })
}

func wrap(name string, e *syntax.Expr) {
	start := startOf(*e)
	*e = &syntax.CallExpr{Fn: &syntax.Ident{NamePos: start, Name: name}, Lparen: start, Args: []syntax.Expr{*e}, Rparen: start}
}

// startOf avoids Span on the left spine of a long chain, which would be quadratic.
func startOf(e syntax.Expr) syntax.Position {
	switch e := e.(type) {
	case *syntax.BinaryExpr:
		return e.OpPos
	case *syntax.CallExpr:
		return e.Lparen
	case *syntax.DotExpr:
		return e.Dot
	}
	return syntax.Start(e)
}
