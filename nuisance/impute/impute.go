// Package impute fills in missing covariates by chained equations (van Buuren 2018), and
// models the chance that a row has an outcome and a dose. Both assume that values are missing
// at random: that whether one is missing does not depend on it, given the rest of its row.
//
// It is exported only for package analysis, and is not part of the public API.
package impute

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// Target is a covariate with holes.
type Target struct {
	// Columns are one for a number. For a category they are the indicator of each level but
	// the first, and share their codes.
	Columns []int
	Missing []int // the rows, in order
}

// Data is a standardised sample whose holes hold any value.
type Data struct {
	Y, T       []float32
	Covariates []lsq.Column
	Targets    []Target
	// Groupings are the clusters, or the units and periods, whose rows are alike.
	Groupings [][]int
}

const (
	// sweeps is how often the chain visits each target. It starts from values drawn at random,
	// and forgets them within a few.
	sweeps = 4
	// A target's model is fitted to at most maxRows rows, on the maxPredictors covariates that are
	// most correlated with it, with at least rowsPerPredictor rows for each.
	maxRows          = 10_000
	maxPredictors    = 40
	rowsPerPredictor = 10
	// The dose and the outcome enter as broken lines with so many knots.
	doseKnots, outcomeKnots = 4, 2
	// maxOutcome winsorises the outcome, in standard deviations, where it multiplies the dose.
	maxOutcome = 4
)

// Draw returns one imputation: the covariates, with new columns for the targets. Every model
// has the outcome and a curve of the dose among its predictors. Without the outcome, imputed
// values would be unrelated to it, and would leave the confounding in.
func (d Data) Draw(rng *rand.Rand) []lsq.Column {
	covariates := slices.Clone(d.Covariates)
	equations := make([]equation, len(d.Targets))
	for k, target := range d.Targets {
		e := newEquation(target, covariates)
		for _, i := range e.Missing {
			e.copyRow(i, e.recorded[rng.IntN(len(e.recorded))])
		}
		equations[k] = e
	}
	common := d.commonPredictors()
	for k := range equations {
		e := &equations[k]
		e.predictors = slices.Concat(common, e.mostCorrelated(covariates), e.groupMeans(d.Groupings))
	}
	for sweep := 0; sweep < sweeps && (sweep == 0 || len(equations) > 1); sweep++ {
		for _, e := range equations {
			if e.own[0].Codes != nil {
				e.drawLevels(rng)
			} else {
				e.matchOnMean(rng)
			}
		}
	}
	return covariates
}

// commonPredictors are the curves of the dose and of the outcome, their product, which carries
// an effect that varies with the target, and their means within each grouping.
func (d Data) commonPredictors() []lsq.Column {
	product := make([]float32, len(d.Y))
	for i, y := range d.Y {
		product[i] = min(max(y, -maxOutcome), maxOutcome) * min(max(d.T[i], -maxOutcome), maxOutcome)
	}
	predictors := slices.Concat([][]float32{d.T, d.Y, product}, lsq.Curves(d.T, doseKnots), lsq.Curves(d.Y, outcomeKnots))
	for _, codes := range d.Groupings {
		predictors = append(predictors, othersMean(d.T, codes, nil), othersMean(d.Y, codes, nil))
	}
	return lsq.Columns(predictors...)
}

// othersMean is the mean of a column over the other rows of each row's level, but for some
// that are missing. It is 0, the overall mean, where there are none.
func othersMean(x []float32, codes, missing []int) []float32 {
	counted := slices.Repeat([]float64{1}, len(x))
	for _, i := range missing {
		counted[i] = 0
	}
	sums, counts := make([]float64, rowset.Count(codes)), make([]float64, rowset.Count(codes))
	for i, code := range codes {
		sums[code], counts[code] = sums[code]+counted[i]*float64(x[i]), counts[code]+counted[i]
	}
	means := make([]float32, len(x))
	for i, code := range codes {
		if others := counts[code] - counted[i]; others > 0 {
			means[i] = float32((sums[code] - counted[i]*float64(x[i])) / others)
		}
	}
	return means
}

// equation is one link of the chain.
type equation struct {
	Target
	own        []lsq.Column // the target's columns, which it fills in
	recorded   []int        // the rows that its model is fitted to
	predictors []lsq.Column // other targets' columns among them change as the chain runs
}

// newEquation replaces the target's columns among the covariates with copies.
func newEquation(target Target, covariates []lsq.Column) equation {
	e, first := equation{Target: target}, covariates[target.Columns[0]]
	values, codes := slices.Clone(first.Values), slices.Clone(first.Codes)
	for _, j := range target.Columns {
		covariates[j].Values, covariates[j].Codes = values, codes
		e.own = append(e.own, covariates[j])
	}
	recorded := rowset.Where(first.Len(), func(i int) bool {
		_, missing := slices.BinarySearch(target.Missing, i)
		return !missing
	})
	e.recorded = rowset.Pick(recorded, slices.Collect(rowset.Thin(len(recorded), maxRows)))
	return e
}

func (e equation) copyRow(to, from int) {
	if own := &e.own[0]; own.Codes != nil {
		own.Codes[to] = own.Codes[from]
	} else {
		own.Values[to] = own.Values[from]
	}
}

// mostCorrelated picks the other covariates that predict the target.
func (e equation) mostCorrelated(covariates []lsq.Column) []lsq.Column {
	others := slices.DeleteFunc(rowset.UpTo(len(covariates)), func(j int) bool { return slices.Contains(e.Columns, j) })
	limit := min(maxPredictors, len(e.recorded)/rowsPerPredictor)
	if len(others) > limit {
		strength := make([]float64, len(covariates))
		for k, product := range lsq.Cross(e.own, covariates, nil) {
			strength[k%len(covariates)] = max(strength[k%len(covariates)], math.Abs(product))
		}
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
		others = others[:limit]
	}
	return rowset.Pick(covariates, others)
}

// groupMeans are the target's means in each row's groups. They make a value that is the same
// throughout a cluster, or lasts in a unit, come back as itself.
func (e equation) groupMeans(groupings [][]int) (means []lsq.Column) {
	for _, codes := range groupings {
		for _, column := range e.own[:min(len(e.own), len(e.recorded)/rowsPerPredictor)] {
			means = append(means, lsq.Column{Values: othersMean(column.All(), codes, e.Missing)})
		}
	}
	return means
}
