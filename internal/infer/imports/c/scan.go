package c

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

// A branch is the part of an #if that the scanner is in.
type branch struct {
	state state
	// decided says that an earlier branch is always taken, and doubtful that one may be.
	decided, doubtful bool
	// outer is the worst state of the branches around.
	outer state
}

type state int

const (
	always state = iota
	maybe
	never
)

type scanner struct {
	imports.Cursor
	found      []imports.Import
	branches   []branch
	directives int
	guard      string // the macro of the #ifndef that the file starts with
}

func scan(space []imports.Import, _, text string) []imports.Import {
	joined, splices := joinLines(text)
	s := &scanner{Cursor: imports.Cursor{Text: joined}, found: space[:0]}
	for end := lastDirective(joined); s.At <= end && !s.Done(); {
		s.skipBlanks()
		if s.Take("#") || s.Take("%:") {
			s.directive()
		}
		s.skipLine()
	}
	for i := range s.found {
		before, _ := slices.BinarySearch(splices, s.found[i].Offset+1)
		s.found[i].Offset += int32(before * len(splice))
	}
	return s.found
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
func (s *scanner) skipBlanks() {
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
			s.skipBlanks()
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

func (s *scanner) directive() {
	s.skipBlanks()
	name := s.Word()
	s.skipBlanks()
	if name != "pragma" {
		s.directives++
	}
	switch name {
	case "include", "include_next", "import", "embed":
		s.include()
	case "if", "ifdef", "ifndef":
		s.noteGuard(name)
		s.branches = append(s.branches, branch{outer: s.state()})
		s.enter(s.condition(name))
	case "elif", "elifdef", "elifndef":
		s.enter(s.condition(name))
	case "else":
		s.enter(always)
	case "endif":
		s.branches = s.branches[:max(len(s.branches)-1, 0)]
	case "define":
		if s.directives == 2 && s.guard != "" && s.Word() == s.guard {
			s.branches[0].state = always
		}
	}
}

var guardCondition = regexp.MustCompile(`^!\s*defined[\s(]+(\w+)[\s)]*(?:/[/*].*)?$`)

func (s *scanner) noteGuard(directive string) {
	if s.directives != 1 {
		return
	}
	line, _, _ := strings.Cut(s.Rest(), "\n")
	if directive == "ifndef" {
		s.guard = (&imports.Cursor{Text: line}).Word()
	} else if match := guardCondition.FindStringSubmatch(line); match != nil && directive == "if" {
		s.guard = match[1]
	}
}

// condition knows only a lone 0 or 1.
func (s *scanner) condition(directive string) state {
	if directive != "if" && directive != "elif" {
		return maybe
	}
	word := s.Word()
	s.skipBlanks()
	switch isAlone := s.Done() || s.Peek(0) == '\n'; {
	case isAlone && word == "0":
		return never
	case isAlone && word == "1":
		return always
	}
	return maybe
}

func (s *scanner) enter(condition state) {
	if len(s.branches) == 0 {
		return
	}
	b := &s.branches[len(s.branches)-1]
	b.state = condition
	switch {
	case b.decided:
		b.state = never
	case b.doubtful:
		b.state = max(condition, maybe)
	}
	b.decided = b.decided || condition == always
	b.doubtful = b.doubtful || condition == maybe
}

func (s *scanner) state() state {
	if len(s.branches) == 0 {
		return always
	}
	b := s.branches[len(s.branches)-1]
	return max(b.outer, b.state)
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
	if s.state() == maybe {
		imp.Kind |= imports.Conditional
	}
	imp.Name = name
	if name != "" && s.state() != never {
		s.found = append(s.found, imp)
	}
}
