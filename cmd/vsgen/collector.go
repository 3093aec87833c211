package main

import (
	"os"
	"runtime"
)

// ballast is never touched, so it takes no memory. But it counts as live, and so gives the garbage collector that
// much more room. A run makes much garbage and keeps little, and would otherwise be collected after every 4 MiB.
// A high GOGC would do the same, but multiplies every spike in the live heap.
var ballast []byte

// tuneCollector does nothing if the user has tuned it.
func tuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		ballast = make([]byte, 48<<20)
		runtime.KeepAlive(ballast)
	}
}
