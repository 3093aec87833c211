package infer

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model/diag"
)

// A source is what a scan leaves of a file. There are very many, so it is small.
type source struct {
	path     string
	language *imports.Language
	mentions []mention
	branches *imports.Branches // or nil
	skipped  error
}

// A mention is an import with its position.
type mention struct {
	name            string
	line, condition int32
	column          uint16 // 0 if it is further right than that
	kind            imports.Kind
}

func (s *source) siteOf(m *mention) *diag.Site {
	return &diag.Site{File: s.path, Line: int(m.line), Column: int(m.column)}
}

// A scanner reads each source of a package once, however many units hold it.
type scanner struct {
	disk   disk.Reader
	byPath map[string]*source
}

// buffers are the memory in which one file after another is scanned.
type buffers struct {
	text  [16 << 10]byte // which is enough for most
	found imports.Found
}

func (s *scanner) scan(path string, language *imports.Language, b *buffers) *source {
	src := s.byPath[path]
	if src == nil {
		src = &source{path: path, language: language}
		src.skipped = s.read(src, b)
		s.byPath[path] = src
	}
	return src
}

// read fills in a source. What a scan finds are parts of the text, which must not stay in memory.
func (s *scanner) read(src *source, b *buffers) error {
	data, err := s.disk.ReadInto(b.text[:], src.path, imports.MaxSize)
	if err != nil {
		return err
	}
	text, err := src.language.Decode(data)
	if err != nil {
		return err
	}
	b.found.Reset()
	src.language.Scan(&b.found, src.path, text)
	src.mentions, src.branches = mentionsOf(b.found.Imports, text), b.found.Keep()
	return nil
}

func mentionsOf(found []imports.Import, text string) []mention {
	size := 0
	for _, imp := range found {
		size += len(imp.Name)
	}
	var names strings.Builder
	names.Grow(size)
	mentions := make([]mention, len(found))
	line, column, done := 1, 1, 0
	for i, imp := range found {
		passed := text[done:max(done, int(imp.Offset))]
		if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
			line, column = line+strings.Count(passed, "\n"), 1+utf8.RuneCountInString(passed[last+1:])
		} else {
			column += utf8.RuneCountInString(passed)
		}
		done += len(passed)
		names.WriteString(imp.Name)
		mentions[i] = mention{name: names.String()[names.Len()-len(imp.Name):], line: int32(line), condition: imp.Condition, kind: imp.Kind}
		if column <= math.MaxUint16 {
			mentions[i].column = uint16(column)
		}
	}
	return mentions
}
