package main

import (
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for them in the part of the heap that comes next. Most systems give them only
// on request, and without them a long run takes a fault for each 4 KiB that it first touches.
// The advice stays with the addresses when the memory is freed, and none of it is touched here.
func preferHugePages() {
	_ = unix.Madvise(make([]byte, modestLimit), unix.MADV_HUGEPAGE) // it is only advice
	debug.FreeOSMemory()
}
