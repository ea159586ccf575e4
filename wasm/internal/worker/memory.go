//go:build js

package worker

import "runtime/debug"

// Above largeJob bytes, a job's memory counts for more than the collector's time.
const largeJob = 2 << 20

// CollectFor sets how much garbage may pile up, given the bytes of a job. A worker's
// memory never shrinks, so a large job collects often. Its heap is mostly numbers, which
// cost the collector little.
func CollectFor(bytes int) { collect(bytes, 40) }

// CollectAfterFit is CollectFor once the folds have left their memory to be used again.
func CollectAfterFit(bytes int) { collect(bytes, 100) }

func collect(bytes, percent int) {
	if bytes > largeJob {
		percent = 20
	}
	debug.SetGCPercent(percent)
}
