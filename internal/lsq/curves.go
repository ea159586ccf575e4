package lsq

import (
	"github.com/doseslope/doseslope/internal/spline"
)

// Curves returns up to count columns that, with x itself and an intercept, span a broken
// line in x with knots at its quantiles. They are tent functions, so a wild value sways none.
func Curves(x []float32, count int) [][]float32 {
	ranks := spline.NewRanks(x)
	if count = min(count, len(ranks.Values())-2); count < 1 {
		return nil
	}
	knots := ranks.Knots(count+1, 0.3)
	columns := make([][]float32, len(knots))
	for k := range columns {
		columns[k] = make([]float32, len(x))
	}
	for i, value := range x {
		k, along := spline.Locate(knots, float64(value))
		columns[k][i], columns[k+1][i] = float32(1-along), float32(along)
	}
	return columns[1 : len(columns)-1]
}

// Curves are those of the column's values. An indicator has none.
func (c *Column) Curves(count int) []Column {
	if c.Codes != nil {
		return nil
	}
	return Columns(Curves(c.Values, count)...)
}
