package analysis

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/prose"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/nuisance"
	"github.com/doseslope/doseslope/nuisance/impute"
	"github.com/doseslope/doseslope/table"
)

// imputed is the subsample's data with one repeat's imputation.
func (c *subsample) imputed(spec nuisance.Spec) nuisance.Data {
	data := c.data
	if c.targets == nil {
		return data
	}
	holed := impute.Data{Y: data.Y, T: data.T, Covariates: data.Covariates, Targets: c.targets, Groupings: data.Effects}
	if data.Effects == nil && data.Cluster != nil {
		holed.Groupings = [][]int{data.Cluster}
	}
	data.Covariates = holed.Draw(spec.ImputationStream())
	return data
}

// completeRows are those with no covariate to impute.
func (c *subsample) completeRows() []int {
	holed := make([]bool, c.rows())
	for _, target := range c.targets {
		for _, i := range target.Missing {
			holed[i] = true
		}
	}
	return rowset.Where(c.rows(), func(i int) bool { return !holed[i] })
}

// maxResponseLevels is the most levels of a category that may predict who is recorded.
const maxResponseLevels = 60

// inverseChances weights each row that is used by 1 over its chance of having a dose, and then
// an outcome, so that the curve is still about all the rows. It is nil if hardly any lack them.
func inverseChances(s *table.Selection) (weights []float64) {
	if len(s.Unrecorded) == 0 {
		return nil
	}
	covariates := slices.DeleteFunc(slices.Clone(s.Fields), func(f table.Field) bool { return !f.Covariate })
	rows := slices.Concat(s.Rows, s.Unrecorded) // those that are used stay first
	for _, step := range [][2]table.Field{{s.Dose, s.Outcome}, {s.Outcome, s.Dose}} {
		target, other := step[0], step[1]
		var predictors []lsq.Column
		recorded := make([]bool, len(rows))
		for k, i := range rows {
			recorded[k] = !math.IsNaN(target.At(i))
		}
		if !slices.Contains(recorded, false) {
			continue
		}
		fields := covariates
		if !slices.ContainsFunc(other.Values(rows), math.IsNaN) {
			fields = append(slices.Clip(fields), other)
		}
		for _, field := range fields {
			predictors = append(predictors, field.Predictors(rows, maxResponseLevels)...)
		}
		if chances := impute.Chances(recorded, predictors); chances != nil {
			weights = multiplied(weights, mapped(chances[:len(s.Rows)], func(p float64) float64 { return 1 / p }))
		}
		rows = rowset.Pick(rows, rowset.Where(len(rows), func(k int) bool { return recorded[k] }))
	}
	return weights
}

// tallyMissing counts the holes of the outcome, the dose and the covariates.
func tallyMissing(s *table.Selection, from source) *Missing {
	rows := slices.Concat(s.Rows, s.Unrecorded)
	m, holed := &Missing{Rows: len(rows), Weighted: from.recorded != nil}, make([]bool, len(rows))
	for k, field := range slices.Concat([]table.Field{s.Outcome, s.Dose}, s.Fields) {
		if k >= 2 && !slices.Contains(from.Roles.Covariates, field.Name) {
			continue
		}
		count := 0
		for place, i := range rows {
			if math.IsNaN(field.At(i)) {
				count, holed[place] = count+1, true
			}
		}
		if count > 0 {
			m.Columns = append(m.Columns, MissingColumn{Column: field.Name, Rows: count})
		}
	}
	if m.Columns == nil {
		return nil
	}
	slices.SortStableFunc(m.Columns, func(a, b MissingColumn) int { return b.Rows - a.Rows })
	m.CompleteRows = len(rowset.Where(len(rows), func(k int) bool { return !holed[k] }))
	return m
}

func (p *prepared) missingSummary(s Settings) *Missing {
	if p.missing == nil {
		return nil
	}
	m, f := *p.missing, p.whole.fit
	if f.targets != nil {
		m.Imputations = s.Repeats
	}
	if slope := f.first().summary().complete; slope.Estimate != nil && prose.Finite(slope.SE()[0]) {
		m.CompleteSlope = f.slopeInUnits(pooled{Curve: slope, clusters: f.overallSlope().clusters}, s.Level)
	}
	return &m
}
