package core

import (
	"maps"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/doseslope/doseslope/internal/lsq"
)

// Each test here is a way in which these estimators have been, or could easily be, coded wrongly.

var everyEstimator = map[string]anyEstimator{
	"ra": kernelWithOverlap(RA), "ipw": kernelWithOverlap(IPW), "dr": kernelWithOverlap(DR), "dr2": kernelWithOverlap(DR2),
	"finite-difference": kernelWithOverlap(FiniteDifference),
	"corrected ra":      kernelAdditive(RA), "corrected ipw": kernelAdditive(IPW), "corrected dr": kernelAdditive(DR),
}

// interleaved puts row i in fold i mod folds.
func interleaved(rows, folds int) []int {
	fold := make([]int, rows)
	for i := range fold {
		fold[i] = i % folds
	}
	return fold
}

func TestFoldsDoNotMatterWhenNuisancesAreFixed(t *testing.T) {
	// The spline with overlap averages μ and p(t|S) over each fold's covariates. Here every
	// run of six rows has one S, so two, three or six folds all hold the same covariates.
	w := newWorld(1, 600, 0.5)
	for i := range w.s {
		w.s[i] = w.s[i-i%6]
	}
	estimators := maps.Clone(everyEstimator)
	estimators["spline with overlap"], estimators["spline, additive"] = splineWithOverlap, splineAdditive
	for name, estimate := range estimators {
		nu := nuisances(w.rightMean, w.rightSpread)
		m, theta := estimate(w.Sample, nu)
		for _, folds := range []int{2, 3, 6} {
			nu.Fold = interleaved(600, folds)
			foldedM, foldedTheta := estimate(w.Sample, nu)
			expectClose(t, name+" m", foldedM.Estimate, m.Estimate, 1e-8)
			expectClose(t, name+" θ", foldedTheta.Estimate, theta.Estimate, 1e-8)
			expectClose(t, name+" Σ", foldedTheta.Covariance, theta.Covariance, 1e-8)
		}
	}
}

func TestFoldsWithUnlikeCovariatesAreMovedToOneLevel(t *testing.T) {
	// μ is additive, so the folds' mean curves differ only by a constant.
	w := newWorld(1, 600, 0)
	nu := nuisances(w.rightMean, w.rightSpread)
	want, _ := SplineWithOverlap(w.Sample, nu, filled(600, 1)).At(someDoses)
	nu.Fold = interleaved(600, 5)
	got, _ := SplineWithOverlap(w.Sample, nu, filled(600, 1)).At(someDoses)
	expectClose(t, "m", got.Estimate, want.Estimate, 1e-8)
}

// scaledDensity multiplies each row's density by a factor.
type scaledDensity struct {
	Density
	factor func(row int) float64
}

func (d scaledDensity) Along(doses []float64) func(int, []float64) {
	along := d.Density.Along(doses)
	return func(row int, p []float64) {
		along(row, p)
		floats.Scale(d.factor(row), p)
	}
}

func TestAnErrorCommonToAFoldsDensitiesCancelsInItsWeights(t *testing.T) {
	w := newWorld(1, 600, 0)
	nu := nuisances(w.rightMean, w.rightSpread)
	nu.Fold, nu.Floor = interleaved(600, 3), 0
	want := StabilisedWeights(w.Sample, nu, 10)

	factor := func(row int) float64 { return float64(1 + row%3) }
	nu.Density = scaledDensity{nu.Density, factor}
	for i := range nu.OwnDensity {
		nu.OwnDensity[i] *= factor(i)
	}
	expectClose(t, "weights", StabilisedWeights(w.Sample, nu, 10).Values, want.Values, 1e-10)
}

func TestCorrectedSlopeIgnoresTheUnitsOfTheCovariateDensity(t *testing.T) {
	w := newWorld(2, 600, 0)
	nu, e := nuisances(w.rightMean, w.rightSpread), estimator(DR, "epanechnikov", 0.6)
	e.NoSelfNormalize = true
	_, want := e.Additive(w.Sample, nu, Interior{Zeta: 0.5, CovariateDensity: filled(600, 1.0/3)}, someDoses)
	_, got := e.Additive(w.Sample, nu, Interior{Zeta: 0.5, CovariateDensity: filled(600, 10.0/3)}, someDoses)
	expectClose(t, "θ", got.Estimate, want.Estimate, 1e-12)

	q := interiorWeights(w.Sample, nu.Density, Interior{Zeta: 0.5}, someDoses)
	expectClose(t, "mean of q", w.means(3, q), []float64{1, 1, 1}, 1e-12)
}

// straight is a world in which Y = 3·T + S exactly.
func straight() world {
	w := newWorld(3, 600, 0)
	w.rightMean.mu, w.rightMean.beta = func(t, s float64) float64 { return 3*t + s }, func(_, _ float64) float64 { return 3 }
	for i := range w.Y {
		w.Y[i] = w.rightMean.Own(i)
	}
	return w
}

