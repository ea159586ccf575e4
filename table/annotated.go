package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/doseslope/doseslope/internal/prose"
)

const (
	longestUnit  = 24 // bytes
	footnoteSign = `[*†‡§¶]+`
)

// annotated is a number with words or signs round it, such as "72.5 kg", "44 p" or "<0.5".
type annotated struct {
	reading
	letters  string // a unit, or flags
	spaced   bool   // a space sets the letters apart
	footnote bool
}

var (
	// Signs, small figures, and letters or a digit in brackets, of which a number may bear several.
	footnoteMark = prose.Pattern(`( ?(` + footnoteSign + `|[#!?]+|[¹²³⁰⁴-⁹ᵃᵇᶜᵈᵉᶠᵖʳ⁽⁾]+|\^[a-z\d]?|` +
		`\([A-Za-z1-9]\)|\([bcdefnprsuz]{2,3}\)|\[\w{1,3}(, ?\w{1,3})*\]|\[note \d+\]|` +
		`\((?i:est|prov|prelim|rev|approx|imputed|projected|suppressed)[a-z]*\.?\))| [1-9]\))+$`)
	// What may stand before a number: a footnote's sign, a flag in brackets, or "about".
	leadingMark = prose.Pattern(`^(` + footnoteSign + `|\([a-zA-Z]\)|[~≈]) ?`)
	// How programs keep a spreadsheet from changing a number, '12 and ="12", and offices mark a doubtful one.
	wrapping = prose.Pattern(`^(?:'(.+)|="(.+)"|\[([^,]+)\])$`)
	// The flags of Eurostat, the OECD, national offices and laboratories. None of g, h, k, l, m, t, w
	// and y is one, as they are units and multiples.
	flagLetters = prose.Pattern(`^([A-Fa-fHIJNPQRSUVXZijnpqrsuvxz]|HH|LL|[bcdefnprsuz]{2,3}|` +
		`[a-fnprsuz](, ?[a-fnprsuz])+|est\.?|prov\.?)(` + footnoteSign + `)?$`)
	yearUnits      = wordSet("year yr yrs Year YEARS Jahre an ans año 歳")
	currencyPrefix = prose.Pattern(`^(USD|EUR|GBP|CHF|CAD|AUD|JPY|CNY|INR|BRL|MXN|SEK|NOK|DKK|PLN|ZAR|` +
		`(?:US|R|A|C|NZ|HK)\$|Rs\.?|Rp|kr\.?) ?`)
	multiples = wordSet("k K m M mn bn B thousand million billion")
)

// parseAnnotated gives the form of a word if the cell is no such number.
func parseAnnotated(cell string) annotated {
	none := annotated{reading: readCell("?")}
	if len(cell) > longestDressed {
		return none
	}
	if !strings.ContainsAny(cell, "0123456789") {
		return parseNoMoney(cell, none)
	}
	var a annotated
	body := strings.Map(prose.Narrow, cell)
	if !isDigit(body[0]) {
		bare := leadingMark().ReplaceAllString(wrapping().ReplaceAllString(body, "$1$2$3"), "")
		body, a.footnote = writtenLimit(bare), bare != body
	}
	body, side := cutLimit(body)
	if !startsWithNumber(body) {
		currency := currencyPrefix().FindString(body)
		if currency == "" {
			return none
		}
		body, a.letters, a.spaced = body[len(currency):], trim(currency), true
	}
	if at := footnoteMark().FindStringIndex(body); at != nil && readCell(body[:at[0]]).form > formWord {
		body, a.footnote = body[:at[0]], true
	}
	at := unitStart(body)
	if at > 0 && a.letters == "" && readCell(body).form == formWord {
		body, a.letters, a.spaced = trim(body[:at]), body[at:], trim(body[:at]) != body[:at]
		if side == exact {
			body, side = cutLimit(body) // as in "90+ years"
		}
	}
	a.reading = readCell(trim(body))
	if a.form <= formWord || len(a.letters) > longestUnit || a.letters == "th" { // 4th is a rank
		return none
	}
	if parseDate(cell).valid() || !math.IsNaN(parsePeriod(cell)) {
		return none
	}
	if a.side = side; len(a.letters) > len("lbs") {
		a.letters = strings.TrimSuffix(a.letters, "s") // 1 year, 2 years; but not 1 m, 2 ms
	}
	return a
}

// unitStart is where the letters after a number start, as in 72 kg, 9°C and 20/day, or -1.
func unitStart(cell string) int {
	at := strings.IndexFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || strings.ContainsRune(`°℃℉‰"″`, r) })
	if at > 0 && cell[at-1] == '/' {
		return at - 1
	}
	return at
}

// parseNoMoney reads an accountant's zero in a currency that is written in letters, as in "CHF -".
func parseNoMoney(cell string, otherwise annotated) annotated {
	currency := trim(strings.Trim(cell, "-–—"))
	if currency == cell || currency == "" || currencyPrefix().FindString(currency) != currency {
		return otherwise
	}
	return annotated{reading: readCell("0")}
}

