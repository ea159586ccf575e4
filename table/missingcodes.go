package table

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/prose"
)

// What sets a number apart as a code for "missing". A real age of 99 has neighbours at 96 and
// 97, and no more rows than they have.
const (
	leastCodedRows = 3 // fewer are left to the check for wild values
	leastHeap      = 4 // rows, beyond those that the neighbours would lead one to expect
	heapFactor     = 4 // times the neighbours' rows for each unit
	neighbours     = 5 // different values
	// A code lies at least this many times as high as any real value, as 7 does beside 1 to 5.
	// At twice as high it is beyond doubt.
	codeFactor = 1.4
)

var (
	// codePattern matches 97, 991, 999.9, 77, 555, 8888, single digits, the least of 16 and 32 bits,
	// and the -999.25 of well logs.
	codePattern = prose.Pattern(`^(-?(9+[5-9]|99+\d|9+\.9+|5{3,}|6{2,}|7{2,}|8{2,})|[7-9]|` +
		`-([1-9]|9[1-4]|3276[78]|214748364[78]|999\.25))$`)
	// roundCodePattern matches codes that are as often real, and so are never taken for missing.
	roundCodePattern = prose.Pattern(`^(9[0-4]|-(1\d|[1-9]00))$`)

	yearWords = wordSet("year yr")
	// signedWords name what may well be a little below zero.
	signedWords = wordSet("temp temperature temperatur temperatura température tmin tmax tavg tmean celsius " +
		"degrees dew frost chill change diff difference delta gain growth balance net profit return margin " +
		"anomaly elevation altitude lat latitude lon longitude offset")
)

func looksLikeCode(v float64) bool {
	text := prose.NumberCell(v)
	return codePattern().MatchString(text) || roundCodePattern().MatchString(text)
}

func isRoundCode(v float64) bool { return roundCodePattern().MatchString(prose.NumberCell(v)) }

// mayBeReal reports whether a column's name speaks for a value, however far it lies from the rest.
func (d *draft) mayBeReal(v, highest float64) bool {
	const coldest = -66
	return highest < 100 && namedBy(d.name, yearWords) || // 98 and 99 come before 0
		v < 0 && v > coldest && namedBy(d.name, signedWords)
}

// run is a value and how many rows have it.
type run struct {
	value float64
	rows  int
}

func runsOf(sorted []float64) []run {
	var runs []run
	for i, v := range sorted {
		if i == 0 || v != sorted[i-1] {
			runs = append(runs, run{value: v})
		}
		runs[len(runs)-1].rows++
	}
	return runs
}

func rowsIn(runs []run) int {
	rows := 0
	for _, r := range runs {
		rows += r.rows
	}
	return rows
}

type codeEvidence int

const (
	notCodes codeEvidence = iota
	possiblyCodes
	surelyCodes
)

// blankCodes empties the cells that surely hold a code for "missing", and lists those that may.
func (d *draft) blankCodes() {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range d.values {
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
	}
	if !(low < 0 && looksLikeCode(low) || high > 0 && looksLikeCode(high)) {
		return
	}
	for _, found := range findCodes(runsOf(sortedPresent(d.values))) {
		if slices.ContainsFunc(d.censored, func(c censoredCell) bool { return c.limit == found.value }) {
			continue // as in 99+
		}
		if found.evidence < surelyCodes || d.asked != "" || d.mayBeReal(found.value, high) {
			d.possibleCodes = append(d.possibleCodes, found.value)
			continue
		}
		d.remark(missingCode, prose.NumberCell(found.value), found.rows)
		for i, v := range d.values {
			if v == found.value {
				d.values[i] = math.NaN()
			}
		}
	}
}

type foundCode struct {
	run
	evidence codeEvidence
}

// findCodes looks at both ends of a column's values, and returns the codes in rising order.
func findCodes(runs []run) []foundCode {
	lows, highs := 0, 0
	for lows < len(runs) && runs[lows].value < 0 && looksLikeCode(runs[lows].value) {
		lows++
	}
	for k := len(runs) - 1; k >= lows && runs[k].value > 0 && looksLikeCode(runs[k].value); k-- {
		highs++
	}
	falling := slices.Clone(runs[lows:])
	slices.Reverse(falling)
	above := codesAtEnd(falling, highs)
	slices.Reverse(above)
	return append(codesAtEnd(runs[:len(runs)-len(above)], lows), above...)
}

