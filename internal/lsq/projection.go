package lsq

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/internal/chol"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// Projection is least squares on an intercept, any effects, and some columns, which should be
// roughly standardised. Columns that repeat others do no harm. It is safe for concurrent use.
type Projection struct {
	// Absorbed lists the columns of which the effects leave nothing.
	Absorbed []int

	weights []float64
	effects *Effects
	// columns are the intercept, and then the others with the effects absorbed. An indicator
	// stays as its codes, so its effects are kept beside it, and taken out whenever it is read.
	columns []Column
	fitted  []fittedEffects
	gram    [][]float64 // row j holds the products of column j with columns 0 to j
	factor  []float64   // the Cholesky factor of that matrix
}

const (
	// ridge, as a share of each diagonal element, is about the rounding of sums in float32.
	ridge = 1e-6
	// A column of which the others leave less than repeatedShare repeats them, but for that rounding.
	repeatedShare = 10 * ridge
	// absorbedShare is the share of a column's sum of squares below which it is only rounding.
	absorbedShare = 1e-9
)

// NewProjection does not change the columns. The weights and the effects may be nil.
func NewProjection(rows int, columns []Column, weights []float64, effects *Effects) *Projection {
	p := &Projection{
		weights: weights, effects: effects,
		columns: Columns(slices.Repeat([]float32{1}, rows)), fitted: make([]fittedEffects, 1),
	}
	return p.With(columns)
}

// With returns the projection on these columns and some more.
func (p *Projection) With(columns []Column) *Projection {
	q := &Projection{
		Absorbed: slices.Clone(p.Absorbed), weights: p.weights, effects: p.effects,
		columns: slices.Clone(p.columns), fitted: slices.Clone(p.fitted),
	}
	for _, column := range columns {
		q.add(column)
	}
	size, old := len(q.columns), len(p.gram)
	products := newCrossSum(size-old, size, q.weights)
	products.upTo = func(i int) int { return old + i + 1 }
	for from, block := range q.blocks() {
		products.add(from, block[old:], block)
	}
	q.gram, q.factor = slices.Clip(p.gram), make([]float64, size*size)
	for j := old; j < size; j++ {
		q.gram = append(q.gram, products.sums[(j-old)*size:][:j+1])
	}
	for j, row := range q.gram {
		for k, product := range row {
			q.factor[k*size+j] = product
		}
		q.factor[j*size+j] = (1+ridge)*row[j] + 1e-12
	}
	chol.FactorDropping(q.factor, size, repeatedShare)
	return q
}

// add appends a column, less its effects.
func (p *Projection) add(c Column) {
	var fitted fittedEffects
	if p.effects != nil {
		whole := c.All()
		within := slices.Clone(whole)
		delta := p.effects.absorb(within)
		switch {
		case vec.Dot(within, within) <= absorbedShare*vec.Dot(whole, whole):
			p.Absorbed = append(p.Absorbed, len(p.columns)-1)
			if c.Codes == nil {
				c = Column{Codes: make([]uint8, len(whole))}
			}
			c.Off, c.On = 0, 0
		case c.Codes == nil:
			c.Values = within
		default:
			fitted = p.effects.fitted(whole, delta)
		}
	}
	p.columns, p.fitted = append(p.columns, c), append(p.fitted, fitted)
}

// blocks yields the columns, less their effects, a block of rows at a time.
func (p *Projection) blocks() iter.Seq2[int, [][]float32] {
	return func(yield func(int, [][]float32) bool) {
		for from, block := range blocks(p.columns[0].Len(), p.columns) {
			for j, fitted := range p.fitted {
				p.effects.subtract(fitted, block[j], from)
			}
			if !yield(from, block) {
				return
			}
		}
	}
}

// Rank counts the intercept and the columns that the effects leave something of.
func (p *Projection) Rank() int { return len(p.columns) - len(p.Absorbed) }

// Coefficients regresses each of some targets on the columns. Their coefficients follow one
// another, each with the intercept's first.
func (p *Projection) Coefficients(targets ...[]float32) []float64 {
	products, parts := newCrossSum(len(targets), len(p.columns), p.weights), make([][]float32, len(targets))
	for from, block := range p.blocks() {
		for k, y := range targets {
			parts[k] = y[from:][:len(block[0])]
		}
		products.add(from, parts, block)
	}
	return p.Solve(products.sums)
}

// Solve overwrites XᵀWy, for one y after another, with the coefficients (XᵀWX)⁻¹·XᵀWy.
func (p *Projection) Solve(products []float64) []float64 {
	for own := range slices.Chunk(products, len(p.columns)) {
		chol.Solve(p.factor, own)
	}
	return products
}

// Perturbed draws coefficients from their posterior, N(β̂, σ²·(XᵀWX)⁻¹).
func (p *Projection) Perturbed(coefficients []float64, sigma float64, rng *rand.Rand) []float64 {
	size := len(coefficients)
	shift := make([]float64, size) // Uᵀz, so that solving gives U⁻¹z
	for j := range size {
		floats.AddScaled(shift, sigma*rng.NormFloat64(), p.factor[j*size:(j+1)*size])
	}
	chol.Solve(p.factor, shift)
	floats.Add(shift, coefficients)
	return shift
}

// Residualise replaces each of some columns with its residuals.
func (p *Projection) Residualise(targets ...[]float32) {
	for _, y := range targets {
		p.effects.Absorb(y)
	}
	size, coefficients := len(p.columns), p.Coefficients(targets...)
	for from, block := range p.blocks() {
		for k, y := range targets {
			for j, column := range block {
				vec.AddScaled(y[from:][:len(column)], float32(-coefficients[k*size+j]), column)
			}
		}
	}
}

// Residuals is Residualise on a copy of one column.
func (p *Projection) Residuals(y []float64) []float32 {
	residuals := rowset.Converted[float32](y)
	p.Residualise(residuals)
	return residuals
}

// Gains is how far the residual sum of squares of y would rise without each of some sets of
// columns: βᵀ·((XᵀWX)⁻¹ restricted to the set)⁻¹·β.
func (p *Projection) Gains(y []float32, sets [][]int) []float64 {
	beta, size := p.Coefficients(y), len(p.columns)
	gains := make([]float64, len(sets))
	for s, set := range sets {
		covariance, own := make([]float64, 0, len(set)*len(set)), make([]float64, len(set))
		for k, j := range set {
			column := make([]float64, size)
			column[j+1], own[k] = 1, beta[j+1]
			chol.Solve(p.factor, column)
			for _, other := range set {
				covariance = append(covariance, column[other+1])
			}
		}
		solved := slices.Clone(own)
		chol.Factor(covariance, len(set))
		chol.Solve(covariance, solved)
		gains[s] = math.Max(floats.Dot(own, solved), 0)
	}
	return gains
}
