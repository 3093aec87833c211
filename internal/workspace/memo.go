package workspace

import (
	"sync"

	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// A memo holds what is read once for many packages. Each that gets it records its inputs too.
type memo[T any] struct{ byPath sync.Map }

type memoized[T any] struct {
	once   sync.Once
	value  T
	record *disk.Record
}

func (m *memo[T]) get(w *Workspace, path string, read func(*Workspace) T) T {
	stored, ok := m.byPath.Load(path)
	if !ok {
		stored, _ = m.byPath.LoadOrStore(path, &memoized[T]{})
	}
	known, _ := stored.(*memoized[T])
	known.once.Do(func() {
		own := w.Apart()
		known.value, known.record = read(own), own.Record()
	})
	w.Record().Include(known.record)
	return known.value
}
