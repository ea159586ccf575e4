package impute

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/doseslope/doseslope/internal/chol"
	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

const (
	// eventsPerPredictor rows of the rarer kind, recorded or not, are needed for each predictor.
	eventsPerPredictor = 8
	// responseKnots is how many knots a predictor's broken line has, if the rows can bear them.
	responseKnots = 2
	// The model is fitted to at most maxResponseRows rows, in so many steps of Newton's method.
	maxResponseRows = 50_000
	newtonSteps     = 8
	// The ridge is a prior of standard deviation 1 on each standardised coefficient. It keeps them
	// finite when a predictor settles who is recorded.
	responseRidge = 1
	// No chance is taken to be less than minChanceShare of the overall one, which bounds the weights.
	minChanceShare = 0.1
)

// Chances models each row's chance of being recorded, by logistic regression on some roughly
// standardised predictors. It returns nil if too few rows are missing to learn anything from.
func Chances(recorded []bool, predictors []lsq.Column) []float64 {
	n, response := len(recorded), make([]float32, len(recorded))
	count := 0
	for i, is := range recorded {
		if is {
			response[i], count = 1, count+1
		}
	}
	limit, share := min(min(count, n-count)/eventsPerPredictor, 2*maxPredictors), float64(count)/float64(n)
	if limit == 0 || len(predictors) == 0 {
		return nil
	}
	predictors = strongest(predictors, response, limit)
	for _, x := range predictors {
		if len(predictors)+responseKnots <= limit/2 {
			predictors = append(predictors, x.Curves(responseKnots)...)
		}
	}

	rows := slices.Collect(rowset.Thin(n, maxResponseRows))
	coefficients := logistic(lsq.Among(predictors, rows), rowset.Pick(response, rows), share)
	chances := make([]float64, n)
	for i, eta := range lsq.Predict(n, predictors, coefficients) {
		chances[i] = max(expit(float64(eta)), minChanceShare*share)
	}
	return chances
}

func expit(eta float64) float64 { return 1 / (1 + math.Exp(-eta)) }

// strongest returns, in a new slice, up to limit of the predictors: those most correlated with a response.
func strongest(predictors []lsq.Column, response []float32, limit int) []lsq.Column {
	order, strength := rowset.UpTo(len(predictors)), make([]float64, len(predictors))
	y := rowset.Converted[float64](response)
	for j, x := range predictors {
		strength[j] = math.Abs(stat.Correlation(rowset.Converted[float64](x.All()), y, nil))
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
	return rowset.Pick(predictors, order[:min(limit, len(order))])
}

// logistic is ridge logistic regression by Newton's method. The intercept comes first.
func logistic(x []lsq.Column, y []float32, share float64) []float64 {
	n, size := len(y), len(x)+1
	columns := append(lsq.Columns(slices.Repeat([]float32{1}, n)), x...)
	coefficients, weights, residual := make([]float64, size), make([]float64, n), make([]float32, n)
	coefficients[0] = math.Log(share / (1 - share))
	for range newtonSteps {
		for i, eta := range lsq.Predict(n, x, coefficients) {
			p := expit(float64(eta))
			weights[i], residual[i] = p*(1-p), y[i]-float32(p)
		}
		information, step := lsq.Cross(columns, columns, weights), lsq.Cross(lsq.Columns(residual), columns, nil)
		for j := 1; j < size; j++ {
			information[j*size+j] += responseRidge
			step[j] -= responseRidge * coefficients[j]
		}
		chol.Factor(information, size)
		chol.Solve(information, step)
		floats.AddScaled(coefficients, 1/max(1, floats.Norm(step, math.Inf(1))/maxNewtonStep), step)
	}
	return coefficients
}

// maxNewtonStep bounds one step of a coefficient, so that the method cannot overshoot.
const maxNewtonStep = 3
