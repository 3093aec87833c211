// Package text decodes the files that people write by hand.
package text

import (
	"bytes"
	"errors"
	"fmt"

	"golang.org/x/text/encoding/unicode"
)

var (
	utf8Mark    = []byte("\xef\xbb\xbf")
	littleMark  = []byte("\xff\xfe")
	bigMark     = []byte("\xfe\xff")
	littleMark4 = []byte("\xff\xfe\x00\x00")
	bigMark4    = []byte("\x00\x00\xfe\xff")
)

// Marked returns the encoding that data's byte-order mark declares, or "".
func Marked(data []byte) string {
	switch {
	case bytes.HasPrefix(data, utf8Mark):
		return "UTF-8"
	case bytes.HasPrefix(data, littleMark4), bytes.HasPrefix(data, bigMark4):
		return "UTF-32"
	case bytes.HasPrefix(data, littleMark), bytes.HasPrefix(data, bigMark):
		return "UTF-16"
	}
	return ""
}

// Decode returns data without a byte-order mark, converted from UTF-16 if need
// be, and with "\n" line ends. Bytes that are not UTF-8 pass through: only the
// caller knows whether they stand in a comment.
func Decode(data []byte) ([]byte, error) {
	if Marked(data) == "UTF-32" {
		return nil, errors.New("the file is UTF-32; save it as UTF-8")
	}
	if order, ok := utf16Order(data); ok {
		if len(data)%2 != 0 {
			return nil, errors.New("the file starts as UTF-16 but ends in half a character; save it as UTF-8")
		}
		decoded, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
		if err != nil {
			return nil, fmt.Errorf("the file is not valid UTF-16: %w", err)
		}
		data = decoded
	}
	for bytes.HasPrefix(data, utf8Mark) {
		data = data[len(utf8Mark):]
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("the file holds NUL bytes, so it is not text; save it as UTF-8")
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return data, nil
}

// utf16Order recognizes UTF-16 by its mark, or by the zero byte of the ASCII
// character that every file of ours starts with.
func utf16Order(data []byte) (unicode.Endianness, bool) {
	switch {
	case len(data) < 2:
	case bytes.HasPrefix(data, littleMark), data[0] != 0 && data[1] == 0:
		return unicode.LittleEndian, true
	case bytes.HasPrefix(data, bigMark), data[0] == 0 && data[1] != 0:
		return unicode.BigEndian, true
	}
	return unicode.BigEndian, false
}
