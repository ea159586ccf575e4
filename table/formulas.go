package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/rowset"
)

const (
	mostFormulaColumns = 100 // that are tried; the work grows as the square of this
	// With whole coefficients, a formula may leave this share of the variance to rounding.
	roundedShare = 1e-4
	// Up to this share it is still worth a warning.
	looseShare = 1e-2
	// How far from a whole number a fitted coefficient may lie.
	coefficientSlack = 0.03
)

// formulaScale is a scale on which a formula is linear.
type formulaScale func(float64) float64

func sumScale(v float64) float64 { return v }

func ratioScale(v float64) float64 {
	if v <= 0 {
		return math.NaN()
	}
	return math.Log(v)
}

// term is one column in a formula.
type term struct {
	*column
	coefficient float64
}

// findFormulas finds the columns from which a target was computed, as a change is from two
// weights or a rate from a count and a population. Of each formula, one is to be left out.
func (r *review) findFormulas(columns []*column, of *target, scale formulaScale, keep func(*column, suspicion)) {
	columns, values := r.completeCases(columns, of, scale)
	if len(columns) < 2 {
		return
	}
	s := newSpan(values)
	leftOut := map[*column]bool{}
	for range columns {
		s.kept, s.factor = nil, nil
		for j, c := range columns {
			if !leftOut[c] {
				s.add(j)
			}
		}
		terms, level := formula(s, columns)
		if level == 0 || level < determines && of == r.dose {
			return
		}
		latest := latestTerm(terms)
		reason := "a part of the " + of.role
		for _, t := range terms {
			switch {
			case t == latest && level == determines:
				keep(t.column, suspicion{level, givesExactly(of), of})
			case t == latest:
				keep(t.column, suspicion{level, "with other columns, nearly gives the " + of.role, of})
			case compareTimes(t.column, latest.column) < 0:
			case t.coefficient > 0:
				keep(t.column, suspicion{strong, reason, of})
			default: // what is subtracted or divided by is often a baseline or a size
				keep(t.column, suspicion{weak, reason, of})
			}
		}
		leftOut[latest.column] = true
	}
}

func givesExactly(of *target) string { return "with other columns, gives the " + of.role + " exactly" }

// completeCases picks columns, those with the fewest gaps first, so long as half of the sample
// has them all. It returns their values on a scale in those rows, and then the target's.
func (r *review) completeCases(columns []*column, of *target, scale formulaScale) ([]*column, []view) {
	lacks := func(c *column) func(int) bool { // every scale takes positive numbers
		return func(i int) bool { return !(c.values[i] > 0) && math.IsNaN(scale(c.values[i])) }
	}
	rows := slices.DeleteFunc(slices.Clone(r.sample), lacks(of.column))
	columns = slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !c.numeric() })
	needed := max(len(r.sample)/2, manyValues)
	if most := min(mostFormulaColumns, needed/2); len(columns) > most {
		closeness := map[*column]float64{}
		for _, c := range columns {
			closeness[c] = math.Abs(r.correlation(c, of))
		}
		slices.SortStableFunc(columns, func(a, b *column) int { return cmp.Compare(closeness[b], closeness[a]) })
		columns = columns[:most]
	}
	present, all := map[*column]int{}, len(rows)
	for _, c := range columns {
		lacking, count := lacks(c), 0
		for _, i := range rows {
			if !lacking(i) {
				count++
			}
		}
		present[c] = count
	}
	slices.SortStableFunc(columns, func(a, b *column) int { return present[b] - present[a] })
	var complete []*column
	for _, c := range columns {
		if present[c] < needed {
			break
		}
		left := rows
		if present[c] < all {
			left = slices.DeleteFunc(slices.Clone(rows), lacks(c))
		}
		if len(left) >= needed {
			complete, rows = append(complete, c), left
		}
	}
	target := onScale(of.column, rows, scale)
	if countDistinct(target, 2) < 2 {
		return nil, nil
	}
	var picked []*column
	var values []view
	for _, c := range complete {
		if own := onScale(c, rows, scale); countDistinct(own, 2) >= 2 {
			picked, values = append(picked, c), append(values, view{values: own})
		}
	}
	return picked, append(values, view{values: target})
}

func onScale(c *column, rows []int, scale func(float64) float64) []float64 {
	values := rowset.Pick(c.values, rows)
	for k, v := range values {
		values[k] = scale(v)
	}
	return values
}

// formula regresses the span's last column on those that it keeps. It returns the terms that
// matter and how sure it is of them, or a level of 0 if they make no formula.
func formula(s *span, columns []*column) ([]term, suspicionLevel) {
	last := len(columns)
	standardised, left := s.regress(last)
	if !s.holds(last, left, looseShare) {
		return nil, 0
	}
	var terms []term
	whole := true
	for k, j := range s.kept {
		if b := standardised[k]; b*b > max(fixedShare, left) {
			coefficient := b * spread(s.columns[last].values) / spread(s.columns[j].values)
			whole = whole && math.Abs(coefficient) > 0.5 && math.Abs(coefficient) < 2.5 &&
				math.Abs(coefficient-math.Round(coefficient)) < coefficientSlack
			terms = append(terms, term{columns[j], coefficient})
		}
	}
	switch {
	case len(terms) < 2:
		return nil, 0
	case s.holds(last, left, fixedShare), whole && left < roundedShare:
		return terms, determines
	case whole:
		return terms, strong
	}
	return nil, 0
}

// spread is the root of the sum of squared deviations from the mean.
func spread(values []float64) float64 {
	mean, scale := centre(values)
	squares := 0.0
	for _, v := range values {
		squares += (v/scale - mean) * (v/scale - mean)
	}
	return scale * math.Sqrt(squares)
}

// latestTerm goes by the names. Failing that it takes a term that is added, as the end is in
// end − start, and of those the last.
func latestTerm(terms []term) term {
	latest := terms[0]
	for _, t := range terms[1:] {
		bySign := cmp.Compare(math.Copysign(1, t.coefficient), math.Copysign(1, latest.coefficient))
		if cmp.Or(compareTimes(t.column, latest.column), bySign) >= 0 {
			latest = t
		}
	}
	return latest
}
