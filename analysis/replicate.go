package analysis

import (
	"math"
	"sync"

	"github.com/doseslope/doseslope/core"
	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/nuisance"
)

// replicate is one imputation of a subsample and one split of it, with the cross-fitted models.
type replicate struct {
	*subsample
	spec   nuisance.Spec
	filled []lsq.Column  // the covariates
	models *nuisance.Fit // nil while they are being fitted

	// linear is the projection on any effects and a line in each covariate. controls adds to it
	// what unit effects need.
	linear, controls func() *lsq.Projection
	gains            func() core.Gains
	summary          func() *slopeSummary
	adjustments      memo[adjustmentKey, *adjustment]
}

func newReplicate(c *subsample, spec nuisance.Spec, covariates []lsq.Column) *replicate {
	r := &replicate{subsample: c, spec: spec, filled: covariates}
	r.gains = sync.OnceValue(func() core.Gains {
		_, sets := c.columns()
		return core.NewGains(c.sample, covariates, sets, spec.Outcome != "linear")
	})
	r.linear = sync.OnceValue(func() *lsq.Projection {
		return lsq.NewProjection(c.rows(), covariates, c.sample.Weight, c.sample.Effects)
	})
	r.controls = sync.OnceValue(func() *lsq.Projection {
		if spec.Outcome == "linear" {
			return r.linear()
		}
		return core.WithinControls(c.sample, r.models.Nuisances().Outcome, r.models.PredictedDose(), r.linear())
	})
	r.summary = sync.OnceValue(r.summarise)
	return r
}

// adjustmentKey is the settings that the weights depend on.
type adjustmentKey struct {
	density string
	floor   float64
	bounded bool
}

func (s Settings) adjustmentKey(c *subsample) adjustmentKey {
	return adjustmentKey{density: s.densityFor(c), floor: *s.DensityFloor, bounded: s.isSpline()}
}

// adjustment is the nuisances as an estimator takes them, and the weights that they give.
type adjustment struct {
	nuisances        core.Nuisances
	covariateDensity []float64
	bound            float64
	weights          func() core.Weights
	densityCheck     func() ModelCheck
	balance          func() []Balance
}

func (r *replicate) adjustment(key adjustmentKey) *adjustment {
	return r.adjustments.get(key, func() *adjustment {
		a := &adjustment{nuisances: r.models.Nuisances(), bound: math.Inf(1)}
		a.nuisances.Floor, a.nuisances.OwnDensity, a.densityCheck = key.floor, r.knownDensity, knownDensityCheck
		if r.knownDensity == nil {
			density := r.models.Density(key.density)
			a.nuisances.Density, a.nuisances.OwnDensity, a.covariateDensity = density.Model, density.Own, density.Covariates
			a.densityCheck = sync.OnceValue(func() ModelCheck { return r.modelCheck(density.Choice, r.data.T, r.dose) })
		}
		if key.bounded {
			a.bound = core.WeightBound(r.sample)
		}
		a.weights = sync.OnceValue(func() core.Weights { return core.StabilisedWeights(r.sample, a.nuisances, a.bound) })
		a.balance = sync.OnceValue(func() []Balance { return r.balance(a.weights().Values) })
		return a
	})
}

// spline is the spline estimator that the structure and the assumption call for.
func (r *replicate) spline(key adjustmentKey, corners []core.Corner) *core.Spline {
	if r.sample.Effects != nil {
		return core.SplineWithinUnits(r.sample, corners, r.controls())
	}
	a := r.adjustment(key)
	nuisances := a.nuisances
	if nuisances.Corners = corners; r.spec.Additive {
		return core.SplineAdditive(r.sample, nuisances)
	}
	return core.SplineWithOverlap(r.sample, nuisances, a.weights().Values)
}

// kernelCurves are those of one of the paper's estimators, at standardised doses.
func (r *replicate) kernelCurves(s Settings, doses []float64) (m, theta core.Curve) {
	a := r.adjustment(s.adjustmentKey(r.subsample))
	kernel, _ := core.KernelNamed(s.Kernel)
	estimator := core.KernelEstimator{
		Method: core.Method(s.Estimator), Kernel: kernel, Bandwidth: s.Bandwidth / r.dose.sd, NoSelfNormalize: s.NoSelfNormalize,
	}
	if s.Assume == Overlap {
		return estimator.WithOverlap(r.sample, a.nuisances, doses)
	}
	interior := core.Interior{Zeta: s.Zeta, CovariateDensity: a.covariateDensity, Shrink: s.Interior == "shrink", Columns: r.filled}
	return estimator.Additive(r.sample, a.nuisances, interior, doses)
}
