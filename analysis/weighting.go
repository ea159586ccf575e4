package analysis

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/core"
	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/prose"
	"github.com/doseslope/doseslope/internal/rowset"
)

// balance is each covariate's correlation with the dose, without and with the weights.
func (r *replicate) balance(weights []float64) []Balance {
	before, after := r.correlations(r.sample.Weight), r.correlations(multiplied(weights, r.sample.Weight))
	balance := make([]Balance, len(r.covariates))
	for j, c := range r.covariates {
		balance[j] = Balance{Covariate: c.Name, Before: Number(before[j]), After: Number(after[j])}
	}
	return balance
}

func (r *replicate) correlations(weights []float64) []float64 {
	both := lsq.Columns(slices.Repeat([]float32{1}, r.rows()), r.data.T)
	ofDose := lsq.Cross(both, both, weights)
	total, sumT, squareT := ofDose[0], ofDose[1], ofDose[3]
	correlations := make([]float64, len(r.filled))
	for j, x := range r.filled {
		own := lsq.Columns(x.All())
		sums := lsq.Cross(own, slices.Concat(both, own), weights)
		correlations[j] = (total*sums[1] - sums[0]*sumT) / math.Sqrt((total*sums[2]-sums[0]*sums[0])*(total*squareT-sumT*sumT))
	}
	return correlations
}

// weightCheck describes the weights, overall and within a window of each dose of the grid.
func (c *subsample) weightCheck(s Settings, a *adjustment) WeightCheck {
	window := s.Bandwidth
	if window == 0 {
		window = c.dose.sd * core.DefaultBandwidth(c.sample, false)
	}
	points, step := s.Grid.Points, (s.Grid.To-s.Grid.From)/float64(s.Grid.Points-1)
	var all weightTally
	nearby := make([]weightTally, points)
	for i, t := range c.sample.T {
		w, sampling := a.weights().Values[i], rowset.Weight(c.sample.Weight, i)
		all.add(w, sampling)
		place, half := (c.dose.original(t)-s.Grid.From)/step, (window+c.support.slack())/step
		for j := int(min(max(math.Ceil(place-half), 0), float64(points))); j < points && float64(j) <= place+half; j++ {
			nearby[j].add(w, sampling)
		}
	}
	check := WeightCheck{
		Floored: a.weights().Floored, Bounded: a.weights().Bounded, Bound: Number(math.NaN()),
		Largest: Number(all.largest), EffectiveRows: Number(all.effective()), Window: Number(window),
	}
	if prose.Finite(a.bound) {
		check.Bound = Number(a.bound)
	}
	for _, near := range nearby {
		check.NearbyRows = append(check.NearbyRows, near.rows)
		check.NearbyEffective = append(check.NearbyEffective, near.effective())
		check.NearbyLargest = append(check.NearbyLargest, near.largest)
	}
	return check
}

type weightTally struct{ rows, sum, squares, largest float64 }

func (t *weightTally) add(weight, sampling float64) {
	w := weight * sampling
	t.rows, t.sum, t.squares = t.rows+1, t.sum+w, t.squares+w*w
	if weight > t.largest {
		t.largest = weight
	}
}

// effective is Kish's effective sample size.
func (t *weightTally) effective() float64 {
	if t.squares == 0 {
		return 0
	}
	return t.sum * t.sum / t.squares
}
