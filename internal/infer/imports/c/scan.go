package c

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

type scanner struct {
	imports.Cursor
	*imports.Found
	directives int
	// guard is the macro of the #ifndef that the file starts with, and guardTest that directive.
	guard, guardTest string
	// inGuard says that those have turned out to be an include guard, which has not ended.
	inGuard bool
}

func scan(found *imports.Found, _, text string) {
	joined, splices := joinLines(text)
	s := &scanner{Cursor: imports.Cursor{Text: joined}, Found: found}
	for end := lastDirective(joined); s.At <= end && !s.Done(); {
		skipBlanks(&s.Cursor)
		if start := s.At; s.Take("#") || s.Take("%:") {
			s.directive(start)
		} else {
			s.skipLine()
		}
	}
	for i := range found.Imports {
		before, _ := slices.BinarySearch(splices, found.Imports[i].Offset+1)
		found.Imports[i].Offset += int32(before * len(splice))
	}
}

// lastDirective returns the last place at which one could start, or -1. Most of a source file comes after that.
func lastDirective(text string) int {
	last := -1
	for _, start := range [...]string{"#", "%:"} {
		for next := 0; next >= 0; last += next + 1 {
			next = strings.Index(text[last+1:], start)
		}
	}
	return last
}

const splice = "\\\n"

// joinLines returns text without its splices, and where those were in the result.
func joinLines(text string) (string, []int32) {
	if !strings.Contains(text, splice) {
		return text, nil
	}
	var joined strings.Builder
	var places []int32
	for part := range strings.SplitSeq(text, splice) {
		joined.WriteString(part)
		places = append(places, int32(joined.Len()))
	}
	return joined.String(), places[:len(places)-1]
}

// skipBlanks passes spaces and comments, but no end of a line.
func skipBlanks(s *imports.Cursor) {
	for {
		switch c := s.Peek(0); {
		case c == ' ' || c == '\t' || c == '\f' || c == '\v':
			s.At++
		case c == '/' && s.Take("/*"):
			s.SkipPast("*/")
		case c == '/' && s.Take("//"):
			s.SkipTo("\n")
		default:
			return
		}
	}
}

// skipLine moves to the start of the next line that no comment or string runs into.
func (s *scanner) skipLine() {
	for !s.Done() {
		switch c := s.Text[s.At]; {
		case c == '\n':
			s.At++
			return
		case c == '/' && (s.Peek(1) == '*' || s.Peek(1) == '/'):
			skipBlanks(&s.Cursor)
		case c == '"' || c == '\'':
			s.Quoted()
		case '0' <= c && c <= '9':
			s.skipNumber()
		case imports.IsWordByte(c):
			if word := s.Word(); s.Peek(0) == '"' && slices.Contains([]string{"R", "LR", "UR", "uR", "u8R"}, word) {
				s.skipRawString()
			}
		default:
			s.At++
		}
	}
}

// skipNumber knows that the quote in 1'000 starts no character.
func (s *scanner) skipNumber() {
	for s.Word(); s.Peek(0) == '\'' && imports.IsWordByte(s.Peek(1)); s.Word() {
		s.At++
	}
}

func (s *scanner) skipRawString() {
	const longestDelimiter = 16
	head := s.Rest()[1:]
	delimiter, _, opens := strings.Cut(head[:min(len(head), longestDelimiter+1)], "(")
	if opens && !strings.ContainsAny(delimiter, " )\\\t\n") {
		s.At += len(delimiter) + len(`"(`)
		s.SkipPast(")" + delimiter + `"`)
	}
}

// directive reads the one that starts at some place, up to the next line.
func (s *scanner) directive(start int) {
	skipBlanks(&s.Cursor)
	name := s.Word()
	skipBlanks(&s.Cursor)
	if name != "pragma" {
		s.directives++
	}
	argument := s.Cursor
	if name == "include" || name == "include_next" || name == "import" || name == "embed" {
		s.include()
	}
	s.skipLine()
	line := strings.TrimSuffix(s.Text[start:min(s.At, len(s.Text))], "\n")
	switch name {
	case "if", "ifdef", "ifndef":
		s.noteGuard(name, line, argument)
		s.If(line)
	case "elif", "elifdef", "elifndef":
		s.otherwise(line)
	case "else":
		s.otherwise("")
	case "endif":
		s.inGuard = s.inGuard && s.IsOpen()
		s.End()
	case "define", "undef":
		macro := argument.Word()
		s.Defined = append(s.Defined, macro)
		if s.directives == 2 && name == "define" && macro == s.guard && macro != "" {
			s.End() // what the guard holds is unconditional
			s.inGuard, s.Guard = true, s.guardTest
		}
	}
}

// otherwise starts a further branch, which may be one of the include guard.
func (s *scanner) otherwise(test string) {
	if s.inGuard && !s.IsOpen() {
		s.If(s.guardTest)
		s.inGuard = false
	}
	s.Else(test)
}

var guardCondition = regexp.MustCompile(`^!\s*defined[\s(]+(\w+)[\s)]*(?:/[/*].*)?$`)

func (s *scanner) noteGuard(directive, line string, argument imports.Cursor) {
	if s.directives != 1 {
		return
	}
	s.guardTest = line
	condition, _, _ := strings.Cut(argument.Rest(), "\n")
	if directive == "ifndef" {
		s.guard = argument.Word()
	} else if directive == "if" && strings.HasPrefix(condition, "!") {
		if match := guardCondition.FindStringSubmatch(condition); match != nil {
			s.guard = match[1]
		}
	}
}

func (s *scanner) include() {
	imp := imports.Import{Offset: int32(s.At)}
	closer := `"`
	if s.Take("<") {
		closer, imp.Kind = ">", imports.System
	} else if !s.Take(`"`) {
		return // a macro
	}
	line, _, _ := strings.Cut(s.Rest(), "\n")
	name, _, closed := strings.Cut(line, closer)
	if !closed {
		s.At += len(line)
		return
	}
	s.At += len(name) + len(closer)
	if imp.Name = name; name != "" {
		s.Add(imp)
	}
}
