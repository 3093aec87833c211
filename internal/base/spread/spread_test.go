package spread

import (
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryTaskIsDoneOnce(t *testing.T) {
	var done [1000]atomic.Int32
	Over([]int{1}, func(n int) (more []int) {
		done[n].Add(1)
		for child := 2 * n; child <= 2*n+1 && child < len(done); child++ {
			more = append(more, child)
		}
		return more
	})
	for n := 1; n < len(done); n++ {
		assert.Equal(t, int32(1), done[n].Load(), n)
	}
	Over(nil, func(int) []int { panic("there is no task") })
}

func TestATaskThatTakesLongKeepsItsPlace(t *testing.T) {
	q := &queue[string]{}
	q.changed.L = &q.mu
	q.insert(&q.head, []string{"a", "b", "c"})
	a, b := q.take(), q.take()
	q.finish(a, []string{"a1", "a2"})
	q.finish(b, []string{"b1"})
	var order []string
	for at := q.take(); at != nil; at = q.take() {
		order = append(order, at.task)
		q.finish(at, nil)
	}
	assert.Equal(t, []string{"a1", "a2", "b1", "c"}, order)
}
