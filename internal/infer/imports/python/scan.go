package python

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

// "import" is a keyword, so the scanner needs no grammar: it only has to tell code
// from strings and comments, and to know which blocks it is in.
type scanner struct {
	imports.Cursor
	*imports.Found
	brackets int
	// blocks holds those that the scanner is in, and whose code may not run.
	blocks []block
	fields int // of f-strings, inside one another
}

type block struct {
	indentation int
	// isIf says that it is a branch of an if statement. Otherwise it is one such as try, and no variant can tell more.
	isIf bool
}

func scan(found *imports.Found, _, text string) {
	s := &scanner{Cursor: imports.Cursor{Text: text}, Found: found}
	s.startLine()
	for !s.Done() {
		if s.Text[s.At] != '\n' {
			s.token()
		} else if s.At++; s.brackets == 0 {
			s.startLine()
		}
	}
}

func (s *scanner) startLine() {
	start := s.At
	for s.Peek(0) == ' ' || s.Peek(0) == '\t' || s.Peek(0) == '\f' {
		s.At++
	}
	if s.Peek(0) == '\n' || s.Peek(0) == '#' {
		return
	}
	ahead := s.Cursor
	keyword, branch := ahead.Word(), block{indentation: s.At - start, isIf: true}
	continues := keyword == "elif" || keyword == "else"
	for last := len(s.blocks) - 1; last >= 0 && s.blocks[last].indentation >= branch.indentation; last-- {
		if continues && s.blocks[last] == branch {
			s.Else(strings.TrimPrefix(s.head(), "else"))
			return
		}
		if s.blocks[last].isIf {
			s.End()
		}
		s.blocks = s.blocks[:last]
	}
	switch keyword {
	case "if":
		// The imports of the test itself are found first, so they are not under it.
		s.If(s.head())
		s.blocks = append(s.blocks, branch)
	case "case", "elif", "else", "except", "finally", "try":
		s.blocks = append(s.blocks, block{indentation: branch.indentation})
	case "with":
		if strings.Contains(s.head(), "suppress(") {
			s.blocks = append(s.blocks, block{indentation: branch.indentation})
		}
	}
}

// head moves to the colon of a statement, and returns what stands before that.
func (s *scanner) head() string {
	start := s.At
	for !s.Done() && (s.brackets > 0 || s.Peek(0) != '\n' && (s.Peek(0) != ':' || s.Peek(1) == '=')) {
		s.token()
	}
	return strings.TrimSpace(s.Text[start:min(s.At, len(s.Text))])
}

func (s *scanner) token() {
	switch c := s.Text[s.At]; {
	case c == '#':
		s.SkipTo("\n")
	case c == '\\':
		s.At += len("\\\n")
	case c == '"' || c == '\'':
		s.skipString("")
	case c == '(' || c == '[' || c == '{':
		s.At++
		s.brackets++
	case c == ')' || c == ']' || c == '}':
		s.At++
		s.brackets = max(s.brackets-1, 0)
	case imports.IsWordByte(c):
		s.word()
	default:
		s.At++
	}
}

func (s *scanner) word() {
	switch word := s.Word(); {
	case len(word) <= 2 && (s.Peek(0) == '"' || s.Peek(0) == '\''):
		s.skipString(strings.ToLower(word))
	case word == "import_module" || word == "__import__" || word == "importorskip":
		s.dynamicImport()
	case s.fields > 0:
	case word == "pytest_plugins" && s.brackets == 0:
		s.plugins()
	case word == "import":
		s.brackets = 0 // whatever was left open during an edit
		s.names("", 0)
	case word == "from":
		s.fromImport()
	}
}

// skipBlanks passes all that may stand between two tokens of a statement.
func (s *scanner) skipBlanks() {
	for {
		switch c := s.Peek(0); {
		case c == ' ' || c == '\t' || c == '\f' || c == '\n' && s.brackets > 0:
			s.At++
		case c == '#':
			s.SkipTo("\n")
		case !s.Take("\\\n"):
			return
		}
	}
}

// dottedName reads a name such as "..a.b", and stops before the keywords import and from.
func (s *scanner) dottedName() string {
	var parts []string
	for wantsWord := true; ; {
		s.skipBlanks()
		ahead := s.Cursor
		switch word := ahead.Word(); {
		case s.Take("."):
			parts, wantsWord = append(parts, "."), true
		case word != "" && word != "import" && word != "from" && wantsWord:
			s.Cursor, parts, wantsWord = ahead, append(parts, word), false
		default:
			return strings.Join(parts, "")
		}
	}
}

func (s *scanner) takeWord(word string) bool {
	s.skipBlanks()
	ahead := s.Cursor
	if ahead.Word() != word {
		return false
	}
	s.Cursor = ahead
	return true
}

