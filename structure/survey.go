package structure

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/spline"
	"github.com/doseslope/doseslope/table"
)

const (
	// maxSurveyed rows, drawn at random, show any dependence that matters. Even of a million rows
	// in pairs, they hold over a thousand pairs.
	maxSurveyed = 50_000
	// probeRows are enough to tell a measurement, whose values do not repeat, from a label.
	probeRows = 512
	// The pilot regression has at most one column for every rowsPerColumn rows, and maxColumns.
	rowsPerColumn, maxColumns = 5, 300
	// The dose, and each covariate, enter it as broken lines with up to so many knots.
	doseKnots, covariateKnots = 10, 4
	// tailShare of the outcome, the dose and their residuals is winsorised at each end, so that
	// no few rows make or hide a dependence.
	tailShare = 0.005
)

// survey is the rows on which the structure is judged.
type survey struct {
	*table.Selection
	// Fields are the selection's and, if there are dateParts, a date joined from those columns.
	Fields      []table.Field
	dateParts   []string // the year first
	rows, probe []int    // of the table
	y, t        []float32
	groupings   []*grouping // the columns whose values repeat, the coarsest first
	// pilot is the regression on a broken line in each covariate.
	pilot func() residuals
}

// residuals are those of the outcome, given the dose and the covariates, and of the dose.
type residuals struct{ outcome, dose []float32 }

func newSurvey(selection *table.Selection) *survey {
	s := &survey{Selection: selection, Fields: selection.Fields, rows: selection.Rows}
	shuffled := rowset.Pick(s.rows, rand.New(rand.NewPCG(1, 1)).Perm(len(s.rows)))
	s.probe = shuffled[:min(probeRows, len(shuffled))]
	if len(s.rows) > maxSurveyed {
		s.rows = slices.Sorted(slices.Values(shuffled[:maxSurveyed]))
	}
	s.y, s.t = standardised(s.Outcome.Values(s.rows)), standardised(s.Dose.Values(s.rows))
	s.pilot = sync.OnceValue(func() residuals { return s.regress(covariateKnots) })
	s.listGroupings()
	return s
}

// standardised winsorises values, and scales them to mean 0 and variance 1. NaN becomes 0.
func standardised[T float32 | float64](values []T) []float32 {
	present := slices.DeleteFunc(rowset.Converted[float64](values), math.IsNaN)
	out := make([]float32, len(values))
	if len(present) == 0 || slices.Min(present) == slices.Max(present) {
		return out
	}
	ranks := spline.NewRanks(present)
	low, high := ranks.Quantile(tailShare), ranks.Quantile(1-tailShare)
	scaled := func(x float64) float64 { return (min(max(x, low), high) - low) / (high - low) }
	for i, x := range present {
		present[i] = scaled(x)
	}
	mean, sd := stat.MeanStdDev(present, nil)
	for i, x := range values {
		if z := (scaled(float64(x)) - mean) / sd; !math.IsNaN(z) {
			out[i] = float32(z)
		}
	}
	return out
}

// regress takes out of the dose and the outcome what the covariates explain. Labels with many
// levels are left out: whether they matter is the question.
func (s *survey) regress(knots int) residuals {
	var lines, curves []lsq.Column
	for _, field := range s.Fields {
		if !field.Covariate || field.Label {
			continue
		}
		own := field.Predictors(s.rows, manyLevels-1)
		lines = append(lines, own...)
		if knots > 0 && field.Ordered && own != nil {
			curves = append(curves, own[0].Curves(min(knots, s.levelsOf(field)/levelsPerKnot))...)
		}
	}
	room := min(len(s.rows)/rowsPerColumn, maxColumns)
	if len(lines)+len(curves) <= room {
		lines = append(lines, curves...)
	}
	p := lsq.NewProjection(len(s.rows), lines[:min(len(lines), room)], nil, nil)
	r := residuals{slices.Clone(s.y), slices.Clone(s.t)}
	p.Residualise(r.dose)
	knots = min(doseKnots, len(spline.NewRanks(s.t).Values())/levelsPerKnot)
	p.With(lsq.Columns(append(lsq.Curves(s.t, knots), s.t)...)).Residualise(r.outcome)
	return residuals{standardised(r.outcome), standardised(r.dose)}
}

// within returns the residuals less the means of some groupings, of which any may be nil.
func (r residuals) within(groupings ...*grouping) residuals {
	var factors [][]int
	for _, g := range groupings {
		if g != nil {
			factors = append(factors, g.codes)
		}
	}
	r = residuals{slices.Clone(r.outcome), slices.Clone(r.dose)}
	effects := lsq.NewEffects(factors, nil)
	effects.Absorb(r.outcome)
	effects.Absorb(r.dose)
	return r
}

// byLevel adds the residuals up within each level, and divides by the root of its size.
func (r residuals) byLevel(codes []int) residuals {
	members := rowset.Members(codes)
	sums := residuals{make([]float32, len(members)), make([]float32, len(members))}
	for level, rows := range members {
		for _, i := range rows {
			sums.outcome[level] += r.outcome[i] / float32(math.Sqrt(float64(len(rows))))
			sums.dose[level] += r.dose[i] / float32(math.Sqrt(float64(len(rows))))
		}
	}
	return sums
}

// less returns the residuals less what some columns explain.
func (r residuals) less(columns [][]float32) residuals {
	r = residuals{slices.Clone(r.outcome), slices.Clone(r.dose)}
	lsq.NewProjection(len(r.outcome), lsq.Columns(columns...), nil, nil).Residualise(r.outcome, r.dose)
	return r
}

// isWhole reports whether a field holds only whole numbers, as far as the probe shows.
func (s *survey) isWhole(field table.Field) bool {
	return !slices.ContainsFunc(field.Values(s.probe), func(x float64) bool { return !math.IsNaN(x) && x != math.Trunc(x) })
}

func (s *survey) field(name string) table.Field {
	return s.Fields[slices.IndexFunc(s.Fields, func(f table.Field) bool { return f.Name == name })]
}
