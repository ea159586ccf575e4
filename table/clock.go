package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/doseslope/doseslope/internal/prose"
)

const longestClock = 40 // bytes

var (
	// 1:30, 1:30:15.5, 9:05 pm, 6:03 min, and the "2 days, 1:30:15" of Python and pandas.
	colonClock = prose.Pattern(`^(?:(-?\d+) ?d(?:ays?)?,? \+?)?(-?)(\d{1,5}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?` +
		` ?(?:([ap])\.?m\.?|(h|hrs?|hours|uhr|std\.?|z|utc|min))?$`)
	// 1h30, 1 h 30 min, 2 hours, 5 minutes, 3d 7h, PT1H30M15S.
	letterClock = prose.Pattern(`^p?(?:(\d+) ?d(?:ays?)?,? ?)?t?(?:(\d+) ?h(?:ours?|rs?)?,?)? ?` +
		`(?:(\d+) ?(m(?:in(?:ute)?s?)?,?)?)? ?(?:(\d+) ?s(?:ec(?:ond)?s?)?)?$`)
	// What is written in full before it is read: the 9 am, 9:5:7 and 3.09:49:00 of people, programs and .NET.
	wholeHour, shortPart = prose.Pattern(`^(\d\d?) ?([ap]\.?m\.?)$`), prose.Pattern(`:(\d)\b`)
	dottedDays           = prose.Pattern(`^(\d+)\.(\d\d:\d\d:)`)
	// Names that say what two parts are.
	minutesName = prose.Pattern(`(?i)\b(mm?|min)[:_.]?(ss|secs?)\b|\bm:s\b`)
	ratioWords  = wordSet("ratio dilution titer titre odds score proportion aspect")
	ratio       = prose.Pattern(`^\d+:\d+$`)
)

// clock is a time of day or a duration.
type clock struct {
	seconds float64
	parts   int  // 0 if the cell is no clock
	bare    bool // two parts and nothing else, as in a ratio, or in minutes and seconds
	minutes bool // two parts, and the word min or a fraction, which must be of a second
}

func parseClock(cell string) clock {
	if len(cell) > longestClock || !strings.ContainsAny(cell, "0123456789") {
		return clock{}
	}
	cell = strings.ToLower(cell)
	switch colons := strings.Count(cell, ":"); {
	case colons == 0 && wholeHour().MatchString(cell):
		cell = wholeHour().ReplaceAllString(cell, "$1:00 $2")
	case colons == 0:
		return parseLetterClock(cell)
	case colons == 2 && !colonClock().MatchString(cell):
		cell = dottedDays().ReplaceAllString(shortPart().ReplaceAllString(cell, ":0$1"), "$1 days $2")
	}
	m := colonClock().FindStringSubmatch(cell)
	if m == nil {
		return clock{}
	}
	days, hours, fraction, half := clockPart(m[1]), clockPart(m[3]), clockPart(m[6]), m[7]
	if half != "" {
		if hours = math.Mod(hours, 12); half == "p" {
			hours += 12
		}
	}
	c := clock{seconds: 3600*hours + 60*clockPart(m[4]) + clockPart(m[5]) + fraction, parts: 3}
	if m[5] == "" {
		c.parts, c.minutes = 2, m[6] != "" || m[8] == "min"
		c.bare = half == "" && (m[8] == "" || m[8] == "min")
		c.seconds += 59 * fraction // so that it is right once divided by 60
	}
	if m[2] != "" {
		c.seconds = -c.seconds
	}
	c.seconds += days * secondsInDay
	return c
}

func parseLetterClock(cell string) clock {
	m := letterClock().FindStringSubmatch(cell)
	if m == nil || m[2] == "" && m[3] != "" && m[4] == "" { // a number with no unit is minutes only after hours
		return clock{}
	}
	var c clock
	for k, seconds := range [...]float64{1: secondsInDay, 2: 3600, 3: 60, 5: 1} {
		if seconds > 0 && m[k] != "" {
			c.seconds, c.parts = c.seconds+seconds*clockPart(m[k]), c.parts+1
		}
	}
	return c
}

func clockPart(digits string) float64 {
	value, _ := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64) // an absent part is 0
	return value
}

// readClocks reads a column as hours, if most of its cells are times of day or durations.
func (d *draft) readClocks() bool {
	counts := tally(d.cells, len(d.spellings))
	clocks := make([]clock, len(d.spellings))
	cells, compound := 0, false
	for code, spelling := range d.spellings {
		if d.readings[code].form == formWord {
			clocks[code] = parseClock(spelling)
			cells += counts[code] * min(clocks[code].parts, 1)
			compound = compound || clocks[code].parts > 1 // "5 h" alone is a number with a unit
		}
	}
	if !compound || 2*cells <= d.present() || d.asked == "" && d.holdsRatios(clocks, counts) {
		return false
	}
	inMinutes := twoPartsAreMinutes(clocks) || minutesName().MatchString(d.name)
	for code, c := range clocks {
		switch r := &d.readings[code]; {
		case c.bare && inMinutes:
			*r = reading{value: c.seconds / 60 / 3600, form: formWhole}
			d.remark(minutesAndSeconds, d.spellings[code], counts[code])
		case c.parts > 0:
			*r = reading{value: c.seconds / 3600, form: formWhole}
			d.remark(hoursAndMinutes, d.spellings[code], counts[code])
		case r.form > formWord && r.value != 0: // 90 could be in any unit
			*r = reading{value: math.NaN(), form: formWord}
		}
	}
	d.reread(d.readings)
	return true
}

// holdsRatios tells 1:20 and 1:40, or 50:50 and 60:40, from hours and minutes.
func (d *draft) holdsRatios(clocks []clock, counts []int) bool {
	notClocks, different, toOne, toHundred := 0, 0, true, true
	for code, c := range clocks {
		switch {
		case c.parts == 0 && ratio().MatchString(d.spellings[code]):
			notClocks += counts[code]
		case c.parts > 0 && (!c.bare || c.minutes):
			return false
		case c.parts > 0:
			left, right := math.Floor(c.seconds/3600), math.Mod(c.seconds, 3600)/60
			different++
			toOne, toHundred = toOne && left == 1 && right > 0, toHundred && left+right == 100
		}
	}
	const slipsIn = 50 // one cell in so many may be a mistyped time
	return slipsIn*notClocks > d.present() || toHundred || toOne && different <= fewValues ||
		namedBy(d.name, ratioWords)
}

// twoPartsAreMinutes reports whether 58:10 is minutes and seconds, as it is beside 1:02:30 or 57:09.5.
func twoPartsAreMinutes(clocks []clock) bool {
	longest, sum, count := 0.0, 0.0, 0.0
	for _, c := range clocks {
		switch {
		case c.minutes:
			return true
		case c.bare:
			sum, count = sum+c.seconds, count+1
		case c.parts == 3:
			longest = max(longest, c.seconds)
		}
	}
	const leastMinutes = 10 // so that 7:45 beside one 1:30:15 stays in hours
	return longest > 0 && sum/count > max(2*longest, leastMinutes*3600)
}
