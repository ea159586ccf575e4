package structure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/doseslope/doseslope/internal/rowset"
)

// dependence is how alike residuals are within the levels of a factor.
type dependence struct {
	z   float64 // standard normal if they are independent
	icc float64 // the intraclass correlation
}

// dependenceWithin is the score test for a random effect of the levels,
//
//	Q = Σ over levels of (1/n_g)·Σ over pairs i ≠ j of rᵢrⱼ
//
// with a variance that allows each row its own spread. With few levels Q is skewed like a χ²,
// so it is put on the normal scale by Wilson and Hilferty's (1931) cube root.
func dependenceWithin(residual []float32, codes []int) dependence {
	type level struct{ n, sum, squares, fourths float64 }
	levels := make([]level, rowset.Count(codes))
	for i, code := range codes {
		r, l := float64(residual[i]), &levels[code]
		l.n, l.sum, l.squares, l.fourths = l.n+1, l.sum+r, l.squares+r*r, l.fourths+r*r*r*r
	}
	var q, variance, most, spread, spreadSquared float64
	for _, l := range levels {
		if l.n > 1 {
			q += (l.sum*l.sum - l.squares) / l.n
			variance += 2 * (l.squares*l.squares - l.fourths) / (l.n * l.n)
			most += (l.n - 1) * l.squares / l.n
			own := l.squares / l.n
			spread, spreadSquared = spread+own, spreadSquared+own*own
		}
	}
	if !(variance > 0) {
		return dependence{}
	}
	df := spread * spread / spreadSquared
	ratio := max(1+q*math.Sqrt(2/(df*variance)), 0) // χ²/df
	return dependence{z: (math.Cbrt(ratio) - 1 + 2/(9*df)) / math.Sqrt(2/(9*df)), icc: q / most}
}

// eitherDepends reports whether the outcome's residuals, or the dose's, are more alike within levels
// than a given dependence, by both its measures.
func (r residuals) eitherDepends(codes []int, least dependence) bool {
	return slices.ContainsFunc([][]float32{r.outcome, r.dose}, func(residual []float32) bool {
		d := dependenceWithin(residual, codes)
		return d.z > least.z && d.icc > least.icc
	})
}

// minDesignEffect is the least by which a dependence must raise a variance to be acted on. A
// huge table shows dependences that do not matter.
const minDesignEffect = 0.1

// matters reports whether a dependence is beyond a threshold, and large enough for levels of some size.
func (d dependence) matters(threshold, size float64) bool {
	return d.z > threshold && d.icc*(size-1) > minDesignEffect
}

// threshold is the z beyond which one of so many tests of independent rows falls at a given rate.
func threshold(falseAlarms float64, tests int) float64 {
	return -distuv.UnitNormal.Quantile(falseAlarms / float64(max(tests, 1)))
}

// autocorrelation is that of a sequence at a lag.
func autocorrelation(sequence []float32, lag int) float64 {
	x := rowset.Converted[float64](sequence)
	if len(x) < lag+3 {
		return 0
	}
	if r := stat.Correlation(x[lag:], x[:len(x)-lag], nil); !math.IsNaN(r) {
		return r
	}
	return 0
}
