package core

import (
	"math"
	"slices"
)

// Additive estimates m and θ at the doses without overlap, under the model
//
//	Y = m̄(T) + η(S) + noise
//
// by the bias-corrected RA, IPW or DR estimator (Zhang and Chen 2025, sections 4
// and 5). θ averages only over covariates in the interior at t, and m is θ's integral.
func (e KernelEstimator) Additive(s Sample, nu Nuisances, interior Interior, doses []float64) (m, theta Curve) {
	width, nodes := len(doses), integrationNodes(s.T)
	all := slices.Concat(doses, nodes)

	var slope []float64
	var influence func(row int, phi []float64)
	if e.Method == RA {
		slope = localMeanSlope(s, nu, all)
	} else {
		slope, influence = e.correctedSlope(s, nu, interior, all)
	}

	// m(t) = mean(Y) + Θ(t) − mean(Θ(Tᵢ)), where Θ′ = θ.
	integral := newIntegral(s, nodes, slope[width:], doses)
	meanY := s.mean(func(i int) float64 { return s.Y[i] })
	m.Estimate, theta.Estimate = make([]float64, width), slope[:width:width]
	integral.centred(slope[width:], meanY, m.Estimate)

	if influence != nil {
		phi, own := make([]float64, len(all)), integral.centredAtRows(slope[width:])
		m.Covariance, theta.Covariance = s.covariances(width, func(i int, onCurve, onSlope []float64) {
			influence(i, phi)
			copy(onSlope, phi)
			integral.centred(phi[width:], s.Y[i]-meanY-own[i], onCurve)
		})
	}
	return m.blank(func(j int) bool { return math.IsNaN(theta.Estimate[j]) }), theta
}

// localMeanSlope is the corrected RA: the mean of β(t,Sᵢ) over rows whose dose is
// near t, weighted by a Gaussian kernel with Silverman's bandwidth.
func localMeanSlope(s Sample, nu Nuisances, doses []float64) []float64 {
	normal, _ := KernelNamed("gaussian")
	local := KernelEstimator{Kernel: normal, Bandwidth: s.ruleOfThumb(math.Pow(4.0/3, 1.0/5))}
	window, outcome := local.newWindow(s, doses, func(int, int, []float64) {}), nu.Outcome.Along(doses)
	a, mu := make([]float64, len(doses)), make([]float64, len(doses))
	slope := s.means(len(doses), func(i int, beta []float64) {
		window.weights(i, a)
		outcome(i, mu, beta)
		for j := range beta {
			beta[j] *= a[j]
		}
	})
	return Curve{Estimate: slope}.blank(window.empty).Estimate
}

// correctedSlope is the bias-corrected IPW or DR estimate of θ, with each row's
// influence on it. The DR estimate is
//
//	mean of gᵢ·(Yᵢ − μ(t,Sᵢ) − (Tᵢ−t)·β(t,Sᵢ))  +  mean of qᵢ·β(t,Sᵢ)
//
// where qᵢ(t) is p(t|Sᵢ) inside the interior and 0 outside it, scaled to mean 1,
// and the tilt in gᵢ is qᵢ(t)/p(Tᵢ|Sᵢ): the paper's p_ζ(Sᵢ|t)/p(Tᵢ,Sᵢ).
func (e KernelEstimator) correctedSlope(s Sample, nu Nuisances, interior Interior, doses []float64) ([]float64, func(row int, phi []float64)) {
	width := len(doses)
	a, q, mu, beta := filled(width, 0), filled(width, 0), filled(width, 0), filled(width, 0)
	interiorWeights, outcome := interiorWeights(s, nu.Density, interior, doses), nu.Outcome.Along(doses)
	window := e.newWindow(s, doses, func(i, first int, a []float64) {
		interiorWeights(i, q)
		for j := range a {
			a[j] *= q[first+j]
		}
		nu.dividedByOwnDensity(i, first, a)
	})

	corrections := func(i int, out []float64) {
		window.weights(i, a)
		if e.Method == DR {
			outcome(i, mu, beta)
		}
		for j, t := range doses {
			if out[j] = 0; a[j] != 0 {
				offset := s.T[i] - t
				out[j] = slopeCorrection(e.slopeWeight(a[j], offset), s.Y[i], offset, mu[j], beta[j])
			}
		}
	}
	correction, slope := s.pairedMeans(width, func(i int, correction, modelled []float64) {
		corrections(i, correction)
		for j := range modelled {
			modelled[j] = q[j] * beta[j]
		}
	})
	addScaled(slope, 1, correction)

	centring := filled(width, 1)
	if e.isRatio() {
		centring = a
	}
	influence := func(i int, phi []float64) {
		corrections(i, phi)
		for j, times := range centring {
			phi[j] -= times * correction[j]
		}
	}
	return Curve{Estimate: slope}.blank(window.noSlope).Estimate, influence
}

// interiorWeights returns a function that fills in qᵢ(t). Without the scaling to
// mean 1, the estimate would change with the covariates' units.
func interiorWeights(s Sample, density Density, interior Interior, doses []float64) func(row int, q []float64) {
	inside := interior.restrict(s.rows(), len(doses), density.Along(doses))
	scale := s.means(len(doses), inside)
	for j, mean := range scale {
		if mean > 0 {
			scale[j] = 1 / mean
		}
	}
	return func(i int, q []float64) {
		inside(i, q)
		for j := range q {
			q[j] *= scale[j]
		}
	}
}
