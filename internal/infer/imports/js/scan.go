package js

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

// An import is a string after certain tokens. Finding the strings is the hard part:
// whether "/" starts a regular expression, and "<" an element, depends on the grammar.
// The scanner goes by whether an operand has just ended.
type scanner struct {
	imports.Cursor
	state
	*imports.Found
	// isModule says that there is an import or an export outside all brackets.
	isModule bool
	allowed  bool // JSX
	attempts int  // at elements, under way
	depth    int  // of templates and elements
	// wasted counts the bytes that were read for an element or a pattern which turned out to be none.
	wasted int
}

// state is what the tokens so far leave behind.
type state struct {
	// last and beforeLast are words and punctuation. A property's name counts as no word.
	last, beforeLast string
	afterOperand     bool
	// afterTypeof says that the last word followed typeof.
	afterTypeof bool
	// guarded says that the statement is the body of an if or its like.
	guarded  bool
	brackets *bracket
}

// A bracket is an open "(" or "{".
type bracket struct {
	// after is the token before it.
	after   string
	guarded bool
	outer   *bracket
}

const deepest = 500

func scan(found *imports.Found, name, text string) {
	s := &scanner{Cursor: imports.Cursor{Text: text}, Found: found, allowed: !strings.HasSuffix(name, "ts")}
	if s.Take("#!") {
		s.SkipTo("\n")
	}
	for s.skipBlanks(); !s.Done(); s.skipBlanks() {
		s.token()
	}
	if s.isModule { // in which a declaration only adds to a module that is there
		found.Imports = slices.DeleteFunc(found.Imports, func(imp imports.Import) bool { return imp.Kind == imports.Declared })
	}
}

func (s *scanner) skipBlanks() {
	for !s.Done() {
		switch c := s.Text[s.At]; {
		case c <= ' ':
			s.At++
		case c == '/' && s.Take("/*"):
			s.SkipPast("*/")
		case c == '/' && s.Peek(1) == '/':
			s.lineComment()
		case c < utf8.RuneSelf:
			return
		default:
			r, size := utf8.DecodeRuneInString(s.Rest())
			if !isSpace(r) {
				return
			}
			s.At += size
		}
	}
}

// isSpace knows the white space and the ends of lines that lie outside ASCII.
func isSpace(r rune) bool {
	return r >= utf8.RuneSelf && (unicode.In(r, unicode.Zs, unicode.Zl, unicode.Zp) || r == '\ufeff')
}

var reference = regexp.MustCompile(`^///\s*<reference\s+(path|types)\s*=\s*["']([^"']+)["']`)

func (s *scanner) lineComment() {
	start := s.At
	s.SkipTo("\n")
	line, _, _ := strings.Cut(s.Text[start:s.At], "\u2028")
	line, _, _ = strings.Cut(line, "\u2029")
	s.At = start + len(line)
	if s.last != "" || !strings.HasPrefix(line, "///") {
		return
	}
	switch match := reference.FindStringSubmatch(line); {
	case match == nil:
	case match[1] == "path" && !strings.HasPrefix(match[2], "."):
		s.add("./"+match[2], start, 0)
	case match[1] == "path":
		s.add(match[2], start, 0)
	default:
		s.add(match[2], start, imports.Conditional) // it may mean a package of @types
	}
}

func (s *scanner) saw(token string, isOperand bool) {
	s.beforeLast, s.last, s.afterOperand = s.last, token, isOperand
}

// literal stands for any token that is not worth knowing.
const literal = "0"

var beforeOperand = imports.SetOf("await case default delete do else in instanceof new of return throw typeof void yield")

func (s *scanner) token() {
	start := s.At
	switch c := s.Text[s.At]; {
	case imports.IsWordByte(c):
		s.word()
	case c == '"' || c == '\'':
		text, _ := s.Quoted()
		s.sawString(text, start)
	case c == '`':
		s.sawString(s.template(), start)
	case c == '/' && !s.afterOperand && s.skipPattern(), c == '<' && !s.afterOperand && s.skipElement():
		s.saw(literal, true)
	default:
		s.punctuation()
	}
}

func (s *scanner) word() {
	word := s.Rest()
	if end := strings.IndexFunc(word, endsWord); end >= 0 {
		word = word[:end]
	}
	s.At += len(word)
	switch {
	case s.last == "." || s.last == "#":
		word = literal
	case word == "vi" || word == "jest":
		s.mock()
	case word == "URL" && s.last == "new":
		s.url()
	case (word == "import" || word == "export") && s.brackets == nil:
		s.isModule = s.isModule || s.Peek(0) != '('
	}
	s.afterTypeof = s.last == "typeof"
	s.guarded = s.guarded || word == "else" || word == "try" || word == "catch"
	s.saw(word, !beforeOperand[word])
}

