// Package headroom lets a small heap grow by 24 MiB between collections, so that a small week is
// planned before the first one. A large heap is collected as usual, and GOGC overrides it all.
//
// It is a package so that it starts before the libraries, whose own start would bring on a collection.
package headroom

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	headroom = 24 << 20
	// leastHeap is the runtime's own floor on the heap's goal, which it scales by the GC percent.
	leastHeap = 4 << 20
)

func init() {
	if os.Getenv("GOGC") == "" {
		adjust(0)
	}
}

// adjust sets the GC percent for the live heap, and has itself called after the next collection.
func adjust(int) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(max(100, int(100*headroom/max(live[0].Value.Uint64(), leastHeap))))
	runtime.AddCleanup(new(*int), adjust, 0)
}
