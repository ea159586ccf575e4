package core

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// linear is a sample with three correlated covariates, each of which confounds.
type linear struct {
	Sample
	covariates [][]float32
}

func newLinear(seed uint64, rows int, weighted bool) linear {
	rng, l := rand.New(rand.NewPCG(seed, 7)), linear{covariates: make([][]float32, 3)}
	for i := range rows {
		shared, dose, y := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()
		for j, pull := range []float64{0.6, -0.3, 0.2} {
			s := float32(0.5*shared + 0.87*rng.NormFloat64())
			l.covariates[j] = append(l.covariates[j], s)
			dose, y = dose+pull*float64(s), y+0.4*float64(3-j)*float64(s)
		}
		if l.T, l.Y = append(l.T, dose), append(l.Y, 0.5*dose+y); weighted {
			l.Weight = append(l.Weight, []float64{0.4, 1, 1.6}[i%3])
		}
	}
	return l
}

func (l linear) projection(covariates ...[]float32) *lsq.Projection {
	return lsq.NewProjection(l.rows(), lsq.Columns(covariates...), l.Weight, l.Effects)
}

func (l linear) residuals(covariates ...[]float32) *Residuals {
	return LinearResiduals(l.Sample, l.projection(covariates...))
}

// leastSquares returns the first predictor's coefficient, and the residuals.
func leastSquares(y, weights []float64, predictors ...[]float32) (first float64, residuals []float64) {
	x := mat.NewDense(len(y), len(predictors)+1, filled(len(y)*(len(predictors)+1), 1))
	for j, column := range predictors {
		x.SetCol(j, rowset.Converted[float64](column))
	}
	if weights == nil {
		weights = filled(len(y), 1)
	}
	beta := solved(times(x.T(), diagonal(weights), x), times(x.T(), diagonal(weights), mat.NewVecDense(len(y), y)))
	return beta.At(0, 0), residualsOf(x, y, beta.ColView(0))
}

func (l linear) doseAnd(covariates ...[]float32) [][]float32 {
	return append([][]float32{rowset.Converted[float32](l.T)}, covariates...)
}

func TestRobinsonsSlopeIsTheRegressionsWithTheJackknifesError(t *testing.T) {
	for _, design := range [][2]bool{{false, false}, {true, false}, {false, true}, {true, true}} {
		l := newLinear(1, 120, design[0])
		if design[1] {
			l.Cluster = unequalClusters(120, 12)
		}
		psi, e := leastSquares(l.Y, l.Weight, l.doseAnd(l.covariates...)...)
		_, v := leastSquares(l.T, l.Weight, l.covariates...)
		_, r := leastSquares(l.Y, l.Weight, l.covariates...)
		variance := 0.0
		for rows := range l.units() {
			products, squares := 0.0, 0.0
			for i := range v {
				if !slices.Contains(rows, i) {
					products, squares = products+l.weight(i)*v[i]*r[i], squares+l.weight(i)*v[i]*v[i]
				}
			}
			variance += square(products/squares-psi) * 120 / (120 - 4)
		}
		scale := math.Sqrt(stat.Moment(2, e, l.Weight) / stat.Moment(2, v, l.Weight))
		got := l.residuals(l.covariates...).Slope()
		expectClose(t, "ψ, S and ψ's error", append(got.Estimate, got.SE()[0]), []float64{psi, scale, math.Sqrt(variance)}, 1e-5)
	}
}

// With normal errors and a normal V, log S has variance 1/n, and is independent of ψ.
func TestTheScaleOfTheBoundHasItsOwnStandardError(t *testing.T) {
	l := newLinear(2, 10_000, false)
	got := l.residuals(l.covariates...).Slope()
	se := got.SE()
	expectClose(t, "√n·se(S)/S, and the correlation",
		[]float64{100 * se[1] / got.Estimate[1], got.Covariance[1] / se[0] / se[1]}, []float64{1, 0}, 0.06)
}

func TestTheSlopeAmongSomeRowsIsTheRegressionOnThoseRows(t *testing.T) {
	l := newLinear(3, 150, true)
	rows, weights := rowset.Where(150, func(i int) bool { return l.T[i]+l.Y[i] > -1 }), floats.Span(filled(150, 0), 1, 9)
	want, _ := leastSquares(rowset.Pick(l.Y, rows), rowset.Pick(weights, rows), rowset.PickEach(l.doseAnd(l.covariates...), rows)...)
	got := l.residuals(l.covariates...).Among(rows, weights, lsq.Columns(l.covariates...)).Slope()
	expectClose(t, "slope", got.Estimate[:1], []float64{want}, 1e-5)
}

