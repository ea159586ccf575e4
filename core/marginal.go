package core

import (
	"slices"

	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/spline"
)

// maxAveraged is how many rows' densities are averaged for p(t).
const maxAveraged = 4000

// doseDensity is the marginal p(t) under the model of a row's fold: the mean of p(t|Sⱼ) over that
// fold. Whatever the model has wrong about the dose alone then cancels in a weight.
// With no model it is a kernel density of the doses.
func (s Sample) doseDensity(model Density, fold []int) func(row int, t float64) float64 {
	ranks := spline.NewRanks(s.T)
	nodes := slices.Compact(slices.Sorted(slices.Values(slices.Concat(ranks.Knots(96, 0.5), ranks.Heaps()))))
	if model == nil {
		model, fold = doseKernels{doses: s.T, bandwidth: s.ruleOfThumb(0.9)}, nil
	}
	mean := s.foldMeans(fold, rowset.Thin(s.rows(), maxAveraged), len(nodes), model.Along(nodes))
	return func(i int, t float64) float64 { return spline.Interpolate(nodes, mean.of(i), t) }
}

// doseKernels puts a Gaussian kernel on each row's own dose.
type doseKernels struct {
	doses     []float64
	bandwidth float64
}

func (d doseKernels) Along(doses []float64) func(row int, density []float64) {
	normal, _ := KernelNamed("gaussian")
	return func(i int, density []float64) {
		for j, t := range doses {
			density[j] = (t - d.doses[i]) / d.bandwidth
		}
		normal.apply(density[:len(doses)])
		for j := range doses {
			density[j] /= d.bandwidth
		}
	}
}
