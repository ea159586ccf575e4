package analysis

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/core"
)

// corners are those of the spline, in the data's units. The kernel estimators look for none.
func (f *fitted) corners(s Settings) []Corner {
	corners, splines := []Corner{}, f.splinesFor(s)
	if splines.corners == nil {
		return corners
	}
	sizes := f.pool(func(k int) core.Curve { return splines.each[k].Sizes() })
	for k, c := range splines.corners {
		lower, upper := c.Interval(s.Level)
		corner := Corner{
			Kind: "bend", Dose: Number(f.dose.original(c.Dose)), Lower: Number(f.dose.original(lower)), Upper: Number(f.dose.original(upper)),
			Size: sizes.interval(k, s.Level, f.slopeScale().sd),
		}
		if c.Jump {
			corner.Kind, corner.Size = "jump", sizes.interval(k, s.Level, f.outcome.sd)
		}
		corners = append(corners, corner)
	}
	return corners
}

func (c Corner) holds(dose float64) bool { return dose > float64(c.Lower) && dose < float64(c.Upper) }

func atCorner(corners []Corner, dose float64) bool {
	return slices.ContainsFunc(corners, func(c Corner) bool { return c.holds(dose) })
}

// allowForCorners acts wherever a corner could be, since a dose there may lie on either side of it.
// At a jump, m gets half the jump as a further standard error. θ is withheld if the corner is decisive.
// If the curve may yet be smooth, θ instead runs straight from one end of the interval to the other, as it
// does on average over the corner's place, and gets half the change that the corner stands for.
func (f *fitted) allowForCorners(s Settings, doses []float64, m, theta core.Curve) {
	const smoothJumpWidth = 0.5 // standard deviations of the dose, over which a smooth curve would rise
	splines := f.splinesFor(s)
	for k, c := range f.corners(s) {
		ofCurve, ofSlope := 0.0, float64(c.Size.Estimate)/f.slopeScale().sd/2
		if c.Kind == "jump" {
			ofCurve = float64(c.Size.Estimate) / f.outcome.sd / 2
			ofSlope = ofCurve / smoothJumpWidth
		}
		lower, upper := float64(c.Lower), float64(c.Upper)
		ends := []float64{math.NaN(), math.NaN()}
		if !splines.corners[k].Decisive {
			ends = f.pool(func(replicate int) core.Curve {
				_, slope := splines.each[replicate].At(f.standardDoses([]float64{lower, upper}))
				return slope
			}).Estimate
		}
		for j, t := range doses {
			if !c.holds(t) {
				continue
			}
			m.Covariance[j*len(doses)+j] += ofCurve * ofCurve
			theta.Covariance[j*len(doses)+j] += ofSlope * ofSlope
			if !math.IsNaN(theta.Estimate[j]) {
				theta.Estimate[j] = ends[0] + (t-lower)/(upper-lower)*(ends[1]-ends[0])
			}
		}
	}
}
