//go:build js

package worker

import "runtime/debug"

// CollectFor sets how much garbage may pile up, given the bytes of a job. A worker's
// memory never shrinks, so a large job collects often. Its heap is mostly numbers, which
// cost the collector little.
func CollectFor(bytes int) {
	percent := 33
	if bytes > 2<<20 {
		percent = 20
	}
	debug.SetGCPercent(percent)
}
