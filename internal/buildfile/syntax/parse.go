package syntax

import (
	"bytes"
	"errors"
	"unicode"
	"unicode/utf8"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/text"
	"github.com/vsgen/vsgen/model/diag"
)

// The parser recurses without a limit, takes quadratic time over a chain of
// operators, and needs some hundred bytes for each node.
const (
	maxNesting = 200
	maxChain   = 2_000
	maxTokens  = 4_000_000
)

// Parse parses a build file. The positions in the tree are offsets into data.
func Parse(path string, data []byte) (*build.File, error) {
	if encoding := text.Marked(data); encoding != "" {
		start := &diag.Site{File: path, Line: 1, Column: 1}
		return nil, diag.Errorf(start, "the file starts with a %s byte-order mark, which Bazel rejects", encoding).
			Fix("Save it as UTF-8 without one.")
	}
	// The parser appends to its input, and prescan changes it.
	source := append(make([]byte, 0, len(data)+1), data...)
	if err := prescan(path, source); err != nil {
		return nil, err
	}
	file, err := build.ParseBuild(path, source)
	if parseError, ok := errors.AsType[build.ParseError](err); ok {
		return nil, diag.Errorf(Site(path, parseError.Pos), "%s", parseError.Message).Fix("Mend the file; vsgen has left it as it is.")
	}
	return file, err
}

// Site converts a position of the parser's.
func Site(path string, pos build.Position) *diag.Site {
	return &diag.Site{File: path, Line: pos.Line, Column: pos.LineRune}
}

// prescan refuses what the parser would misread or choke on.
func prescan(path string, source []byte) error {
	chains, tokens := make([]int, 1, 16), 0
	for i := 0; i < len(source); i++ {
		problem := func(format string, args ...any) *diag.Diagnostic {
			line := 1 + bytes.Count(source[:i], []byte("\n"))
			column := i - bytes.LastIndexByte(source[:i], '\n')
			return diag.Errorf(&diag.Site{File: path, Line: line, Column: column}, format, args...)
		}
		chain := &chains[len(chains)-1]
		switch c := source[i]; c {
		case '#':
			i += lineLength(source[i:]) - 1
			tokens++
		case '"', '\'':
			length, wideEscape := scanString(source[i:])
			if wideEscape && !endsInRawPrefix(source[:i]) {
				// Printing such a string makes buildtools panic.
				return problem("the string has a backslash before a non-ASCII character, which is no escape sequence").
					Fix(`Write the backslash as \\.`)
			}
			i += length - 1
			tokens++
		case '\\':
			i += tidyContinuation(source[i:])
		case '(', '[', '{':
			*chain, tokens = *chain+1, tokens+1
			chains = append(chains, 0)
			if len(chains) > maxNesting {
				return problem("brackets pass the nesting limit of %d", maxNesting)
			}
		case ')', ']', '}':
			chains = chains[:max(len(chains)-1, 1)]
		case ',', '\n':
			if c == ',' || len(chains) == 1 {
				*chain, tokens = 0, tokens+1
			}
		case '<', '=', '>', '|':
			if (i == 0 || source[i-1] == '\n') && bytes.HasPrefix(source[i:], bytes.Repeat([]byte{c}, 7)) {
				return problem("the file holds the markers of a merge conflict").
					Fix("Resolve it. In a generated rule either side will do: vsgen brings it up to date.")
			}
			*chain, tokens = *chain+1, tokens+1
		case '+', '-', '*', '/', '%', '.', '&', '^', '~', ':', ';':
			*chain, tokens = *chain+1, tokens+1
		case 0:
			return problem("the file holds a NUL byte").Fix("Save it as UTF-8.")
		}
		if *chain > maxChain {
			return problem("the expression passes the limit of %d operators", maxChain)
		}
		if tokens > maxTokens {
			return problem("the file passes the limit of %d tokens", maxTokens)
		}
	}
	return nil
}

// tidyContinuation rewrites the backslash that source starts with as the parser
// needs it, and returns how many more bytes go with it. The parser does not know
// one before CRLF. One that continues a line with nothing, or with a comment,
// means nothing, and would make it hang comments now here and now there.
func tidyContinuation(source []byte) int {
	length := lineLength(source)
	if len(bytes.TrimSuffix(source[1:length], []byte("\r"))) > 0 {
		return min(length-1, 1)
	}
	next := bytes.TrimLeft(source[min(length+1, len(source)):], " \t\r")
	if length < len(source) && (len(next) == 0 || next[0] == '\n' || next[0] == '#') {
		source[0] = ' '
		return 0
	}
	source[0], source[length-1] = ' ', '\\'
	return length
}

func lineLength(source []byte) int {
	if n := bytes.IndexByte(source, '\n'); n >= 0 {
		return n
	}
	return len(source)
}

func endsInRawPrefix(source []byte) bool {
	word := source[len(bytes.TrimRightFunc(source, unicode.IsLetter)):]
	return string(word) == "r"
}

// scanString measures the literal that source starts with, or as much as there
// is of it, and says whether it escapes a non-ASCII character.
func scanString(source []byte) (length int, wideEscape bool) {
	closing := source[:1]
	if len(source) >= 3 && source[1] == source[0] && source[2] == source[0] {
		closing = source[:3]
	}
	for i := len(closing); i < len(source); i++ {
		switch c := source[i]; {
		case c == '\\':
			i++
			wideEscape = wideEscape || i < len(source) && source[i] >= utf8.RuneSelf
		case c == '\n' && len(closing) == 1:
			return i, wideEscape
		case c == closing[0] && bytes.HasPrefix(source[i:], closing):
			return i + len(closing), wideEscape
		}
	}
	return len(source), wideEscape
}
