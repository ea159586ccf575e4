package table

import (
	"maps"
	"math"
	"slices"
	"strings"
)

// suspicion is a reason to think that a column was not settled before the dose.
type suspicion struct {
	level  suspicionLevel
	reason string
	of     *target // which of the two the column repeats, if either
}

type suspicionLevel int

const (
	weak       suspicionLevel = iota + 1 // pointed out where the covariates are chosen
	strong                               // warned of among the default covariates
	determines                           // left out of the default covariates
	repeats                              // left out too, and refused if the user names it
)

// Rank correlations at which a column nearly is the outcome or the dose. A true confounder can
// go very closely with either, so a warning needs a like name too, or next to no difference.
const (
	nearCorrelation   = 0.95
	nearWithLikeName  = 0.98
	nearWithAnyName   = 0.998
	sameKindOfMeasure = 0.3 // at least this, for a name to be believed
)

// verdict is the suspects among some columns, and all that they depend on.
type verdict struct {
	columns  []*column // the outcome, the dose, and those
	rows     []int
	suspects map[*column]suspicion
}

// suspects gives the weightiest reason against each of some columns that has one.
func (r *review) suspects(columns []*column) map[*column]suspicion {
	all := append([]*column{r.outcome.column, r.dose.column}, columns...)
	v := r.table.lastVerdict.Load()
	if v == nil || !slices.Equal(v.columns, all) || !slices.Equal(v.rows, r.rows) {
		v = &verdict{all, slices.Clone(r.rows), r.findSuspects(columns)}
		r.table.lastVerdict.Store(v)
	}
	return maps.Clone(v.suspects)
}

func (r *review) findSuspects(columns []*column) map[*column]suspicion {
	found := map[*column]suspicion{}
	keep := func(c *column, s suspicion) {
		if s.level > found[c].level {
			found[c] = s
		}
	}
	targets := []*target{r.outcome, r.dose}
	for _, c := range columns {
		for _, of := range targets {
			keep(c, r.copyOf(c, of))
		}
	}
	for _, of := range targets {
		for _, scale := range []formulaScale{sumScale, ratioScale} {
			left := slices.DeleteFunc(slices.Clone(columns), func(c *column) bool {
				return found[c].level >= determines
			})
			r.findFormulas(left, of, scale, keep)
		}
	}
	times := newTimeline(columnNames(r.table.columns), r.outcome.name, r.dose.name)
	for _, c := range columns {
		keep(c, r.measuredLater(c, times))
		for _, of := range targets {
			keep(c, r.resembles(c, of))
		}
	}
	return found
}

// resembles finds a column that nearly is a target, or that may be a part or a total of it.
func (r *review) resembles(c *column, of *target) suspicion {
	if !c.numeric() || c.isCalendar() || of == r.outcome && compareTimes(c, of.column) < 0 {
		return suspicion{}
	}
	correlation := r.correlation(c, of)
	switch size := math.Abs(correlation); {
	case size >= nearWithAnyName, size >= nearWithLikeName && namedAlike(c.name, of.name):
		return suspicion{strong, "nearly the " + of.role, of}
	case size >= nearCorrelation:
		return suspicion{weak, "nearly the " + of.role, of}
	case correlation < sameKindOfMeasure || !namedAlike(c.name, of.name):
		return suspicion{}
	case r.liesWithin(c, of.column):
		return suspicion{weak, "may be a part of the " + of.role, of}
	case r.liesWithin(of.column, c):
		return suspicion{weak, "may be a total that includes the " + of.role, of}
	}
	return suspicion{}
}

// liesWithin reports whether 0 ≤ part ≤ whole wherever both are present.
func (r *review) liesWithin(part, whole *column) bool {
	return !slices.ContainsFunc(r.sample, func(i int) bool {
		return part.values[i] < 0 || part.values[i] > whole.values[i]
	})
}

// namedAlike reports whether two names share a word, give or take a prefix such as the l of lwage.
func namedAlike(a, b string) bool {
	holds := func(long, short string) bool {
		return len(short) > 2 && strings.HasSuffix(long, short) && len(long) <= len(short)+len("log")
	}
	for _, x := range nameWords(a) {
		if slices.ContainsFunc(nameWords(b), func(y string) bool { return holds(x, y) || holds(y, x) }) {
			return true
		}
	}
	return false
}

// measuredLater goes by a column's name.
func (r *review) measuredLater(c *column, times *timeline) suspicion {
	if saysLater(c) {
		return suspicion{level: strong, reason: "named like something that came later"}
	}
	name := parseStamp(c.name)
	if !name.stamped() {
		return suspicion{}
	}
	sameMeasure := func(of *target, other stampedName) bool {
		sameStem := name.stem == other.stem || len(other.stem) > 3 && strings.HasPrefix(name.stem, other.stem)
		return other.stamped() && sameStem && math.Abs(r.correlation(c, of)) >= sameKindOfMeasure
	}
	switch {
	case times.beforeDose(name):
	case sameMeasure(r.dose, times.dose) && name.last > times.dose.last:
		return suspicion{strong, "looks like the dose at a later time", r.dose}
	case sameMeasure(r.outcome, times.outcome) && (name.last > times.outcome.first || times.followsAnother(name)):
		return suspicion{strong, "looks like the outcome at another time, perhaps after the dose", r.outcome}
	case times.atOutcome(name):
		return suspicion{level: strong, reason: "named like a measurement from the outcome's time"}
	case name.isTime && times.followsAnother(name):
		return suspicion{level: weak, reason: "named like the later of two measurements"}
	}
	return suspicion{}
}
