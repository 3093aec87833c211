package engine

import (
	"fmt"
	"reflect"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/base/spread"
)

// A Query gives a value for each key.
type Query[V any] struct{ *definition }

// A definition is a query without its type, as the engine holds all of them together.
type definition struct {
	name    string
	hash    uint64
	typ     reflect.Type
	compute func(*Context, string) any
	keep    func(any) Keep
}

// Keep says how long a value can be kept. The zero value is for plain data, which is
// encoded and kept between runs: numbers, strings, slices, maps, structs and pointers to those.
type Keep struct {
	// InMemory is for a value that cannot be encoded, or is not worth it. It is computed again in each process that needs it,
	// and counts as changed whenever anything that it read has.
	InMemory bool
	// Size, if not 0, is about how many bytes a large value takes. Newer ones push it out of memory,
	// and it is then decoded or computed again if it is needed.
	Size int
	// Volatile is for a value that may come out differently from the same inputs, such as a time-out. It is good for one run.
	Volatile bool
}

// Define gives the engine a query, in the place of any that had the same name. It must come before [Engine.Begin].
func Define[V any](e *Engine, name string, compute func(ctx *Context, key string) V) Query[V] {
	d := &definition{
		name: name, hash: xxhash.Sum64String(name), typ: reflect.TypeFor[V](),
		compute: func(ctx *Context, key string) any { return compute(ctx, key) },
		keep:    func(any) Keep { return Keep{} },
	}
	e.queries[name] = d
	return Query[V]{d}
}

// Keeping has q ask keep about each of its values, and returns q.
func (q Query[V]) Keeping(keep func(V) Keep) Query[V] {
	q.keep = func(value any) Keep { return keep(as[V](value)) }
	return q
}

// InMemory is for [Query.Keeping], when no value of the query is to be encoded.
func InMemory[V any](V) Keep { return Keep{InMemory: true} }

func as[V any](value any) V {
	typed, _ := value.(V) // it is nil only for a nil interface
	return typed
}

// Get returns the value for a key, which the caller must not change. If computing it has
// panicked, so does Get, with a [*Panic]. It also panics if the value needs itself.
func (q Query[V]) Get(ctx *Context, key string) V {
	value, ok := q.TryGet(ctx, key)
	if !ok {
		panic(fmt.Sprintf("the query %s(%q) depends on itself", q.name, key))
	}
	return value
}

// TryGet is [Query.Get] for a value that may be waiting for the one which asks, directly or not. It then
// reports false, and the caller must do that work itself. Which query of a cycle is told so is a matter
// of timing, so its value must come out the same either way.
func (q Query[V]) TryGet(ctx *Context, key string) (value V, ok bool) {
	n := ctx.engine.node(q.definition, key)
	r := ctx.engine.refresh(ctx.thread, n, true)
	if r == nil {
		return value, false
	}
	ctx.dependOn(n, r)
	if r.panic != nil {
		panic(r.panic)
	}
	return as[V](r.value), true
}

// GetAll is [Query.Get] for several keys, whose values it computes on every core. None may lead back to the query that asks.
func (q Query[V]) GetAll(ctx *Context, keys []string) []V {
	spread.Over(keys, func(key string) []string {
		ctx.engine.refresh(nil, ctx.engine.node(q.definition, key), true)
		return nil
	})
	values := make([]V, len(keys))
	for i, key := range keys {
		values[i] = q.Get(ctx, key)
	}
	return values
}

// Drop lets go of a large value that is not likely to be asked for again.
func (q Query[V]) Drop(ctx *Context, key string) {
	n := ctx.engine.node(q.definition, key)
	ctx.engine.mu.Lock()
	defer ctx.engine.mu.Unlock()
	ctx.engine.drop(n)
}

// Forget has the value for a key computed again when next asked for, but nothing that has
// read it. It is for an engine without records, whose caller has changed what the query gives.
func (q Query[V]) Forget(ctx *Context, key string) {
	q.Drop(ctx, key)
	n := ctx.engine.node(q.definition, key)
	n.record = nil
	n.result.Store(nil)
}

// IsCurrent reports whether the value for a key has been computed or can be verified. It may run other queries to find out.
func (q Query[V]) IsCurrent(ctx *Context, key string) bool {
	n := ctx.engine.node(q.definition, key)
	return n.result.Load() != nil || ctx.engine.verifyOnly(n)
}

// Specify gives q a value that the calling query has come by on its way, to save computing it. That must be what
// q would give, and follow from what the caller has read so far. Specify does nothing if q already has a value for the key.
func (q Query[V]) Specify(ctx *Context, key string, value V) {
	e := ctx.engine
	n := e.node(q.definition, key)
	if n.result.Load() != nil || !e.acquire(ctx.thread, n) {
		return
	}
	defer e.release(n)
	if n.result.Load() == nil && e.verified(ctx.thread, n) == nil {
		e.finish(n, ctx, &result{value: value, hasValue: true}, q.keep(value))
	}
}

// A Panic is a fault in a query. Each query that depends on that one panics with it in turn.
type Panic struct {
	Query, Key string
	Cause      string
	Stack      []byte
}

func (p *Panic) Error() string {
	return fmt.Sprintf("%s, in the query %s(%q)\n%s", p.Cause, p.Query, p.Key, p.Stack)
}