// The confounder is s², which the lines in the covariates cannot take out.
func TestTheCrossFittedSlopeSurvivesAnErrorInEitherModel(t *testing.T) {
	w := newWorld(4, 4000, 0)
	s, curved := rowset.Converted[float32](w.s), make([]float64, 4000)
	for i, x := range w.s {
		noise := w.Y[i] - w.rightMean.Own(i)
		curved[i] = x*x - 0.75
		w.T[i] += curved[i] - 0.5*x
		w.Y[i] = 0.7*w.T[i] + 2*curved[i] + noise
	}
	slopeOf := func(slope, confounding, pull float64) []float64 {
		mu := func(t, s float64) float64 { return slope*t + confounding*s }
		outcome := formulas{w.T, curved, mu, func(_, _ float64) float64 { return slope }}
		nu, predicted := nuisances(outcome, normalDensity{curved, 0.4, 1}), floats.ScaleTo(filled(4000, 0), pull, curved)
		lines := lsq.NewProjection(4000, lsq.Columns(s), nil, nil)
		return CrossFittedResiduals(w.Sample, nu, predicted, lines).Slope().Estimate[:1]
	}
	expectClose(t, "with only μ right", slopeOf(0.7, 2, 0), []float64{0.7}, 0.015)
	expectClose(t, "with only E[T|S] right", slopeOf(0.2, 0, 1), []float64{0.7}, 0.07)
	expectClose(t, "with neither", slopeOf(0.2, 0, 0), []float64{0.7 + 2*0.45/1.45}, 0.07)
}

func TestTheBoundAtADroppedCovariatesSharesIsTheChangeInTheSlope(t *testing.T) {
	for _, design := range [][2]bool{{false, false}, {true, false}, {true, true}} {
		l := newLinear(5, 300, design[0])
		if design[1] {
			l.Cluster = unequalClusters(300, 30)
			l.Effects = lsq.NewEffects([][]int{l.Cluster, interleaved(300, 4)}, l.Weight)
		}
		long := l.residuals(l.covariates...)
		ofOutcome, ofDose := long.Shares(NewGains(long.sample, lsq.Columns(l.covariates...), [][]int{{0}, {1}, {2}}, false))
		for j := range l.covariates {
			short := l.residuals(slices.Delete(slices.Clone(l.covariates), j, j+1)...).Slope().Estimate
			change := math.Abs(short[0] - long.Slope().Estimate[0])
			expectClose(t, "bound", []float64{BiasFactor(ofOutcome[j], ofDose[j]) * short[1]}, []float64{change}, 2e-5)
		}
	}
}

func TestASetOfCovariatesHasItsPartialRSquared(t *testing.T) {
	l := newLinear(6, 300, true)
	share := func(y []float64, with, without [][]float32) float64 {
		_, long := leastSquares(y, l.Weight, with...)
		_, short := leastSquares(y, l.Weight, without...)
		return 1 - stat.Moment(2, long, l.Weight)/stat.Moment(2, short, l.Weight)
	}
	long := l.residuals(l.covariates...)
	ofOutcome, ofDose := long.Shares(NewGains(long.sample, lsq.Columns(l.covariates...), [][]int{{0, 1}}, false))
	expectClose(t, "shares", append(ofOutcome, ofDose...), []float64{
		share(l.Y, l.doseAnd(l.covariates...), l.doseAnd(l.covariates[2])), share(l.T, l.covariates, l.covariates[2:]),
	}, 1e-5)
}

func TestACovariateThatActsThroughACurveIsBenchmarkedByThatCurve(t *testing.T) {
	l := newLinear(7, 2000, false)
	res := l.residuals(l.covariates...) // what would be left by models that had the curve
	rng, x := rand.New(rand.NewPCG(7, 8)), make([]float32, 2000)
	for i := range x {
		x[i] = float32(2*rng.Float64() - 1)
		vee := math.Sqrt(12) * math.Abs(float64(x[i])) // its variance is 1, as the noise's is
		l.T[i], l.Y[i] = l.T[i]+vee, l.Y[i]+0.5*vee
	}
	for curved, want := range map[bool]float64{true: 0.5, false: 0} {
		_, ofDose := res.Shares(NewGains(res.sample, lsq.Columns(append(l.covariates, x)...), [][]int{{3}}, curved))
		expectClose(t, "dose share", ofDose, []float64{want}, 0.04)
	}
}

