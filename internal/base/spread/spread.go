// Package spread does work that leads to more work, on every core.
package spread

import (
	"runtime"
	"sync"
)

// Over calls do for each of tasks and for each that do returns, and waits for all. It takes
// them in order, and depth first, so that few are waiting at any time.
func Over[T any](tasks []T, do func(T) []T) {
	q := &queue[T]{}
	q.changed.L = &q.mu
	q.insert(&q.head, tasks)
	var running sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		running.Go(func() {
			for at := q.take(); at != nil; at = q.take() {
				q.finish(at, do(at.task))
			}
		})
	}
	running.Wait()
}

// A queue is a list in which a task keeps its place until those that it leads to take it.
type queue[T any] struct {
	mu      sync.Mutex
	changed sync.Cond
	head    place[T] // which holds no task
}

type place[T any] struct {
	task    T
	isTaken bool
	next    *place[T]
}

func (q *queue[T]) insert(after *place[T], tasks []T) {
	for _, task := range tasks {
		after.next = &place[T]{task: task, next: after.next}
		after = after.next
	}
}

// take waits for a task, and returns nil if no more can come.
func (q *queue[T]) take() *place[T] {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.head.next != nil {
		for at := q.head.next; at != nil; at = at.next {
			if !at.isTaken {
				at.isTaken = true
				return at
			}
		}
		q.changed.Wait()
	}
	return nil
}

func (q *queue[T]) finish(at *place[T], more []T) {
	q.mu.Lock()
	defer q.mu.Unlock()
	before := &q.head
	for before.next != at {
		before = before.next
	}
	before.next = at.next
	q.insert(before, more)
	q.changed.Broadcast()
}
