package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/doseslope/doseslope/internal/label"
	"github.com/doseslope/doseslope/internal/plain"
)

const (
	// A value is wild if it lies this many times the range of the others beyond them.
	// One that is all nines, as codes for "unknown" are, need lie only one range beyond.
	wildGap = 10
	// At most so many different values at each end can be wild.
	mostWild = 3
	// Columns that rise together through so many values measure the same thing.
	manyValues = 20
)

// warnOfHeap warns of a dose that a third of the rows share, or that a tenth
// share and that is at least twice as common as any other.
func (b *builder) warnOfHeap() {
	sorted := sortedPresent(b.Dose)
	heap, most, second := 0.0, 0, 0
	for start, end := 0, 0; start < len(sorted); start = end {
		for end < len(sorted) && sorted[end] == sorted[start] {
			end++
		}
		if second = max(second, min(most, end-start)); end-start > most {
			heap, most = sorted[start], end-start
		}
	}
	if 3*most < len(sorted) && (10*most < len(sorted) || most < 2*second || most < manyValues) {
		return
	}
	b.noteValue(b.dose, heap, "dose-heap", "%s of the rows (%s) have a dose of exactly %s. They may differ in kind from the rest, and a smooth curve blurs any jump there.",
		plain.Percent(float64(most)/float64(len(sorted))), plain.Count(most), b.dose.format(heap))
}

// noteValue adds a note with the filter that leaves out the rows with a value.
func (b *builder) noteValue(c *column, value float64, code, format string, args ...any) {
	note := notef(code, format, args...)
	note.Filter = c.name + " != " + c.format(value)
	note.Message += " The filter " + plain.Quote(note.Filter) + " leaves them out."
	b.Notes = append(b.Notes, note)
}

// warnOfWild names the values that lie far beyond all the others.
func (b *builder) warnOfWild(c *column, values []float64) {
	lows, highs := extremes(values, 1), extremes(values, -1)
	var wild []float64
	for below := range lows {
		for above := range highs {
			span := highs[above] - lows[below]
			apart := func(ends []float64, cut int) bool {
				if cut == 0 {
					return true
				}
				gap := math.Abs(ends[cut-1] - ends[cut])
				return gap > wildGap*span || gap > span && isNines(ends[cut-1])
			}
			if span > 0 && below+above > len(wild) && apart(lows, below) && apart(highs, above) {
				wild = slices.Concat(lows[:below], highs[:above])
			}
		}
	}
	for _, value := range wild {
		count := 0
		for _, v := range values {
			if v == value {
				count++
			}
		}
		if 4*count > len(values) && !isNines(value) {
			continue // too common to be wild
		}
		place := fmt.Sprintf("row %d", b.table.fileRow(b.rows[slices.Index(values, value)]))
		if count > 1 {
			place += " and " + plain.Counted(count-1, "other")
		}
		b.noteValue(c, value, "wild-value", "Column %s has %s in %s, far from all its other values. If that stands for “unknown”, empty those cells: such rows can sway the whole curve.",
			label.Quote(c.name), c.format(value), place)
	}
}

// extremes returns the few lowest different values, or with a sign of -1 the highest.
func extremes(values []float64, sign float64) []float64 {
	ends := make([]float64, 0, mostWild+2)
	for _, v := range values {
		if v *= sign; len(ends) > mostWild && v >= ends[mostWild] || math.IsNaN(v) {
			continue
		}
		if at, found := slices.BinarySearch(ends, v); !found {
			ends = slices.Insert(ends, at, v)[:min(len(ends)+1, mostWild+1)]
		}
	}
	for i := range ends {
		ends[i] *= sign
	}
	return ends
}

func isNines(v float64) bool {
	return math.Abs(v) >= 99 && strings.Trim(plain.NumberCell(v), "-9.") == ""
}

// refuseCopies refuses a covariate that is the dose or the outcome on another
// scale, and warns of one that is either of them cut into classes.
func (b *builder) refuseCopies() error {
	for _, c := range b.covariates {
		if !c.numeric() {
			continue
		}
		for _, target := range []struct {
			role   string
			column *column
		}{{"dose", b.dose}, {"outcome", b.outcome}} {
			switch kinship(c.values, target.column.values, b.rows) {
			case sameThing:
				return copyError(c.name, target.role, target.column.name)
			case coarser:
				b.note("derived-covariate", "The covariate %s seems to be made from the %s %s, or the reverse: one is the other cut into classes. If so, leave it out, as adjusting for it distorts the curve.",
					label.Quote(c.name), target.role, label.Quote(target.column.name))
			case unrelated:
			}
		}
	}
	return nil
}

func copyError(covariate, role, name string) error {
	return fmt.Errorf("the covariate %s is the %s %s again, under another name or on another scale. Leave it out of the covariates.", label.Quote(covariate), role, label.Quote(name))
}

type kin int

const (
	unrelated kin = iota
	coarser
	sameThing
)

// kinship tells whether x, where it is present, only ever rises or only ever falls with y.
func kinship(x, y []float64, rows []int) kin {
	sign, last := 0, -1
	for _, i := range rows { // nearly every column fails within a few rows
		if math.IsNaN(x[i]) {
			continue
		}
		if last >= 0 {
			step := cmp.Compare(x[i], x[last]) * cmp.Compare(y[i], y[last])
			if step*sign < 0 {
				return unrelated
			}
			sign = cmp.Or(sign, step)
		}
		last = i
	}
	if sign == 0 {
		return unrelated
	}
	var pairs [][2]float64
	for _, i := range rows {
		if !math.IsNaN(x[i]) {
			pairs = append(pairs, [2]float64{float64(sign) * x[i], y[i]})
		}
	}
	slices.SortFunc(pairs, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	xs, ys, both := 1, 1, 1 // different values of each, and of the pair
	for k := 1; k < len(pairs); k++ {
		xStep, yStep := cmp.Compare(pairs[k][0], pairs[k-1][0]), cmp.Compare(pairs[k][1], pairs[k-1][1])
		if yStep < 0 {
			return unrelated
		}
		xs, ys, both = xs+xStep, ys+yStep, both+max(xStep, yStep)
	}
	const few = 5 // rows at each end, fewer than which could line up by chance
	switch {
	case len(pairs) < manyValues:
		return unrelated
	case min(xs, ys) >= manyValues, xs == both && ys == both && 2*len(pairs) >= len(rows):
		return sameThing
	case max(xs, ys) == both && pairs[few][0] != pairs[len(pairs)-1-few][0] && pairs[few][1] != pairs[len(pairs)-1-few][1]:
		return coarser
	}
	return unrelated
}
