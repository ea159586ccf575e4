package gam

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/doseslope/doseslope/internal/lsq"
)

// learn fits a function of uniform variables, with noise of sd 0.5, on 2,000 rows. It
// returns the root mean square error on 500 more.
func learn(variables int, truth func(s []float64) float64) (m *Model, predictors []int, rmse float64) {
	const training, rows = 2000, 2500
	rng, s := rand.New(rand.NewPCG(1, 1)), make([]float64, variables+1)
	columns, means, response, order := make([][]float32, len(s)), []float64{}, []float32{}, []int{}
	for i := range rows {
		for j := range s {
			s[j] = math.Sqrt(3) * (2*rng.Float64() - 1)
			columns[j] = append(columns[j], float32(s[j]))
		}
		means, order = append(means, truth(s)), append(order, i)
		response = append(response, float32(truth(s)+0.5*rng.NormFloat64()))
	}
	var all []*Variable
	for _, values := range columns {
		all = append(all, NewVariable(lsq.Column{Values: values}, 8))
	}
	frame := NewFrame(&Room{}, all, order[:training], nil, nil)
	model, _ := Fit(frame, response[:training], Options{})
	squares := 0.0
	for k, predicted := range model.Predict(frame.At(order[training:])) {
		squares += math.Pow(float64(predicted)-means[training+k], 2)
	}
	return model, model.Predictors(frame), math.Sqrt(squares / (rows - training))
}

func TestFitFindsItsFewTermsAmongManyVariables(t *testing.T) {
	for _, c := range []struct {
		name       string
		variables  int
		truth      func(s []float64) float64
		predictors []int
	}{
		{"a curve", 60, func(s []float64) float64 { return math.Cos(2 * s[41]) }, []int{41}},
		{"a product", 60, func(s []float64) float64 { return s[7] * s[52] }, []int{7, 52}},
		{"a surface", 30, func(s []float64) float64 { return math.Sin(2*s[3]) * math.Cos(2*s[20]) }, []int{3, 20}},
		{"a product of three", 15, func(s []float64) float64 { return s[1] * s[6] * s[12] }, []int{1, 6, 12}},
		{"a fine surface", 12, func(s []float64) float64 { return math.Sin(3*s[3]) * math.Cos(3*s[7]) }, []int{3, 7}},
		{"a surface in three", 6, func(s []float64) float64 {
			return math.Sin(s[0]) * math.Cos(1.5*s[2]) * math.Cos(1.5*s[3])
		}, []int{0, 2, 3}},
		{"an odd curve in a sum", 12, func(s []float64) float64 {
			return math.Sin(s[0] - s[4] + s[9] + s[10])
		}, []int{0, 4, 9, 10}},
		{"an even curve in a sum", 12, func(s []float64) float64 {
			return math.Abs(s[1] + s[2] - s[3] + s[5] - s[8])
		}, []int{1, 2, 3, 5, 8}},
		{"a jump", 20, func(s []float64) float64 { return math.Copysign(1, s[11]-0.4) + s[2] }, []int{2, 11}},
	} {
		_, predictors, rmse := learn(c.variables, c.truth)
		if !(rmse < 0.13) || !slices.Equal(predictors, c.predictors) {
			t.Errorf("%s: the error is %.3f, from the variables %v; want below 0.13, from %v",
				c.name, rmse, predictors, c.predictors)
		}
	}
}

func TestFitStaysSmallOnNoise(t *testing.T) {
	if model, _, rmse := learn(40, func([]float64) float64 { return 0 }); !(rmse < 0.08) {
		t.Errorf("the error is %.3f, with %.1f degrees of freedom", rmse, model.EDF())
	}
}