func TestAtTheRobustnessValueTheBoundIsTheSlope(t *testing.T) {
	for _, f := range []float64{1e-4, 0.3, 2, 50} {
		share := RobustnessValue(3*f, 3)
		published := (math.Sqrt(f*f*f*f+4*f*f) - f*f) / 2
		expectClose(t, "share and bound", []float64{share, BiasFactor(share, share)}, []float64{published, f}, 1e-9)
	}
	expectClose(t, "with nothing to explain", []float64{RobustnessValue(0, 3), RobustnessValue(-1, 3)}, []float64{0, 0}, 0)
}

// modifiers takes the outcome's model to be a line of the given slope.
func (l linear) modifiers(slope float64, candidates ...[]float32) Curve {
	line := formulas{l.T, l.T, func(t, _ float64) float64 { return slope * t }, func(_, _ float64) float64 { return slope }}
	return ProjectedResiduals(l.Sample, l.projection(l.covariates...), line).Modifiers(lsq.Columns(candidates...))
}

func TestAModifierIsTheCoefficientOfVTimesXWithTheScoreTestsError(t *testing.T) {
	l := newLinear(8, 300, true)
	l.Cluster = unequalClusters(300, 40)
	_, v := leastSquares(l.T, l.Weight, l.covariates...)
	product := make([]float32, 300)
	for i, x := range l.covariates[1] {
		l.Y[i], product[i] = l.Y[i]+0.3*float64(x)*l.T[i], x*float32(v[i])
	}
	var others [][]float32 // they span V, or very nearly
	basis := newDoseBasis(l.T, coarsePieces, nil)
	for _, column := range basis.columns(basis.atRows(l.T), 300)[1:] { // they sum to a constant
		_, z := leastSquares(rowset.Converted[float64](column), l.Weight, l.covariates...)
		others = append(others, rowset.Converted[float32](z))
	}
	_, r := leastSquares(l.Y, l.Weight, l.covariates...)
	_, u := leastSquares(r, l.Weight, others...)
	_, d := leastSquares(rowset.Converted[float64](product), l.Weight, others...)
	scores, information := filled(l.Clusters(), 0), 0.0
	for i, cluster := range l.Cluster {
		scores[cluster], information = scores[cluster]+l.Weight[i]*d[i]*u[i], information+l.Weight[i]*d[i]*d[i]
	}
	got := l.modifiers(0.5, l.covariates[1])
	want := []float64{floats.Sum(scores) / information, floats.Norm(scores, 2) / information * math.Sqrt(300.0/296)}
	expectClose(t, "δ and its error", append(got.Estimate, got.SE()...), want, 2e-4)
}

func TestABentCurveIsNoModifierAndATrueOneIsMeasured(t *testing.T) {
	l := newLinear(9, 3000, false)
	for i, dose := range l.T { // rows with a high first covariate meet the curve where it is steep
		l.Y[i] += 0.5 * dose * dose
	}
	bent := l.modifiers(0.5, l.covariates...)
	for j, se := range bent.SE() {
		expectClose(t, "δ of a bent curve", bent.Estimate[j:j+1], []float64{0}, 3.5*se)
	}
	for i, dose := range l.T {
		l.Y[i] += 0.4 * dose * float64(l.covariates[2][i])
	}
	expectClose(t, "δ", l.modifiers(0.5, l.covariates[2]).Estimate, []float64{0.4}, 0.1)
}

func TestACovariateThatNeverVariesWithVIsNotJudged(t *testing.T) {
	l := newLinear(10, 300, false)
	got := l.modifiers(0.5, slices.Repeat([]float32{1}, 300), l.covariates[0])
	if !math.IsNaN(got.Estimate[0]) || !(got.SE()[1] > 0) {
		t.Errorf("the estimates are %v, with the errors %v", got.Estimate, got.SE())
	}
}
