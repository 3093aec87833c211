package infer

import (
	"maps"
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/base/spread"
	"github.com/vsgen/vsgen/internal/wire"
)

// A Look is what a walk finds in one directory.
type Look struct {
	// Shelved is zero if the directory has nothing to import.
	Shelved
	// Beyond holds the directories under it that the walk goes on to.
	Beyond []string
}

// A tree is the directories of a walk through the workspace. Each is looked into when an import
// first leads there, so one that names a path costs only the directories above that.
type tree struct {
	look func(path string) Look
	root *dir

	mu   sync.Mutex
	dirs map[string]*dir
}

type dir struct {
	path string

	looking sync.Once
	shelved Shelved
	below   map[string]*dir
	digest  uint64 // of the look
}

func newTree(look func(path string) Look) *tree {
	t := &tree{look: look, dirs: map[string]*dir{}}
	t.root = t.dirAt("")
	return t
}

// dirAt returns a directory whether or not the walk comes to it.
func (t *tree) dirAt(path string) *dir {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.dirs[path] == nil {
		t.dirs[path] = &dir{path: path}
	}
	return t.dirs[path]
}

// fill has d take what look gives, unless it has been looked into.
func (t *tree) fill(d *dir, look func(path string) Look) *dir {
	d.looking.Do(func() {
		found := look(d.path)
		d.shelved = found.Shelved
		if found.Beyond != nil {
			d.below = make(map[string]*dir, len(found.Beyond))
		}
		for _, path := range found.Beyond {
			d.below[path] = t.dirAt(path)
		}
		d.digest = wire.Digest(func(c *wire.Codec) {
			wire.String(c, &d.path)
			wire.Hash(c, &found.Digest)
			wire.Strings(c, &found.Beyond)
		})
	})
	return d
}

// A route is where the tree leads for a path.
type route struct {
	// last is the deepest directory above the path, and owner the deepest with a sound catalog, or nil.
	last, owner *dir
}

func (t *tree) routeTo(path string) route {
	var r route
	r.enter(t.fill(t.root, t.look))
	for i := 0; i < len(path) && r.last.below != nil; i++ {
		if path[i] != '/' {
			continue
		}
		if next := r.last.below[path[:i]]; next != nil {
			r.enter(t.fill(next, t.look))
		}
	}
	return r
}

func (r *route) enter(d *dir) {
	r.last = d
	if d.shelved.catalog != nil && !d.shelved.IsBroken {
		r.owner = d
	}
}

// digest stands for all that any path with this route finds.
func (r route) digest() uint64 {
	if r.owner == nil {
		return r.last.digest
	}
	return r.last.digest + r.owner.shelved.Digest
}

// provisions returns the package that has a file at the end of the route, if there is one.
func (r route) provisions(into []provision, path string) []provision {
	if r.owner == nil {
		return into
	}
	c := r.owner.shelved.catalog()
	if holders, _ := c.holdersOf(path); holders != nil {
		return append(into, provision{c, holders})
	}
	return into
}

// all looks into every directory, and returns the catalogs.
func (t *tree) all() []Shelved {
	var mu sync.Mutex
	var shelf []Shelved
	spread.Over([]*dir{t.root}, func(d *dir) []*dir {
		if t.fill(d, t.look).shelved.catalog != nil {
			mu.Lock()
			defer mu.Unlock()
			shelf = append(shelf, d.shelved)
		}
		return slices.Collect(maps.Values(d.below))
	})
	return shelf
}
