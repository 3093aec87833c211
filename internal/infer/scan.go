package infer

import (
	"math"
	"strings"
	"sync"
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

// scans holds the sources of one package, which may be evaluated twice, and on two cores at once.
type scans struct {
	mu     sync.Mutex
	disk   disk.Reader
	byPath map[string]*source
}

func (w *Workspace) scansOf(pkg string, files int) *scans {
	own := disk.Reader{Root: w.Disk.Root, Record: w.Disk.Record.Another()}
	stored, _ := w.scans.LoadOrStore(pkg, &scans{disk: own, byPath: make(map[string]*source, files)})
	s, _ := stored.(*scans)
	return s
}

// A reading is what the scans for one target share. It must be closed.
type reading struct {
	*disk.Series
	found []imports.Import
}

// scan returns the source at a path, or nil if no language takes it.
func (s *scans) scan(path string, r *reading) *source {
	language := languageOf(path)
	if language == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	src := s.byPath[path]
	if src == nil {
		src = &source{path: path, language: language}
		src.mentions, src.skipped = r.mentionsIn(src)
		s.byPath[path] = src
	}
	return src
}

func (r *reading) mentionsIn(src *source) ([]mention, error) {
	data, err := r.Read(src.path, imports.MaxSize)
	if err != nil {
		return nil, err
	}
	text, err := src.language.Decode(data)
	if err != nil {
		return nil, err
	}
	found := src.language.Scan(r.found, src.path, text)
	r.found = found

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
