package table

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/doseslope/doseslope/internal/prose"
)

const secondsInDay = 24 * 60 * 60

// date is a cell's days since 1970 if the day comes first, and if the month
// does. A reading that is impossible is NaN.
type date struct{ dayFirst, monthFirst float64 }

func (d date) valid() bool { return !math.IsNaN(d.dayFirst) || !math.IsNaN(d.monthFirst) }

func (d date) in(order string) float64 {
	if order == monthFirst {
		return d.monthFirst
	}
	return d.dayFirst
}

// parseDate reads 2020-01-31, 31/01/2020, 1/31/20, 31 Jan 2020, January 31, 2020,
// 31jan2020 and the like, with or without a time of day.
func parseDate(cell string) date {
	none := date{math.NaN(), math.NaN()}
	if len(cell) < len("1/1/20") || len(cell) > 60 {
		return none
	}
	calendar, seconds, ok := cutClock(strings.ToLower(cell))
	parts, named := dateParts(calendar)
	if !ok || len(parts) != 3 {
		return none
	}
	at := func(year, month, day int) float64 {
		return daysSince1970(parts[year], parts[month], parts[day]) + seconds/secondsInDay
	}
	switch {
	case named == 2:
		return none
	case len(parts[0]) == 4:
		return date{at(0, 1, 2), at(0, 1, 2)}
	case named == 0:
		return date{at(2, 0, 1), at(2, 0, 1)}
	case named == 1:
		return date{at(2, 1, 0), at(2, 1, 0)}
	}
	return date{at(2, 1, 0), at(2, 0, 1)}
}

// dateParts returns the numbers in a date, and which of them was a month's name, or -1.
func dateParts(text string) (parts []string, named int) {
	named = -1
	for {
		if text = strings.TrimLeft(text, " -/.,年月日"); text == "" {
			return parts, named
		}
		rest := strings.TrimLeft(text, "0123456789")
		if len(rest) < len(text) {
			parts, text = append(parts, text[:len(text)-len(rest)]), rest
			continue
		}
		rest = strings.TrimLeft(text, "abcdefghijklmnopqrstuvwxyz")
		word := text[:len(text)-len(rest)]
		text = rest
		switch month := abbreviates(word, monthNames); {
		case month > 0 && named < 0:
			named = len(parts)
			parts = append(parts, strconv.Itoa(month))
		case word == "st", word == "nd", word == "rd", word == "th", abbreviates(word, dayNames) > 0:
		default:
			return nil, -1
		}
	}
}

var (
	monthNames = strings.Fields("january february march april may june july august september october november december")
	dayNames   = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
	clockNoise = strings.NewReplacer(" ", "", "\u202f", "", "utc", "", "gmt", "", "z", "")
)

// abbreviates returns the place, from 1, of the name that word starts, or 0.
func abbreviates(word string, names []string) int {
	for i, name := range names {
		if len(word) >= 3 && strings.HasPrefix(name, word) {
			return i + 1
		}
	}
	return 0
}

func daysSince1970(year, month, day string) float64 {
	if len(year) != 2 && len(year) != 4 || len(month) > 2 || len(day) > 2 {
		return math.NaN()
	}
	y, _ := strconv.Atoi(year) // all three are a few digits
	m, _ := strconv.Atoi(month)
	d, _ := strconv.Atoi(day)
	if len(year) == 2 { // as spreadsheets do: 30 to 99 are in the 1900s
		y = 1930 + (y+70)%100
	}
	return civilDays(y, m, d)
}

func civilDays(year, month, day int) float64 {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if y, m, d := t.Date(); y != year || int(m) != month || d != day {
		return math.NaN()
	}
	return float64(t.Unix() / secondsInDay)
}

// compactDate reads the number 20200131 as a date between 1900 and 2099, or gives NaN.
func compactDate(v float64) float64 {
	if !(v > 19000000 && v < 21000000) || v != math.Trunc(v) {
		return math.NaN()
	}
	n := int(v)
	return civilDays(n/10000, n/100%100, n%100)
}

var (
	quarterOrMonth = prose.Pattern(`^(\d{4})(?:[-/ ]?q([1-4])|(?:[-/]|[- ]?m)(\d\d?))$`)
	namedMonth     = prose.Pattern(`^([a-z]{3,9})[-/ ]?(\d{4})$`)
)

// parsePeriod gives the first day of 2020-01, 2020M01, Jan 2020 or 2020Q1, or NaN.
func parsePeriod(cell string) float64 {
	cell = strings.ToLower(cell)
	if m := namedMonth().FindStringSubmatch(cell); m != nil {
		return daysSince1970(m[2], strconv.Itoa(abbreviates(m[1], monthNames)), "1")
	}
	m := quarterOrMonth().FindStringSubmatch(cell)
	if m == nil {
		return math.NaN()
	}
	if quarter, err := strconv.Atoi(m[2]); err == nil {
		m[3] = strconv.Itoa(3*quarter - 2)
	}
	return daysSince1970(m[1], m[3], "1")
}

// cutClock splits off a time of day, and gives it in seconds after midnight UTC.
func cutClock(text string) (calendar string, seconds float64, ok bool) {
	before, _, found := strings.Cut(text, ":")
	if !found {
		return text, 0, true
	}
	calendar = strings.TrimRight(before, "0123456789")
	clock := clockNoise.Replace(text[len(calendar):])
	for _, layout := range [...]string{"15:04:05", "15:04", "3:04:05pm", "3:04pm", "15:04:05-07:00", "15:04:05-0700",
		"15:04:05-07", "15:04-07:00"} {
		if t, err := time.ParseInLocation(layout, clock, time.UTC); err == nil {
			midnight := time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)
			return strings.TrimSuffix(calendar, "t"), t.Sub(midnight).Seconds(), true
		}
	}
	return "", 0, false
}

func formatDate(days float64) string {
	t := time.Unix(int64(math.Round(days*secondsInDay)), 0).UTC()
	if days == math.Trunc(days) {
		return t.Format(time.DateOnly)
	}
	return t.Format(time.DateTime)
}
