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
// for a package that really is large.
const (
	leastLimit = 64 << 20
	// Past modestLimit, memory counts for more than time.
	modestLimit = 210 << 20
	// thriftyLimit keeps garbage from looking like a runaway evaluation.
	thriftyLimit = 768 << 20
)

// tuneCollector does nothing if the user has tuned it.
func tuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(-1)
		limitMemory(0)
	}
}

// limitMemory sets the limit until the next collection, which finds the sentinel dead.
func limitMemory(live int64) {
	debug.SetMemoryLimit(max(leastLimit, min(4*live, modestLimit), min(2*live, thriftyLimit), live+live/4))
	sentinel := new(*int)
	runtime.AddCleanup(sentinel, func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		limitMemory(int64(sample[0].Value.Uint64()))
	}, struct{}{})
}
