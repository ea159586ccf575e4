package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/rowset"
)

// Columns are compared on a sample, which shrinks as the table widens so that the time taken
// stays level. In the smallest, a correlation has a standard error of 0.06.
const (
	mostCompared  = 2_000
	leastCompared = 300
	comparedCells = 600_000
	// In fewer rows than this, a correlation says nothing.
	leastPairs = 10
)

// Relation says how a column goes with an outcome and a dose. It is not part of the public API.
type Relation struct {
	Name string `json:"name"`
	// Outcome and Dose are Spearman's rank correlations, and 0 where there is none.
	Outcome float64 `json:"outcome"`
	Dose    float64 `json:"dose"`
	// Unsigned is set for categories, which get the correlation ratio of the ranks, from 0 to 1.
	Unsigned bool `json:"unsigned,omitzero"`
	// Suspect says in a few words why the column may not have been settled before the dose.
	// It is a reason to look: no table can tell a confounder from a consequence.
	Suspect string `json:"suspect,omitzero"`
	// Strong is set where the reason is good enough for a warning.
	Strong bool `json:"strong,omitzero"`
	// LeftOut says why the column is no default covariate for this outcome and dose.
	LeftOut string `json:"left_out,omitzero"`
}

// Relations compares every column, in order, with an outcome and a dose.
// It is not part of the public API.
func (t *Table) Relations(outcome, dose string) ([]Relation, error) {
	pair, err := t.findPair(outcome, dose)
	if err != nil {
		return nil, err
	}
	y, x := pair[0], pair[1]
	rows := slices.DeleteFunc(rowset.UpTo(t.rows), func(i int) bool { return y.missing(i) || x.missing(i) })
	isPair := func(c *column) bool { return c.name == y.name || c.name == x.name }
	r := t.newReview(y, x, rows)
	suspects := r.suspects(slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool {
		return isPair(c) || c.leftOut != ""
	}))
	relations := make([]Relation, len(t.columns))
	for j, c := range t.columns {
		s := suspects[c]
		relations[j] = Relation{
			Name: c.name, Outcome: r.correlation(c, r.outcome), Dose: r.correlation(c, r.dose), Unsigned: !c.numeric(),
			Suspect: s.reason, Strong: s.level >= strong, LeftOut: c.leftOut,
		}
		if s.level >= determines {
			relations[j].LeftOut = s.reason
		}
	}
	return relations, nil
}

// findPair finds an outcome and a dose that hold numbers.
func (t *Table) findPair(outcome, dose string) (pair [2]*column, err error) {
	for k, name := range []string{outcome, dose} {
		c, err := t.find(name)
		if err != nil {
			return pair, err
		}
		if pair[k], _ = c.numbersBehind(); !pair[k].numeric() {
			return pair, t.notNumeric(c, rowset.UpTo(t.rows))
		}
	}
	return pair, nil
}

// review compares columns with an outcome and a dose, in rows that have both.
type review struct {
	outcome, dose *target
	rows, sample  []int
	table         *Table
	ranked        map[*column][]float64
}

// target is the outcome or the dose.
type target struct {
	*column
	role string
}

func (t *Table) newReview(outcome, dose *column, rows []int) *review {
	size := min(max(comparedCells/len(t.columns), leastCompared), mostCompared)
	return &review{
		outcome: &target{outcome, "outcome"}, dose: &target{dose, "dose"},
		rows: rows, sample: rowset.Pick(rows, slices.Collect(rowset.Thin(len(rows), size))),
		table: t, ranked: map[*column][]float64{},
	}
}

// correlation is how closely a column goes with a target, in the rows of the sample that have it.
func (r *review) correlation(c *column, with *target) float64 {
	rows := slices.DeleteFunc(slices.Clone(r.sample), c.missing)
	if len(rows) < leastPairs {
		return 0
	}
	if r.ranked[with.column] == nil {
		r.ranked[with.column] = centredRanks(rowset.Pick(with.values, r.sample))
	}
	y := r.ranked[with.column]
	if len(rows) < len(r.sample) {
		y = centredRanks(rowset.Pick(with.values, rows))
	}
	if !c.numeric() {
		codes, firstRows := c.categories(rows)
		return correlationRatio(codes, len(firstRows), y)
	}
	if r.ranked[c] == nil {
		r.ranked[c] = centredRanks(rowset.Pick(c.values, rows))
	}
	x := r.ranked[c]
	if scale := math.Sqrt(dot(x, x) * dot(y, y)); scale > 0 {
		return dot(x, y) / scale
	}
	return 0
}

// centredRanks gives ties their mean rank, and subtracts the mean of all.
func centredRanks(values []float64) []float64 {
	order := rowset.Order(rowset.Converted[float32](values)) // which leaves the next sort little to do
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	ranks := make([]float64, len(values))
	for start, end := 0, 0; start < len(order); start = end {
		for end < len(order) && values[order[end]] == values[order[start]] {
			end++
		}
		for _, i := range order[start:end] {
			ranks[i] = float64(start+end-len(order)) / 2
		}
	}
	return ranks
}

// correlationRatio is Kelley's ε = √(1 − variance within levels / variance of y), for a
// centred y. Unlike η, it does not grow with the number of levels.
func correlationRatio(codes []int, levels int, y []float64) float64 {
	sums := make([]float64, levels)
	for k, code := range codes {
		sums[code] += y[k]
	}
	total := dot(y, y)
	within := total
	for code, count := range tally(codes, levels) {
		within -= sums[code] * sums[code] / float64(count)
	}
	freeRows := len(y) - levels
	if total == 0 || freeRows < leastPairs {
		return 0
	}
	unexplained := within / float64(freeRows) / (total / float64(len(y)-1))
	return math.Sqrt(min(max(1-unexplained, 0), 1))
}
