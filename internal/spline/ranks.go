package spline

import (
	"math"
	"slices"
)

// Ranks is a sample's distribution, made continuous: a broken line through the
// mid-ranks of its distinct values. Unlike the sample's own quantiles, its
// quantiles never coincide, however heaped the values are.
type Ranks struct {
	values []float64 // distinct and increasing
	shares []float64 // their mid-ranks, stretched to run from 0 to 1
	counts []int
}

// maxRanked is how many values of a long sample are sorted, beside its extremes.
const maxRanked = 8192

// NewRanks needs a sample with two or more distinct values.
func NewRanks[T float32 | float64](sample []T) Ranks {
	sorted := make([]float64, 0, min(len(sample), maxRanked)+2)
	for i := range Thin(len(sample), maxRanked) {
		sorted = append(sorted, float64(sample[i]))
	}
	if len(sample) > maxRanked {
		sorted = append(sorted, float64(slices.Min(sample)), float64(slices.Max(sample)))
	}
	slices.Sort(sorted)

	r := Ranks{values: make([]float64, 0, len(sorted)), shares: make([]float64, 0, len(sorted)), counts: make([]int, 0, len(sorted))}
	tie := 1e-9 * (sorted[len(sorted)-1] - sorted[0]) // values apart only by rounding are one value
	for i, next := 0, 0; i < len(sorted); i = next {
		for next < len(sorted) && sorted[next] <= sorted[i]+tie {
			next++
		}
		r.values = append(r.values, sorted[i])
		r.shares, r.counts = append(r.shares, float64(i+next)), append(r.counts, next-i)
	}
	low, high := r.shares[0], r.shares[len(r.shares)-1]
	for i := range r.shares {
		r.shares[i] = (r.shares[i] - low) / (high - low)
	}
	return r
}

// Values returns the distinct values, in order.
func (r Ranks) Values() []float64 { return r.values }

// Quantile is the value with the given share of the sample below it.
func (r Ranks) Quantile(share float64) float64 { return Interpolate(r.shares, r.values, share) }

// Heaps lists the values that each hold more than a hundredth of the sample.
func (r Ranks) Heaps() []float64 {
	var heaps []float64
	total := 0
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
	for i := range r.shares {
		r.shares[i] /= r.shares[len(r.shares)-1]
	}
	return r
}

// Knots cuts the sample's range into pieces, at most one for each step between
// distinct values. With evenness 0 they hold equal shares of the sample, and
// near 1 they are equally long, but for the outermost values. A heap draws no knots,
// since there is nothing to fit within it.
func (r Ranks) Knots(pieces int, evenness float64) []float64 {
	low, high := r.Quantile(0.002), r.Quantile(0.998)
	least := 1e-4 * (r.Quantile(0.95) - r.Quantile(0.05))
	if pieces >= len(r.values)-1 {
		return Apart(r.values, least)
	}
	blend := r.Unheaped().shares
	for i, x := range r.values {
		blend[i] = (1-evenness)*blend[i] + evenness*min(max((x-low)/(high-low), 0), 1)
	}
	knots := make([]float64, pieces+1)
	for k := range knots {
		knots[k] = Interpolate(blend, r.values, float64(k)/float64(pieces))
	}
	return Apart(knots, least)
}

// Apart leaves out inner knots until no piece is shorter than least.
func Apart(knots []float64, least float64) []float64 {
	kept, last := []float64{knots[0]}, knots[len(knots)-1]
	for _, x := range knots[1:max(len(knots)-1, 1)] {
		if x-kept[len(kept)-1] >= least && last-x >= least {
			kept = append(kept, x)
		}
	}
	return append(kept, last)
}

// Thin yields all of the indices below n, or limit of them from equal stretches.
// Its place within each stretch varies, so that it does not fall in step with
// rows that repeat a pattern.
func Thin(n, limit int) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		count := min(n, limit)
		for k := range count {
			from, to := k*n/count, (k+1)*n/count
			scramble := int(uint32(k) * 2654435761 >> 8)
			if !yield(from + scramble%(to-from)) {
				return
			}
		}
	}
}
