package analysis

import (
	"math"
	"sync"

	"github.com/doseslope/doseslope/core"
	"github.com/doseslope/doseslope/nuisance"
)

// fitted is a subsample's replicates, with what has been worked out from them. Each later
// step is kept under the settings that it depends on, so that a change of one setting repeats
// only the steps after it. The checks describe the first replicate.
type fitted struct {
	*subsample
	spec       nuisance.Spec
	replicates []*replicate
	// reach comes from the density auto, whichever one the estimator uses, so that
	// the overlap check is a fact about the data.
	reach        func(standardDose float64) float64
	overlap      OverlapCheck // but for its fields by dose
	outcomeCheck func() ModelCheck

	splines   memo[adjustmentKey, *splines]
	estimates memo[estimateKey, *estimate]
	modifiers *modifierTest // nil until it is asked for
}

func newFitted(c *subsample, spec nuisance.Spec, replicates []*replicate) *fitted {
	f := &fitted{subsample: c, spec: spec, replicates: replicates}
	models := f.first().models
	density := models.Density(auto)
	f.reach = core.Reach(c.sample, density.Model)
	f.overlap = c.overlapCheck(f.reach, density.Predicted)
	f.outcomeCheck = sync.OnceValue(func() ModelCheck { return c.modelCheck(models.OutcomeChoice(), c.data.Y, c.outcome) })
	return f
}

func (f *fitted) first() *replicate { return f.replicates[0] }

// splines holds one for each replicate. They share their corners.
type splines struct {
	each    []*core.Spline
	corners []core.Corner
}

func (f *fitted) splinesFor(s Settings) *splines {
	if !s.isSpline() {
		return &splines{}
	}
	key := s.adjustmentKey(f.subsample)
	return f.splines.get(key, func() *splines {
		each, corners := core.WithCorners(f.sample, len(f.replicates), func(k int, corners []core.Corner) *core.Spline {
			return f.replicates[k].spline(key, corners)
		})
		return &splines{each: each, corners: corners}
	})
}

// pooled is an estimate over all the replicates. Its intervals take Student's t, with the degrees
// of freedom that so many clusters would give, or the normal distribution if that is 0.
type pooled struct {
	core.Curve
	clusters int
}

const (
	// With fewer degrees of freedom than minDF an interval would say nothing, and beyond normalDF
	// Student's t is the normal distribution.
	minDF, normalDF = 2, 1000
	// A spline's variance at one dose is estimated from the rows near it, and mostly from the few with
	// large weights. Under fewRows rows that matters, and it gets a degree of freedom for every rowsPerDF.
	fewRows, rowsPerDF = 1000, 10
)

// pool combines an estimate from each replicate. The degrees of freedom of the clusters and of the
// imputations are combined as by Barnard and Rubin (1999).
func (f *fitted) pool(each func(k int) core.Curve) pooled {
	curves := make([]core.Curve, len(f.replicates))
	for k := range curves {
		curves[k] = each(k)
	}
	curve, df := core.Pool(curves)
	if f.sample.Cluster != nil {
		df = combinedDF(df, max(f.first().summary().effectiveClusters-1, minDF))
	}
	return pooled{Curve: curve}.withDF(df)
}

func combinedDF(a, b float64) float64 { return 1 / (1/a + 1/b) }

// withDF allows for one more source of error in the variance, with so many degrees of freedom.
func (p pooled) withDF(df float64) pooled {
	if p.clusters > 0 {
		df = combinedDF(df, float64(p.clusters-1))
	}
	if df < normalDF {
		p.clusters = int(math.Round(max(df, minDF))) + 1
	}
	return p
}

// curves estimates m and θ at some doses. The doses are in the data's units, and the
// curves are standardised.
func (f *fitted) curves(s Settings, doses []float64) (m, theta pooled) {
	standard, splines := f.standardDoses(doses), f.splinesFor(s)
	slopes := make([]core.Curve, len(f.replicates))
	m = f.pool(func(k int) (m core.Curve) {
		if s.isSpline() {
			m, slopes[k] = splines.each[k].At(standard)
		} else {
			m, slopes[k] = f.replicates[k].kernelCurves(s, standard)
		}
		return m
	})
	theta = f.pool(func(k int) core.Curve { return slopes[k] })
	if s.isSpline() && f.sample.Cluster == nil && f.rows() < fewRows {
		m, theta = m.withDF(float64(f.rows())/rowsPerDF), theta.withDF(float64(f.rows())/rowsPerDF)
	}
	f.support.withhold(doses, m.Curve, theta.Curve)
	f.allowForCorners(s, doses, m.Curve, theta.Curve)
	if f.levelUnidentified(s) {
		for j := range m.Estimate {
			m.Estimate[j] = math.NaN()
		}
	}
	return m, theta
}

// levelUnidentified reports whether the rise of m across a gap in the doses is unknown. The
// kernel estimators would have to integrate θ across it. The spline can compare like
// rows on either side, if there are any.
func (f *fitted) levelUnidentified(s Settings) bool {
	return s.Assume == Additive && f.support.split() && (!s.isSpline() || f.overlap.Poor)
}

// standardDoses moves any dose beyond the data to the nearest end, so that no model is
// asked about it.
func (c *subsample) standardDoses(doses []float64) []float64 {
	standard := make([]float64, len(doses))
	for j, t := range doses {
		standard[j] = c.dose.standard(min(max(t, c.support.lowest()), c.support.highest()))
	}
	return standard
}
