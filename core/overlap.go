package core

import (
	"math"
	"slices"
)

// WithOverlap estimates m and θ at the doses when every kind of row could have
// received every dose (Zhang and Chen 2025, sections 2 and 3). Each estimate is
// the mean of a term for each row, and the row's influence is its term less that mean.
func (e KernelEstimator) WithOverlap(s Sample, nu Nuisances, doses []float64) (m, theta Curve) {
	switch e.Method {
	case RA:
		return regressionAdjustment(s, nu, doses)
	case FiniteDifference:
		return e.finiteDifference(s, nu, doses)
	}
	window, outcome := e.newWindow(s, doses, nu.dividedByOwnDensity), nu.Outcome.Along(doses)
	a, ownResidual := make([]float64, len(doses)), e.Method == DR2

	terms := func(i int, curve, slope []float64) {
		first, end := window.weights(i, a)
		if e.Method == IPW {
			clear(curve)
			clear(slope)
		} else {
			outcome(i, curve, slope) // outside its window a row's terms are just μ and β
		}
		for j := first; j < end; j++ {
			if a[j] == 0 {
				continue
			}
			y, offset, mu, beta := s.Y[i], s.T[i]-doses[j], curve[j], slope[j]
			g := e.slopeWeight(a[j], offset)
			curve[j] = curveTerm(a[j], y, mu)
			if ownResidual {
				slope[j] = g*(y-nu.Outcome.Own(i)) + beta
			} else {
				slope[j] = slopeCorrection(g, y, offset, mu, beta) + beta
			}
		}
	}
	if e.isRatio() {
		m, theta = s.averageRatios(terms, a)
	} else {
		m, theta = s.averageTerms(len(doses), terms)
	}
	return m.blank(window.empty), theta.blank(window.noSlope)
}

// curveTerm is one row's contribution to the doubly robust estimate of m(t):
//
//	a·(Y − μ(t,S)) + μ(t,S)
//
// With μ = 0 it is the term of IPW.
func curveTerm(a, y, mu float64) float64 { return a*(y-mu) + mu }

// slopeCorrection is what one row adds to β(t,S) in the doubly robust estimate of θ(t):
//
//	g·(Y − μ(t,S) − (T−t)·β(t,S))
//
// Without the (T−t)·β term the estimate is biased. With μ = β = 0 it is the term of IPW.
func slopeCorrection(g, y, offset, mu, beta float64) float64 { return g * (y - mu - offset*beta) }

// isRatio reports whether the estimate is a ratio of two means, as self-normalised IPW is. A row's
// influence is then its term less aᵢ times the estimate, and not less the estimate itself.
func (e KernelEstimator) isRatio() bool { return e.Method == IPW && !e.NoSelfNormalize }

// averageTerms turns each row's terms into the two estimates and their covariances. It takes one
// pass over the rows: a last term that is always 1 gives what is needed to centre the others.
func (s Sample) averageTerms(width int, terms func(row int, curve, slope []float64)) (m, theta Curve) {
	meanCurve, meanSlope := filled(width, 0), filled(width, 0)
	ofCurve, ofSlope := s.covariances(width+1, func(i int, curve, slope []float64) {
		terms(i, curve[:width], slope[:width])
		curve[width], slope[width] = 1, 1
		addScaled(meanCurve, s.weight(i)/float64(s.rows()), curve[:width])
		addScaled(meanSlope, s.weight(i)/float64(s.rows()), slope[:width])
	})
	return centred(meanCurve, ofCurve), centred(meanSlope, ofSlope)
}

// centred is given the sum of the outer products of (x, c), and finds that of x − c·mean.
func centred(mean, products []float64) Curve {
	n := len(mean)
	covariance, withLast := make([]float64, n*n), products[n*(n+1):]
	for j := range n {
		for k := range j + 1 {
			x := products[j*(n+1)+k] - mean[j]*withLast[k] - mean[k]*withLast[j] + mean[j]*mean[k]*withLast[n]
			covariance[j*n+k], covariance[k*n+j] = x, x
		}
		covariance[j*n+j] = max(covariance[j*n+j], 0) // whatever the rounding
	}
	return Curve{Estimate: mean, Covariance: covariance}
}

// averageRatios is averageTerms for a ratio. A call of terms must leave the row's weights in a.
func (s Sample) averageRatios(terms func(row int, curve, slope []float64), a []float64) (m, theta Curve) {
	m.Estimate, theta.Estimate = s.pairedMeans(len(a), terms)
	m.Covariance, theta.Covariance = s.covariances(len(a), func(i int, curve, slope []float64) {
		terms(i, curve, slope)
		for j, weight := range a {
			curve[j] -= weight * m.Estimate[j]
			slope[j] -= weight * theta.Estimate[j]
		}
	})
	return m, theta
}

func (s Sample) pairedMeans(width int, terms func(row int, curve, slope []float64)) (ofCurve, ofSlope []float64) {
	means := s.means(2*width, func(i int, out []float64) { terms(i, out[:width], out[width:]) })
	return means[:width:width], means[width:]
}

// regressionAdjustment averages μ(t,Sᵢ) and β(t,Sᵢ). It has no covariance, since
// its terms leave out the error of the fitted model, which is most of its error.
func regressionAdjustment(s Sample, nu Nuisances, doses []float64) (m, theta Curve) {
	m.Estimate, theta.Estimate = s.pairedMeans(len(doses), nu.Outcome.Along(doses))
	return m, theta
}

// finiteDifference is Colangelo and Lee's estimator. Its term for m is the doubly
// robust one with p(t|Sᵢ) for p(Tᵢ|Sᵢ), and its term for θ is
//
//	(the term at t + δ/2 − the term at t − δ/2)/δ,   δ = h·n^(−1/6)
func (e KernelEstimator) finiteDifference(s Sample, nu Nuisances, doses []float64) (m, theta Curve) {
	width, delta := len(doses), e.Bandwidth*math.Pow(float64(s.rows()), -1.0/6)
	all := slices.Concat(doses, doses, doses) // at t, below t and above t
	for j := range doses {
		all[width+j] -= delta / 2
		all[2*width+j] += delta / 2
	}
	outcome, density := nu.Outcome.Along(all), nu.Density.Along(all)
	a, p, mu, beta := filled(len(all), 0), filled(len(all), 0), filled(len(all), 0), filled(len(all), 0)
	window := e.newWindow(s, all, func(i, first int, a []float64) {
		density(i, p)
		for j := range a {
			if a[j] != 0 {
				a[j] /= max(p[first+j], nu.Floor)
			}
		}
	})

	terms := func(i int, curve, slope []float64) {
		window.weights(i, a)
		outcome(i, mu, beta)
		for j := range doses {
			below, above := width+j, 2*width+j
			curve[j] = curveTerm(a[j], s.Y[i], mu[j])
			slope[j] = (curveTerm(a[above], s.Y[i], mu[above]) - curveTerm(a[below], s.Y[i], mu[below])) / delta
		}
	}
	m, theta = s.averageTerms(width, terms)
	return m.blank(window.empty), theta.blank(func(j int) bool { return window.noSlope(width+j) || window.noSlope(2*width+j) })
}
