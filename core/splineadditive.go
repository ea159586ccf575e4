package core

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/internal/glm"
	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// SplineAdditive estimates the curve without overlap, under Y = m̄(T) + η(S) + noise.
// As in Robinson's partially linear model, it takes what the covariates predict out of
// both the basis and the outcome, and smooths
//
//	Yᵢ − μ(Tᵢ,Sᵢ) + Zᵢᵀγ₀   on   Zᵢ = b(Tᵢ) − E[b(T)|Sᵢ],
//
// where γ₀ is the dose curve of μ. It is consistent if either μ or E[b(T)|S] is right.
// The curve's level is set by m(t) = mean(Y) + (b(t) − mean b(Tᵢ))ᵀγ.
func SplineAdditive(s Sample, nu Nuisances) *Spline {
	basis := newDoseBasis(s.T, splinePieces(s), nu.Corners)
	b := basis.atRows(s.T)
	z := s.residualisedBasis(basis, b, nu.Density)

	ownCurve, own, response := basis.outcomeCurves(nu.Outcome), filled(basis.size(), 0), filled(s.rows(), 0)
	for i := range response {
		ownCurve(i, own)
		response[i] = s.Y[i] - nu.Outcome.Own(i) + z.dot(i, own)
	}
	return s.partiallyLinear(basis, b, z, response)
}

// SplineWithinUnits is SplineAdditive for Y = m̄(T) + η(S) + unit and period effects + noise.
// The controls, from WithinControls, take the effects and η out of the outcome and out of
// each column of the basis (Frisch, Waugh and Lovell). Taking them out of the dose first, and
// then bending it, would estimate another curve. It is not part of the public API.
func SplineWithinUnits(s Sample, corners []Corner, controls *lsq.Projection) *Spline {
	basis := newDoseBasis(s.T, splinePieces(s), corners)
	b := basis.atRows(s.T)
	columns, y := basis.columns(b, s.rows()), rowset.Converted[float32](s.Y)
	controls.Residualise(append(columns, y)...)

	row := make([]float64, len(columns))
	z := func(i int) (int, []float64) {
		for j, column := range columns {
			row[j] = float64(column[i])
		}
		return 0, row
	}
	return s.partiallyLinear(basis, b, z, rowset.Converted[float64](y))
}

// WithinControls adds two columns to a projection on the effects and on a line in each
// covariate: the cross-fitted η(S) of an additive μ, and the predicted dose. They carry
// whatever is curved in either, so a confounder is missed only if both models miss it. It is
// not part of the public API.
func WithinControls(s Sample, outcome Outcome, predictedDose []float64, linear *lsq.Projection) *lsq.Projection {
	along, eta := outcome.Along([]float64{0}), make([]float32, s.rows())
	var mean, slope [1]float64
	for i := range eta {
		along(i, mean[:], slope[:])
		eta[i] = float32(mean[0])
	}
	return linear.With(lsq.Columns(eta, rowset.Converted[float32](predictedDose)))
}

// partiallyLinear smooths a response on the residualised basis z, and sets the curve's level.
func (s Sample) partiallyLinear(basis *doseBasis, b, z regressors, response []float64) *Spline {
	r := &regression{sample: s, basis: basis, x: z, response: response, extraEDF: extraEDFAdditive, noLevel: true}
	fit := r.solve()

	meanBasis := s.means(basis.size(), func(i int, out []float64) {
		first, values := b(i)
		clear(out)
		copy(out[first:], values)
	})
	gamma := slices.Clone(fit.gamma)
	basis.raise(gamma, s.mean(func(i int) float64 { return s.Y[i] })-floats.Dot(meanBasis, gamma))
	if s.Family.Link != glm.Identity {
		r.variance = s.modelVariance(
			func(i int) float64 { return b.dot(i, gamma) },
			func(i int) float64 { return s.Y[i] - r.residual(i, fit.gamma) })
	}

	covariance := fit.covariance(func(rows []int, phi []float64) {
		level, each := -floats.Dot(meanBasis, phi), s.jackknifed(rows)
		for _, i := range rows {
			level += s.weight(i) * each * (s.Y[i] - b.dot(i, gamma))
		}
		basis.raise(phi, level)
	})
	return &Spline{basis: basis, gamma: gamma, covariance: covariance, fit: fit}
}
