package disk

import (
	"sync"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A Series reads many small files below one directory, more quickly than a [Reader].
// It is not safe for concurrent use.
type Series struct {
	reader Reader
	dir    string
	from   base
	buffer *[bufferSize]byte // nil until needed
}

// bufferSize is enough for most files.
const bufferSize = 64 << 10

var buffers = sync.Pool{New: func() any { return new([bufferSize]byte) }}

// Below starts a series, which the caller must close.
func (r Reader) Below(dir string) *Series {
	return &Series{reader: r, dir: dir, from: base{name: r.Abs(dir)}}
}

// Read is [Reader.Read] for a path that a listing has shown to be a regular
// file. The result is good until the next call.
func (s *Series) Read(path string, limit int) ([]byte, error) {
	below, isBelow := relpath.Below(s.dir, path)
	if !isBelow {
		return s.reader.Read(path, limit)
	}
	if s.buffer == nil {
		s.buffer, _ = buffers.Get().(*[bufferSize]byte)
	}
	data, v, err := s.from.readFile(below, s.buffer[:], limit, s.reader.Record != nil)
	s.reader.Record.addVersion(Contents, path, v, err)
	return data, Cause(err)
}

// Close ends the series.
func (s *Series) Close() {
	s.from.close()
	if s.buffer != nil {
		buffers.Put(s.buffer)
		s.buffer = nil
	}
}
