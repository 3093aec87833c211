package c

import (
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

// A number is the value of an expression in #if. The zero value is unknown.
//
// Whatever would overflow, or wrap around as an unsigned number does, is unknown too.
// So the type of a known number does not matter to its value.
type number struct {
	n                      int64
	isKnown, mayBeUnsigned bool
}

// largest leaves room to add any two numbers.
const largest = 1<<62 - 1

func known(n int64, mayBeUnsigned bool) number {
	if n > largest || n < -largest || n < 0 && mayBeUnsigned {
		return number{}
	}
	return number{n, true, mayBeUnsigned}
}

func numberOf(truth imports.Truth) number {
	switch truth {
	case imports.True:
		return known(1, false)
	case imports.False:
		return known(0, false)
	}
	return number{}
}

func (x number) truth() imports.Truth {
	if !x.isKnown {
		return imports.Unknown
	}
	return imports.TruthOf(x.n != 0)
}

// literal returns the value of an integer, as C writes it. Any other text is unknown.
func literal(text string) number {
	digits := strings.TrimRight(text, "uUlL")
	n, err := strconv.ParseUint(digits, 0, 63)
	if err != nil || strings.ContainsAny(digits, "_oO") { // which only Go allows
		return number{}
	}
	return known(int64(n), strings.ContainsAny(text, "uU"))
}

// A parser evaluates the test of one directive.
type parser struct {
	imports.Cursor
	// macro returns what is known of a name.
	macro             func(name string) macro
	depth             int
	failed, isTooDeep bool
}

// evaluate takes a whole directive, such as "#elif A > 1".
func evaluate(directive string, lookUp func(name string) macro) (truth imports.Truth, isTooDeep bool) {
	p := parser{Cursor: imports.Cursor{Text: directive}, macro: lookUp}
	_ = p.Take("#") || p.Take("%:")
	switch p.word() {
	case "ifdef", "elifdef":
		truth = p.macro(p.word()).defined.truth()
	case "ifndef", "elifndef":
		truth = p.macro(p.word()).defined.truth().Not()
	default:
		truth = p.choice().truth()
	}
	if skipBlanks(&p.Cursor); p.failed || !p.Done() {
		return imports.Unknown, p.isTooDeep
	}
	return truth, false
}

func (p *parser) word() string {
	skipBlanks(&p.Cursor)
	return p.Word()
}

func (p *parser) take(token string) bool {
	skipBlanks(&p.Cursor)
	return p.Take(token)
}

func (p *parser) expect(token string) {
	if !p.take(token) {
		p.fail()
	}
}

func (p *parser) fail() { p.failed, p.At = true, len(p.Text) }

// nested returns what parse reads one level deeper.
func (p *parser) nested(parse func() number) number {
	if p.depth == imports.MaxNesting {
		p.isTooDeep = true
		p.fail()
		return number{}
	}
	p.depth++
	defer func() { p.depth-- }()
	return parse()
}

// choice reads an expression, which may be "a ? b : c".
func (p *parser) choice() number {
	condition := p.binary(1)
	if !p.take("?") {
		return condition
	}
	chosen := p.nested(p.choice)
	p.expect(":")
	other := p.nested(p.choice)
	if condition.n == 0 {
		chosen, other = other, chosen
	}
	if !condition.isKnown || !chosen.isKnown {
		return number{}
	}
	return known(chosen.n, chosen.mayBeUnsigned || other.mayBeUnsigned || !other.isKnown)
}

// operators has the longer of two that start alike first.
var operators = []struct {
	token      string
	precedence int
}{
	{"||", 1}, {"&&", 2}, {"|", 3}, {"^", 4}, {"&", 5}, {"==", 6}, {"!=", 6}, {"<<", 8}, {">>", 8},
	{"<=", 7}, {">=", 7}, {"<", 7}, {">", 7}, {"+", 9}, {"-", 9}, {"*", 10}, {"/", 10}, {"%", 10},
}

// binary reads operands that are joined by operators of at least some precedence.
func (p *parser) binary(least int) number {
	x := p.unary()
	for {
		token, precedence := p.nextOperator()
		if precedence < least {
			return x
		}
		p.At += len(token)
		x = apply(x, token, p.binary(precedence+1))
	}
}

func (p *parser) nextOperator() (token string, precedence int) {
	skipBlanks(&p.Cursor)
	for _, operator := range operators {
		if p.Peek(0) == operator.token[0] && strings.HasPrefix(p.Rest(), operator.token) {
			return operator.token, operator.precedence
		}
	}
	return "", 0
}

func (p *parser) unary() number {
	switch {
	case p.take("!"):
		return numberOf(p.nested(p.unary).truth().Not())
	case p.Take("-"):
		return apply(known(0, false), "-", p.nested(p.unary))
	case p.Take("+"):
		return p.nested(p.unary)
	case p.Take("~"):
		return apply(known(-1, false), "-", p.nested(p.unary))
	case p.Take("("):
		defer p.expect(")")
		return p.nested(p.choice)
	}
	return p.operand()
}

func (p *parser) operand() number {
	switch word := p.word(); {
	case word == "":
		p.fail()
	case word[0] <= '9' && word[0] != '$':
		return literal(word)
	case word == "defined" && p.take("("):
		defer p.expect(")")
		return p.macro(p.word()).defined
	case word == "defined":
		return p.macro(p.word()).defined
	case p.take("("):
		p.skipArguments()
	default:
		return p.macro(word).value
	}
	return number{}
}

// skipArguments passes those of a macro, or of __has_include.
func (p *parser) skipArguments() {
	for open := 1; open > 0; p.At++ {
		switch p.Peek(0) {
		case '(':
			open++
		case ')':
			open--
		case 0:
			p.fail()
			return
		}
	}
}
