package table

import (
	"math"
	"slices"
	"strings"

	"github.com/doseslope/doseslope/internal/prose"
)

// limitSide says on which side of its number a cell's true value lies.
type limitSide uint8

const (
	exact limitSide = iota
	below
	above
	belowUnwritten // as in "<LOD"
)

// censoredCell is a cell such as <0.5 or 90+.
type censoredCell struct {
	index int
	limit float64
	above bool
}

// The words round a limit, the longer first where one starts another.
var limitWords = []struct {
	side               limitSide
	prefixes, suffixes []string
}{
	{
		below,
		strings.Split("<=,=<,<,≤,≦,&lt;,lt ,less than ,fewer than ,under ,below ,up to ,unter ,weniger als ,"+
			"moins de ,menos de ,meno di ", ","),
		strings.Split(" or less, or lower, or below, or fewer, or under, and under, or younger, and below,未満,以下", ","),
	},
	{
		above,
		strings.Split(">=,=>,>,≥,≧,&gt;,gt ,more than ,greater than ,over ,above ,at least ,über ,mehr als ,"+
			"plus de ,más de ,mais de ,più di ", ","),
		strings.Split(" ou plus, et plus,+,plus, or more, and more, or over, and over, & over, or older, and older,"+
			" or above, and above, and up, or higher, and higher, or greater, oder mehr, und mehr, und älter,"+
			" o más, y más, ou mais, o più,以上", ","),
	},
}

// cutLimit strips a cell of the sign or words that make its number a limit.
func cutLimit(cell string) (string, limitSide) {
	for _, words := range limitWords {
		for _, prefix := range words.prefixes {
			if len(cell) > len(prefix) && strings.EqualFold(cell[:len(prefix)], prefix) {
				return trim(cell[len(prefix):]), words.side
			}
		}
		for _, suffix := range words.suffixes {
			if at := len(cell) - len(suffix); at > 0 && strings.EqualFold(cell[at:], suffix) {
				return trim(cell[:at]), words.side
			}
		}
	}
	return cell, exact
}

var (
	limitNames = phraseSet("lod, loq, lloq, llod, lld, llq, lor, lob, dl, mdl, idl, ldl, rl, mrl, ql, pql, ld, lq, " +
		"bg, nwg, detection, detection limit, the detection limit, reporting limit, limit of detection, " +
		"the limit of detection, limit of quantification, limit of quantitation, limit")
	undetectedWords = phraseSet("bdl, bld, blq, bql, bloq, blod, not detected, non-detect, undetected, " +
		"undetectable, not detectable, none detected, nicht nachweisbar, non détecté, no detectado")
)

// saysUndetected recognises <LOD and its like.
func saysUndetected(cell string) bool {
	if len(cell) > longestMissingWord {
		return false
	}
	name, side := cutLimit(cell)
	return side == below && limitNames[phraseKey(name)] || undetectedWords[phraseKey(cell)]
}

// wordsBeforeLimit matches "ND (<0.5)" and "<LOD (0.5)".
var wordsBeforeLimit = prose.Pattern(`^(<? ?[\pL. ]+?) ?[(\[=]? ?<? ?(\d[\d.,]*)[)\]]?$`)

// writtenLimit rewrites such a cell as "<0.5", and returns any other as it is.
func writtenLimit(cell string) string {
	if startsWithNumber(cell) {
		return cell
	}
	if m := wordsBeforeLimit().FindStringSubmatch(cell); m != nil &&
		(saysUndetected(m[1]) || mayMeanUndetected(m[1]) && strings.Contains(cell, "<")) {
		return "<" + m[2]
	}
	return cell
}

// mayMeanUndetected recognises ND and the German n.n., which are "not detected" to a chemist and
// "no data" to others.
func mayMeanUndetected(cell string) bool {
	return len(cell) <= len("n. d.") && (phraseKey(cell) == "nd" || phraseKey(cell) == "nn")
}

// applyLimits gives each censored cell its value: half of a limit that it is below, and otherwise
// the limit. Half makes no sense where values can be negative.
func (d *draft) applyLimits() {
	if !slices.ContainsFunc(d.readings, func(r reading) bool { return r.side != exact }) {
		return
	}
	least, signed := math.Inf(1), false
	for i, code := range d.cells {
		if v := d.values[i]; v > 0 && d.readings[code].side != belowUnwritten {
			least = min(least, v)
		} else if v < 0 {
			signed = true
		}
	}
	for i, code := range d.cells {
		side := d.readings[code].side
		if side == exact || math.IsNaN(d.values[i]) {
			continue
		}
		if side == belowUnwritten {
			if d.values[i] = least; math.IsInf(least, 1) {
				d.values[i] = 0
			}
		}
		d.censored = append(d.censored, censoredCell{i, d.values[i], side == above})
		kind := aboveLimit
		if side != above && !signed {
			d.values[i], kind = d.values[i]/2, belowLimit
		}
		d.remark(kind, d.spellings[code], 1)
	}
}

// uncensoredRange is the range outside which a column's values in some rows are not known exactly.
// It is infinite at an end that has no limit. One sample with an unusual limit does not narrow it:
// a limit counts if a fifth of the rows beyond it are censored there or further in.
func (c *column) uncensoredRange(rows []int) (low, high float64) {
	const share = 5
	innermost := func(sign float64) float64 {
		var limits []float64
		for _, cell := range c.censored {
			if _, used := slices.BinarySearch(rows, cell.index); used && cell.above == (sign < 0) {
				limits = append(limits, sign*cell.limit)
			}
		}
		if limits == nil {
			return math.Inf(-1)
		}
		values := make([]float64, len(rows))
		for k, i := range rows {
			values[k] = sign * c.values[i]
		}
		slices.Sort(values)
		slices.Sort(limits)
		for k, limit := range slices.Backward(limits) {
			if beyond, _ := slices.BinarySearch(values, limit); share*(len(limits)-k) >= beyond {
				return limit
			}
		}
		return math.Inf(-1)
	}
	return innermost(1), -innermost(-1)
}
