package main

import (
	"os"
	"runtime/debug"
)

// tuneMemory holds a large job to about one and a quarter times its live data, unless
// the user has tuned the collector. Keeping the ballast alive spares a small job
// dozens of collections: it counts as heap, but is never touched, so takes no memory.
// A larger one is slower, since fresh pages then cost more than the collections saved.
func tuneMemory() (ballast []byte) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	debug.SetGCPercent(25)
	return make([]byte, 32<<20)
}
