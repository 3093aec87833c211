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

	// stored holds the nodes of the file by id, and never changes once that has been read. added holds the others.
	load   sync.Once
	stored map[uint64]*Node
	mu     sync.Mutex
	added  map[uint64]*Node
}

func (e *Engine) shardOf(id uint64) *shard { return e.shards[id%shards] }

// node returns the node of a query and a key, which may be new.
func (e *Engine) node(query *definition, key string) *Node {
	id := xxhash.Sum64String(key) + query.hash*shards
	s := e.shardOf(id)
	if n := s.storedNodes()[id]; n != nil {
		return n
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	n := s.added[id]
	if n == nil {
		n = &Node{id: id, query: query.name, key: key}
		s.added[id] = n
	}
	return n
}

// find returns the node with an id, or nil.
func (s *shard) find(id uint64) *Node {
	if n := s.storedNodes()[id]; n != nil {
		return n
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.added[id]
}

func (s *shard) storedNodes() map[uint64]*Node {
	s.load.Do(func() { s.stored = decodeNodes(s.read()) })
	return s.stored
}

// all is for when no query is running.
func (s *shard) all() []*Node {
	nodes := make([]*Node, 0, len(s.storedNodes())+len(s.added))
	return slices.AppendSeq(slices.AppendSeq(nodes, maps.Values(s.stored)), maps.Values(s.added))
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
		nodes := slices.DeleteFunc(s.all(), func(n *Node) bool { return n.record == nil })
		isUnused := func(n *Node) bool { return askedForAll && n.result.Load() == nil && n.previous == nil }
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
	size, count := 8, 0
	for _, n := range nodes {
		r := n.record
		size += 2*8 + 1 + 5*binary.MaxVarintLen32 + len(n.query) + len(n.key) + len(r.inputs) + len(r.deps) + len(r.encoded)
		if size <= mostInFile {
			count++
		}
	}
	data := binary.LittleEndian.AppendUint64(make([]byte, 0, min(size, mostInFile)), uint64(count))
	for _, n := range nodes[:count] {
		r := n.record
		data = binary.LittleEndian.AppendUint64(data, n.id)
		data = binary.LittleEndian.AppendUint64(data, r.digest)
		data = appendBool(data, r.isVolatile)
		for _, text := range [...]string{n.query, n.key, r.inputs, r.deps, r.encoded} {
			data = appendText(data, text)
		}
	}
	return data
}

func decodeNodes(text string) map[uint64]*Node {
	type entry struct {
		node   Node
		record record
	}
	rest := cursor{text: text}
	if text == "" {
		return nil
	}
	entries := make([]entry, rest.fixed())
	nodes := make(map[uint64]*Node, len(entries))
	for i := range entries {
		n, r := &entries[i].node, &entries[i].record
		n.id, r.digest, r.isVolatile = rest.fixed(), rest.fixed(), rest.byte() != 0
		n.query, n.key = rest.string(), rest.string()
		r.inputs, r.deps, r.encoded = rest.string(), rest.string(), rest.string()
		n.record, nodes[n.id] = r, n
	}
	return nodes
}
