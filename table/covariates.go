package table

import (
	"fmt"
	"slices"

	"github.com/doseslope/doseslope/internal/prose"
	"github.com/doseslope/doseslope/internal/rowset"
)

const (
	rareLevel        = 5   // a level with fewer rows is pooled
	mostLevels       = 100 // and so is any after the commonest so many; their ranks must fit in a byte
	rowsPerCovariate = 3
	mostDesignCells  = 250_000_000 // rows times covariates and indicators: as numbers, they take 1 GB
)

// A covariate is imputed only if it is recorded in so many rows, and in such a share of them.
// With less there is too little to learn it from, and it is marked as missing instead.
const (
	minRowsToImpute  = 20
	minShareToImpute = 0.1
)

func (b *builder) missingIn(c *column) (count int) {
	for _, i := range b.rows {
		if c.missing(i) {
			count++
		}
	}
	return count
}

// isTicks reports whether a column has at most one value in the rows used. Whether it is
// there is then all that it says, so its empty cells are a value and not holes.
func (b *builder) isTicks(c *column) bool {
	first := slices.IndexFunc(b.rows, func(i int) bool { return !c.missing(i) })
	return first < 0 || !slices.ContainsFunc(b.rows[first:], func(i int) bool {
		if c.codes != nil {
			return c.codes[i] >= 0 && c.codes[i] != c.codes[b.rows[first]]
		}
		return !c.missing(i) && c.values[i] != c.values[b.rows[first]]
	})
}

// takeCovariates turns each covariate into numbers with none missing.
func (b *builder) takeCovariates() error {
	var filled, idle []string
	for _, c := range b.covariates {
		if slices.Contains(b.recoding.Absorbed, c.name) {
			continue
		}
		if err := b.table.problem(c, b.rows); err != nil {
			return err
		}
		before, missing := len(b.Covariates), b.missingIn(c)
		switch {
		case missing == len(b.rows):
			if b.noteNeverRecorded(c) {
				continue
			}
		case c.numeric() && !slices.Contains(b.categorical, c):
			b.addNumbers(c, missing)
		default:
			b.addLevels(c)
		}
		if missing > 0 && missing < len(b.rows) && b.markHoles(c, b.Covariates[before:]) {
			filled = append(filled, fmt.Sprintf("%s (%s)", prose.QuoteShort(c.name), prose.Counted(missing, "row")))
		}
		if len(b.Covariates) == before {
			idle = append(idle, c.name)
		}
		if len(b.Covariates) > mostDesignCells/len(b.rows) {
			return fmt.Errorf("with an indicator for each level, the covariates up to %s make %s columns of %s, "+
				"which is too many to hold. Choose fewer covariates.",
				prose.QuoteShort(c.name), prose.Count(len(b.Covariates)), prose.Counted(len(b.rows), "row"))
		}
	}
	b.Covariates = append(b.Covariates, b.recoding.Derived...)
	b.noteCovariates(filled, idle)
	return nil
}

// markHoles lists a column's missing rows in the covariates made from it, if it is to be
// imputed. Otherwise it adds an indicator of them, and reports so.
func (b *builder) markHoles(c *column, made []Covariate) bool {
	holes := rowset.Where(len(b.rows), func(k int) bool { return c.missing(b.rows[k]) })
	recorded := len(b.rows) - len(holes)
	if b.holes == LeaveHoles && len(made) > 0 && recorded >= minRowsToImpute &&
		float64(recorded) >= minShareToImpute*float64(len(b.rows)) {
		for j := range made {
			made[j].Unfilled = holes
		}
		return false
	}
	classes := make([]uint8, len(b.rows))
	for _, k := range holes {
		classes[k] = 1
	}
	b.addIndicator(c, c.name+" is missing", "missing", classes, 1)
	return true
}

// noteNeverRecorded warns of a covariate whose values are all in rows without an outcome or
// a dose, as in a long export with a baseline row for each person. It reports whether it did.
func (b *builder) noteNeverRecorded(c *column) bool {
	if !slices.ContainsFunc(b.unrecorded, func(i int) bool { return !c.missing(i) }) {
		return false
	}
	b.note("never-recorded", "%s is never recorded in a row that has the outcome and the dose, "+
		"so it adjusts for nothing. "+
		"If its values are in rows of their own, copy them to the other rows of the same unit.",
		prose.QuoteShort(c.name))
	return true
}

