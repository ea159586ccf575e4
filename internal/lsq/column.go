package lsq

import (
	"iter"
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/rowset"
)

// Column is a regressor: either its Values, or an indicator that is On in the rows whose code is
// Level and Off in the rest. The indicators of a category share their Codes, so a category takes
// one byte for each row however many levels it has.
type Column struct {
	Values []float32

	Codes   []uint8
	Level   uint8 // from 1
	Off, On float32
}

// hole is the code of a row that has no level yet. Its indicators are NaN.
const hole = math.MaxUint8

// Columns wraps some values. It does not copy them.
func Columns(values ...[]float32) []Column {
	columns := make([]Column, len(values))
	for j, own := range values {
		columns[j].Values = own
	}
	return columns
}

// Coded holds a column whose values are all off, on or NaN as an indicator. If no row is on in both,
// and the same rows are NaN, it becomes the next level of previous, whose codes it writes to.
func Coded(values []float32, off, on float32, previous Column) Column {
	c := Column{Codes: previous.Codes, Level: previous.Level + 1, Off: off, On: on}
	joins := c.Codes != nil && c.Level != hole
	for i := 0; joins && i < len(values); i++ {
		x, code := values[i], c.Codes[i]
		joins = (x != on || code == 0) && (x != on && x != off) == (code == hole)
	}
	if !joins {
		c.Codes, c.Level = make([]uint8, len(values)), 1
	}
	for i, x := range values {
		if x == on {
			c.Codes[i] = c.Level
		} else if x != off {
			c.Codes[i] = hole
		}
	}
	return c
}

// Len is the number of rows.
func (c *Column) Len() int { return len(c.Values) + len(c.Codes) }

// SharesCodes reports whether two columns are indicators of one category.
func (c *Column) SharesCodes(other Column) bool {
	return len(c.Codes) > 0 && len(other.Codes) > 0 && &c.Codes[0] == &other.Codes[0]
}

// At is the value in one row.
func (c *Column) At(row int) float32 {
	if c.Codes == nil {
		return c.Values[row]
	}
	return c.decode(c.Codes[row])
}

func (c *Column) decode(code uint8) float32 {
	switch code {
	case c.Level:
		return c.On
	case hole:
		return float32(math.NaN())
	}
	return c.Off
}

// Pick copies the values at some rows.
func (c *Column) Pick(rows []int) []float32 { return c.PickInto(make([]float32, len(rows)), rows) }

// PickInto is Pick, into a slice that is as long as rows.
func (c *Column) PickInto(values []float32, rows []int) []float32 {
	for k, i := range rows {
		values[k] = c.At(i)
	}
	return values
}

// All is the value in every row. The caller must not change them.
func (c *Column) All() []float32 {
	if c.Codes == nil {
		return c.Values
	}
	return c.writeOut(make([]float32, len(c.Codes)), 0)
}

// writeOut fills a slice with an indicator's values from one row on.
func (c *Column) writeOut(values []float32, from int) []float32 {
	var decoded [hole + 1]float32 // a table is several times quicker than a branch
	for code := range decoded {
		decoded[code] = c.decode(uint8(code))
	}
	for k, code := range c.Codes[from:][:len(values)] {
		values[k] = decoded[code]
	}
	return values
}

// Among copies some rows of each column. Indicators that shared their codes share the copy.
func Among(columns []Column, rows []int) []Column {
	picked := slices.Clone(columns)
	for j, c := range columns {
		switch {
		case c.Codes == nil:
			picked[j].Values = rowset.Pick(c.Values, rows)
		case j > 0 && c.SharesCodes(columns[j-1]):
			picked[j].Codes = picked[j-1].Codes
		default:
			picked[j].Codes = rowset.Pick(c.Codes, rows)
		}
	}
	return picked
}

// blockRows is how many rows of all the columns stay in the cache together.
const blockRows = 2048

// blocks yields the first row of each block of rows, and the columns' values in it. Those of an
// indicator last only until the next block, and may be changed.
func blocks(rows int, columns []Column) iter.Seq2[int, [][]float32] {
	return func(yield func(int, [][]float32) bool) {
		block := make([][]float32, len(columns))
		for from := 0; from < rows; from += blockRows {
			size := min(blockRows, rows-from)
			for j := range columns {
				if c := &columns[j]; c.Codes == nil {
					block[j] = c.Values[from:][:size]
				} else {
					block[j] = c.writeOut(slices.Grow(block[j][:0], size)[:size], from)
				}
			}
			if !yield(from, block) {
				return
			}
		}
	}
}