// fromImport leaves alone the from of yield and of raise.
func (s *scanner) fromImport() {
	s.skipBlanks()
	start := s.At
	module := s.dottedName()
	if module == "" || !s.takeWord("import") {
		s.At = start
		return
	}
	s.brackets = 0
	s.skipBlanks()
	if s.Take("(") {
		s.brackets++
	}
	switch {
	case s.Take("*"):
		s.add(module, start, 0)
	case strings.HasSuffix(module, "."):
		s.names(module, imports.Member)
	default:
		s.names(module+".", imports.Member)
	}
}

func (s *scanner) names(prefix string, kind imports.Kind) {
	for more := true; more; more = s.Take(",") {
		s.skipBlanks()
		start := s.At
		if name := s.dottedName(); name != "" {
			s.add(prefix+name, start, kind)
		}
		if s.takeWord("as") {
			s.dottedName()
		}
	}
}

// dynamicImport reads a call whose first argument is a plain string with a whole name.
func (s *scanner) dynamicImport() {
	ahead := *s
	ahead.skipBlanks()
	if !ahead.Take("(") {
		return
	}
	ahead.brackets++
	ahead.skipBlanks()
	start, quote := ahead.At, ahead.Peek(0)
	if quote != '"' && quote != '\'' {
		return
	}
	name, _ := ahead.Quoted()
	ahead.skipBlanks()
	if name != "" && name[0] != '.' && (ahead.Peek(0) == ')' || ahead.Peek(0) == ',') {
		s.add(name, start, imports.Conditional)
	}
}

// plugins reads the strings that are assigned to pytest_plugins, which pytest imports.
func (s *scanner) plugins() {
	const longestHead = 100
	rest := s.Rest()
	head := assignment.FindString(rest[:min(len(rest), longestHead)])
	if head == "" {
		return
	}
	s.At += len(head)
	if s.Take("[") || s.Take("(") {
		s.brackets++
	}
	for more := true; more; more = s.Take(",") {
		s.skipBlanks()
		start := s.At
		if s.Peek(0) != '"' && s.Peek(0) != '\'' {
			return
		}
		name, _ := s.Quoted()
		s.skipBlanks()
		isWhole := s.Done() || strings.IndexByte(",])\n", s.Peek(0)) >= 0
		if isWhole && name != "" && name != "pytester" { // which is pytest's own
			s.add(name, start, 0)
		}
	}
}

// assignment matches what follows the variable, with any annotation.
var assignment = regexp.MustCompile(`^[ \t]*(?::[^=\n]*)?\+?=[ \t]*`)

func (s *scanner) add(name string, at int, kind imports.Kind) {
	if slices.ContainsFunc(s.blocks, func(b block) bool { return !b.isIf }) {
		kind |= imports.Conditional
	}
	s.Add(imports.Import{Name: name, Offset: int32(at), Kind: kind})
}

// mostFields is how deep Python lets f-strings nest.
const mostFields = 150

func (s *scanner) skipString(prefix string) {
	quote := s.Rest()[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(s.Rest(), triple) {
		quote = triple
	}
	s.At += len(quote)
	hasFields := s.fields < mostFields && formatted[prefix]
	for !s.Done() && !s.Take(quote) {
		switch c := s.Text[s.At]; {
		case c == '\n' && len(quote) == 1:
			return
		case c == '\\' && s.Peek(1) != '{':
			s.At += len(`\n`)
		case c == '{' && hasFields && !s.Take("{{"):
			s.skipField(quote)
		case c != '{' || !hasFields:
			s.At++
		}
	}
}

var formatted = imports.SetOf("f fr rf t tr rt")

// skipField passes the braces of an f-string, which may hold strings with the same quotes.
func (s *scanner) skipField(quote string) {
	outside := s.brackets
	s.At++
	s.brackets++
	s.fields++
	for !s.Done() && s.brackets > outside {
		switch c := s.Text[s.At]; {
		case c == ':' && s.brackets == outside+1:
			s.skipFormat(quote)
			s.brackets = outside
		case c == '\n' && startsStatement(s.Rest()[1:]):
			s.brackets = outside // the field was left open
		default:
			s.token()
		}
	}
	s.fields--
	s.brackets = outside
}

func (s *scanner) skipFormat(quote string) {
	for !s.Done() && !s.Take("}") && !strings.HasPrefix(s.Rest(), quote) && (len(quote) > 1 || s.Peek(0) != '\n') {
		if s.Peek(0) == '{' && s.fields < mostFields {
			s.skipField(quote)
		} else {
			s.At++
		}
	}
}

func startsStatement(line string) bool {
	return strings.HasPrefix(line, "import ") || strings.HasPrefix(line, "from ")
}
