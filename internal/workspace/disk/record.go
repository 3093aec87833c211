package disk

import (
	"encoding/binary"
	"iter"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A Question is a way of reading a path.
type Question uint8

// The questions, with the methods of [Reader] that ask them.
const (
	Listing  Question = iota // List
	Contents                 // Read
	Target                   // Kind
	Name                     // Link
	Route                    // Resolve
)

// An Input is a question that has been asked, and the stamp of its answer.
type Input struct {
	Question Question
	Path     string
	Stamp    Stamp
}

// A Record collects the inputs of something that is being made. It is safe for
// concurrent use, and a nil one takes no notes.
type Record struct {
	started time.Time

	mu       sync.Mutex
	inputs   []Input
	included []*Record
	// isShaky says that the stamps cannot be relied on to show a change.
	isShaky bool
}

// NewRecord returns an empty record for a run that started at some time. What
// has changed since, or just before, is not trusted.
func NewRecord(started time.Time) *Record { return &Record{started: started} }

// Another returns an empty record for the same run.
func (r *Record) Another() *Record {
	if r == nil {
		return nil
	}
	return NewRecord(r.started)
}

func (r *Record) addVersion(question Question, path string, v version, err error) {
	if r != nil {
		r.note(Input{question, path, stampOfVersion(v, err)}, !v.isBefore(r.started))
	}
}

func (r *Record) add(input Input) {
	if r != nil {
		r.note(input, false)
	}
}

func (r *Record) note(input Input, isTooNew bool) {
	const usual = 24
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.inputs == nil {
		r.inputs = make([]Input, 0, usual)
	}
	r.inputs = append(r.inputs, input)
	r.isShaky = r.isShaky || isTooNew || input.Stamp == failed
}

// Include makes the inputs of other those of r too, now and later. That is for
// what is read once for many. Records must not include each other.
func (r *Record) Include(other *Record) {
	if r == nil || other == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if !slices.Contains(r.included, other) {
		r.included = append(r.included, other)
	}
}

// Inputs are those of a record, in few bytes: a directory, and then for each its
// question, its stamp and its path, which starts at the directory if it is below that.
type Inputs string

const (
	outside  = 0x80 // in the byte of the question
	end      = "\x00"
	headSize = 1 + 8
)

// Inputs returns what r holds so far, most of which should be below dir. They
// are reliable if any change to their answers will change their stamps.
func (r *Record) Inputs(dir string) (_ Inputs, isReliable bool) {
	var space [1024]byte
	data, isShaky := r.appendTo(append(append(space[:0], dir...), end...), dir)
	return Inputs(data), !isShaky
}

func (r *Record) appendTo(data []byte, dir string) (_ []byte, isShaky bool) {
	r.mu.Lock()
	inputs, included, isShaky := r.inputs, r.included, r.isShaky
	r.mu.Unlock()
	for _, input := range inputs {
		head := byte(input.Question)
		path, isBelow := relpath.Below(dir, input.Path)
		if !isBelow {
			head, path = head|outside, input.Path
		}
		data = binary.LittleEndian.AppendUint64(append(data, head), uint64(input.Stamp))
		data = append(append(data, path...), end...)
	}
	for _, other := range included {
		var isAlsoShaky bool
		data, isAlsoShaky = other.appendTo(data, dir)
		isShaky = isShaky || isAlsoShaky
	}
	return data, isShaky
}

// All yields each input.
func (in Inputs) All() iter.Seq[Input] {
	return func(yield func(Input) bool) {
		dir, items := in.split()
		for it := range items {
			if !yield(it.from(dir)) {
				return
			}
		}
	}
}

// An item is an input as it is written.
type item struct {
	Input
	isOutside bool
	text      string
}

// from returns the input with its path in the workspace.
func (it item) from(dir string) Input {
	if !it.isOutside {
		it.Path = relpath.Join(dir, it.Path)
	}
	return it.Input
}

func (in Inputs) split() (dir string, items iter.Seq[item]) {
	dir, rest, _ := strings.Cut(string(in), end)
	return dir, func(yield func(item) bool) {
		for len(rest) > headSize {
			it := item{isOutside: rest[0]&outside != 0}
			it.Question = Question(rest[0] &^ outside)
			it.Stamp = Stamp(binary.LittleEndian.Uint64([]byte(rest[1:headSize])))
			path, after, _ := strings.Cut(rest[headSize:], end)
			it.Path, it.text, rest = path, rest[:len(rest)-len(after)], after
			if !yield(it) {
				return
			}
		}
	}
}
