package merge

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/buildfile/marker"
)

// isAllGenerated reports whether text is only loads, and marked rules with just
// the attributes and operands that their markers own. It saves parsing the usual
// build file, and says no whenever it is in doubt.
func isAllGenerated(text []byte) bool {
	s := &skimmer{rest: string(text)}
	for {
		before := s.rest
		token := s.next()
		startsLine := len(before) == len(text) || strings.HasPrefix(strings.TrimLeft(before, " \r"), "\n")
		switch {
		case token == "":
			return true
		case !startsLine:
			return false
		case token == "load":
			if !s.skipArguments() {
				return false
			}
		case token[0] != '#' || !s.skipRule(token):
			return false
		}
	}
}

// A skimmer cuts text into tokens, without checking them.
type skimmer struct{ rest string }

// next returns a comment, a string, a word or one other byte, or "" at the end.
func (s *skimmer) next() string {
	start := 0
	for start < len(s.rest) && (s.rest[start] == ' ' || s.rest[start] == '\n' || s.rest[start] == '\r') {
		start++
	}
	text := s.rest[start:]
	length := min(1, len(text))
	switch {
	case text == "":
	case text[0] == '#':
		line, _, _ := strings.Cut(text, "\n")
		length = len(line)
	case text[0] == '"':
		for length < len(text) && text[length] != '"' {
			if text[length] == '\\' {
				length++
			}
			length++
		}
		length = min(length+1, len(text))
	case isWordByte(text[0]):
		for length < len(text) && isWordByte(text[length]) {
			length++
		}
	}
	s.rest = text[length:]
	return text[:length]
}

func isName(token string) bool { return token != "" && token[0] > '9' && isWordByte(token[0]) }

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// skipRule passes over the rule that follows a marker.
func (s *skimmer) skipRule(comment string) bool {
	m, err := marker.Parse(comment)
	kind := s.next()
	if err != nil || !isName(kind) || s.next() != "(" {
		return false
	}
	if s.next() != "name" || s.next() != "=" || s.next() != `"`+m.Rule+`"` {
		return false
	}
	for token := s.next(); token != ")"; {
		if token != "," {
			return false
		}
		name := s.next()
		if name == ")" {
			break
		}
		entry, owned := m.Attr(name)
		if !owned || s.next() != "=" {
			return false
		}
		token = s.skipValue(slotsOf(entry))
	}
	return true
}

// skipValue passes over operands that fill slots in order, and returns the token
// after them. It returns "" if one fills none.
func (s *skimmer) skipValue(slots []slot) string {
	for {
		kind, ok := s.skipOperand()
		i := slices.IndexFunc(slots, func(at slot) bool { return at.fits(kind) })
		if !ok || i < 0 || slots[i].skip > 0 {
			return ""
		}
		slots = slots[i+1:]
		if token := s.next(); token != "+" {
			return token
		}
	}
}

func (s *skimmer) skipOperand() (marker.Operand, bool) {
	switch token := s.next(); token {
	case "[":
		return marker.List, s.skipLiteral(token, 0)
	case "select", "glob":
		return marker.Operand(token), s.skipArguments()
	default:
		return marker.Value, s.skipLiteral(token, 0)
	}
}

// skipLiteral passes over a literal, of which first is the first token.
func (s *skimmer) skipLiteral(first string, depth int) bool {
	const deepest = 20
	item := func(first string) bool { return s.skipLiteral(first, depth+1) }
	switch {
	case depth > deepest:
		return false
	case first == "[":
		return s.skipSeries("]", item)
	case first == "{":
		return s.skipSeries("}", func(key string) bool { return isAtom(key) && s.next() == ":" && item(s.next()) })
	}
	return isAtom(first)
}

// skipArguments passes over literals in parentheses, with or without keywords.
func (s *skimmer) skipArguments() bool {
	return s.next() == "(" && s.skipSeries(")", func(first string) bool {
		if isName(first) {
			return s.next() == "=" && s.skipLiteral(s.next(), 0)
		}
		return s.skipLiteral(first, 0)
	})
}

// skipSeries passes over items with commas between them, and the closing bracket.
func (s *skimmer) skipSeries(closing string, skipItem func(first string) bool) bool {
	for {
		first := s.next()
		if first == closing {
			return true
		}
		if !skipItem(first) {
			return false
		}
		if after := s.next(); after != "," {
			return after == closing
		}
	}
}

func isAtom(token string) bool {
	switch token {
	case "":
		return false
	case "True", "False", "None":
		return true
	}
	return token[0] == '"' || strings.Trim(token, "0123456789") == ""
}
