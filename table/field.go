package table

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// Field is a column as the later stages see it. It is not part of the public API.
type Field struct {
	Name string
	// At is a row's number, or the code of its text. It is NaN where the cell is missing.
	At func(row int) float64

	Ordered bool // the values are numbers or dates, and were not declared a category
	Date    bool // they are days since 1 January 1970

	Covariate bool
	Excluded  bool // the user left it out by name
	Label     bool // it identifies rather than measures, so it is no default covariate
	RowNumber bool

	// What its name suggests. The data come first.
	NamedIdentifier, NamedTime bool
}

func (b *builder) field(c *column) Field {
	if c.coded != nil && (c.name == b.Roles.Time || slices.Contains(b.Roles.Location, c.name)) {
		f := b.field(c.coded)
		f.Covariate = slices.Contains(b.covariates, c)
		return f
	}
	f := Field{
		Name: c.name, Date: c.kind == typeDate,
		Ordered:   c.numeric() && c.codes == nil && !slices.Contains(b.categorical, c),
		Covariate: slices.Contains(b.covariates, c), Excluded: slices.Contains(b.Roles.Exclude, c.name),
		Label: c.leftOut != "", RowNumber: c.leftOut == rowLabels,
		NamedIdentifier: isIdentifierName(c.name) || isAreaCodeName(c.name), NamedTime: isTimeName(c.name),
	}
	f.At = func(i int) float64 { return c.values[i] }
	if c.codes != nil {
		f.At = func(i int) float64 {
			if c.codes[i] < 0 {
				return math.NaN()
			}
			return float64(c.codes[i])
		}
	}
	return f
}

// Values copies the field at some rows. It is not part of the public API.
func (f Field) Values(rows []int) []float64 {
	values := make([]float64, len(rows))
	for k, i := range rows {
		values[k] = f.At(i)
	}
	return values
}

// Predictors turns the field into regressors for a rough model of some rows: its standardised
// value, or an indicator for each of up to maxLevels levels, which must fit in a byte; and one
// for a missing cell. It is not part of the public API.
func (f Field) Predictors(rows []int, maxLevels int) (columns []lsq.Column) {
	values := f.Values(rows)
	present := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if !f.Ordered {
		if codes, levels := rowset.Levels(values); len(levels) <= maxLevels {
			shared := make([]uint8, len(rows))
			for k, code := range codes {
				shared[k] = uint8(max(code, 0))
			}
			for level := 1; level < len(levels); level++ {
				columns = append(columns, lsq.Column{Codes: shared, Level: uint8(level), On: 1})
			}
		}
	} else if mean, sd := stat.MeanStdDev(present, nil); sd > 0 && !math.IsInf(sd, 0) {
		standardised := make([]float32, len(rows))
		for k, x := range values {
			if !math.IsNaN(x) {
				standardised[k] = float32((x - mean) / sd)
			}
		}
		columns = lsq.Columns(standardised)
	}
	if len(present) > 0 && len(present) < len(values) {
		missing := make([]uint8, len(rows))
		for k, x := range values {
			if math.IsNaN(x) {
				missing[k] = 1
			}
		}
		columns = append(columns, lsq.Column{Codes: missing, Level: 1, On: 1})
	}
	return columns
}
