package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/doseslope/doseslope/internal/fewest"
	"github.com/doseslope/doseslope/internal/label"
	"github.com/doseslope/doseslope/internal/plain"
	"github.com/doseslope/doseslope/internal/slice"
)

const mostGroups = 12

// Design is the numbers that an analysis works on, in the data's units. Every
// slice has one finite value for each row used, or is nil if its role is empty.
// None shares memory with the table.
type Design struct {
	Roles         Roles // with the columns' exact names, and the covariates listed
	RowsRead      int
	Outcome       []float64
	Dose          []float64
	BinaryOutcome bool
	Covariates    []Covariate // none constant, none a linear function of the others
	Weights       []float64   // positive
	Density       []float64   // positive
	Cluster       []int       // 0, 1, 2, … in order of first appearance
	Group         []int       // index into Groups, or -1 where the cell is missing
	Groups        []string
	Notes         []Note // from reading the file and from building the design
}

// Covariate is one numeric column of a design.
type Covariate struct {
	Name   string // such as "age", "region = north" or "age is missing"
	Column string // the table's column that it comes from
	Values []float64
}

// builder makes a design in steps, each of which may refuse the data.
type builder struct {
	Design
	*cast
	table *Table
	rows  []int // those still in use
}

// Design picks the rows and columns that the roles name.
func (t *Table) Design(roles Roles) (*Design, error) {
	c, err := t.cast(&roles)
	if err != nil {
		return nil, err
	}
	b := &builder{Design: Design{Roles: roles, RowsRead: t.rows, Notes: slices.Clone(t.notes)}, cast: c, table: t}
	for _, step := range []func() error{
		b.chooseRows, b.takeOutcomeAndDose, b.takeDensity, b.takeClusters, b.takeGroups,
		b.refuseCopies, b.takeCovariates, b.dropRedundant, b.refuseTooManyCovariates,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	design := b.Design
	return &design, nil
}

func (b *builder) note(code, format string, args ...any) {
	b.Notes = append(b.Notes, notef(code, format, args...))
}

func (b *builder) chooseRows() (err error) {
	if b.rows, err = b.table.filter(b.Roles.Filter); err != nil {
		return err
	}
	var losses []string
	if lost := b.RowsRead - len(b.rows); lost > 0 {
		losses = append(losses, plain.Counted(lost, "row")+" by the filter")
	}
	filtered := len(losses)
	leaveOut := func(why string, test func(i int) bool) {
		before := len(b.rows)
		if b.rows = slices.DeleteFunc(b.rows, test); len(b.rows) < before {
			losses = append(losses, plain.Counted(before-len(b.rows), "row")+" where "+why)
		}
	}
	for _, c := range []*column{b.outcome, b.dose, b.weights, b.density, b.cluster} {
		if c == nil {
			continue
		}
		if err := b.table.problem(c, b.rows); err != nil {
			return err
		}
		if c != b.cluster && !c.numeric() {
			return b.notNumbers(c)
		}
		leaveOut(label.Quote(c.name)+" is missing", c.missing)
	}
	if b.weights != nil {
		leaveOut("the weight is 0", func(i int) bool { return b.weights.values[i] == 0 })
	}
	if len(b.rows) < fewest.Rows {
		after := ""
		if losses != nil {
			after = ", after leaving out " + label.List(losses)
		}
		return fmt.Errorf("a curve needs at least %d rows, and there are only %d%s.", fewest.Rows, len(b.rows), after)
	}
	if len(losses) > filtered {
		b.note("rows-left-out", "Left out %s. That leaves %s of %s.", label.List(losses), plain.Count(len(b.rows)), plain.Counted(b.RowsRead, "row"))
	}
	return nil
}

// notNumbers explains why a column of text cannot play a role that needs numbers.
func (b *builder) notNumbers(c *column) error {
	for _, i := range b.rows {
		_, f, _ := parseCell(c.cell(i))
		if _, yesNo := parseYesNo(c.cell(i)); f == formWord && !yesNo {
			return fmt.Errorf("row %d, column %s: %s is not a number, nor yes or no. Choose a column of numbers, or recode this one.",
				b.table.fileRow(i), label.Quote(c.name), label.Quote(c.cell(i)))
		}
	}
	return fmt.Errorf("column %s has the type %s, but must hold numbers. Set its type to number.", label.Quote(c.name), c.kind)
}

func (b *builder) takeOutcomeAndDose() (err error) {
	b.Outcome, b.Dose = slice.Pick(b.outcome.values, b.rows), slice.Pick(b.dose.values, b.rows)
	if doses := countDistinct(b.Dose, fewest.Doses); doses < fewest.Doses {
		return fmt.Errorf("the dose %s is not continuous: it has only %s, and a curve needs at least %d. Choose another dose, or compare the groups with a method for discrete treatments.",
			label.Quote(b.dose.name), plain.Counted(doses, "different value"), fewest.Doses)
	}
	if countDistinct(b.Outcome, 2) < 2 {
		return fmt.Errorf("the outcome %s is %s in every row used, so there is nothing to explain.", label.Quote(b.outcome.name), b.outcome.format(b.Outcome[0]))
	}
	if slices.Equal(b.Outcome, b.Dose) {
		return fmt.Errorf("the outcome %s is the dose %s again, under another name. Choose another column for one of them.", label.Quote(b.outcome.name), label.Quote(b.dose.name))
	}
	b.BinaryOutcome = !slices.ContainsFunc(b.Outcome, func(v float64) bool { return v != 0 && v != 1 })
	for _, c := range []*column{b.outcome, b.dose} {
		if c.kind == typeDate {
			b.note("date-as-number", "Column %s holds dates, which are counted in days since 1 January 1970.", label.Quote(c.name))
		}
	}
	b.warnOfHeap()
	b.warnOfWild(b.outcome, b.Outcome)
	b.warnOfWild(b.dose, b.Dose)
	if b.Weights, err = b.positive(b.weights, "a weight cannot be negative"); b.Weights != nil {
		b.warnOfWild(b.weights, b.Weights)
	}
	return err
}

func (b *builder) takeDensity() (err error) {
	b.Density, err = b.positive(b.density, "the density of a row's own dose must be above 0")
	return err
}

// positive returns the values of a column, if there is one, that must all be above 0.
func (b *builder) positive(c *column, rule string) ([]float64, error) {
	if c == nil {
		return nil, nil
	}
	values := slice.Pick(c.values, b.rows)
	if k := slices.IndexFunc(values, func(v float64) bool { return v <= 0 }); k >= 0 {
		return nil, fmt.Errorf("row %d, column %s: the value is %s, but %s. Correct the cell, or leave it empty to skip the row.",
			b.table.fileRow(b.rows[k]), label.Quote(c.name), plain.NumberCell(values[k]), rule)
	}
	return values, nil
}

func (b *builder) takeClusters() error {
	if b.cluster == nil {
		return nil
	}
	var firstRows []int
	if b.Cluster, firstRows = b.cluster.categories(b.rows); len(firstRows) < fewest.Clusters {
		return fmt.Errorf("column %s has only %s, and clustered errors need at least %d. Use it as a categorical covariate instead.",
			label.Quote(b.cluster.name), plain.Counted(len(firstRows), "cluster"), fewest.Clusters)
	}
	return nil
}

// takeGroups orders the subgroups by value, or by name.
func (b *builder) takeGroups() error {
	c := b.by
	if c == nil {
		return nil
	}
	if err := b.table.problem(c, b.rows); err != nil {
		return err
	}
	codes, firstRows := c.categories(b.rows)
	if len(firstRows) < 2 || len(firstRows) > mostGroups {
		return fmt.Errorf("subgroups need a column with 2 to %d levels, and %s has %s in the rows used.", mostGroups, label.Quote(c.name), plain.Count(len(firstRows)))
	}
	sorted := slices.SortedFunc(slices.Values(firstRows), func(i, j int) int {
		if c.numeric() {
			return cmp.Compare(c.values[i], c.values[j])
		}
		return strings.Compare(label.Fold(c.cell(i)), label.Fold(c.cell(j)))
	})
	for _, i := range sorted {
		b.Groups = append(b.Groups, c.cell(i))
	}
	missing := 0
	for k, code := range codes {
		if code < 0 {
			missing++
		} else {
			codes[k] = slices.Index(sorted, firstRows[code])
		}
	}
	if b.Group = codes; missing > 0 {
		b.note("missing-group", "Column %s is missing in %s, which count in the whole curve but in no subgroup.", label.Quote(c.name), plain.Counted(missing, "row"))
	}
	return nil
}
