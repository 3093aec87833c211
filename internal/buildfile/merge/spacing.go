package merge

import (
	"bytes"

	"github.com/vsgen/vsgen/internal/buildfile/marker"
)

// text returns the result. Blocks that are still neighbours keep the blank lines
// between them, and all others are spaced as by buildifier. Loads come and go
// without a trace: the spacing of the place where one is put is still there when
// it has been taken out again.
func (l *layout) text() []byte {
	size := len(l.source)
	for _, p := range l.last.pieces {
		size += len(p.text) + 1
	}
	w := writer{text: make([]byte, 0, size), crlf: l.crlf}
	trailing := l.source
	for _, b := range l.blocks {
		gap := l.source[b.gap:b.start]
		if w.since == nothing && !w.afterLoad {
			w.belowHeader, w.atHeader = gap, true
		}
		w.insert(b.before)
		if text := l.edited(b); isBlank(text) {
			w.pass(b.load)
		} else {
			w.keep(gap, piece{text, b.load})
		}
		w.insert(b.after)
		trailing = l.source[b.end:]
	}
	w.insert(l.last)
	if w.since == nothing || len(l.blocks) > 0 && len(w.text) > 0 && isBlank(trailing) {
		w.text = append(w.text, trailing...)
	}
	return w.text
}

// A change is what has been put in or taken out between two blocks that stay.
type change int

const (
	nothing change = iota
	onlyLoads
	more
)

type writer struct {
	text     []byte
	crlf     bool
	previous piece

	since     change // the last block that stays
	afterLoad bool   // that block is a load
	// atHeader says that nothing has been written since that block, which is no
	// load, and belowHeader is then the blank lines that followed it.
	atHeader    bool
	belowHeader []byte
}

// pass accounts for a piece that comes or goes.
func (w *writer) pass(load bool) {
	w.since = max(w.since, onlyLoads)
	if !load {
		w.since, w.atHeader = more, false
	}
}

func (w *writer) keep(gap []byte, p piece) {
	// Without a blank line, a comment would become part of the header.
	joinsHeader := len(w.belowHeader) == 0 && len(w.text) > 0 && p.text[0] == '#' && !bytes.HasPrefix(p.text, []byte("# "+marker.Tag))
	switch {
	case w.since == nothing, w.since == onlyLoads && w.afterLoad && p.text[0] != '#':
		w.text = append(w.text, gap...)
	case w.atHeader && !joinsHeader:
		w.text = append(w.text, w.belowHeader...)
	default:
		w.separate(p)
	}
	w.text = append(w.text, p.text...)
	w.previous, w.since, w.afterLoad, w.atHeader = p, nothing, p.load && !needsBlankLine(p.text), false
}

func (w *writer) insert(i insertion) {
	for _, p := range i.pieces {
		w.pass(p.load)
		if w.atHeader {
			w.text = append(w.text, w.belowHeader...)
		} else {
			w.separate(p)
		}
		w.text = append(w.text, withLineEnds(p.text, w.crlf)...)
		w.previous, w.atHeader = p, false
	}
}

func (w *writer) separate(next piece) {
	if len(w.text) == 0 {
		return
	}
	lineEnd := "\n"
	if w.crlf {
		lineEnd = "\r\n"
	}
	if !bytes.HasSuffix(w.text, []byte("\n")) {
		w.text = append(w.text, lineEnd...)
	}
	if !w.previous.load || !next.load || next.text[0] == '#' || needsBlankLine(w.previous.text) {
		w.text = append(w.text, lineEnd...)
	}
}

// needsBlankLine reports whether lines end in a comment or a backslash, which
// would take in the next line.
func needsBlankLine(lines []byte) bool {
	lines = bytes.TrimSpace(lines)
	last := bytes.TrimSpace(lines[bytes.LastIndexByte(lines, '\n')+1:])
	return bytes.HasPrefix(last, []byte("#")) || bytes.HasSuffix(last, []byte(`\`))
}