func endsWord(r rune) bool { return r < utf8.RuneSelf && !imports.IsWordByte(byte(r)) || isSpace(r) }

func (s *scanner) punctuation() {
	start := s.At
	if !s.Take("...") && !s.Take("++") && !s.Take("--") && !s.Take("<<") {
		s.At++
	}
	token, isOperand := s.Text[start:s.At], false
	switch token {
	case "(", "{":
		s.brackets = &bracket{after: s.last, guarded: s.isGuarded(), outer: s.brackets}
		s.guarded = s.guarded && token == "("
	case ")":
		after := s.close()
		s.guarded = s.guarded || after == "if" || after == "switch"
		isOperand = after != "if" && after != "while" && after != "for" && after != "with"
	case "}":
		s.close()
		s.guarded = false
	case ";":
		s.guarded = false
	case "]":
		isOperand = true
	case "++", "--", "!":
		isOperand = s.afterOperand && start > 0 && s.Text[start-1] > ' '
	}
	s.saw(token, isOperand)
}

// close returns the token before the innermost bracket.
func (s *scanner) close() string {
	closed := s.brackets
	if closed == nil {
		return ""
	}
	s.brackets = closed.outer
	return closed.after
}

func (s *scanner) isGuarded() bool { return s.guarded || s.brackets != nil && s.brackets.guarded }

func (s *scanner) sawString(text string, start int) {
	isCalled := s.last == "(" && (s.beforeLast == "import" || s.beforeLast == "require")
	switch {
	case text == "":
	case (s.last == "from" || s.last == "import") && s.Text[start] != '`':
		s.add(text, start, 0)
		s.guarded = false
	case s.last == "module" && s.beforeLast == "declare":
		s.add(text, start, imports.Declared)
	case isCalled && s.endsArgument() && s.beforeLast == "import" && s.isInType():
		s.add(text, start, 0)
	case isCalled && s.endsArgument() && s.beforeLast == "import":
		s.add(text, start, imports.Conditional)
	case isCalled && s.endsArgument():
		s.add(text, start, s.kindOfCall())
	}
	s.saw(literal, true)
}

var ofPromise = imports.SetOf("catch finally then")

// isInType tells typeof import("a") and import("a").T, which the compiler must find, from a dynamic import.
func (s *scanner) isInType() bool {
	after := s.Cursor
	if !after.Take(").") {
		return s.afterTypeof
	}
	member := after.Word()
	return member != "" && !ofPromise[member]
}

func (s *scanner) endsArgument() bool {
	s.skipBlanks()
	return s.Peek(0) == ')' || s.Peek(0) == ','
}

func (s *scanner) add(name string, at int, kind imports.Kind) {
	if strings.Contains(name, `\`) {
		name = strings.NewReplacer(`\\`, `\`, `\/`, "/", `\"`, `"`, `\'`, "'").Replace(name)
	}
	s.Add(imports.Import{Name: name, Offset: int32(at), Kind: kind})
}

// template moves past one, and returns its text if it has no substitutions.
func (s *scanner) template() string {
	s.At++
	start, isPlain := s.At, true
	for !s.Done() {
		switch c := s.Text[s.At]; {
		case c == '`':
			s.At++
			if isPlain {
				return s.Text[start : s.At-1]
			}
			return ""
		case c == '\\':
			s.At += len(`\n`)
		case c == '$' && s.depth < deepest && s.Take("${"):
			s.embedded()
			isPlain = false
		default:
			s.At++
		}
	}
	return ""
}

// embedded reads code up to the "}" that ends it, and reports whether there is one.
func (s *scanner) embedded() bool {
	outside := s.state
	opening := &bracket{guarded: s.isGuarded()}
	s.state = state{last: "{", brackets: opening}
	s.depth++
	for s.skipBlanks(); !s.Done() && s.brackets != nil; s.skipBlanks() {
		if s.Peek(0) == '}' && s.brackets == opening || s.attempts > 0 && !s.mayTry() {
			break
		}
		s.token()
	}
	s.depth--
	s.state = outside
	return s.Take("}")
}

// skipPattern moves past a regular expression, if one ends on this line.
func (s *scanner) skipPattern() bool {
	rest, inClass := s.Rest(), false
	end := 1
	for ; s.mayTry() && end < len(rest) && rest[end] != '\n'; end++ {
		switch c := rest[end]; {
		case c == '\\':
			end++
		case c == '[' || c == ']':
			inClass = c == '['
		case c == '/' && !inClass:
			s.At += end + 1
			s.Word()
			return true
		}
	}
	s.wasted += end
	return false
}

// mayTry keeps the time for any text linear.
func (s *scanner) mayTry() bool {
	const timesOver, least = 8, 1 << 16
	return s.wasted < timesOver*len(s.Text)+least
}
