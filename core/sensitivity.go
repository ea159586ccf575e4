package core

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// BiasFactor is √(c_y·c_d/(1 − c_d)). Times S, it bounds the bias that a hidden confounder
// gives the overall slope, if it explains a share c_y of the outcome's residual variance and
// c_d of the dose's (Cinelli and Hazlett 2020; Chernozhukov, Cinelli, Newey, Sharma and
// Syrgkanis 2022). It is not part of the public API.
func BiasFactor(outcomeShare, doseShare float64) float64 {
	return math.Sqrt(outcomeShare * doseShare / (1 - doseShare))
}

// RobustnessValue is the equal share c_y = c_d at which the bound reaches a given size:
//
//	½(√(f⁴ + 4f²) − f²),   f = size/S
//
// It is 0 for a size that is not positive. It is not part of the public API.
func RobustnessValue(size, scale float64) float64 {
	if size <= 0 {
		return 0
	}
	return 2 / (1 + math.Sqrt(1+4*square(scale/size))) // the same, without cancellation
}

const (
	// maxBenchmarkRows pins a share down to within about a hundredth.
	maxBenchmarkRows = 20_000
	// benchmarkCurves is how many knots each covariate's broken line has, given enough rows.
	benchmarkCurves     = 3
	minRowsPerRegressor = 20
)

// Gains are what each of some sets of covariates explains of the variance of the outcome and of the
// dose, beyond the others. It is not part of the public API.
type Gains struct{ ofOutcome, ofDose []float64 }

// NewGains regresses on a line in each covariate or, if curved, on a broken line. So no model
// is fitted again. It is not part of the public API.
func NewGains(sample Sample, covariates []lsq.Column, sets [][]int, curved bool) Gains {
	rows := rowset.ThinLevels(sample.rows(), maxBenchmarkRows, sample.Cluster)
	s, columns := sample.among(rows), lsq.Among(covariates, rows)
	sets = slices.Clone(sets)
	if curved && len(columns)*(benchmarkCurves+1)*minRowsPerRegressor <= len(rows) {
		for k, set := range sets {
			for _, j := range set {
				for _, curve := range columns[j].Curves(benchmarkCurves) {
					sets[k], columns = append(slices.Clip(sets[k]), len(columns)), append(columns, curve)
				}
			}
		}
	}
	p, dose := lsq.NewProjection(len(rows), columns, s.Weight, s.Effects), rowset.Converted[float32](s.T)
	withDose := [][]float32{dose}
	if curved {
		withDose = append(withDose, lsq.Curves(dose, 2*benchmarkCurves)...)
	}
	g := Gains{p.With(lsq.Columns(withDose...)).Gains(rowset.Converted[float32](s.Y), sets), p.Gains(dose, sets)}
	floats.Scale(1/float64(len(rows)), g.ofOutcome)
	floats.Scale(1/float64(len(rows)), g.ofDose)
	return g
}

// Shares returns, for each set of covariates, the c_y and c_d that it would have had were it the
// hidden confounder: of the variance that would then be left in the outcome and in the dose, the
// share that it explains. That is gain/(gain + what is left now). It is not part of the public API.
func (res *Residuals) Shares(g Gains) (ofOutcome, ofDose []float64) {
	doseLeft, _, outcomeLeft := res.moments()
	for k := range g.ofDose {
		ofOutcome = append(ofOutcome, g.ofOutcome[k]/(g.ofOutcome[k]+outcomeLeft))
		ofDose = append(ofDose, g.ofDose[k]/(g.ofDose[k]+doseLeft))
	}
	return ofOutcome, ofDose
}
