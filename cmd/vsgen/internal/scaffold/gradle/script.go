package gradle

import (
	"slices"
	"strings"
	"unicode"
)

// A build script is a program in Groovy or Kotlin, and cannot be run here. But what it declares has the same
// shape in both languages: statements of words and strings, each of which may end in a block of more.

// A token is a word, the text of a string, or one other character.
type token struct {
	text     string
	isString bool
}

func (t token) is(texts ...string) bool { return !t.isString && slices.Contains(texts, t.text) }

func (t token) isWord() bool { return !t.isString && t.text != "" && isWordRune(rune(t.text[0])) }

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// tokenize drops comments and spaces, but not the ends of lines.
func tokenize(text string) (tokens []token) {
	for text != "" {
		length := 1
		switch c := text[0]; {
		case strings.HasPrefix(text, "//"):
			comment, _, _ := strings.Cut(text, "\n")
			length = len(comment)
		case strings.HasPrefix(text, "/*"):
			length = lengthUpTo(text, len("/*"), "*/")
		case strings.HasPrefix(text, `"""`) || strings.HasPrefix(text, "'''"):
			length = lengthUpTo(text, len(`"""`), text[:len(`"""`)])
			tokens = append(tokens, token{strings.Trim(text[:length], `"'`), true})
		case c == '"' || c == '\'' || c == '`':
			length = lengthOfString(text)
			tokens = append(tokens, token{strings.TrimSuffix(text[1:length], text[:1]), c != '`'})
		case isWordRune(rune(c)):
			for length < len(text) && isWordRune(rune(text[length])) {
				length++
			}
			tokens = append(tokens, token{text: text[:length]})
		case c != ' ' && c != '\t' && c != '\r':
			tokens = append(tokens, token{text: text[:1]})
		}
		text = text[length:]
	}
	return tokens
}

// lengthUpTo returns that of a text through the first end after some start, or else all of it.
func lengthUpTo(text string, start int, end string) int {
	if at := strings.Index(text[start:], end); at >= 0 {
		return start + at + len(end)
	}
	return len(text)
}

// lengthOfString knows that ${...} may hold strings of its own. One that is not closed ends with its line.
func lengthOfString(text string) int {
	depth, isInner := 0, false
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '\n':
			return i
		case c == text[0] && depth == 0:
			return i + 1
		case c == text[0]:
			isInner = !isInner
		case isInner:
		case c == '{' && text[0] == '"' && (depth > 0 || text[i-1] == '$'):
			depth++
		case c == '}' && depth > 0:
			depth--
		}
	}
	return len(text)
}

// A statement is some tokens, and the block that follows them.
type statement struct {
	head     []token
	body     block
	hasBlock bool
}

type block []statement

// deepest is how far blocks are followed.
const deepest = 100

// parse returns the statements up to the end of a block, and the tokens after that.
func parse(tokens []token, depth int) (all block, rest []token) {
	var current statement
	brackets := 0
	end := func() {
		if current.head != nil || current.hasBlock {
			all = append(all, current)
		}
		current, brackets = statement{}, 0
	}
	for len(tokens) > 0 {
		t := tokens[0]
		switch tokens = tokens[1:]; {
		case t.is("}") && depth > 0:
			end()
			return all, tokens
		case t.is("{") && depth < deepest:
			var inner block
			if inner, tokens = parse(tokens, depth+1); brackets == 0 { // or it is part of an argument
				current.body, current.hasBlock = inner, true
				end()
			}
		case t.is("\n", ";"):
			if isContinued := brackets > 0 || current.endsIn(",", "=", "+", "."); !isContinued {
				end()
			}
		case t.is("(", "["):
			current.head, brackets = append(current.head, t), brackets+1
		case t.is(")", "]"):
			current.head, brackets = append(current.head, t), max(0, brackets-1)
		default:
			current.head = append(current.head, t)
		}
	}
	end()
	return all, nil
}

// each visits every statement of a block, and of the blocks in it, in order.
func (b block) each(visit func(statement)) {
	for _, s := range b {
		visit(s)
		s.body.each(visit)
	}
}

// within returns the statements of each block that follows some word, wherever that stands.
func (b block) within(word string) (found block) {
	b.each(func(s statement) {
		if s.endsIn(word) {
			found = append(found, s.body...)
		}
	})
	return found
}

func (s statement) startsWith(words ...string) bool { return len(s.head) > 0 && s.head[0].is(words...) }

func (s statement) endsIn(words ...string) bool {
	return len(s.head) > 0 && s.head[len(s.head)-1].is(words...)
}

func (s statement) has(words ...string) bool {
	return slices.ContainsFunc(s.head, func(t token) bool { return t.is(words...) })
}

// strings returns those of its head.
func (s statement) strings() (texts []string) {
	for _, t := range s.head {
		if t.isString {
			texts = append(texts, t.text)
		}
	}
	return texts
}

// isBranch reports whether its block may not be run.
func (s statement) isBranch() bool {
	return s.startsWith("catch", "else", "if", "switch", "try", "when")
}

func (s statement) isLoop() bool {
	return s.hasBlock && s.has("each", "for", "forEach", "map", "while")
}

// declared returns the name of what it declares or configures in a container, as free { }, create("free") and val free by creating do.
func (s statement) declared() string {
	switch names := s.strings(); {
	case len(s.head) == 1 && s.hasBlock && !s.has("all", "configureEach"):
		return s.head[0].text
	case len(s.head) > 3 && s.startsWith("val") && s.head[2].is("by") && s.has("creating", "existing", "getting", "registering"):
		return s.head[1].text
	case len(names) > 0 && s.startsWith("create", "getByName", "maybeCreate", "named", "register"):
		return names[0]
	}
	return ""
}

// members visits what a container declares, in every branch. It reports whether that depends on any logic.
func (b block) members(visit func(name string, body block)) (hasLogic bool) {
	for _, s := range b {
		switch name := s.declared(); {
		case s.isBranch():
			s.body.members(visit)
			hasLogic = true
		case s.isLoop() || strings.Contains(name, "$") || name == "" && s.startsWith("create", "register"):
			hasLogic = true
		case name != "":
			visit(name, s.body)
		}
	}
	return hasLogic
}