func TestFiniteDifferenceIsDividedByItsStep(t *testing.T) {
	w := newWorld(3, 600, 0)
	nu, e := nuisances(w.rightMean, w.rightSpread), estimator(FiniteDifference, "epanechnikov", 0.5)
	delta := 0.5 * math.Pow(600, -1.0/6)
	m, theta := e.WithOverlap(w.Sample, nu, []float64{0.2 - delta/2, 0.2, 0.2 + delta/2})
	expectClose(t, "θ", theta.Estimate[1:2], []float64{(m.Estimate[2] - m.Estimate[0]) / delta}, 1e-10)
}

func TestSlopeIsExactWhenOnlyTheOutcomeModelIsRightAndThereIsNoNoise(t *testing.T) {
	// Without its (T−t)·β term, dr would be left with a weighted sum of 3·(T−t).
	w := straight()
	for _, name := range []string{"dr", "dr2", "corrected dr"} {
		_, theta := everyEstimator[name](w.Sample, nuisances(w.rightMean, w.wrongSpread))
		expectClose(t, name, theta.Estimate, []float64{3, 3, 3}, 1e-10)
	}
}

func TestWeightingTakesTheDensityAtTheRowsOwnDose(t *testing.T) {
	w := newWorld(4, 600, 0.5)
	nu := nuisances(w.wrongMean, w.rightSpread)
	var want []float64
	for _, dose := range someDoses {
		sum, total := 0.0, 0.0
		for i, own := range w.T {
			u := (own - dose) / 0.5
			a := max(1-u*u, 0) / w.rightSpread.at(own, i)
			sum, total = sum+a*u/(0.5/5)*w.Y[i], total+a
		}
		want = append(want, sum/total)
	}
	_, got := kernelWithOverlap(IPW)(w.Sample, nu)
	expectClose(t, "ipw", got.Estimate, want, 1e-10)

	_, before := kernelWithOverlap(DR)(w.Sample, nu)
	nu.Density = w.wrongSpread
	_, after := kernelWithOverlap(DR)(w.Sample, nu)
	expectClose(t, "dr with another p(t|S)", after.Estimate, before.Estimate, 0)
}

func TestEachKernelIsItsOwnDensityWithTheStatedVariance(t *testing.T) {
	var atHalf []float64
	for name, kappa2 := range map[string]float64{
		"epanechnikov": 1.0 / 5, "gaussian": 1, "triangular": 1.0 / 6, "biweight": 1.0 / 7,
		"triweight": 1.0 / 9, "tricube": 35.0 / 243, "cosine": 1 - 8/(math.Pi*math.Pi), "uniform": 1.0 / 3,
	} {
		k, _ := KernelNamed(name)
		at := func(u float64) float64 {
			values := []float64{u}
			k.apply(values)
			return values[0]
		}
		moment := func(power float64) float64 {
			return 2 * quad.Fixed(func(u float64) float64 { return math.Pow(u, power) * at(u) }, 0, k.reach, 60, nil, 0)
		}
		expectClose(t, name, []float64{moment(0), moment(2), k.kappa2}, []float64{1, kappa2, kappa2}, 1e-10)
		atHalf = append(atHalf, at(0.4))
	}
	if slices.Sort(atHalf); len(slices.Compact(atHalf)) != 8 {
		t.Errorf("two kernels are the same at 0.4: %v", atHalf)
	}
}

func TestAnEmptyWindowGivesNoEstimate(t *testing.T) {
	w := newWorld(5, 300, 0)
	m, theta := estimator(DR, "epanechnikov", 0.3).WithOverlap(w.Sample, nuisances(w.rightMean, w.rightSpread), []float64{0, 9})
	if math.IsNaN(m.Estimate[0]+theta.SE()[0]) || !math.IsNaN(m.Estimate[1]) || !math.IsNaN(theta.Estimate[1]) {
		t.Errorf("m = %v and θ = %v, want an estimate at the first dose only", m.Estimate, theta.Estimate)
	}
}

func TestShrunkenInteriorLeavesOutRowsNearTheEdge(t *testing.T) {
	// The support is the rows from 3 to 7, on a line of rows one apart.
	place := []float32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	for _, in := range []Interior{{Covariates: [][]float32{place}}, {Columns: lsq.Columns(place)}} {
		in.Zeta, in.Shrink = 1.5, true
		inside := in.restrict(10, 1, func(i int, p []float64) {
			if p[0] = 0.01; i >= 3 && i <= 7 {
				p[0] = 1
			}
		})
		got := make([]float64, 10)
		for i := range got {
			inside(i, got[i:i+1])
		}
		expectClose(t, "density", got, []float64{0, 0, 0, 0, 1, 1, 1, 0, 0, 0}, 0)
	}
}

func TestAWindowWithOneDoseGivesACurveButNoSlope(t *testing.T) {
	w := newWorld(5, 300, 0)
	for i, dose := range w.T {
		w.T[i] = math.Round(dose)
	}
	m, theta := estimator(DR, "epanechnikov", 0.8).WithOverlap(w.Sample, nuisances(w.rightMean, w.rightSpread), []float64{0, 0.5})
	if math.IsNaN(m.Estimate[0]+theta.Estimate[1]) || !math.IsNaN(theta.Estimate[0]) {
		t.Errorf("m = %v and θ = %v, want a slope at the second dose only", m.Estimate, theta.Estimate)
	}
}
