package imports

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// MaxSize is the size of the largest file that is scanned.
const MaxSize = 16 << 20

// ErrBinary says that a file is no text.
var ErrBinary = errors.New("it is no text")

// binaryProbe is how far a zero byte is looked for, as git does.
const binaryProbe = 8000

// Decode returns what a file holds as UTF-8, with no byte-order mark and with lines that end in \n.
// The text may share its memory with data, which must not change while it is in use.
func (l *Language) Decode(data []byte) (string, error) {
	var from encoding.Encoding
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")), bytes.HasPrefix(data, []byte("\xfe\xff")):
		from = unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)
	case bytes.IndexByte(data[:min(len(data), binaryProbe)], 0) >= 0:
		return "", ErrBinary
	case !utf8.Valid(data):
		from = l.declaredEncoding(data)
	}
	if from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", ErrBinary
		}
	}
	text := strings.TrimPrefix(unsafe.String(unsafe.SliceData(data), len(data)), "\uFEFF")
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, nil
}

// declaredEncoding falls back on Latin-1, which leaves all ASCII in place.
func (l *Language) declaredEncoding(data []byte) encoding.Encoding {
	if l.Encoding != nil {
		name := l.Encoding(data)
		for _, spelling := range []string{name, strings.ReplaceAll(name, "_", "-")} {
			if declared, err := htmlindex.Get(spelling); err == nil {
				return declared
			}
		}
	}
	return charmap.ISO8859_1
}

// IsWordByte reports whether c can be part of a name or a number in any of the languages.
func IsWordByte(c byte) bool { return wordBytes[c] }

var wordBytes = func() (table [256]bool) {
	for c := range table {
		table[c] = 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '_' || c == '$' || c >= utf8.RuneSelf
	}
	return table
}()

// A Cursor moves through a text. Past the end it sees zero bytes.
type Cursor struct {
	Text string
	At   int
}

// Done reports whether the cursor has reached the end.
func (c *Cursor) Done() bool { return c.At >= len(c.Text) }

// Peek returns the byte that is n ahead.
func (c *Cursor) Peek(n int) byte {
	if c.At+n < len(c.Text) {
		return c.Text[c.At+n]
	}
	return 0
}

// Rest returns what lies ahead.
func (c *Cursor) Rest() string { return c.Text[min(c.At, len(c.Text)):] }

// Take moves past a prefix, if it is there.
func (c *Cursor) Take(prefix string) bool {
	found := strings.HasPrefix(c.Rest(), prefix)
	if found {
		c.At += len(prefix)
	}
	return found
}

// Word moves past a name or a number, and returns it.
func (c *Cursor) Word() string {
	rest := c.Rest()
	n := 0
	for n < len(rest) && wordBytes[rest[n]] {
		n++
	}
	c.At += n
	return rest[:n]
}

// SkipTo moves to the next place that has some text, or else to the end.
func (c *Cursor) SkipTo(text string) {
	if i := strings.Index(c.Rest(), text); i >= 0 {
		c.At += i
	} else {
		c.At = len(c.Text)
	}
}

// SkipPast is SkipTo, and moves past the text.
func (c *Cursor) SkipPast(text string) {
	c.SkipTo(text)
	c.Take(text)
}

// Quoted moves past the string that starts here, in which a backslash escapes, and
// returns what is between its quotes. One that is not closed ends with its line.
func (c *Cursor) Quoted() (text string, closed bool) {
	quote := c.Peek(0)
	c.At++
	start := c.At
	for ; !c.Done() && c.Text[c.At] != '\n'; c.At++ {
		switch c.Text[c.At] {
		case '\\':
			c.At++
		case quote:
			c.At++
			return c.Text[start : c.At-1], true
		}
	}
	return "", false
}

// SetOf returns the words of a text as a set.
func SetOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}
