package js

import "github.com/vsgen/vsgen/internal/infer/imports"

// skipElement moves past a JSX element, if one starts here. What only looks like
// one, such as the type parameters of a function, is left as it was.
func (s *scanner) skipElement() bool {
	if !s.allowed || !s.mayTry() {
		return false
	}
	start, found := s.At, len(s.Imports)
	s.attempts++
	defer func() { s.attempts-- }()
	if s.element() {
		return true
	}
	s.wasted += s.At - start
	s.At, s.Imports = start, s.Imports[:found]
	return false
}

func (s *scanner) element() bool {
	if s.depth >= deepest {
		return false
	}
	s.depth++
	defer func() { s.depth-- }()
	s.At++
	name := s.tagName()
	if s.Peek(0) == '<' && !s.skipTypeArguments() || !s.attributes() {
		return false
	}
	if s.Take("/") {
		s.skipBlanks()
		return s.Take(">")
	}
	return s.Take(">") && s.children() && s.tagName() == name && s.Take(">")
}

func (s *scanner) tagName() string {
	s.skipBlanks()
	start := s.At
	for c := s.Peek(0); imports.IsWordByte(c) || c == '-' || c == '.' || c == ':'; c = s.Peek(0) {
		s.At++
	}
	name := s.Text[min(start, len(s.Text)):min(s.At, len(s.Text))]
	s.skipBlanks()
	return name
}

func (s *scanner) skipTypeArguments() bool {
	for open := 0; !s.Done(); {
		switch c := s.Peek(0); {
		case s.Take("=>"):
		case c == '"' || c == '\'':
			s.Quoted()
		case s.Take("<"):
			open++
		case s.Take(">"):
			open--
			if open == 0 {
				return true
			}
		default:
			s.At++
		}
	}
	return false
}

// attributes stops before the "/" or ">" that ends a tag.
func (s *scanner) attributes() bool {
	for s.skipBlanks(); s.Peek(0) != '/' && s.Peek(0) != '>'; s.skipBlanks() {
		if s.Take("{") {
			if !s.embedded() {
				return false
			}
		} else if s.tagName() == "" || s.Take("=") && !s.attributeValue() {
			return false
		}
	}
	return true
}

func (s *scanner) attributeValue() bool {
	s.skipBlanks()
	switch c := s.Peek(0); c {
	case '"', '\'': // with no escapes, and over several lines
		s.At++
		s.SkipPast(string(c))
		return true
	case '<':
		return s.element()
	}
	return s.Take("{") && s.embedded()
}

// children stops after the "</" of the closing tag.
func (s *scanner) children() bool {
	for !s.Done() {
		switch c := s.Text[s.At]; {
		case c == '>' || c == '}':
			return false
		case c == '<' && s.Take("</"):
			return true
		case c == '<' && !s.element(), c == '{' && s.Take("{") && !s.embedded():
			return false
		case c != '<' && c != '{':
			s.At++
		}
	}
	return false
}
