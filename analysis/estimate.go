package analysis

import (
	"math"
	"slices"
	"sync"

	"github.com/doseslope/doseslope/core"
	"github.com/doseslope/doseslope/internal/defaults"
)

// banded is standardised curves on a grid, with the distributions of their largest errors.
type banded struct {
	m, theta             core.Curve
	mErrors, thetaErrors core.Errors
}

func (c *cohort) band(m, theta core.Curve, bootstrap *core.Bootstrap) *banded {
	clusters := c.sample.Clusters()
	return &banded{m: m, theta: theta, mErrors: bootstrap.Errors(m, clusters), thetaErrors: bootstrap.Errors(theta, clusters)}
}

// estimateKey is the settings, beyond those of the fit, that an estimate depends on.
// The level and the contrasts are not among them.
type estimateKey struct {
	adjustmentKey
	grid                        Grid
	estimator, kernel, interior string
	bandwidth, zeta             float64
	noSelfNormalize             bool
}

// estimate is all that one estimator says on one grid, at any level.
type estimate struct {
	*banded
	averageSlope, averageSlopeSE float64
	tested                       core.Curve // θ, but for the doses at which it is one-sided
	tests                        func() Tests
	weightCheck                  func() WeightCheck
}

// averagingPoints is the coarsest grid on which θ is averaged.
const averagingPoints = 41

func (f *fitted) estimate(s Settings, bootstrap *core.Bootstrap) *estimate {
	key := estimateKey{s.adjustmentKey(f.cohort), s.Grid, s.Estimator, s.Kernel, s.Interior, s.Bandwidth, s.Zeta, s.NoSelfNormalize}
	return f.estimates.get(key, func() *estimate {
		doses := s.Grid.doses()
		m, theta := f.curves(s, doses)
		e := &estimate{banded: f.band(m, theta, bootstrap)}
		e.tested, e.tests = f.test(s, e.banded, bootstrap)
		e.weightCheck = sync.OnceValue(func() WeightCheck { return f.weightCheck(s, f.adjustment(key.adjustmentKey)) })

		inside := Grid{From: max(s.Grid.From, f.support.lowest()), To: min(s.Grid.To, f.support.highest()), Points: max(s.Grid.Points, averagingPoints)}
		if inside != s.Grid && inside.From < inside.To {
			doses = inside.doses()
			_, theta = f.curves(s, doses)
		}
		e.averageSlope, e.averageSlopeSE = theta.Combine(core.AveragingWeights(f.sample, standardise[float64](doses, f.dose), theta))
		return e
	})
}

// test leaves out the doses at which θ is one-sided, and so biased. Groups need only
// that curve, so the tests are made when they are asked for.
func (c *cohort) test(s Settings, b *banded, bootstrap *core.Bootstrap) (core.Curve, func() Tests) {
	tested, whole := core.Curve{Estimate: slices.Clone(b.theta.Estimate), Covariance: b.theta.Covariance}, true
	for j, t := range s.Grid.doses() {
		if c.oneSided(s, t) {
			tested.Estimate[j], whole = math.NaN(), false
		}
	}
	return tested, sync.OnceValue(func() Tests {
		clusters, errors := c.sample.Clusters(), b.thetaErrors
		if !whole {
			errors = bootstrap.Errors(tested, clusters)
		}
		return Tests{NoEffect: Test{P: Number(errors.P())}, ConstantSlope: Test{P: Number(bootstrap.Errors(tested.LessItsMean(), clusters).P())}}
	})
}

// slopeScale takes a standardised slope to the data's units.
func (c *cohort) slopeScale() scale { return scale{sd: c.outcome.sd / c.dose.sd} }

func (c *cohort) inUnits(level float64, b *banded) Curves {
	return Curves{M: newCurve(b.m, b.mErrors, level, c.outcome), Theta: newCurve(b.theta, b.thetaErrors, level, c.slopeScale())}
}

func newCurve(c core.Curve, errors core.Errors, level float64, units scale) Curve {
	se := c.SE()
	shifted := func(times float64) Numbers {
		values := make(Numbers, len(se))
		for j, estimate := range c.Estimate {
			values[j] = units.original(estimate + times*se[j])
		}
		return values
	}
	z, band := errors.Pointwise(level), errors.Uniform(level)
	curve := Curve{Lower: shifted(-z), Upper: shifted(z), BandLower: shifted(-band), BandUpper: shifted(band)}
	for j, estimate := range c.Estimate {
		curve.Estimate, curve.SE = append(curve.Estimate, units.original(estimate)), append(curve.SE, units.sd*se[j])
	}
	return curve
}

// emptyCurve has no estimate at any dose.
func emptyCurve(points int) Curve {
	return newCurve(core.Curve{Estimate: slices.Repeat([]float64{math.NaN()}, points)}, core.Errors{}, defaults.Level, scale{})
}

// newInterval takes an estimate and its standard error in standard units.
func newInterval(estimate, se, z, unit float64) Interval {
	return Interval{
		Estimate: Number(unit * estimate), SE: Number(unit * se),
		Lower: Number(unit * (estimate - z*se)), Upper: Number(unit * (estimate + z*se)),
	}
}

// contrasts evaluates m at the contrasts' own doses, so that they do not depend on the grid.
func (f *fitted) contrasts(s Settings, z float64) []ContrastEstimate {
	estimates, doses := []ContrastEstimate{}, []float64{}
	for _, c := range s.Contrasts {
		doses = append(doses, c.From, c.To)
	}
	if len(doses) == 0 {
		return estimates
	}
	m, _ := f.curves(s, doses)
	for k, c := range s.Contrasts {
		difference, se := m.Pick([]int{2 * k, 2*k + 1}).Combine([]float64{-1, 1})
		estimates = append(estimates, ContrastEstimate{Contrast: c, Interval: newInterval(difference, se, z, f.outcome.sd)})
	}
	return estimates
}
