// Package spread does work that leads to more work, on every core.
package spread

import (
	"runtime"
	"sync"
)

// Over calls do for each of tasks and for each that do returns, and waits for all. It takes
// them roughly in order, and depth first, so that few are waiting at any time.
func Over[T any](tasks []T, do func(T) []T) {
	s := &stack[T]{}
	s.changed.L = &s.mu
	s.push(tasks)
	var running sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		running.Go(func() {
			for task, ok := s.take(); ok; task, ok = s.take() {
				s.finish(do(task))
			}
		})
	}
	running.Wait()
}

type stack[T any] struct {
	mu      sync.Mutex
	changed sync.Cond
	waiting []T
	busy    int
}

func (s *stack[T]) push(tasks []T) {
	for i := range tasks {
		s.waiting = append(s.waiting, tasks[len(tasks)-1-i])
	}
}

// take waits for a task, unless no more can come.
func (s *stack[T]) take() (task T, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.waiting) == 0 && s.busy > 0 {
		s.changed.Wait()
	}
	last := len(s.waiting) - 1
	if last < 0 {
		return task, false
	}
	task, s.waiting = s.waiting[last], s.waiting[:last]
	s.busy++
	return task, true
}

func (s *stack[T]) finish(more []T) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.busy--
	s.push(more)
	s.changed.Broadcast()
}
