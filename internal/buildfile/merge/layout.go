package merge

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/bazelbuild/buildtools/build"
)

// A layout is the old text cut into blocks of whole lines, with the edits to
// make. It takes care of blank lines and line ends.
type layout struct {
	source []byte
	blocks []*block
	last   insertion // after every block
	crlf   bool
}

// A block is a statement with its comments and marker, or several that share a line.
type block struct {
	gap, start, end int // blank lines run from gap to start
	load            bool
	edits           []edit
	before, after   insertion
}

type edit struct {
	start, end int
	text       []byte
}

// An insertion is a place between blocks, and what is to be put there.
type insertion struct{ pieces []piece }

// A piece is whole lines.
type piece struct {
	text []byte
	load bool
}

func (i *insertion) insert(p piece) { i.pieces = append(i.pieces, p) }

// newLayout takes the file's rules in order, so that nothing is put between one
// and a marker that stands apart from it.
func newLayout(source []byte, file *build.File, rules []*statement) *layout {
	l := &layout{source: source}
	l.crlf = 2*bytes.Count(source, []byte("\r\n")) > bytes.Count(source, []byte("\n"))
	for _, stmt := range file.Stmt {
		start, _ := stmt.Span()
		if comments := stmt.Comment().Before; len(comments) > 0 && comments[0].Start.Byte < start.Byte {
			start = comments[0].Start
		}
		if len(rules) > 0 && stmt == build.Expr(rules[0].call) {
			if s := rules[0]; s.marker != nil && s.comment.Start.Byte < start.Byte {
				start = s.comment.Start
			}
			rules = rules[1:]
		}
		lineStart := l.lineStart(start.Byte)
		if len(l.blocks) == 0 || l.startsLine(start.Byte) && lineStart > l.blocks[len(l.blocks)-1].start {
			_, isLoad := stmt.(*build.LoadStmt)
			l.blocks = append(l.blocks, &block{start: lineStart, load: isLoad})
		}
	}
	for i, b := range l.blocks {
		next := len(source)
		if i+1 < len(l.blocks) {
			next = l.blocks[i+1].start
		}
		b.end = l.lineEnd(b.start + len(bytes.TrimRight(source[b.start:next], " \t\r\n")))
		if i > 0 {
			b.gap = l.blocks[i-1].end
		}
	}
	return l
}

func (l *layout) lineStart(at int) int { return bytes.LastIndexByte(l.source[:at], '\n') + 1 }

// lineEnd returns the offset after the next line end.
func (l *layout) lineEnd(at int) int {
	if n := bytes.IndexByte(l.source[at:], '\n'); n >= 0 {
		return at + n + 1
	}
	return len(l.source)
}

// startsLine reports whether a statement at this offset has its line to itself so far.
func (l *layout) startsLine(at int) bool {
	start := l.lineStart(at)
	above := bytes.TrimRight(l.source[l.lineStart(max(start-1, 0)):start], "\r\n")
	continued := bytes.HasSuffix(above, []byte(`\`)) && !bytes.Contains(above, []byte("#"))
	return isBlank(l.source[start:at]) && !continued
}

func isBlank(text []byte) bool { return len(bytes.Trim(text, " \t\r\n")) == 0 }

func (l *layout) blockAt(offset int) *block {
	i, found := slices.BinarySearchFunc(l.blocks, offset, func(b *block, offset int) int { return cmp.Compare(b.start, offset) })
	if !found {
		i--
	}
	return l.blocks[i]
}

func (l *layout) blockOf(e build.Expr) *block {
	start, _ := e.Span()
	return l.blockAt(start.Byte)
}

func (l *layout) before(e build.Expr) *insertion { return &l.blockOf(e).before }
func (l *layout) after(e build.Expr) *insertion  { return &l.blockOf(e).after }
func (l *layout) end() *insertion                { return &l.last }

// replace puts text, whose lines end in "\n", in place of a span.
func (l *layout) replace(start, end int, text []byte) {
	b := l.blockAt(start)
	crlf := l.crlf
	if line := l.source[start:l.lineEnd(start)]; bytes.HasSuffix(line, []byte("\n")) {
		crlf = bytes.HasSuffix(line, []byte("\r\n"))
	}
	b.edits = append(b.edits, edit{start, end, withLineEnds(text, crlf)})
}

func (l *layout) replaceExpr(e build.Expr, text string) {
	start, end := e.Span()
	l.replace(start.Byte, end.Byte, []byte(text))
}

// remove takes out a statement, with the semicolon and the comment after it, and
// its line if that is left empty.
func (l *layout) remove(stmt build.Expr) {
	from, to := stmt.Span()
	start, end := from.Byte, to.Byte
	rest := bytes.TrimLeft(l.source[end:], " \t")
	rest = bytes.TrimLeft(bytes.TrimPrefix(rest, []byte(";")), " \t")
	end = len(l.source) - len(rest)
	if bytes.HasPrefix(rest, []byte("#")) {
		end += len(bytes.TrimRight(l.source[end:l.lineEnd(end)], "\r\n"))
	}
	if l.startsLine(start) && isBlank(l.source[end:l.lineEnd(end)]) {
		start, end = l.lineStart(start), l.lineEnd(end)
	}
	l.replace(start, end, nil)
}

func withLineEnds(text []byte, crlf bool) []byte {
	if !crlf {
		return text
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\n"), []byte("\r\n"))
}

func (l *layout) edited(b *block) []byte {
	if len(b.edits) == 0 {
		return l.source[b.start:b.end]
	}
	slices.SortStableFunc(b.edits, func(x, y edit) int { return cmp.Compare(x.start, y.start) })
	var text []byte
	done := b.start
	for _, e := range b.edits {
		text = append(append(text, l.source[done:max(done, e.start)]...), e.text...)
		done = max(done, e.end)
	}
	return trimBlankLines(append(text, l.source[min(done, b.end):b.end]...))
}

// trimBlankLines drops those that a removal has left at either end of a block.
func trimBlankLines(text []byte) []byte {
	const space = " \t\r\n"
	first := len(text) - len(bytes.TrimLeft(text, space))
	text = text[bytes.LastIndexByte(text[:first], '\n')+1:]
	last := len(bytes.TrimRight(text, space))
	if n := bytes.IndexByte(text[last:], '\n'); n >= 0 {
		return text[:last+n+1]
	}
	return text
}
