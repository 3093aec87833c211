package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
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

// tuneCollector does nothing if the user has tuned it.
func tuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(-1)
		limitMemory(leastLimit, heap{})
	}
}

// A heap is what the runtime knows some time after a collection, in bytes.
type heap struct {
	live int64
	// scannable is what holds pointers. It also counts what has been allocated since the collection.
	scannable int64
}

// modestFor returns a limit with room in proportion to what the next collection must scan.
func modestFor(h heap) int64 {
	scanned := min(h.scannable, h.live)
	room := max(leastRoom, 4*scanned)
	return min(h.live+room, modestLimit)
}

// limitMemory sets the limit until the next collection, which finds the sentinel dead.
func limitMemory(modest int64, h heap) {
	// Memory that is handed back must be asked for again, so a modest limit never falls.
	modest = max(modest, modestFor(h))
	debug.SetMemoryLimit(max(modest, min(2*h.live, thriftyLimit), h.live+h.live/4))
	sentinel := new(*int)
	runtime.AddCleanup(sentinel, func(struct{}) { limitMemory(modest, measureHeap()) }, struct{}{})
}

func measureHeap() heap {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(samples)
	return heap{live: int64(samples[0].Value.Uint64()), scannable: int64(samples[1].Value.Uint64())}
}
