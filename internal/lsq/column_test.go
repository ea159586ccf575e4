package lsq

import (
	"math"
	"slices"
	"testing"

	"github.com/doseslope/doseslope/internal/rowset"
)

// indicators gives one for each level but the first, written out and as codes.
func indicators(codes []int) (written [][]float32, coded []Column) {
	var previous Column
	for level, rows := range rowset.Members(codes)[1:] {
		off, on := -0.1*float32(level), 2+float32(level)
		values := slices.Repeat([]float32{off}, len(codes))
		for _, i := range rows {
			values[i] = on
		}
		previous = Coded(values, off, on, previous)
		written, coded = append(written, values), append(coded, previous)
	}
	return written, coded
}

func TestACategoryHeldAsCodesRegressesAsItsIndicatorsDo(t *testing.T) {
	eachProblem(t, func(t *testing.T, small problem) {
		p := newProblem(blockRows+300, len(small.factors), small.weights != nil)
		codes := make([]int, len(p.y))
		for i, x := range p.columns[1] { // so it goes with the units
			codes[i] = int(min(max(x+2, 0), 4))
		}
		written, coded := indicators(codes)
		coefficients, residuals, _ := p.dense(t, append(written, p.columns[0])...)
		projection := NewProjection(len(p.y), coded, p.weights, NewEffects(p.factors, p.weights)).With(Columns(p.columns[0]))
		expectClose(t, "residuals", projection.Residuals(rowset.Converted[float64](p.y)), residuals, 1e-4)
		expectClose(t, "slopes", projection.Coefficients(p.y)[1:], coefficients[1:6], 1e-4)
		if slices.ContainsFunc(projection.columns[1:5], func(c Column) bool { return !c.SharesCodes(coded[0]) }) {
			t.Error("an indicator was written out")
		}
	})
}

func TestACategoryThatNeverChangesWithinAUnitIsAbsorbed(t *testing.T) {
	p := newProblem(300, 2, true)
	codes := make([]int, len(p.y))
	for i, unit := range p.factors[0] {
		codes[i] = unit % 3
	}
	_, coded := indicators(codes)
	_, residuals, _ := p.dense(t)
	projection := NewProjection(len(p.y), coded, p.weights, NewEffects(p.factors, p.weights))
	expectClose(t, "residuals", projection.Residuals(rowset.Converted[float64](p.y)), residuals, 1e-4)
	if !slices.Equal(projection.Absorbed, []int{0, 1}) {
		t.Errorf("the columns %v are absorbed, want both", projection.Absorbed)
	}
}

func TestIndicatorsShareCodesOnlyIfTheyAreLevelsOfOneCategory(t *testing.T) {
	nan := float32(math.NaN())
	same := func(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }
	first := []float32{1, 0, 0, nan, 0}
	for name, c := range map[string]struct {
		second []float32
		shares bool
	}{
		"another level":          {[]float32{-1, 3, -1, nan, 3}, true},
		"a row in both":          {[]float32{3, 3, -1, nan, -1}, false},
		"a hole fewer":           {[]float32{-1, 3, -1, -1, -1}, false},
		"a hole of its own":      {[]float32{-1, 3, nan, nan, -1}, false},
		"on in the first's hole": {[]float32{-1, -1, -1, 3, -1}, false},
	} {
		a := Coded(first, 0, 1, Column{})
		b := Coded(c.second, -1, 3, a)
		if b.SharesCodes(a) != c.shares || !slices.EqualFunc(a.All(), first, same) || !slices.EqualFunc(b.All(), c.second, same) {
			t.Errorf("%s: they are %v and %v, with codes %v and %v", name, a.All(), b.All(), a.Codes, b.Codes)
		}
		picked := Among([]Column{a, b}, []int{4, 1})
		if picked[1].SharesCodes(picked[0]) != c.shares || !slices.Equal(picked[1].All(), []float32{c.second[4], c.second[1]}) {
			t.Errorf("%s: two of the rows are %+v", name, picked)
		}
	}
}
