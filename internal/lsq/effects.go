// Package lsq is weighted least squares on columns of float32, with fixed effects that are
// absorbed rather than given columns of their own.
package lsq

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// Effects are the fixed effects of some factors, such as units and periods. Absorbing them
// costs a few passes over the rows, however many levels there are. Nil stands for none.
// It is safe for concurrent use.
type Effects struct {
	factors [][]int     // each row's level of each factor
	weights []float64   // nil if they are equal
	inverse [][]float64 // 1 over each level's total weight
}

// NewEffects takes factors whose levels run 0, 1, 2, …. It is quickest if the first has the
// most levels. It returns nil if there are no factors.
func NewEffects(factors [][]int, weights []float64) *Effects {
	if len(factors) == 0 {
		return nil
	}
	e := &Effects{factors: factors, weights: weights}
	for _, codes := range factors {
		totals := make([]float64, rowset.Count(codes))
		for i, code := range codes {
			totals[code] += rowset.Weight(weights, i)
		}
		for level, total := range totals {
			if total > 0 {
				totals[level] = 1 / total
			}
		}
		e.inverse = append(e.inverse, totals)
	}
	return e
}

// Among returns the same effects for some of the rows, which have the given weights.
func (e *Effects) Among(rows []int, weights []float64) *Effects {
	if e == nil {
		return nil
	}
	factors := rowset.PickEach(e.factors, rows)
	for f := range factors {
		factors[f] = rowset.Renumber(factors[f])
	}
	return NewEffects(factors, weights)
}

// Rank is about how many parameters the effects stand for, the intercept among them.
func (e *Effects) Rank() int {
	rank := 1
	if e != nil {
		for _, levels := range e.inverse {
			rank += len(levels) - 1
		}
	}
	return rank
}

const (
	// The iteration stops once the other factors' means explain less than this share of a
	// column's sum of squares, which is below the rounding of float32.
	tolerance = 1e-14
	maxSweeps = 200
)

// Absorb replaces x with its residuals from the effects: the within transformation.
//
// With M the subtraction of the first factor's means and D the indicators of the others,
// that is M(x − Dδ), where DᵀWMD·δ = DᵀWM·x. Conjugate gradients solve for δ. They are
// alternating projections with momentum, and stay quick on a very unbalanced panel.
func (e *Effects) Absorb(x []float32) {
	if e != nil {
		e.absorb(x)
	}
}

// absorb returns δ.
func (e *Effects) absorb(x []float32) (delta []float64) {
	e.demean(x)
	if len(e.factors) == 1 {
		return nil
	}
	total := 0.0
	for i, value := range x {
		total += rowset.Weight(e.weights, i) * float64(value) * float64(value)
	}
	residual := e.levelSums(x)
	inverse := make([]float64, 0, len(residual))
	for _, levels := range e.inverse[1:] {
		inverse = append(inverse, levels...)
	}
	means := floats.MulTo(make([]float64, len(residual)), inverse, residual)
	direction, step := append([]float64(nil), means...), make([]float32, len(x))
	explained, delta := floats.Dot(means, residual), make([]float64, len(residual))
	for sweep := 0; sweep < maxSweeps && explained > tolerance*total; sweep++ {
		e.spread(direction, step)
		e.demean(step)
		image := e.levelSums(step)
		curvature := floats.Dot(direction, image)
		if !(curvature > minCurvature*explained) {
			break // only rounding is left
		}
		length := explained / curvature
		vec.AddScaled(x, float32(-length), step)
		floats.AddScaled(delta, length, direction)
		floats.AddScaled(residual, -length, image)
		floats.MulTo(means, inverse, residual)
		before := explained
		explained = floats.Dot(means, residual)
		floats.AddScaledTo(direction, means, explained/before, direction)
	}
	return delta
}

// fittedEffects has, for each factor, the effect of each level on some column.
type fittedEffects [][]float32

// fitted completes the δ of a column x with the first factor's effects: the means of x − Dδ.
func (e *Effects) fitted(x []float32, delta []float64) fittedEffects {
	effects := fittedEffects{nil}
	for _, levels := range e.inverse[1:] {
		effects, delta = append(effects, rowset.Converted[float32](delta[:len(levels)])), delta[len(levels):]
	}
	rest := slices.Clone(x)
	e.subtract(effects, rest, 0)
	effects[0] = rowset.Converted[float32](e.firstMeans(rest))
	return effects
}

// subtract takes some effects out of the values of the rows from one on.
func (e *Effects) subtract(effects fittedEffects, x []float32, from int) {
	for f, own := range effects {
		if own == nil {
			continue
		}
		for k, code := range e.factors[f][from:][:len(x)] {
			x[k] -= own[code]
		}
	}
}

// minCurvature tells a direction that the first factor already absorbs from one that it does not.
const minCurvature = 1e-7

// demean subtracts the means of the first factor's levels.
func (e *Effects) demean(x []float32) {
	means := e.firstMeans(x)
	for i, code := range e.factors[0] {
		x[i] -= float32(means[code])
	}
}

func (e *Effects) firstMeans(x []float32) []float64 {
	means := make([]float64, len(e.inverse[0]))
	e.addSums(means, e.factors[0], x)
	floats.Mul(means, e.inverse[0])
	return means
}

func (e *Effects) addSums(sums []float64, codes []int, x []float32) {
	for i, code := range codes {
		sums[code] += rowset.Weight(e.weights, i) * float64(x[i])
	}
}

// levelSums is DᵀW·x.
func (e *Effects) levelSums(x []float32) (sums []float64) {
	for f, codes := range e.factors[1:] {
		own := make([]float64, len(e.inverse[f+1]))
		e.addSums(own, codes, x)
		sums = append(sums, own...)
	}
	return sums
}

// spread sets x to D·δ.
func (e *Effects) spread(delta []float64, x []float32) {
	clear(x)
	for f, codes := range e.factors[1:] {
		for i, code := range codes {
			x[i] += float32(delta[code])
		}
		delta = delta[len(e.inverse[f+1]):]
	}
}
