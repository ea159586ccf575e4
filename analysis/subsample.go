package analysis

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/core"
	"github.com/doseslope/doseslope/internal/glm"
	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/nuisance"
	"github.com/doseslope/doseslope/nuisance/impute"
	"github.com/doseslope/doseslope/table"
)

// subsample is the rows that one pair of curves is estimated from: all of them, or a
// group. Its numbers are standardised, so that no result depends on units or origin.
type subsample struct {
	outcome, dose scale
	sample        core.Sample
	data          nuisance.Data // its covariates hold NaN where they are to be imputed
	covariates    []covariate   // of data.Covariates
	targets       []impute.Target
	knownDensity  []float64 // of the standardised dose; nil unless the table gives it
	// ownWeights are the sampling weights alone, without those for missing outcomes.
	ownWeights    []float64
	neverNegative bool // the outcome
	treatsMissing bool // by imputation or by weights
	// unabsorbed are the units that may confound, if they are not absorbed.
	unabsorbed [][]int
	support    support
	unreached  func() *core.Unreached

	fit *fitted // nil before the first fit
}

// covariate describes one column of a subsample.
type covariate struct {
	table.Covariate // without its values
	scale           scale
	// low and high are the two values of an indicator, or of any column with only two.
	low, high float64
}

func (c covariate) twoValued() bool { return c.low < c.high }

// newSubsample takes some of a design's rows, or all of them if rows is nil.
func newSubsample(d source, rows []int) *subsample {
	codes := func(factors ...[]int) (own [][]int) {
		for _, factor := range factors {
			own = append(own, rowset.Renumber(pick(factor, rows)))
		}
		return own
	}
	y, t := pick(d.Outcome, rows), pick(d.Dose, rows)
	weights := relativeWeights(pick(multiplied(d.Weights, d.recorded), rows))
	clusters, effects := codes(d.structure.Clusters)[0], codes(d.structure.Effects...)
	c := &subsample{
		outcome: scaleOf(y, weights), dose: scaleOf(t, weights), support: newSupport(t).within(d.CensoredBelow, d.CensoredAbove),
		neverNegative: slices.Min(y) >= 0,
		ownWeights:    relativeWeights(pick(d.Weights, rows)), unabsorbed: codes(d.structure.Unabsorbed...),
	}
	c.sample = core.Sample{
		Y: standardise[float64](y, c.outcome), T: standardise[float64](t, c.dose), Weight: weights, Cluster: clusters,
		Effects: lsq.NewEffects(effects, weights), Family: glm.Choose(y, c.outcome.mean, c.outcome.sd),
		DoseGroups: rowset.Count(codes(d.structure.DoseGroups)[0]),
	}
	if clusters == nil { // groups that are too few to be clusters are taken for a dose with few values
		c.sample.DoseGroups = 0
	}
	c.data = nuisance.Data{
		Y: standardise[float32](y, c.outcome), T: standardise[float32](t, c.dose), Weight: weights, Cluster: clusters,
		Effects: effects, Family: c.sample.Family, GroupedDose: c.sample.DoseGroups > 0,
	}
	for _, own := range d.Covariates {
		c.addCovariate(own, rows)
	}
	c.treatsMissing = c.targets != nil || d.recorded != nil
	for _, p := range pick(d.Density, rows) {
		c.knownDensity = append(c.knownDensity, p*c.dose.sd)
	}
	c.unreached = sync.OnceValue(func() *core.Unreached { return core.FindUnreached(c.sample, c.data.Covariates) })
	return c
}

// addCovariate standardises a covariate by its recorded values, unless they are all the same.
func (c *subsample) addCovariate(own table.Covariate, rows []int) {
	values := own.Numbers()
	for _, i := range own.Unfilled {
		values[i] = math.NaN()
	}
	values = pick(values, rows)
	recorded, weights := values, c.sample.Weight
	missing := rowset.Where(len(values), func(i int) bool { return math.IsNaN(values[i]) })
	if missing != nil {
		recorded, weights = slices.DeleteFunc(slices.Clone(values), math.IsNaN), nil
	}
	if len(recorded) == 0 {
		return
	}
	added := covariate{Covariate: table.Covariate{Name: own.Name, Column: own.Column, Level: own.Level}, scale: scaleOf(recorded, weights)}
	if added.scale.sd == 0 {
		return
	}
	column := lsq.Column{Values: standardise[float32](values, added.scale)}
	other := recorded[slices.IndexFunc(recorded, func(x float64) bool { return x != recorded[0] })]
	if !slices.ContainsFunc(recorded, func(x float64) bool { return x != recorded[0] && x != other }) {
		added.low, added.high = min(recorded[0], other), max(recorded[0], other)
		var previous lsq.Column
		if last := len(c.covariates) - 1; last >= 0 && c.covariates[last].Column == own.Column {
			previous = c.data.Covariates[last]
		}
		column = lsq.Coded(column.Values, float32(added.scale.standard(added.low)), float32(added.scale.standard(added.high)), previous)
	}

	switch j, last := len(c.covariates), len(c.targets)-1; {
	case missing == nil:
	case last >= 0 && c.covariates[c.targets[last].Columns[0]].Column == own.Column:
		c.targets[last].Columns = append(c.targets[last].Columns, j)
	default:
		c.targets = append(c.targets, impute.Target{Columns: []int{j}, Missing: missing})
	}
	c.covariates, c.data.Covariates = append(c.covariates, added), append(c.data.Covariates, column)
}

// multiplied is the product of two lists of weights, of which either may be nil.
func multiplied(a, b []float64) []float64 {
	if a == nil || b == nil {
		return append(a, b...)
	}
	return floats.MulTo(make([]float64, len(a)), a, b)
}

func (c *subsample) rows() int { return len(c.sample.T) }

// eventDoses are the doses, in order, of the rows with the rarer value of a yes/no outcome.
func (c *subsample) eventDoses() (doses []float64) {
	for i, y := range c.sample.Y {
		if (y > 0) == (c.outcome.mean < 0.5) {
			doses = append(doses, c.dose.original(c.sample.T[i]))
		}
	}
	slices.Sort(doses)
	return doses
}

// relativeWeights have mean 1. They are nil if all are equal.
func relativeWeights(weights []float64) []float64 {
	if weights == nil || floats.Min(weights) == floats.Max(weights) {
		return nil
	}
	return floats.ScaleTo(make([]float64, len(weights)), float64(len(weights))/floats.Sum(weights), weights)
}

// pick returns the values at some rows, or the values themselves if either is nil.
func pick[T any](values []T, rows []int) []T {
	if values == nil || rows == nil {
		return values
	}
	return rowset.Pick(values, rows)
}
