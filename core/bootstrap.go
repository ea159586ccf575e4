package core

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/doseslope/doseslope/internal/chol"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// drawCount is how many Gaussian curves a band or a test rests on.
const drawCount = 4000

// blockDraws of them at a time stay in the cache. It divides drawCount, and fills whole vectors.
const blockDraws = 160

// Bootstrap draws the error of a curve, G ~ N(0, Σ). That is the paper's multiplier
// bootstrap with normal multipliers, at a cost that does not grow with the rows.
// Its answers depend only on its seed, and not on the order of the calls.
// It is not safe for concurrent use.
type Bootstrap struct {
	rng     *rand.Rand
	normals []float32 // a run of standard normal draws for each dose, made as needed
}

// NewBootstrap returns a bootstrap with the given seed.
func NewBootstrap(seed uint64) *Bootstrap {
	return &Bootstrap{rng: rand.New(rand.NewPCG(seed, 0xb007))}
}

// Errors is the distribution of a curve's largest error, maxₜ |G(t)|/se(t).
type Errors struct {
	largest  []float32 // the draws, in order; nil if the curve has no standard error
	observed float64   // maxₜ |estimate(t)|/se(t)
	clusters int
}

// Errors simulates the largest error of a curve that was estimated from the given
// number of clusters, or from independent rows if that is 0.
func (b *Bootstrap) Errors(c Curve, clusters int) Errors {
	c = c.Pick(c.withError())
	errors := Errors{clusters: clusters}
	if len(c.Estimate) == 0 {
		return errors
	}
	errors.largest = make([]float32, drawCount)
	for j, se := range c.SE() {
		errors.observed = max(errors.observed, math.Abs(c.Estimate[j])/se)
	}
	factor, normals := c.correlationFactor(), b.runs(0, len(c.Estimate))
	block := vec.NewMatrix(factor.Rows, blockDraws)
	for from := 0; from < drawCount; from += blockDraws {
		part := normals
		part.Cols, part.Data = blockDraws, normals.Data[from:]
		vec.LowerProduct(block, factor, part)
		for j := range c.Estimate {
			vec.MaxAbs(errors.largest[from:][:blockDraws], block.Row(j))
		}
	}
	rowset.Sort(errors.largest)
	return errors
}

// standardised draws G(t)/se(t): a row for each dose, and a column for each draw.
// It uses the runs of normal draws from skip on.
func (b *Bootstrap) standardised(c Curve, skip int) vec.Matrix {
	factor := c.correlationFactor()
	draws := vec.NewMatrix(factor.Rows, drawCount)
	vec.LowerProduct(draws, factor, b.runs(skip, len(c.Estimate)))
	return draws
}

// correlationFactor is the lower Cholesky factor of the curve's correlations, with rows of
// zeros to make a multiple of four.
func (c Curve) correlationFactor() vec.Matrix {
	n, se := len(c.Estimate), c.SE()
	correlation := make([]float64, n*n)
	for j := range n {
		for k := j; k < n; k++ {
			correlation[j*n+k] = c.Covariance[j*n+k] / (se[j] * se[k])
		}
		correlation[j*n+j] += 1e-6 // a smooth curve's Σ is singular
	}
	chol.Factor(correlation, n)

	factor := vec.NewMatrix((n+3)&^3, n)
	for j := range n {
		for k := range j + 1 {
			factor.Row(j)[k] = float32(correlation[k*n+j])
		}
	}
	return factor
}

// runs returns some runs of standard normal draws, one in each row.
func (b *Bootstrap) runs(skip, count int) vec.Matrix {
	b.normals = slices.Grow(b.normals, max((skip+count)*drawCount-len(b.normals), 0))
	for len(b.normals) < (skip+count)*drawCount {
		b.normals = append(b.normals, float32(b.rng.NormFloat64()))
	}
	return vec.Matrix{Rows: count, Cols: drawCount, RowStep: drawCount, ColStep: 1, Data: b.normals[skip*drawCount:]}
}

// Pointwise is the z for which estimate ± z·se holds the truth at one dose with
// the given probability. With clusters it comes from Student's t.
func (e Errors) Pointwise(level float64) float64 {
	return e.reference().Quantile((1 + level) / 2)
}

// Uniform is the c for which estimate ± c·se holds the whole curve with the given probability.
func (e Errors) Uniform(level float64) float64 {
	if e.largest == nil {
		return math.NaN()
	}
	c := float64(e.largest[int(math.Ceil(level*drawCount))-1])
	return max(e.reference().Quantile(distuv.UnitNormal.CDF(c)), e.Pointwise(level))
}

// P is the p-value of the hypothesis that the curve is zero at every dose. It is
// below 1 − level just when the uniform band leaves out zero somewhere.
func (e Errors) P() float64 {
	if e.largest == nil {
		return math.NaN()
	}
	return e.Adjusted(e.observed)
}

// Adjusted is the p-value of one dose's |estimate|/se, allowing for all the others having been
// tried (Westfall and Young's single step). It is not part of the public API.
func (e Errors) Adjusted(z float64) float64 {
	tail := e.reference().CDF(-z)
	below, _ := slices.BinarySearch(e.largest, float32(-distuv.UnitNormal.Quantile(tail)))
	return max(float64(max(drawCount-below, 1))/drawCount, 2*tail)
}

type distribution interface {
	CDF(x float64) float64
	Quantile(p float64) float64
}

func (e Errors) reference() distribution {
	if e.clusters > 1 {
		return distuv.StudentsT{Sigma: 1, Nu: float64(e.clusters - 1)}
	}
	return distuv.UnitNormal
}
