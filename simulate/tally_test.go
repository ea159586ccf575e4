package simulate

import (
	"errors"
	"math"
	"testing"

	"github.com/doseslope/doseslope/analysis"
)

// parabola has m(0) = 0, m(1) = 1, θ(0) = 0 and θ(1) = 2.
var parabola = Design{M: func(t float64) float64 { return t * t }, Theta: func(t float64) float64 { return 2 * t }}

// guess is a result at the doses 0 and 1, with intervals of ±1 and bands of ±2.
// Its average slope and its contrast are theta's second value.
func guess(m, theta [2]float64, p analysis.Number) *analysis.Result {
	curve := func(x [2]float64) analysis.Curve {
		by := func(shift float64) analysis.Numbers { return analysis.Numbers{x[0] + shift, x[1] + shift} }
		return analysis.Curve{Estimate: by(0), SE: analysis.Numbers{0.5, 0.5}, Lower: by(-1), Upper: by(1), BandLower: by(-2), BandUpper: by(2)}
	}
	x := analysis.Number(theta[1])
	single := analysis.Interval{Estimate: x, SE: 0.5, Lower: x - 1, Upper: x + 1}
	return &analysis.Result{
		Settings: analysis.Settings{Level: 0.9}, Dose: analysis.Numbers{0, 1}, M: curve(m), Theta: curve(theta),
		AverageSlope: single, Contrasts: []analysis.ContrastEstimate{{Contrast: analysis.Contrast{From: 1, To: 2}, Interval: single}},
		Tests: analysis.Tests{NoEffect: analysis.Test{P: p}, ConstantSlope: analysis.Test{P: 0.5}},
	}
}

func TestATallyScoresGapsAndRefusalsAsMisses(t *testing.T) {
	tally := NewTally(parabola)
	doses := []float64{0.5, 1, 7} // the mean of θ over those inside the grid is 1.5
	tally.Add(guess([2]float64{0.5, 1}, [2]float64{0, 2}, 0.1), doses)
	tally.Add(guess([2]float64{1.5, -2}, [2]float64{math.NaN(), 5}, 0.11), doses)
	tally.addFailure(errors.New("first"))
	tally.addFailure(errors.New("second"))
	s := tally.Summary()

	for what, c := range map[string]struct {
		got  analysis.Number
		want float64
	}{
		"bias of m at 0":         {s.M.ByDose[0].Bias, 1},
		"bias of m at 1":         {s.M.ByDose[1].Bias, -1.5},
		"bias of m":              {s.M.Bias, 1.25},
		"RMSE of m":              {s.M.RMSE, math.Sqrt((0.25 + 0 + 2.25 + 9) / 4)},
		"mean error of m":        {s.M.MeanSE, 0.5},
		"coverage of m":          {s.M.Coverage, 2.0 / 8},
		"band coverage of m":     {s.M.BandCoverage, 1.0 / 4},
		"RMSE of θ":              {s.Theta.RMSE, math.Sqrt(9.0 / 3)},
		"missing values of θ":    {analysis.Number(s.Theta.Missing), 5},
		"true average slope":     {s.AverageSlope.Truth, 1.5},
		"bias of average slope":  {s.AverageSlope.Bias, 2},
		"true contrast":          {s.Contrasts[0].Truth, 3},
		"coverage of contrast":   {s.Contrasts[0].Coverage, 1.0 / 4},
		"no effect rejected":     {s.Rejected.NoEffect, 0.5},
		"constant slope refused": {s.Rejected.ConstantSlope, 0},
	} {
		if !(math.Abs(float64(c.got)-c.want) < 1e-12) {
			t.Errorf("%s: got %v, want %v", what, c.got, c.want)
		}
	}
	if s.Reps != 4 || s.Failed != 2 || s.Failure != "first" || !math.IsNaN(float64(s.Rejected.SameSlope)) {
		t.Errorf("got %+v", s)
	}
}
