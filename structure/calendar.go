package structure

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/doseslope/doseslope/table"
)

const (
	quartersInYear, monthsInYear, weeksInYear, daysInWeek = 4, 12, 52, 7
	// A column of days has at least leastDays different values, and none beyond mostDays.
	leastDays, mostDays = 28, 31
	secondsInDay        = 24 * 60 * 60
)

// addCalendar joins a date that is spread over columns, a year with its quarter, its week, or its month and
// perhaps a day, into one more field. Neither part alone shows what the rows of one time have in common. It does
// nothing if the table has a date already, or only one row for each month, which findPanel can take.
func (s *survey) addCalendar() {
	if slices.ContainsFunc(s.Fields, func(f table.Field) bool { return f.Date }) {
		return
	}
	for _, year := range s.groupings {
		if !year.within(firstYear, lastYear) {
			continue
		}
		season := s.partAfter(year, (*grouping).mayDivideYear)
		if season == nil {
			continue
		}
		parts := []*grouping{year, season}
		if day := s.partAfter(season, func(g *grouping) bool { return g.levels >= leastDays && g.within(1, mostDays) }); day != nil && season.levels == monthsInYear {
			parts = append(parts, day)
		} else if season.levels <= monthsInYear && len(s.Rows) < minRowsPerPeriod*year.levels*season.levels/2 {
			continue
		}
		field := joinedDate(parts)
		for _, part := range parts {
			s.dateParts, field.Excluded = append(s.dateParts, part.Name), field.Excluded || part.Excluded
		}
		field.Name = strings.Join(s.dateParts, " + ")
		s.Fields = append(slices.Clip(s.Fields), field)
		s.consider(field)
		return
	}
}

// within reports whether a grouping's values are whole numbers between two limits.
func (g *grouping) within(low, high float64) bool {
	return g.Ordered && g.whole && g.values[0] >= low && g.values[g.levels-1] <= high
}

// mayBeSeasons reports whether a column could number the quarters or the months of a year.
func (g *grouping) mayBeSeasons() bool {
	return (g.levels == quartersInYear || g.levels == monthsInYear) && g.within(1, float64(g.levels))
}

// mayDivideYear is mayBeSeasons, or the same for weeks, or for months that are spelt out.
func (g *grouping) mayDivideYear() bool {
	spelt := !g.Ordered && (g.levels == monthsInYear || g.levels == quartersInYear) && g.NamedTime
	return g.mayBeSeasons() || spelt || g.levels >= weeksInYear && g.within(1, weeksInYear+1)
}

// partAfter finds the next part of a date: a column that could be it, and that is named as a time or
// stands beside the last part.
func (s *survey) partAfter(last *grouping, could func(*grouping) bool) *grouping {
	for _, anyName := range []bool{false, true} {
		for _, g := range s.groupings {
			if !could(g) {
				continue
			}
			if gap := s.position(g) - s.position(last); g.NamedTime || anyName && gap*gap == 1 && !last.NamedTime {
				return g
			}
		}
	}
	return nil
}

// joinedDate is in days since 1970, like any date. Months that are spelt out are taken in the order
// of their codes, which is enough to tell one period from another.
func joinedDate(parts []*grouping) table.Field {
	field, season := table.Field{Ordered: true, Date: true, NamedTime: true}, parts[1]
	field.At = func(row int) float64 {
		year, day := parts[0].At(row), 1.0
		if len(parts) > 2 {
			day = parts[2].At(row)
		}
		if math.IsNaN(year + season.At(row) + day) {
			return math.NaN()
		}
		months, days := 0, 0
		if before, _ := slices.BinarySearch(season.values, season.At(row)); season.levels > monthsInYear {
			days = before * daysInWeek
		} else {
			months = before * monthsInYear / season.levels
		}
		return float64(time.Date(int(year), time.Month(1+months), int(day)+days, 0, 0, 0, 0, time.UTC).Unix() / secondsInDay)
	}
	return field
}
