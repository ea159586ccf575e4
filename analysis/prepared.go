package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/doseslope/doseslope/core"
	"github.com/doseslope/doseslope/internal/fewest"
	"github.com/doseslope/doseslope/internal/plain"
	"github.com/doseslope/doseslope/internal/spline"
	"github.com/doseslope/doseslope/table"
)

// prepared is a table's design, standardised and split into the cohorts that get a curve.
type prepared struct {
	table *table.Table
	asked string // the key of the roles that it was made for

	roles    table.Roles // resolved
	rowsRead int
	binary   bool
	notes    []table.Note
	whole    *cohort
	groups   []group

	seed      int64
	bootstrap *core.Bootstrap // for that seed

	unadjusted   *core.Spline // nil until it is asked for
	unadjustedOn memo[gridKey, *banded]
}

// group is the rows at one level of Settings.By.
type group struct {
	name   string
	rows   int
	cohort *cohort // nil if the rows cannot bear a curve
	lack   string  // why not
}

func newPrepared(d *table.Design) *prepared {
	p := &prepared{roles: d.Roles, rowsRead: d.RowsRead, binary: d.BinaryOutcome, notes: d.Notes}
	near, far := withinSight(d.Dose)
	if len(far) > 0 && lack(d, near) == "" {
		p.notes = append(p.notes, table.Note{Code: "far-doses", Message: fmt.Sprintf(
			"Left out %s whose %s, such as %s, is too far from the others to say anything about them.",
			plain.Counted(len(far), "row"), plain.Quote(d.Roles.Dose), plain.Digits(d.Dose[far[0]], 6))})
		p.whole = newCohort(d, near)
	} else {
		p.whole = newCohort(d, nil)
	}
	for level, name := range d.Groups {
		rows := []int{}
		for i, own := range d.Group {
			if own == level && !p.whole.support.beyond(d.Dose[i]) {
				rows = append(rows, i)
			}
		}
		g := group{name: name, rows: len(rows), lack: lack(d, rows)}
		if g.lack == "" {
			g.cohort = newCohort(d, rows)
		}
		p.groups = append(p.groups, g)
	}
	return p
}

// withinSight sets apart the rows whose dose lies more than a hundred times the usual
// range beyond that range. One of them would set the dose's standard deviation, and with
// it every bandwidth and the scale of every model.
func withinSight(doses []float64) (near, far []int) {
	var values []float64
	for i := range spline.Thin(len(doses), 8192) {
		values = append(values, doses[i])
	}
	slices.Sort(values)
	values = slices.Compact(values)
	tail := (len(values) + 9) / 10
	if 2*tail+1 >= len(values) {
		return nil, nil
	}
	low, high := values[tail], values[len(values)-1-tail]
	for i, t := range doses {
		if t < low-100*(high-low) || t > high+100*(high-low) {
			far = append(far, i)
		} else {
			near = append(near, i)
		}
	}
	return near, far
}

// lack says why some rows cannot bear a curve, or is empty if they can.
func lack(d *table.Design, rows []int) string {
	switch {
	case len(rows) < fewest.Rows:
		return fmt.Sprintf("it has %d rows, and needs %d", len(rows), fewest.Rows)
	case distinct(pick(d.Dose, rows)) < fewest.Doses:
		return fmt.Sprintf("it has fewer than %d different doses", fewest.Doses)
	case distinct(pick(d.Outcome, rows)) < 2:
		return "its outcome never varies"
	case d.Cluster != nil && distinct(pick(d.Cluster, rows)) < fewest.Clusters:
		return fmt.Sprintf("it has fewer than %d clusters", fewest.Clusters)
	}
	return ""
}

func distinct[T int | float64](values []T) int {
	return len(slices.Compact(slices.Sorted(slices.Values(values))))
}

// cohorts lists everything that needs a fit.
func (p *prepared) cohorts() []*cohort {
	cohorts := []*cohort{p.whole}
	for _, g := range p.groups {
		if g.cohort != nil {
			cohorts = append(cohorts, g.cohort)
		}
	}
	return cohorts
}

// refuseFixedDose catches a dose that is a curved function of the covariates. The
// table has already refused one that is a linear function of them.
func (p *prepared) refuseFixedDose() error {
	var columns []string
	for _, j := range p.whole.fit.doseFixedBy {
		if name := plain.Quote(p.whole.covariates[j].Column); !slices.Contains(columns, name) {
			columns = append(columns, name)
		}
	}
	if columns == nil {
		return nil
	}
	return fmt.Errorf("the dose %s is fixed by %s, so no method can tell the dose's effect from theirs. If the dose was computed from them, leave them out of the covariates.",
		plain.Quote(p.roles.Dose), strings.Join(columns, ", "))
}
