package core

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// panel is unbalanced, with some units that appear once. Unit and period effects, and a
// covariate, drive both the dose and the outcome, whose curve is sin.
type panel struct {
	Sample
	factors   [][]int
	covariate []float32
}

func newPanel(units int, weighted bool, noise float64) panel {
	rng, p := rand.New(rand.NewPCG(5, 5)), panel{factors: make([][]int, 2)}
	for unit := range units {
		own := rng.NormFloat64()
		for _, period := range rng.Perm(8)[:1+rng.IntN(8)] {
			s, trend := rng.NormFloat64(), 0.2*(float64(period)-3.5)
			dose := 0.8*own + trend + 0.3*s + 0.7*rng.NormFloat64()
			p.T, p.Y = append(p.T, dose), append(p.Y, math.Sin(dose)+2*own-trend+s+noise*rng.NormFloat64())
			p.factors[0], p.factors[1] = append(p.factors[0], unit), append(p.factors[1], period)
			if p.covariate = append(p.covariate, float32(s)); weighted {
				p.Weight = append(p.Weight, 0.3+rng.Float64())
			}
		}
	}
	floats.Scale(float64(p.rows())/floats.Sum(p.Weight), p.Weight)
	p.Cluster, p.Effects = p.factors[0], lsq.NewEffects(p.factors, p.Weight)
	return p
}

func (p panel) controls() *lsq.Projection {
	return lsq.NewProjection(p.rows(), lsq.Columns(p.covariate), p.Weight, p.Effects)
}

// dummies has the covariate, and a column for every unit and every period but the first.
func (p panel) dummies() *mat.Dense {
	units := p.Clusters()
	d := mat.NewDense(p.rows(), units+8, nil)
	for i := range p.rows() {
		d.Set(i, units+p.factors[1][i], 1)
		d.Set(i, units, float64(p.covariate[i]))
		d.Set(i, p.factors[0][i], 1)
	}
	return d
}

// lessProjection is what weighted least squares on x leaves of each column of y.
func lessProjection(y, x mat.Matrix, weights []float64) *mat.Dense {
	w := diagonal(weights)
	return plus(y, -1, times(x, solved(times(x.T(), w, x), times(x.T(), w, y))))
}

func TestTheSplineWithinUnitsMatchesDummyVariables(t *testing.T) {
	doses := []float64{-1.5, -0.5, 0, 0.7, 1.6}
	for _, weighted := range []bool{false, true} {
		p := newPanel(50, weighted, 0.3)
		d := newDense(p.Sample, Nuisances{Outcome: formulas{s: p.T, mu: math.Max, beta: math.Max}})
		d.absorbed = 49 + 7
		z := lessProjection(d.b, p.dummies(), d.w)
		y := mat.Col(nil, 0, lessProjection(mat.NewVecDense(d.n, p.Y), p.dummies(), d.w))
		gamma, covariance := d.partiallyLinear(z, y)
		m, theta := SplineWithinUnits(p.Sample, nil, p.controls()).At(doses)
		expectLinear(t, "m", m, basisAt(doses, d.basis.value), gamma, covariance)
		expectLinear(t, "θ", theta, basisAt(doses, d.basis.slope), gamma, covariance)
	}
}

// Bending the dose after its unit's mean has been taken out would miss by several tenths.
func TestTheSplineWithinUnitsFindsACurveThatUnitsMeetAtDifferentDoses(t *testing.T) {
	p := newPanel(300, true, 0.05)
	m, theta := SplineWithinUnits(p.Sample, nil, p.controls()).At(someDoses)
	level := p.mean(func(i int) float64 { return p.Y[i] - math.Sin(p.T[i]) })
	ofCurve := worstMiss(m, func(t float64) float64 { return level + math.Sin(t) })
	if ofSlope := worstMiss(theta, math.Cos); !(ofCurve < 0.02 && ofSlope < 0.05) {
		t.Errorf("m misses by %.3f and θ by %.3f", ofCurve, ofSlope)
	}
}

func TestWithinUnitsACurvedConfounderIsRemovedIfEitherModelHasIt(t *testing.T) {
	p := newPanel(300, false, 0.1)
	s, curved, none := rowset.Converted[float64](p.covariate), make([]float64, p.rows()), filled(p.rows(), 0)
	for i, x := range s {
		curved[i] = 0.5 * x * x
		p.Y[i] += -math.Sin(p.T[i]) + 2*curved[i]
		p.T[i] += curved[i]
	}
	flat := func(_, _ float64) float64 { return 0 }
	right, wrong := formulas{p.T, s, func(_, s float64) float64 { return s * s }, flat}, formulas{p.T, s, flat, flat}
	slope := func(outcome Outcome, predictedDose []float64) []float64 {
		return LinearResiduals(p.Sample, WithinControls(p.Sample, outcome, predictedDose, p.controls())).Slope().Estimate[:1]
	}
	expectClose(t, "with the outcome's model", slope(right, none), []float64{0}, 0.02)
	expectClose(t, "with the dose's", slope(wrong, curved), []float64{0}, 0.02)
	expectClose(t, "with neither", slope(wrong, none), []float64{1}, 0.25)
}
