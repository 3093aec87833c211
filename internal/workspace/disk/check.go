package disk

import (
	"path/filepath"
	"strings"
	"sync"
)

// A Checker tells whether inputs are as they were. It remembers its answers, so it is
// good for one run. It is safe for concurrent use.
type Checker struct {
	// Root is as for a [Reader].
	Root string

	mu     sync.RWMutex
	shared map[Input]bool    // those outside their directories, which many have
	held   map[string]Inputs // the latest that held, for each directory
}

// Holds reports whether all the questions have the same answers as before.
func (c *Checker) Holds(inputs Inputs) bool {
	dir, items := inputs.split()
	c.mu.RLock()
	held := c.held[dir]
	c.mu.RUnlock()
	if held == inputs {
		return true
	}
	from := base{name: Reader{Root: c.Root}.Abs(dir)}
	defer from.close()
	for it := range items {
		if !held.has(it) && !c.holdsItem(it, dir, &from) {
			return false
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.held == nil {
		c.held = map[string]Inputs{}
	}
	c.held[dir] = inputs
	return true
}

// has reports whether an item is among the first few, which the parts of one directory have in common.
func (in Inputs) has(it item) bool {
	const few = 1024
	return strings.Contains(string(in[:min(len(in), few)]), it.text)
}

func (c *Checker) holdsItem(it item, dir string, from *base) bool {
	switch {
	case it.isOutside:
		return c.holdsShared(it.Input)
	case it.Question == Listing || it.Question == Contents:
		return it.is(stampOfVersion(from.versionOf(it.Path)))
	}
	return c.holds(it.from(dir))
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
