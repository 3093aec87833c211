package engine

import (
	"encoding/binary"
	"iter"
)

// A Context is one call of a query, and collects what that reads. It is for one goroutine.
type Context struct {
	engine *Engine
	// thread is nil outside any query.
	thread *thread

	inputs, deps []byte // as in a [record]
	asked        map[*Node]bool
	isUnreliable bool
}

// Records reports whether anything is done with an input.
func (c *Context) Records() bool { return c.engine.records() }

// Read records an input.
func (c *Context) Read(input Input) {
	switch e := c.engine; {
	case c.thread == nil && e.config.Watch != nil:
		e.config.Watch(nil, input)
	case c.thread != nil && e.records():
		c.isUnreliable = c.isUnreliable || input.Stamp == Unreliable
		c.inputs = binary.LittleEndian.AppendUint64(c.inputs, input.Stamp)
		c.inputs = appendText(append(c.inputs, input.Kind), input.Name)
	}
}

func (c *Context) dependOn(n *Node, r *result) {
	if c.thread == nil || !c.engine.records() || c.asked[n] {
		return
	}
	if c.asked == nil {
		c.asked = map[*Node]bool{}
	}
	c.asked[n] = true
	c.deps = binary.LittleEndian.AppendUint64(c.deps, n.id)
	c.deps = binary.LittleEndian.AppendUint64(c.deps, r.digest)
}

// A record is what a node's value was made from. There are very many, so its lists are packed into strings.
type record struct {
	// inputs holds the stamp, the kind and the name of each. deps holds, for each query that was read, its node's id and its digest.
	inputs, deps string
	// digest is that of encoded, or if the value has not been encoded, of inputs and deps.
	digest  uint64
	encoded string
	// isVolatile is as in [Keep].
	isVolatile bool

	// state is what this process has found out, and isLinked says that the node is among the dependents of its deps.
	state    state
	isLinked bool
}

type state uint8

const (
	unchecked state = iota
	checked         // its inputs
	stale
)

func (r *record) allInputs() iter.Seq[Input] {
	return func(yield func(Input) bool) {
		for rest := (cursor{text: r.inputs}); rest.text != ""; {
			if !yield(Input{Stamp: rest.fixed(), Kind: rest.byte(), Name: rest.string()}) {
				return
			}
		}
	}
}

// allDeps yields the id and the digest of each.
func (r *record) allDeps() iter.Seq2[uint64, uint64] {
	return func(yield func(id, digest uint64) bool) {
		for rest := (cursor{text: r.deps}); rest.text != ""; {
			if !yield(rest.fixed(), rest.fixed()) {
				return
			}
		}
	}
}
