package gam

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/chol"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

const (
	// Beside the lines, a model has a column for every rowsPerColumn rows, within these limits. The
	// upper one bounds the time of a solve, which is cubic in the columns.
	rowsPerColumn          = 3
	minColumns, maxColumns = 24, 400
	// A term is as good as unpenalised at minPenalty, and as good as absent at maxPenalty.
	minPenalty, maxPenalty = 1e-6, 1e9
	// roundingShare is the relative precision of sums of float32. It is the least ridge on a column,
	// and the least share of the total sum of squares that counts as unexplained.
	roundingShare = 1e-6
	// dropEDF is the edf below which a curve or an interaction is dropped, to save its columns.
	dropEDF = 0.05
)

// ridge is a penalised least-squares fit in progress.
// Columns and response carry the root of the sampling weight.
type ridge struct {
	frame    *Frame
	response []float32
	total    float64   // its sum of squares
	xty      []float64 // its dot product with each column of the frame's gram
	terms    []*term
	tried    map[shape]bool
	// Of each column in the last solve: where the gram keeps it, and its ridge.
	indices []int
	ridges  []float64

	residual       []float32
	noise          float64 // σ², its variance
	designEffect   float64
	linearResidual []float32 // the unweighted residuals of the first fit
}

// newRidge sets up the intercept and some terms, with almost no penalty.
func newRidge(f *Frame, response []float32, shapes []shape) *ridge {
	r := &ridge{frame: f, response: f.weightedWithin(response), tried: map[shape]bool{}, designEffect: 1}
	r.total = vec.Dot(r.response, r.response)
	for _, s := range append([]shape{{}}, shapes...) {
		if t := f.newTerm(s); len(t.columns) > 0 {
			r.tried[s], r.terms = true, append(r.terms, t)
		}
	}
	r.terms[0].penalty = 0
	return r
}

// add takes in the shapes that have not been tried, while the rows can bear more
// columns. It reports whether there were any.
func (r *ridge) add(shapes []shape) bool {
	rows, old := len(r.response), len(r.terms)
	budget := r.frame.covariates + min(max(rows/rowsPerColumn, minColumns), maxColumns)
	for _, t := range r.terms {
		budget -= len(t.active(rows))
	}
	for _, s := range shapes {
		if r.tried[s] || budget <= 0 {
			continue
		}
		if t := r.frame.newTerm(s); len(t.columns) > 0 {
			t.penalty = r.initialPenalty(t)
			r.tried[s], r.terms, budget = true, append(r.terms, t), budget-len(t.active(rows))
		}
	}
	return len(r.terms) > old
}

// initialPenalty maximises a new term's marginal likelihood as if its columns were orthogonal to
// each other and to the model's. With zₖ a column's score and vₖ = n·priorₖ/λ, twice its logarithm
// is
//
//	Σₖ zₖ²·vₖ/(1 + vₖ) − log(1 + vₖ)
//
// The result is halved, because the columns are not orthogonal and the scores understate them.
func (r *ridge) initialPenalty(t *term) float64 {
	rows, noise := float64(len(r.response)), r.designEffect*r.noise
	squares, scratch := make([]float64, len(t.columns)), r.frame.scratchColumn(0)
	for k, c := range t.columns {
		score := vec.Dot(r.frame.product(scratch, r.residual, c.factors), r.frame.rootWeight)
		squares[k] = score * score / (rows * noise)
	}
	best, bestLikelihood := rows, math.Inf(-1)
	for penalty := rows; penalty > minPenalty; penalty /= 2 {
		likelihood := 0.0
		for k, c := range t.columns {
			signal := rows * c.prior / penalty / r.designEffect
			likelihood += squares[k]*signal/(1+signal) - math.Log1p(signal)
		}
		if likelihood > bestLikelihood {
			best, bestLikelihood = penalty, likelihood
		}
	}
	return best * r.designEffect / 2
}

// solve fits the model at the present penalties. With Λ the diagonal of the columns' ridges,
//
//	β = (XᵀX + Λ)⁻¹·Xᵀy
//	edfⱼ = 1 − Λⱼ·(XᵀX + Λ)⁻¹ⱼⱼ
//	σ² = RSS/(n − design effect · Σ edfⱼ)
func (r *ridge) solve() {
	g, rows := &r.frame.gram, len(r.response)
	indices, ridges := r.indices[:0], r.ridges[:0]
	for _, t := range r.terms {
		t.used = t.active(rows)
		for _, c := range t.used {
			indices, ridges = append(indices, g.index(r.frame, c.factors)), append(ridges, t.penalty/c.prior)
		}
	}
	r.indices, r.ridges = indices, ridges
	g.update()
	r.xty = append(r.xty, vec.Cross(g.columns[len(r.xty):], [][]float32{r.response})...)

	n := len(indices)
	system, coefficients := r.frame.room.matrix(n), make([]float64, n)
	for j, index := range indices {
		for k := j; k < n; k++ {
			system[j*n+k] = g.product(index, indices[k])
		}
		ridges[j] += roundingShare*system[j*n+j] + 1e-9
		system[j*n+j] += ridges[j]
		coefficients[j] = r.xty[index]
	}
	chol.FactorDropping(system, n, roundingShare/10) // a pivot so far below its ridge is only rounding
	chol.Solve(system, coefficients)
	inverse := chol.InverseDiagonal(system, n)

	j, rss, edf := 0, r.total, 0.0
	for _, t := range r.terms {
		t.edf = 0
		for k := range t.used {
			t.used[k].coefficient = coefficients[j]
			t.edf += 1 - ridges[j]*inverse[j]
			rss -= coefficients[j] * (r.xty[indices[j]] + ridges[j]*coefficients[j])
			j++
		}
		edf += t.edf
	}
	r.noise = max(rss, roundingShare*r.total+1e-30) / max(float64(rows-r.frame.effects.Rank()+1)-r.designEffect*edf, 1)
}

// updatePenalties takes some steps of the Fellner-Schall update (Wood and Fasiolo 2017),
//
//	λ ← design effect · σ² · edf / Σ coefficient²/prior,
//
// and drops the terms that they shrink to nothing.
func (r *ridge) updatePenalties(steps int) {
	r.solve()
	for range steps {
		for _, t := range r.terms[1:] {
			size := 1e-300
			for _, c := range t.used {
				size += c.coefficient * c.coefficient / c.prior
			}
			t.penalty = math.Min(r.designEffect*r.noise*max(t.edf, 1e-9)/size, maxPenalty)
		}
		r.terms = slices.DeleteFunc(r.terms, func(t *term) bool {
			return t.edf < dropEDF && t.shape.count > 0 && !t.shape.isLine()
		})
		r.solve()
	}

	r.residual = append(r.residual[:0], r.response...)
	columns, j := rowset.Pick(r.frame.gram.columns, r.indices), 0
	for _, t := range r.terms {
		for _, c := range t.used {
			vec.AddScaled(r.residual, float32(-c.coefficient), columns[j])
			j++
		}
	}
	r.designEffect = r.frame.designEffect(r.residual, columns[min(1, len(columns)-1):])
}

// unweightedResidual is y − ŷ, without the root of the sampling weight.
func (r *ridge) unweightedResidual() []float32 {
	residual := make([]float32, len(r.residual))
	for i, rootWeight := range r.frame.rootWeight {
		residual[i] = r.residual[i] / (rootWeight + 1e-30)
	}
	return residual
}
