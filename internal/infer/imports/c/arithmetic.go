package c

import "github.com/vsgen/vsgen/internal/infer/imports"

// apply returns the result of a binary operator.
func apply(x number, operator string, y number) number {
	switch operator {
	case "&&":
		return numberOf(x.truth().And(y.truth()))
	case "||":
		return numberOf(x.truth().Or(y.truth()))
	}
	mayBeUnsigned := x.mayBeUnsigned || y.mayBeUnsigned
	if !x.isKnown || !y.isKnown || mayBeUnsigned && min(x.n, y.n) < 0 {
		return number{}
	}
	if holds, isComparison := compare(x.n, operator, y.n); isComparison {
		return numberOf(imports.TruthOf(holds))
	}
	if n, isDefined := calculate(x.n, operator, y.n); isDefined {
		return known(n, mayBeUnsigned)
	}
	return number{}
}

func compare(a int64, operator string, b int64) (holds, isComparison bool) {
	switch operator {
	case "==":
		return a == b, true
	case "!=":
		return a != b, true
	case "<":
		return a < b, true
	case "<=":
		return a <= b, true
	case ">":
		return a > b, true
	case ">=":
		return a >= b, true
	}
	return false, false
}

func calculate(a int64, operator string, b int64) (n int64, isDefined bool) {
	canShift := a >= 0 && b >= 0 && b < 62
	switch {
	case operator == "+":
		return a + b, true
	case operator == "-":
		return a - b, true
	case operator == "&":
		return a & b, true
	case operator == "|":
		return a | b, true
	case operator == "^":
		return a ^ b, true
	case operator == "*":
		return a * b, a == 0 || a*b/a == b
	case operator == "/" && b != 0:
		return a / b, true
	case operator == "%" && b != 0:
		return a % b, true
	case operator == "<<" && canShift:
		return calculate(a, "*", 1<<b)
	case operator == ">>" && canShift:
		return a >> b, true
	}
	return 0, false
}
