package infer

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// A source is what a scan leaves of a file. There are very many, so it is small.
type source struct {
	path     string
	language *imports.Language
	mentions []mention
	skipped  error
}

// A mention is an import with its position.
type mention struct {
	name   string
	line   int32
	column uint16 // 0 if it is further right than that
	kind   imports.Kind
}

func (m mention) is(kind imports.Kind) bool { return m.kind&kind != 0 }

// A scanner reads each source of a package once, however many units hold it.
type scanner struct {
	disk   disk.Reader
	byPath map[string]*source
}

// buffers are the memory in which one file after another is scanned.
type buffers struct {
	text  [16 << 10]byte // which is enough for most
	found []imports.Import
}

// scan returns the source at a path, or nil if no language takes it.
func (s *scanner) scan(path string, b *buffers) *source {
	language := languageOf(path)
	if language == nil {
		return nil
	}
	src := s.byPath[path]
	if src == nil {
		src = &source{path: path, language: language}
		src.mentions, src.skipped = s.mentionsIn(src, b)
		s.byPath[path] = src
	}
	return src
}

func (s *scanner) mentionsIn(src *source, b *buffers) ([]mention, error) {
	data, err := s.disk.ReadInto(b.text[:], src.path, imports.MaxSize)
	if err != nil {
		return nil, err
	}
	text, err := src.language.Decode(data)
	if err != nil {
		return nil, err
	}
	found := src.language.Scan(b.found, src.path, text)
	b.found = found

	// The names are parts of the text, which must not stay in memory.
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
		mentions[i] = mention{name: names.String()[names.Len()-len(imp.Name):], line: int32(line), kind: imp.Kind}
		if column <= math.MaxUint16 {
			mentions[i].column = uint16(column)
		}
	}
	return mentions, nil
}
