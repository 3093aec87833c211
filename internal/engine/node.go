package engine

import (
	"container/list"
	"encoding/binary"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"
)

// A Node is one query with one key.
type Node struct {
	id         uint64
	query, key string
	// result is nil until the node is known to be current in this run.
	result atomic.Pointer[result]

	// owner is the thread that is verifying or computing the node. Only that may touch record and previous.
	owner  *thread
	record *record
	// previous is the result from before the node was invalidated.
	previous *result
	// dependents are the nodes that have read this one. Only an engine that watches keeps them.
	dependents []*Node
	// held is the node's place among the large values, or nil.
	held *list.Element
}

// A result is immutable. It has no value if that has only been verified, or has been dropped.
type result struct {
	digest   uint64
	value    any
	hasValue bool
	panic    *Panic
}

// refresh returns the current result of n, with its value if that is needed. It returns nil if n is waiting for t.
// Unless the value is needed, it also returns nil rather than compute one that would count as changed anyway.
func (e *Engine) refresh(t *thread, n *Node, needsValue bool) *result {
	if r := n.result.Load(); r != nil && (r.hasValue || !needsValue) {
		return r
	}
	if t == nil {
		t = &thread{}
	}
	if !e.acquire(t, n) {
		return nil
	}
	defer e.release(n)
	r := e.verified(t, n)
	isEncoded := n.record != nil && n.record.encoded != ""
	switch {
	case r != nil && (r.hasValue || !needsValue):
		return r
	case r != nil && isEncoded:
		query := e.queries[n.query]
		r = &result{digest: r.digest, value: decode(n.record.encoded, query.typ), hasValue: true}
		n.result.Store(r)
		e.keepBriefly(n, query.keep(r.value))
		return r
	case needsValue || isEncoded:
		return e.compute(t, n)
	}
	return nil
}

func (e *Engine) verifyOnly(n *Node) bool {
	t := &thread{}
	e.acquire(t, n) // nothing waits for a new thread
	defer e.release(n)
	return e.verified(t, n) != nil
}

// verified returns the result of a node that is current, or whose record still holds, and otherwise nil. The thread must own it.
func (e *Engine) verified(t *thread, n *Node) *result {
	if r := n.result.Load(); r != nil || n.record == nil {
		return r
	}
	if n.record.state == unchecked && !e.inputsHold(n.record) {
		n.record.state = stale
	}
	if n.record.state == stale || !e.depsHold(t, n.record) {
		n.record.state = stale
		return nil
	}
	n.record.state = checked
	r := n.previous
	if r == nil {
		r = &result{digest: n.record.digest}
	}
	e.publish(n, r, nil)
	return r
}

func (e *Engine) inputsHold(r *record) bool {
	for input := range r.allInputs() {
		if input.Stamp == Unreliable || input.Stamp != e.stamp(input.Kind, input.Name) {
			return false
		}
	}
	return !r.isVolatile
}

// depsHold stops at the first that has changed, since the query might not ask for the later ones any more.
func (e *Engine) depsHold(t *thread, r *record) bool {
	for id, digest := range r.allDeps() {
		dep := e.shardOf(id).find(id)
		if dep == nil {
			return false
		}
		if now := e.refresh(t, dep, false); now == nil || now.digest != digest {
			return false
		}
	}
	return true
}

// compute runs the query of a node that t owns.
func (e *Engine) compute(t *thread, n *Node) (r *result) {
	ctx := &Context{engine: e, thread: t}
	defer func() {
		if cause := recover(); cause != nil {
			fault, isPassedOn := cause.(*Panic)
			if !isPassedOn {
				fault = &Panic{n.query, n.key, fmt.Sprint(cause), debug.Stack()}
			}
			r = e.finish(n, ctx, &result{hasValue: true, panic: fault}, Keep{InMemory: true, Volatile: true})
		}
	}()
	query := e.queries[n.query]
	value := query.compute(ctx, n.key)
	return e.finish(n, ctx, &result{value: value, hasValue: true}, query.keep(value))
}

// finish gives a node the result that has been made from what ctx has read.
func (e *Engine) finish(n *Node, ctx *Context, r *result, keep Keep) *result {
	old := n.record
	if e.records() || keep.Size > 0 && !keep.InMemory {
		n.record = e.newRecord(ctx, r.value, keep)
		r.digest = n.record.digest
		e.shardOf(n.id).isChanged.Store(true)
	}
	e.publish(n, r, old)
	e.keepBriefly(n, keep)
	return r
}

func (e *Engine) newRecord(ctx *Context, value any, keep Keep) *record {
	r := &record{inputs: string(ctx.inputs), deps: string(ctx.deps), isVolatile: keep.Volatile, state: checked}
	if !keep.InMemory {
		r.encoded = encode(value)
		r.digest = xxhash.Sum64String(r.encoded)
		return r
	}
	read := slices.Concat(ctx.inputs, ctx.deps)
	if ctx.isUnreliable || keep.Volatile {
		read = binary.LittleEndian.AppendUint64(read, e.nonce)
	}
	r.digest = xxhash.Sum64(read)
	return r
}

// publish makes a node current. If the engine watches, it also has the node hear of later changes.
// The record that the node had before, if it has a new one, is old.
func (e *Engine) publish(n *Node, r *result, old *record) {
	n.previous = nil
	n.result.Store(r)
	if e.config.Watch == nil {
		return
	}
	for input := range n.record.allInputs() {
		e.config.Watch(n, input)
	}
	if n.record.isLinked {
		return
	}
	n.record.isLinked = true
	isLinked := map[uint64]bool{}
	if old != nil && old.isLinked {
		for id := range old.allDeps() {
			isLinked[id] = true
		}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	for id := range n.record.allDeps() {
		if dep := e.shardOf(id).find(id); !isLinked[id] {
			dep.dependents = append(dep.dependents, n)
		}
	}
}
