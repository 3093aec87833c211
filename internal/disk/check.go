package disk

import (
	"path/filepath"
	"sync"

	"github.com/vsgen/vsgen/internal/relpath"
)

// A Checker tells whether inputs are as they were. It remembers its answers, so it is
// good for one run. It is safe for concurrent use.
type Checker struct {
	// Root is as for a [Reader].
	Root string

	mu     sync.RWMutex
	shared map[Input]bool // those outside their directories, which many have
}

// Holds reports whether all the questions have the same answers as before.
func (c *Checker) Holds(inputs Inputs) bool {
	dir, items := inputs.split()
	from := openBase(Reader{Root: c.Root}.Abs(dir))
	defer from.close()
	for input, outside := range items {
		var holds bool
		switch {
		case outside:
			holds = c.holdsShared(input)
		case input.Question == Listing || input.Question == Contents:
			holds = input.is(stampOfVersion(from.versionOf(input.Path)))
		default:
			input.Path = relpath.Join(dir, input.Path)
			holds = c.holds(input)
		}
		if !holds {
			return false
		}
	}
	return true
}

func (input Input) is(now Stamp) bool { return now == input.Stamp && now != failed }

func (c *Checker) holdsShared(input Input) bool {
	c.mu.RLock()
	holds, known := c.shared[input]
	c.mu.RUnlock()
	if known {
		return holds
	}
	holds = c.holds(input)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.shared == nil {
		c.shared = map[Input]bool{}
	}
	c.shared[input] = holds
	return holds
}

func (c *Checker) holds(input Input) bool {
	r := Reader{Root: c.Root}
	now := failed
	switch input.Question {
	case Listing, Contents:
		now = stampOfVersion(versionOf(r.Abs(input.Path)))
	case Target:
		now = stampOfKind(r.kind(input.Path))
	case Name:
		now = stampOfText(r.link(input.Path))
	case Route:
		now = stampOfText(filepath.EvalSymlinks(r.Abs(input.Path)))
	}
	return input.is(now)
}
