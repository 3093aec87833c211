package pipeline

import (
	"strconv"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/cache"
	"github.com/vsgen/vsgen/internal/wire"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// A memory is a run's use of the cache. Three things are kept for a directory, each with the inputs that it
// was made from: its visit, its summary and its catalog. One is recalled only if those are unchanged.
// What it took from other packages is then asked again, of their summaries, and must come out the same.
//
// Errors are never kept, since some depend on the machine. Neither is what a package prints.
type memory struct {
	*Generator
	cache   *cache.Cache
	checker disk.Checker
	// unsaved holds the summaries that may yet learn what their imports come to, by path.
	unsaved sync.Map
	sawAll  bool
}

func newMemory(g *Generator) *memory {
	m := &memory{Generator: g, cache: g.config.Cache, checker: disk.Checker{Root: g.Abs("")}}
	m.cache.Use(wire.Digest(func(c *wire.Codec) {
		wire.Hash(c, &g.config.Program)
		wire.Bools(c, &g.config.Force)
		wire.Strings(c, new(append(g.workspace.Settings(), g.Abs(""))))
	}))
	return m
}

// Finish hands what the run has learnt to the cache, and reports whether that was of the whole workspace.
func (g *Generator) Finish() (sawAll bool) {
	if g.memory == nil {
		return false
	}
	g.memory.unsaved.Range(func(_, stored any) bool {
		s, _ := stored.(*keptSummary)
		g.memory.save(s)
		return true
	})
	g.config.observe(g.workspace.Record(), "")
	return g.memory.sawAll
}

// observe returns the inputs in a record, or "" if they cannot be relied on.
func (c *Config) observe(record *disk.Record, dir string) disk.Inputs {
	if record == nil {
		return ""
	}
	inputs, isReliable := record.Inputs(dir)
	if c.Observe != nil {
		c.Observe(inputs)
	}
	if !isReliable {
		return ""
	}
	return inputs
}

// keep puts a part in the cache, unless it has no inputs.
func (m *memory) keep(path string, part cache.Part, inputs disk.Inputs, describe func(*wire.Codec)) {
	if inputs != "" {
		m.cache.Put(path, part, wire.Encode(func(c *wire.Codec) {
			wire.String(c, &inputs)
			describe(c)
		}))
	}
}

// recall fills in a part from the cache and returns its inputs, or "" if it is missing or those have changed.
func (m *memory) recall(path string, part cache.Part, describe func(*wire.Codec)) (inputs disk.Inputs) {
	data := m.cache.Get(path, part)
	isWhole := data != "" && wire.Decode(data, func(c *wire.Codec) {
		wire.String(c, &inputs)
		describe(c)
	})
	if !isWhole || !m.checker.Holds(inputs) {
		return ""
	}
	if m.config.Observe != nil {
		m.config.Observe(inputs)
	}
	return inputs
}

func digestOf(text []byte) string { return strconv.FormatUint(xxhash.Sum64(text), 36) }

// leave notes what vsgen has left in a package's build file. The memory may be nil.
func (m *memory) leave(path string, text []byte) {
	if m != nil {
		m.cache.Put(path, cache.Left, digestOf(text))
	}
}

// hasLeft reports whether a build file is known to be just as vsgen left it.
func (m *memory) hasLeft(path string, text []byte) bool {
	return m != nil && m.cache.Get(path, cache.Left) == digestOf(text)
}
