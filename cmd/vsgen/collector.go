package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// A run makes much garbage and keeps little, so by default the collector would
// run after every 4 MiB. A high GOGC mends that, but multiplies every spike in
// the live heap. So the collector runs at a memory limit instead, which rises
// with the work that a collection takes, and for a package that really is large.
const (
	leastLimit = 64 << 20
	leastRoom  = 48 << 20
	// Past modestLimit, memory counts for more than time.
	modestLimit = 210 << 20
	// thriftyLimit keeps garbage from looking like a runaway evaluation.
	thriftyLimit = 768 << 20
)

// The room for each byte that must be scanned. A collection beside the workers
// takes all that they allocate meanwhile for live, so its count earns less.
const (
	roomBeside = 4
	roomPaused = 16
)

// coresForCollector is how many it takes for the runtime to give one to the collector.
const coresForCollector = 4

// A collector sets the process's memory limit.
type collector struct {
	mu sync.Mutex
	// modest never falls, since memory that is handed back must be asked for again.
	modest int64
	pauses int
}

// tuneCollector does nothing if the user has tuned it. It returns what to call between packages, or nil.
func tuneCollector() (pause func()) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	debug.SetGCPercent(-1)
	c := &collector{modest: leastLimit}
	c.follow()
	if runtime.GOMAXPROCS(0) >= coresForCollector {
		return nil
	}
	return c.pause
}

// follow sets the limit now and after each collection, which finds the sentinel dead.
func (c *collector) follow() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.setLimit(roomBeside)
	sentinel := new(*int)
	runtime.AddCleanup(sentinel, (*collector).follow, c)
}

// pause collects while the workers wait, just before the runtime would do so beside them. With few
// cores that one drags on, and all the work that is done meanwhile pays for its barriers.
func (c *collector) pause() {
	const often = 8
	c.mu.Lock()
	defer c.mu.Unlock()
	c.pauses++
	if c.pauses%often == 0 && measureHeap().isDue() {
		runtime.GC()
		c.setLimit(roomPaused)
	}
}

func (c *collector) setLimit(roomPerByte int64) {
	h := measureHeap()
	c.modest = max(c.modest, h.modestLimit(roomPerByte))
	debug.SetMemoryLimit(max(c.modest, min(2*h.live, thriftyLimit), h.live+h.live/4))
}

// A heap is what the runtime knows some time after a collection, in bytes.
type heap struct {
	live int64
	// scannable is what holds pointers. It also counts what has been allocated since the collection.
	scannable int64
	// used counts garbage too, and goal is what the runtime keeps that below.
	used, goal int64
}

func measureHeap() heap {
	samples := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"},
		{Name: "/gc/scan/heap:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/gc/heap/goal:bytes"},
	}
	metrics.Read(samples)
	size := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return heap{live: size(0), scannable: size(1), used: size(2), goal: size(3)}
}

// modestLimit leaves room in proportion to what the next collection must scan.
func (h heap) modestLimit(roomPerByte int64) int64 {
	scanned := min(h.scannable, h.live)
	room := max(leastRoom, roomPerByte*scanned)
	return min(h.live+room, modestLimit)
}

// isDue is true shortly before the runtime may start a collection, which is at seven tenths of the room.
func (h heap) isDue() bool { return 3*(h.used-h.live) > 2*(h.goal-h.live) }
