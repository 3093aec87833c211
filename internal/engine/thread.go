package engine

// A thread is the chain of queries that one goroutine is in the middle of.
type thread struct{ waitingFor *Node }

// acquire makes t the owner of n, once no other thread is. It reports false if that would never happen,
// because n is owned by t itself, or by a thread that is waiting for t.
func (e *Engine) acquire(t *thread, n *Node) bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	for n.owner != nil {
		for at := n; at != nil && at.owner != nil; at = at.owner.waitingFor {
			if at.owner == t {
				return false
			}
		}
		t.waitingFor = n
		e.released.Wait()
		t.waitingFor = nil
	}
	n.owner = t
	return true
}

func (e *Engine) release(n *Node) {
	e.mu.Lock()
	defer e.mu.Unlock()
	n.owner = nil
	e.released.Broadcast()
}
