// Package cache keeps what one run has made for the next, in files outside the workspace.
//
// It holds a few parts for each directory, as bytes that it knows nothing about.
// Each part says by itself what it was made from, so any may be missing or old.
// That is why there is no lock: runs that meet overwrite each other's files, which
// costs only time. A file that is torn, or from another build, counts as empty.
// Nothing here is ever an error.
//
// The directories are dealt out to several files, so that a run on one package
// reads little, and a small change writes little.
package cache

import (
	"fmt"
	"path/filepath"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/base/spread"
)

// A Part is one kind of thing that is kept for a directory.
type Part int

// The parts.
const (
	Visit   Part = iota // what the walk found, and that the build file is current
	Summary             // how it looks to other packages
	Catalog             // which files it offers for imports
	Left                // a digest of the build file, as vsgen left it
	parts
)

const shards = 32

// A Cache is that of one workspace. It is safe for concurrent use.
type Cache struct {
	home   string // holds those of all workspaces
	dir    string
	key    uint64
	shards [shards]*shard
}

// Open returns the cache that home has for the workspace at root. With no home, it lasts only as long as the process.
func Open(home, root string) *Cache {
	c := &Cache{home: home}
	if home != "" {
		c.dir = filepath.Join(home, fmt.Sprintf("%s%016x", prefix, xxhash.Sum64String(root)))
	}
	return c
}

// Use sets a digest of all else that bears on the parts. Those that were made with another
// are gone. It must come first, and not during other calls.
func (c *Cache) Use(key uint64) {
	if c.shards[0] != nil && c.key == key {
		return
	}
	c.key = key
	for i := range c.shards {
		c.shards[i] = &shard{key: key}
		if c.dir != "" {
			c.shards[i].file = filepath.Join(c.dir, fmt.Sprintf("%02d", i))
		}
	}
}

// Get returns a part of the directory at path, or "".
func (c *Cache) Get(path string, part Part) (data string) {
	c.with(path, func(_ *shard, e *entry) { data = e.parts[part] })
	return data
}

// Put sets a part of the directory at path.
func (c *Cache) Put(path string, part Part, data string) {
	c.with(path, func(s *shard, e *entry) {
		if e.parts[part] != data {
			e.parts[part], s.isChanged = data, true
		}
	})
}

func (c *Cache) with(path string, use func(*shard, *entry)) {
	s := c.shards[xxhash.Sum64String(path)%shards]
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.entries == nil {
		s.load()
	}
	e := s.entries[path]
	if e == nil {
		e = &entry{path: path}
		s.entries[path] = e
	}
	e.isUsed = true
	use(s, e)
}

// Save writes what has changed. After a run that has seen the whole workspace, it
// drops the directories that were not asked for.
func (c *Cache) Save(sawAll bool) {
	var changed []*shard
	for _, s := range c.shards {
		if s != nil && s.prune(sawAll) {
			changed = append(changed, s)
		}
	}
	if changed == nil || c.dir == "" || !c.makeDir() {
		return
	}
	spread.Over(changed, func(s *shard) []*shard {
		s.save()
		return nil
	})
	c.trim(mostInAll)
}

// A shard is the entries of one file.
type shard struct {
	file string
	key  uint64

	mu        sync.Mutex
	entries   map[string]*entry // nil until loaded
	isChanged bool
}

type entry struct {
	path   string
	parts  [parts]string
	isUsed bool
}

// prune reports whether there is anything to save.
func (s *shard) prune(dropsUnused bool) bool {
	if dropsUnused && s.entries == nil {
		s.load()
	}
	for path, e := range s.entries {
		if isEmpty := e.parts == [parts]string{}; isEmpty || dropsUnused && !e.isUsed {
			delete(s.entries, path)
			s.isChanged = s.isChanged || !isEmpty
		}
	}
	return s.isChanged
}