func (b *builder) noteCovariates(filled, idle []string) {
	if len(b.passedOver) > 0 {
		var reasons []string
		for _, c := range b.passedOver {
			reasons = append(reasons, prose.QuoteShort(c.name)+" ("+c.leftOut+")")
		}
		b.note("columns-left-out", "Not used as covariates: %s.", prose.ShortList(reasons))
	}
	if idle != nil {
		b.note("constant-covariates", "These covariates tell none of the rows used apart, and adjust for nothing: %s.",
			prose.QuoteAll(idle))
	}
	if filled != nil && b.holes == LeaveHoles {
		b.note("sparse-covariates", "These covariates have too few values to be imputed, "+
			"so an indicator marks their missing cells, which adjusts for them only in part: %s.",
			prose.ShortList(filled))
	} else if filled != nil {
		b.note("missing-covariates", "Covariates are missing in %s. "+
			"Those rows stay: a number is filled in with its column's median, "+
			"and an indicator marks each missing cell.", prose.ShortList(filled))
	}
	if len(b.Covariates)+len(b.recoding.Absorbed) == 0 {
		b.note("no-covariates", "There are no covariates, so nothing is adjusted for. "+
			"The curve is causal only if the dose was assigned at random.")
	}
}

func (b *builder) addNumbers(c *column, missing int) {
	values := rowset.Pick(c.values, b.rows)
	if countDistinct(values, 2) < 2 {
		return
	}
	b.warnOfWild(c, values)
	v := &view{values: c.values, rows: b.rows}
	if missing > 0 {
		v.fill = median(sortedPresent(values))
	}
	b.Covariates = append(b.Covariates, Covariate{Name: c.name, Column: c.name, view: v})
}

// addLevels adds an indicator for each level but the commonest, and one for all the rare ones.
func (b *builder) addLevels(c *column) {
	codes, firstRows := c.categories(b.rows)
	counts := tally(codes, len(firstRows))
	order := commonestFirst(counts)
	own := 0
	for own < min(len(order), mostLevels) && counts[order[own]] >= rareLevel {
		own++
	}
	if own == len(order)-1 {
		b.note("rare-level", "In column %s, the level %s has only %s. If it is misspelt, correct it.",
			prose.QuoteShort(c.name), prose.QuoteShort(c.cell(firstRows[order[own]])),
			prose.Counted(counts[order[own]], "row"))
		own++ // it has nothing to be pooled with
	}
	classes := classify(codes, order, own)
	for rank := 1; rank < own; rank++ {
		name := c.cell(firstRows[order[rank]])
		b.addIndicator(c, c.name+" = "+name, name, classes, uint8(rank))
	}
	if own == len(order) {
		return
	}
	if own > 0 {
		b.addIndicator(c, c.name+" = (a rare level)", "(a rare level)", classes, uint8(own))
	}
	var names []string
	for _, level := range order[own:] {
		names = append(names, c.cell(firstRows[level]))
	}
	b.note("pooled-levels", "In column %s, %s with %s in all are pooled as one: %s.", prose.QuoteShort(c.name),
		prose.Counted(len(names), "rare level"), prose.Counted(sumAt(counts, order[own:]), "row"),
		prose.QuoteAll(names))
}

// classify gives each row the rank of its level in an order. The levels from a rank on share
// that one, and a missing cell has the class of the first level, which gets no indicator.
func classify(codes, order []int, pooledFrom int) []uint8 {
	ranks := make([]uint8, len(order))
	for rank, level := range order {
		ranks[level] = uint8(min(rank, pooledFrom))
	}
	classes := make([]uint8, len(codes))
	for k, code := range codes {
		if code >= 0 {
			classes[k] = ranks[code]
		}
	}
	return classes
}

func (b *builder) addIndicator(c *column, name, level string, classes []uint8, class uint8) {
	v := &view{classes: classes, class: class}
	b.Covariates = append(b.Covariates, Covariate{Name: name, Column: c.name, Level: level, view: v})
}

func (b *builder) refuseTooManyCovariates() error {
	if columns := len(b.Covariates); columns*rowsPerCovariate > len(b.rows) {
		return fmt.Errorf("the covariates make %s, counting indicators, which need at least %s rows, "+
			"and there are only %s. Choose covariates that make at most %s, or bring more rows.",
			prose.Counted(columns, "column"), prose.Count(columns*rowsPerCovariate), prose.Count(len(b.rows)),
			prose.Counted(len(b.rows)/rowsPerCovariate, "column"))
	}
	return nil
}
