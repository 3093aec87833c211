package engine

// mostRecent limits the sum of the sizes of the large values that are held.
const mostRecent = 16 << 20

// A held is a node whose large value is still in memory.
type held struct {
	*Node
	size int
}

// keepBriefly sees to it that a large value is dropped in time, and that a volatile one does not outlast the run.
func (e *Engine) keepBriefly(n *Node, keep Keep) {
	if keep.Size == 0 && !keep.Volatile {
		return
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if keep.Volatile {
		e.volatile = append(e.volatile, n)
	}
	if keep.Size > 0 {
		// A huge value is the dearest to make again, so the next one or two must not push it out.
		size := min(keep.Size, mostRecent/3)
		e.dropRecent(mostRecent - size)
		n.held = e.recent.PushBack(held{n, size})
		e.recentSize += size
	}
}

// dropRecent drops the oldest large values, until the rest take at most so many bytes.
func (e *Engine) dropRecent(most int) {
	for e.recentSize > most {
		e.drop(as[held](e.recent.Front().Value).Node)
	}
}

// drop lets go of the value of n, if that is a large one. The node stays current.
func (e *Engine) drop(n *Node) {
	if n.held == nil {
		return
	}
	e.recentSize -= as[held](e.recent.Remove(n.held)).size
	n.held = nil
	if r := n.result.Load(); r != nil {
		n.result.Store(&result{digest: r.digest})
	}
}
