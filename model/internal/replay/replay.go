// Package replay holds callbacks for an event that happens once.
package replay

// A Queue keeps callbacks until it fires, and runs later ones at once.
type Queue[T any] struct {
	waiting []func(T) error
	event   T
	fired   bool
}

// Add queues fn, or runs it if the queue has fired or is firing.
func (q *Queue[T]) Add(fn func(T) error) error {
	if q.fired {
		return fn(q.event)
	}
	q.waiting = append(q.waiting, fn)
	return nil
}

// Fire runs the queued callbacks in order, up to the first that fails.
func (q *Queue[T]) Fire(event T) error {
	waiting := q.waiting
	*q = Queue[T]{event: event, fired: true}
	for _, fn := range waiting {
		if err := fn(event); err != nil {
			return err
		}
	}
	return nil
}
