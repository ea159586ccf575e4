package core

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/spline"
)

// minWindowRows is the fewest rows that a kernel window must hold. With fewer,
// the residuals cannot show the estimate's error, and its interval would be far too short.
const minWindowRows = 5

// minWindowVariance is the least variance of (Tᵢ−t)/h in a window, as a share of κ₂, from which a
// slope is estimated. With less the weights g vanish, and the estimate is the outcome
// model's alone, with a standard error that leaves that model's error out.
const minWindowVariance = 0.1

// window gives each row its weight at each dose t:
//
//	aᵢ = K((Tᵢ−t)/h)/h · tiltᵢ(t)
//
// divided by its mean over rows when self-normalised. The tilt undoes the
// confounding: with overlap it is 1/p(Tᵢ|Sᵢ).
type window struct {
	estimator KernelEstimator
	sample    Sample
	doses     []float64
	inOrder   bool // the doses increase
	tilt      tilt
	scale     []float64 // the factor common to all rows; 0 where the window is empty
	spread    []float64 // the variance of (Tᵢ−t)/h under the weights
}

// tilt multiplies a row's weights by its tilt. They are those of the doses from first on.
type tilt func(row, first int, a []float64)

func (e KernelEstimator) newWindow(s Sample, doses []float64, tilt tilt) *window {
	w := &window{estimator: e, sample: s, doses: doses, inOrder: slices.IsSorted(doses), tilt: tilt, scale: filled(len(doses), 1/e.Bandwidth)}
	inside, first, second := make([]int, len(doses)), filled(len(doses), 0), filled(len(doses), 0)
	mean := s.means(len(doses), func(row int, a []float64) {
		for j, end := w.weights(row, a); j < end; j++ {
			if a[j]*e.Bandwidth > 1e-9 {
				u, share := (s.T[row]-doses[j])/e.Bandwidth, a[j]*s.weight(row)/float64(s.rows())
				inside[j], first[j], second[j] = inside[j]+1, first[j]+share*u, second[j]+share*u*u
			}
		}
	})
	for j := range doses {
		w.spread = append(w.spread, second[j]/mean[j]-square(first[j]/mean[j]))
		switch {
		case inside[j] < minWindowRows || math.IsInf(mean[j], 0):
			w.scale[j] = 0
		case !e.NoSelfNormalize:
			w.scale[j] /= mean[j]
		}
	}
	return w
}

// weights fills in aᵢ for one row and every dose. It is zero outside a[first:end].
func (w *window) weights(row int, a []float64) (first, end int) {
	own, perUnit, kernel := w.sample.T[row], 1/w.estimator.Bandwidth, &w.estimator.Kernel
	if end = len(a); w.inOrder && end > 1 {
		reach := 1.001 * kernel.reach * w.estimator.Bandwidth
		first, end = spline.Piece(w.doses, own-reach), spline.Piece(w.doses, own+reach)+2
	}
	clear(a)
	near := a[first:end]
	for j, t := range w.doses[first:end] {
		near[j] = (own - t) * perUnit
	}
	kernel.apply(near)
	for j, scale := range w.scale[first:end] {
		near[j] *= scale
	}
	w.tilt(row, first, near)
	return first, end
}

func (w *window) empty(j int) bool { return w.scale[j] == 0 }

// noSlope reports whether a window is empty, or its doses too alike to show a slope.
func (w *window) noSlope(j int) bool {
	return w.empty(j) || w.spread[j] < minWindowVariance*w.estimator.Kernel.kappa2
}

// dividedByOwnDensity is the tilt 1/p(Tᵢ|Sᵢ). The density is taken at the row's
// own dose: taking it at t would bias the slope.
func (nu Nuisances) dividedByOwnDensity(row, _ int, a []float64) {
	p := max(nu.OwnDensity[row], nu.Floor)
	for j := range a {
		if a[j] != 0 {
			a[j] /= p
		}
	}
}
