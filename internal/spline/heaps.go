package spline

import (
	"math"
	"slices"
)

// Heaps lists the values that each hold more than a hundredth of the sample.
func (r Ranks) Heaps() []float64 {
	var heaps []float64
	total := int32(0)
	for _, count := range r.counts {
		total += count
	}
	for i, count := range r.counts {
		if count > 1 && 100*count > total {
			heaps = append(heaps, r.values[i])
		}
	}
	return heaps
}

// Dither spreads each heap of a sample over its own stretch of the broken line, and leaves
// the other values as they are. It draws no random numbers.
func (r Ranks) Dither(sample []float32) []float32 {
	dithered, total, last := slices.Clone(sample), 0.0, len(r.counts)-1
	for _, count := range r.counts {
		total += float64(count)
	}
	total -= float64(r.counts[0]+r.counts[last]) / 2 // as the shares are stretched
	for _, heap := range r.Heaps() {
		k, _ := slices.BinarySearch(r.values, heap)
		along := 0.0
		for i, x := range sample {
			if float64(x) == heap {
				_, along = math.Modf(along + math.Phi) // evenly spread, in any run of rows
				dithered[i] = float32(r.Quantile(r.shares[k] + (along-0.5)*float64(r.counts[k])/total))
			}
		}
	}
	return dithered
}

// Unheaped counts a heap of equal values for no more than its neighbours.
func (r Ranks) Unheaped() Ranks {
	r.shares = make([]float64, len(r.values))
	for i := 1; i < len(r.shares); i++ {
		r.shares[i] = r.shares[i-1] + float64(min(r.counts[i-1], r.counts[i]))
	}
	total := r.shares[len(r.shares)-1]
	for i := range r.shares {
		r.shares[i] /= total
	}
	return r
}