// codesAtEnd takes runs from one end inwards, of which the first few look like codes.
// It returns as many as lie apart from the rest.
func codesAtEnd(runs []run, candidates int) []foundCode {
	var found []foundCode
	for cut := 1; cut <= candidates && cut+2 <= len(runs); cut++ {
		// The innermost of a kind, such as 98 and 99 beside 999, must show that they are codes themselves.
		start := cut - 1
		for start > 0 && prose.Place(runs[start-1].value) == prose.Place(runs[cut-1].value) {
			start--
		}
		evidence := weighCodes(runs[start:cut], runs[cut:])
		if slices.ContainsFunc(runs[:cut], func(r run) bool { return isRoundCode(r.value) }) {
			evidence = weighRoundCodes(runs[:cut], runs[cut:], evidence)
		}
		if evidence == notCodes {
			continue
		}
		for k, r := range runs[:cut] {
			if k == len(found) {
				found = append(found, foundCode{run: r})
			}
			found[k].evidence = max(found[k].evidence, evidence)
		}
	}
	return found
}

// weighCodes judges some values by how they lie beside the rest. Both run from the outside in.
func weighCodes(codes, rest []run) codeEvidence {
	inner, edge, far := codes[len(codes)-1].value, rest[0].value, rest[len(rest)-1].value
	rows, gap, width := rowsIn(codes), math.Abs(inner-edge), math.Abs(edge-far)
	if rows < leastCodedRows || endInNine(rest) {
		return notCodes
	}
	near := rest[:min(len(rest), neighbours)]
	expected := float64(rowsIn(near)*len(codes)) / math.Abs(inner-near[len(near)-1].value)
	heaped := float64(rows) >= leastHeap+heapFactor*expected
	isScale := width == float64(len(rest)-1) // such as 1 to 5, with no value skipped
	switch {
	case inner < 0:
		return weighNegativeCodes(inner, edge, width, heaped, rows > leastHeap && len(rest) > fewValues)
	case inner < 10:
		if isScale && gap >= 2 && inner >= codeFactor*edge && far >= 0 {
			return possiblyCodes
		}
	case gap > width && inner >= 2*edge && (isScale || len(rest) > neighbours) && (len(codes) <= 3 || gap > 4*width):
		return surelyCodes
	case heaped, 2*gap > width && inner >= codeFactor*edge:
		return possiblyCodes
	}
	return notCodes
}

// weighRoundCodes asks more of values such as 90 and -10, which often end a real range: they
// must lie well apart from the rest, or be all of a column's negative values and few.
func weighRoundCodes(codes, rest []run, evidence codeEvidence) codeEvidence {
	inner, edge, far := codes[len(codes)-1].value, rest[0].value, rest[len(rest)-1].value
	const mostCodes = 5
	if len(codes) > mostCodes || 2*math.Abs(inner-edge) <= math.Abs(edge-far) && (inner > 0 || edge <= 0) {
		return notCodes
	}
	return min(evidence, possiblyCodes)
}

// weighNegativeCodes allows that in a column with no other negative value, the sign is evidence too.
// Ample means that several rows have the codes, and that the column has many other values.
func weighNegativeCodes(code, lowest, width float64, heaped, ample bool) codeEvidence {
	gap := lowest - code
	switch {
	case code <= -66 && gap > width && code <= 2*lowest, code <= -7 && lowest >= 0 && (ample || gap > width):
		return surelyCodes
	case lowest >= 0 && (heaped || gap >= 2 && lowest+width > -code), code <= -9 && heaped && gap >= 2:
		return possiblyCodes
	}
	return notCodes
}

// endInNine reports whether most values do, as prices do. Then 99 is one more of them.
func endInNine(runs []run) bool {
	count := 0
	for _, r := range runs {
		if text := prose.NumberCell(r.value); text[len(text)-1] == '9' {
			count++
		}
	}
	return 2*count > len(runs)
}