// annotations are the cells of a column that are numbers with something added.
type annotations struct {
	*draft
	parsed []annotated // of each spelling
	rows   []int       // that have each spelling
}

// readAnnotated reads numbers that bear a unit, a flag or a limit. As text, their column would
// be taken for an identifier, and not adjusted for. A cell in another unit stays a word, and
// so is refused.
func (d *draft) readAnnotated() {
	a := annotations{d, make([]annotated, len(d.spellings)), tally(d.cells, len(d.spellings))}
	for code, spelling := range d.spellings {
		if a.parsed[code].reading = d.readings[code]; d.readings[code].form == formWord {
			a.parsed[code] = parseAnnotated(spelling)
		}
	}
	unit := a.usualLetters()
	d.hasUnits = unit != "" && !flagLetters().MatchString(unit)
	readings, kinds := a.choose(unit)
	if !a.makeNumbers(readings) {
		return
	}
	for code, kind := range kinds {
		if kind != remarkKinds {
			d.remark(kind, d.spellings[code], a.rows[code])
		}
	}
	d.reread(readings)
}

// usualLetters is the unit that most of the cells have, or "".
func (a annotations) usualLetters() string {
	cells, different := map[string]int{}, map[string]int{}
	usual, spaced, bare := "", false, false
	for code, p := range a.parsed {
		if p.letters == "" {
			bare = bare || p.form > formWord && p.value != 0
			continue
		}
		cells[p.letters] += a.rows[code]
		different[p.letters]++
		if cells[p.letters] > cells[usual] || p.letters == usual {
			usual, spaced = p.letters, p.spaced
		}
	}
	isCapital := !spaced && len(usual) == 1 && usual != strings.ToLower(usual)
	isLabel := different[usual] < 2 || different[usual] <= fewValues && isCapital // 3G, 4G, 5G
	isMultiple := bare && multiples[usual] && !spaced                             // 12k beside 900
	if 2*cells[usual] <= a.present() || a.asked == "" && isLabel || isMultiple {
		return ""
	}
	return usual
}

// lettersAreFlags tells "44 p" from the classes 5a and 5b, and from 37 C beside 99 F.
func (a annotations) lettersAreFlags() bool {
	var values []float64
	letters, spaced := map[string]bool{}, true
	for _, p := range a.parsed {
		if values = append(values, p.value); p.letters != "" {
			letters[p.letters], spaced = true, spaced && p.spaced
		}
	}
	many := countDistinct(values, fewValues+1) > fewValues
	switch {
	case len(letters) == 2 && letters["C"] && letters["F"]:
		return false
	case spaced:
		return many || a.numbers() > 0
	}
	return !allWhole(values) || many && 4*a.numbers() >= a.present()
}

// choose gives each spelling its reading, and the kind of remark that it calls for, or remarkKinds.
func (a annotations) choose(unit string) ([]reading, []remarkKind) {
	flags := (unit == "" || flagLetters().MatchString(unit)) && a.lettersAreFlags()
	hasLimit := slices.ContainsFunc(a.parsed, func(p annotated) bool { return p.side == below })
	hasHigh := slices.ContainsFunc(a.parsed, func(p annotated) bool { return p.letters == "H" }) // so L is low
	isFlag := func(letters string) bool { return flagLetters().MatchString(letters) || letters == "L" && hasHigh }
	notAllPositive := slices.ContainsFunc(a.parsed, func(p annotated) bool { return p.value <= 0 })
	readings, kinds := slices.Clone(a.readings), make([]remarkKind, len(a.readings))
	for code, p := range a.parsed {
		kinds[code] = remarkKinds
		switch spelling := a.spellings[code]; {
		case readings[code].form != formWord:
		case saysUndetected(spelling), hasLimit && mayMeanUndetected(spelling):
			readings[code] = reading{form: formWhole, side: belowUnwritten}
		case notAllPositive && mayMeanUndetected(spelling):
			readings[code], kinds[code] = readCell(""), missingMark
		case p.form == formWord:
		case p.letters != "" && p.letters == unit:
			readings[code], kinds[code] = p.reading, withUnit
		case p.footnote && p.letters == "", flags && isFlag(p.letters):
			readings[code], kinds[code] = p.reading, flagged
		case p.letters == "", p.side != exact && unit == "" && yearUnits[p.letters]: // as in "90 years and over"
			readings[code] = p.reading
		case p.side == above && unit == "" && strings.EqualFold(p.letters, "k") && p.form == formWhole: // 250k+
			readings[code] = p.reading
			readings[code].value *= 1000
		}
	}
	return readings, kinds
}

// makeNumbers reports whether the readings make a column of numbers. Among a few values, one that
// is no number makes them all levels, as "18-24" does beside "<18" and "65+".
func (a annotations) makeNumbers(readings []reading) bool {
	words, known := 0, 0
	for code, r := range readings {
		switch {
		case r.form == formWord:
			words += a.rows[code]
		case r.form > formWord && r.side == exact:
			known++
		}
	}
	return a.asked != "" || known > 0 && (words == 0 || known > fewValues && 2*words < a.present() || a.mostlyNumbers())
}
