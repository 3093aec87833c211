package engine

import (
	"encoding/binary"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/base/spread"
)

// The nodes are dealt out to shards by their keys. Each shard has a file, so that a
// run which asks for little reads little, and a small change writes little.
const shards = 32

type shard struct {
	file      string // or ""
	version   uint64
	isChanged atomic.Bool

	mu    sync.Mutex
	nodes map[uint64]*Node // by id. It is nil until the file has been read
}

func (e *Engine) shardOf(id uint64) *shard { return e.shards[id%shards] }

// node returns the node of a query and a key, which may be new.
func (e *Engine) node(query *definition, key string) *Node {
	id := xxhash.Sum64String(key) + query.hash*shards
	s := e.shardOf(id)
	s.lock()
	defer s.mu.Unlock()
	n := s.nodes[id]
	if n == nil {
		n = &Node{id: id, query: query.name, key: key}
		s.nodes[id] = n
	}
	n.isUsed = true
	return n
}

// find returns the node with an id, or nil.
func (s *shard) find(id uint64) *Node {
	s.lock()
	defer s.mu.Unlock()
	n := s.nodes[id]
	if n != nil {
		n.isUsed = true
	}
	return n
}

func (s *shard) all() []*Node {
	s.lock()
	defer s.mu.Unlock()
	return slices.Collect(maps.Values(s.nodes))
}

// lock also reads the file, the first time.
func (s *shard) lock() {
	s.mu.Lock()
	if s.nodes == nil {
		s.nodes = decodeNodes(s.read())
	}
}

// CheckInputs looks at the inputs of all records at once, on every core. That is
// quicker than one by one, for a run that will ask for everything. No query may be running.
func (e *Engine) CheckInputs() {
	if e.config.Watch != nil {
		return // it would not hear of a later change to those that are not asked for
	}
	spread.Over(e.shards[:], func(s *shard) []*shard {
		known := map[Input]uint64{} // the queries for one key tend to read the same
		stampOf := func(input Input) uint64 {
			if _, isKnown := known[input]; !isKnown {
				known[input] = e.config.Stamp(input.Kind, input.Name)
			}
			return known[input]
		}
		for _, n := range s.all() {
			if n.record != nil && n.record.state == unchecked {
				n.record.checkInputs(stampOf)
			}
		}
		return nil
	})
}

// Save writes what has changed to the files. After a run that has asked for everything,
// it drops the records that were not used. No query may be running.
func (e *Engine) Save(askedForAll bool) {
	if e.config.Home == "" || e.shards[0] == nil {
		return
	}
	var isWritten atomic.Bool
	spread.Over(e.shards[:], func(s *shard) []*shard {
		if !askedForAll && !s.isChanged.Load() {
			return nil
		}
		nodes := s.all()
		isUnused := func(n *Node) bool { return askedForAll && !n.isUsed }
		if s.isChanged.Swap(false) || slices.ContainsFunc(nodes, isUnused) {
			s.write(encodeNodes(slices.DeleteFunc(nodes, isUnused)))
			isWritten.Store(true)
		}
		return nil
	})
	if isWritten.Load() {
		trim(e.config.Home, e.dir(), mostInAll)
	}
}

// encodeNodes leaves out those that would pass the limit of a file.
func encodeNodes(nodes []*Node) []byte {
	size := 0
	for _, n := range nodes {
		if r := n.record; r != nil {
			size += 2*8 + 1 + 5*binary.MaxVarintLen32 + len(n.query) + len(n.key) + len(r.inputs) + len(r.deps) + len(r.encoded)
		}
	}
	data := make([]byte, 0, min(size, mostInFile))
	for _, n := range nodes {
		r := n.record
		if r == nil {
			continue
		}
		before := len(data)
		data = binary.LittleEndian.AppendUint64(data, n.id)
		data = binary.LittleEndian.AppendUint64(data, r.digest)
		data = appendBool(data, r.isVolatile)
		for _, text := range [...]string{n.query, n.key, r.inputs, r.deps, r.encoded} {
			data = appendText(data, text)
		}
		if len(data) > mostInFile {
			data = data[:before]
		}
	}
	return data
}

func decodeNodes(text string) map[uint64]*Node {
	nodes := map[uint64]*Node{}
	for rest := (cursor{text: text}); rest.text != ""; {
		n, r := &Node{}, &record{}
		n.id, r.digest, r.isVolatile = rest.fixed(), rest.fixed(), rest.byte() != 0
		n.query, n.key = rest.string(), rest.string()
		r.inputs, r.deps, r.encoded = rest.string(), rest.string(), rest.string()
		n.record, nodes[n.id] = r, n
	}
	return nodes
}
