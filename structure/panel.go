package structure

import (
	"cmp"
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/rowset"
)

const (
	// Two columns make a panel if rows share both of their values at most maxCollisionShare as
	// often as chance would have it, which must be at least minExpectedCollisions times.
	maxCollisionShare     = 0.25
	minExpectedCollisions = 15
	// Whole numbers from firstYear to lastYear look like years.
	firstYear, lastYear = 1800, 2100
	// minRowsPerPeriod is the fewest rows, on average, from which a period's effect is estimated.
	minRowsPerPeriod = 3
)

// collisions counts the pairs of rows that share a level of both factors.
func collisions(a, b []int) (pairs float64) {
	seen := make([]int, rowset.Count(b))
	for _, rows := range rowset.Members(a) {
		for _, i := range rows {
			pairs += float64(seen[b[i]])
			seen[b[i]]++
		}
		for _, i := range rows {
			seen[b[i]] = 0
		}
	}
	return pairs
}

// collisionShare is the collisions of two groupings over those of independent ones. It is 1
// if there are too few to tell.
func collisionShare(a, b *grouping) float64 {
	n := float64(len(a.codes))
	if float64(a.levels)*float64(b.levels) < n/2 {
		return 1
	}
	pairs := func(g *grouping) float64 { return (n*n/g.effective() - n) / 2 }
	expected := pairs(a) * pairs(b) / (n * (n - 1) / 2)
	if expected < minExpectedCollisions {
		return 1
	}
	return collisions(a.codes, b.codes) / expected
}

// timeRank is how much a column looks like time, by its type, its values and its name.
func (g *grouping) timeRank() int {
	rank := 0
	for _, sign := range []bool{
		g.Date, g.Date, g.NamedTime, g.Ordered, !g.NamedIdentifier,
		g.Ordered && g.values[0] >= firstYear && g.values[g.levels-1] <= lastYear,
	} {
		if sign {
			rank++
		}
	}
	return rank
}

// plainlyTime is the least rank that takes more than being a number.
const plainlyTime = 3

// findPanel looks for units that appear about once in each period. Several columns may do, such
// as a trait of the units or their age: it takes the pair that tells the rows apart best, and
// then the one with the fewest cells.
func (f *finder) findPanel() {
	type pair struct {
		unit, period *grouping
		share        float64
	}
	if f.period != nil || f.unit == nil && f.Roles.Time != "" && f.named(f.Roles.Time).levels == len(f.rows) {
		return
	}
	var pairs []pair
	for k, a := range f.groupings {
		for _, b := range f.groupings[:k] {
			if f.unit != nil && a != f.unit && b != f.unit || a.labelRank()+b.labelRank() == 0 {
				continue
			}
			if share := collisionShare(a, b); share <= maxCollisionShare {
				unit, period := f.orient(a, b)
				pairs = append(pairs, pair{unit, period, share})
			}
		}
	}
	if pairs == nil {
		return
	}
	const slips = 0.002 // shares within this are as good as each other
	least := slices.MinFunc(pairs, func(a, b pair) int { return cmp.Compare(a.share, b.share) }).share
	pairs = slices.DeleteFunc(pairs, func(p pair) bool { return p.share > least+slips })
	best := slices.MinFunc(pairs, func(a, b pair) int {
		return cmp.Or(b.unit.labelRank()-a.unit.labelRank(), a.period.levels-b.period.levels,
			b.period.timeRank()-a.period.timeRank(), b.unit.levels-a.unit.levels)
	})
	if f.unit != nil || best.unit.levels > 2 && f.lasts(best.unit, best.period) {
		f.unit, f.period = best.unit, best.period
	}
}

const (
	// Unless the periods are plainly time, a unit's residuals must be alike beyond minLastingZ. If
	// under minFilledShare of the cells have a row, they must be so by minSparseICC too.
	minLastingZ                  = 2.5
	minFilledShare, minSparseICC = 0.25, 0.25
)

// lasts reports whether units are the same from one period to the next. A serial number within
// groups, such as a town's in its province, also comes once with each level, but names nothing.
func (f *finder) lasts(unit, period *grouping) bool {
	if period.timeRank() >= plainlyTime {
		return true
	}
	least := dependence{z: minLastingZ, icc: math.Inf(-1)}
	if float64(len(f.Rows)) < minFilledShare*float64(unit.levels)*float64(period.levels) {
		least.icc = minSparseICC
	}
	return f.pilot().within(period).eitherDepends(unit.codes, least)
}

// orient says which of two columns is the unit. Failing other signs, time is the one along which
// residuals resemble their neighbours, and then the one with fewer levels.
func (f *finder) orient(a, b *grouping) (unit, period *grouping) {
	const clearlyMore = 0.15 // of a correlation
	lean := a.timeRank() - b.timeRank()
	switch {
	case a == f.unit || b.Name == f.Roles.Time:
		lean = -1
	case b == f.unit || a.Name == f.Roles.Time:
		lean = 1
	case a.NamedTime && b.NamedTime: // years and their months: neighbours in time must share a unit
		lean = -lean
	case lean == 0, lean > 0 && b.mayBeSeasons(), lean < 0 && a.mayBeSeasons():
		r := f.pilot().within(a, b)
		if along := f.persistence(r, b, a) - f.persistence(r, a, b); math.Abs(along) > clearlyMore {
			lean = int(math.Copysign(1, along))
		}
	}
	if lean > 0 || lean == 0 && a.levels < b.levels {
		return b, a
	}
	return a, b
}

// persistence is the residuals' correlation from one period to the next within units. Taking
// out a unit's mean makes it negative in a short panel, which is allowed for.
func (f *finder) persistence(r residuals, unit, period *grouping) float64 {
	order := rowset.UpTo(len(f.rows))
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(unit.codes[i]-unit.codes[j], period.codes[i]-period.codes[j])
	})
	both := autocorrelation(rowset.Pick(r.outcome, order), 1) + autocorrelation(rowset.Pick(r.dose, order), 1)
	return both/2 + float64(unit.levels)/float64(len(order))
}

// findPeriods takes a column that is plainly time as the periods of units that have many rows in
// each, as in repeated surveys.
func (f *finder) findPeriods() {
	for _, g := range f.groupings {
		calendar := g.timeRank() > plainlyTime || g.timeRank() == plainlyTime && !g.NamedTime
		if calendar && g != f.unit && f.adjustable(g.Field) && f.size(g) >= minRowsPerPeriod*manyLevels/2 && !f.unit.nestedIn(g) {
			f.period = g
			return
		}
	}
}
