package impute

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/internal/chol"
	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// donors is how many of the nearest recorded rows a value is drawn from (Morris, White and
// Royston 2014). Fewer would repeat values; more would blur the model.
const donors = 5

// matchOnMean imputes a number by predictive mean matching (Little 1988). The missing rows are
// predicted with coefficients drawn from their posterior, and each takes the value of a recorded
// row whose fitted mean is near its own. So every imputed value is one that can occur.
func (e equation) matchOnMean(rng *rand.Rand) {
	x, y := lsq.Among(e.predictors, e.recorded), e.own[0].Pick(e.recorded)
	regression := lsq.NewProjection(len(y), x, nil, nil)
	coefficients := regression.Coefficients(y)
	fitted := lsq.Predict(len(y), x, coefficients)
	vec.AddScaled(y, -1, fitted)
	sigma := math.Sqrt(vec.Dot(y, y) / float64(max(len(y)-regression.Rank(), 1)))
	predicted := lsq.Predict(len(e.Missing), lsq.Among(e.predictors, e.Missing), regression.Perturbed(coefficients, sigma, rng))

	order := rowset.Order(fitted)
	fitted = rowset.Pick(fitted, order)
	pool := min(donors, len(order))
	for k, i := range e.Missing {
		at, _ := slices.BinarySearch(fitted, predicted[k])
		first := min(max(at-pool, 0), len(order)-pool)
		for first+pool < len(order) && fitted[first+pool]-predicted[k] < predicted[k]-fitted[first] {
			first++
		}
		e.copyRow(i, e.recorded[order[first+rng.IntN(pool)]])
	}
}

// drawLevels imputes a category by linear discriminant analysis: a multinomial logit model
// whose coefficients come in closed form, however many levels there are. With mₖ the
// predictors' mean at level k, πₖ its share, and Σ their covariance within levels,
//
//	log P(k | x) = log πₖ + (x − mₖ/2)ᵀ·Σ⁻¹·mₖ + a constant
//
// The rows are weighted by the Bayesian bootstrap (Rubin 1981), which draws the model too.
func (e equation) drawLevels(rng *rand.Rand) {
	x, size := lsq.Among(e.predictors, e.recorded), len(e.predictors)
	weights := make([]float64, len(e.recorded))
	for k := range weights {
		weights[k] = rng.ExpFloat64()
	}
	covariance, members := lsq.Cross(x, x, weights), rowset.Members(e.levels())
	means, totals := make([][]float64, len(members)), make([]float64, len(members))
	for level, rows := range members {
		means[level], totals[level] = make([]float64, size), floats.Sum(rowset.Pick(weights, rows))
		for j, column := range x {
			for _, k := range rows {
				means[level][j] += weights[k] * float64(column.At(k)) / totals[level]
			}
		}
		for j, mean := range means[level] {
			floats.AddScaled(covariance[j*size:(j+1)*size], -totals[level]*mean, means[level])
		}
	}
	for j := range size { // a row's worth of ridge, for a predictor that is constant within levels
		covariance[j*size+j]++
	}
	floats.Scale(1/floats.Sum(totals), covariance)
	chol.Factor(covariance, size)

	missing, logs := lsq.Among(e.predictors, e.Missing), make([][]float32, len(members))
	for level, mean := range means {
		slopes := slices.Clone(mean)
		chol.Solve(covariance, slopes)
		intercept := math.Log(totals[level]) - floats.Dot(mean, slopes)/2
		logs[level] = lsq.Predict(len(e.Missing), missing, append([]float64{intercept}, slopes...))
	}
	for k, i := range e.Missing {
		best, most := 0, math.Inf(-1)
		for level := range logs { // the largest of these is a draw from the model (the Gumbel trick)
			if noisy := float64(logs[level][k]) - math.Log(rng.ExpFloat64()); noisy > most {
				best, most = level, noisy
			}
		}
		e.copyRow(i, e.recorded[members[best][0]])
	}
}

// levels numbers the recorded rows' levels.
func (e equation) levels() []int {
	levels := make([]int, len(e.recorded))
	for k, i := range e.recorded {
		levels[k] = int(e.own[0].Codes[i])
	}
	return rowset.Renumber(levels)
}
