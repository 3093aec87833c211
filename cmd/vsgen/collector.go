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
		limitMemory(leastLimit, 0, 0)
	}
}

// limitMemory sets the limit until the next collection, which finds the sentinel dead.
// Of the bytes that are live, it has to look only at those that are scanned.
func limitMemory(modest, live, scanned int64) {
	room := leastRoom + 4*scanned
	// Memory that is handed back must be asked for again, so a modest limit never falls.
	modest = max(modest, min(live+room, modestLimit))
	debug.SetMemoryLimit(max(modest, min(2*live, thriftyLimit), live+live/4))
	sentinel := new(*int)
	runtime.AddCleanup(sentinel, func(struct{}) {
		samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(samples)
		limitMemory(modest, int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64()))
	}, struct{}{})
}
