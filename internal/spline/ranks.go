package spline

import (
	"slices"

	"github.com/doseslope/doseslope/internal/rowset"
)

// Ranks is a sample's distribution, made continuous: a broken line through the
// mid-ranks of its distinct values. Unlike the sample's own quantiles, its
// quantiles never coincide, however heaped the values are.
type Ranks struct {
	values []float64 // distinct and increasing
	shares []float64 // their mid-ranks, stretched to run from 0 to 1
	counts []int32
}

// maxRanked is how many values of a long sample are sorted, beside its extremes.
const maxRanked = 8192

// NewRanks needs a sample with two or more distinct values.
func NewRanks[T float32 | float64](sample []T) Ranks {
	var sorted []float64
	if len(sample) <= maxRanked {
		sorted = rowset.Converted[float64](sample)
	} else {
		sorted = append(make([]float64, 0, maxRanked+2), float64(slices.Min(sample)), float64(slices.Max(sample)))
		for i := range rowset.Thin(len(sample), maxRanked) {
			sorted = append(sorted, float64(sample[i]))
		}
	}
	rowset.Sort(sorted)

	r := Ranks{values: sorted[:0], shares: make([]float64, 0, len(sorted)), counts: make([]int32, 0, len(sorted))}
	tie := 1e-9 * (sorted[len(sorted)-1] - sorted[0]) // values apart only by rounding are one value
	for i, next := 0, 0; i < len(sorted); i = next {
		for next < len(sorted) && sorted[next] <= sorted[i]+tie {
			next++
		}
		r.values = append(r.values, sorted[i])
		r.shares, r.counts = append(r.shares, float64(i+next)), append(r.counts, int32(next-i))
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
