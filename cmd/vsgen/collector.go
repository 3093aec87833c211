package main

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, so it takes no memory. But it counts as live, and so gives the garbage collector room.
// A run makes much garbage and keeps little, and would otherwise be collected after every 4 MiB, which takes
// a quarter longer. A high GOGC would mend that too, but multiplies the memory of a run that does keep much.
var ballast []byte //nolint:unused // it only has to be there

// tuneCollector lets the heap grow by 32 MiB and half of what is live. It does nothing if the user has tuned the collector.
func tuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		ballast = make([]byte, 64<<20)
		debug.SetGCPercent(50)
	}
}
