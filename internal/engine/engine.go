// Package engine computes values on demand, and computes again only what a change
// makes a difference to. It knows nothing of Bazel or of files.
//
// A [Query] is a function from a key to an immutable value. It reads only inputs,
// such as files, and other queries. The engine runs it once for each key, however
// many goroutines ask, and records what it read.
//
// A later run verifies a record before it trusts the value. It looks at the inputs
// first, and then at the queries that were read, in order, verifying each in turn.
// One that fails is computed again. If its value comes out as before, those that read
// it are still current, so the change stops there.
//
// The records have one of three homes: none, memory, or files that the next process reads.
package engine

import (
	"container/list"
	"math/rand/v2"
	"sync"

	"github.com/cespare/xxhash/v2"
)

// An Input is something outside the engine that a query has read.
type Input struct {
	// Kind and Name mean something only to a [Stamper].
	Kind uint8
	Name string
	// Stamp is a digest of what was read.
	Stamp uint64
}

// A Stamper returns the stamp that an input has now.
type Stamper func(kind uint8, name string) uint64

// Unreliable is the stamp of an input that could change without its stamp showing it. It never verifies.
const Unreliable = 0

// A Config says where an engine keeps its records. With the zero value it keeps none.
type Config struct {
	// Home is the directory for the files of all projects, or "" for no files. Project tells this one from the others.
	Home, Project string
	// Watch, if set, is told of each input that a node rests on, on several goroutines at once. When one
	// changes, pass the node to [Engine.Invalidate]. The node is nil for what is read outside any query.
	Watch func(*Node, Input)
}

// An Engine holds the results of queries. It is safe for concurrent use, but for the methods that say otherwise.
type Engine struct {
	config  Config
	version uint64
	stamp   Stamper
	// nonce differs in each run. It makes the digest of an unreliable value unlike any other.
	nonce   uint64
	queries map[string]*definition
	shards  [shards]*shard

	// mu guards what follows, and the owners and dependents of nodes.
	mu       sync.Mutex
	released sync.Cond
	// recent holds the large values, the oldest first, and recentSize is the sum of their sizes.
	recent     list.List
	recentSize int
	volatile   []*Node
}

// New returns an engine. Define its queries, and then call [Engine.Begin].
func New(config Config) *Engine {
	e := &Engine{config: config, queries: map[string]*definition{}}
	e.released.L = &e.mu
	return e
}

func (e *Engine) records() bool { return e.config.Home != "" || e.config.Watch != nil }

// Begin starts a run. The version is a digest of all that bears on the queries and is no input,
// such as their code. What was computed under another is dropped. No query may be running.
func (e *Engine) Begin(version uint64, stamp Stamper) {
	e.stamp, e.nonce = stamp, rand.Uint64()
	e.dropRecent(0)
	e.Invalidate(e.volatile)
	e.volatile = nil
	if e.shards[0] != nil && e.version == version {
		return
	}
	e.version = version
	for i := range e.shards {
		e.shards[i] = &shard{file: e.fileOf(i), version: version, added: map[uint64]*Node{}}
	}
}

// Root returns the context for asking from outside any query. Goroutines may share it.
func (e *Engine) Root() *Context { return &Context{engine: e} }

// Invalidate says that an input of each of some nodes may have changed. They and all that
// depend on them will be verified when next asked for. No query may be running.
func (e *Engine) Invalidate(nodes []*Node) {
	var pending []*Node
	for _, n := range nodes {
		if n != nil && n.record != nil {
			n.record.state = unchecked
			pending = append(pending, n)
		}
	}
	for len(pending) > 0 {
		n := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		e.drop(n)
		if r := n.result.Swap(nil); r != nil {
			n.previous = r
			pending = append(pending, n.dependents...)
		}
	}
}

// InvalidateAll is [Engine.Invalidate] for every node.
func (e *Engine) InvalidateAll() {
	for _, s := range e.shards {
		if s != nil {
			e.Invalidate(s.all())
		}
	}
}

// Note keeps a number under a key for later runs, in which [Engine.Noted] returns it. That is for a fact
// which no query could work out, such as what the program has done. Like any record, it may be lost.
func (e *Engine) Note(key string, number uint64) {
	if !e.records() {
		return
	}
	n := e.node(notes, key)
	e.mu.Lock()
	defer e.mu.Unlock()
	n.result.Store(inUse)
	if n.record == nil || n.record.digest != number {
		n.record = &record{digest: number}
		e.shardOf(n.id).isChanged.Store(true)
	}
}

// Noted returns what [Engine.Note] has kept under a key, or 0. A note lasts as long as runs ask for it.
func (e *Engine) Noted(key string) uint64 {
	if !e.records() {
		return 0
	}
	n := e.node(notes, key)
	e.mu.Lock()
	defer e.mu.Unlock()
	if n.record == nil {
		return 0
	}
	n.result.Store(inUse)
	return n.record.digest
}

// notes is the query of the nodes that hold notes. It is never run, and inUse stands for its result.
var (
	notes = &definition{name: "note", hash: xxhash.Sum64String("note")}
	inUse = &result{}
)
