package table

import (
	"cmp"
	"math"

	"github.com/doseslope/doseslope/internal/prose"
	"github.com/doseslope/doseslope/internal/rowset"
)

// unreadMeasure matches what holds a measurement in a form that is not read. It passes over
// addresses, serial numbers and names such as "School 12".
var unreadMeasure = prose.Pattern(
	// One number or two, with a unit: 120/80, 12 (3.4), 5'11", about 40.
	`^((?i:about|approx|around|ca|circa|etwa|environ|aged?)[. ] ?)?[<>≤≥~$€£(\[+−-]*\d[\d.,]*` +
		`( ?([-–/x×:±(']|\+/-|[a-z]{1,5}) ?\d[\d.,]*)?([a-zµ°%"')\]+]{0,8}| [\pL°%/]{1,12})$` +
		// Several, each with a unit or as parts of one: 4 years 2 months, 3 1/2, 2:07:00:51.
		`|^(\d+ ?[a-z]{1,7}\.?,? ){1,3}\d+ ?[a-z]{1,7}\.?$|^\d+( \d+/\d+| ?[¼½¾])|^\d+([:.]\d+)+:\d\d\D{0,6}$` +
		// A fraction among a few words, or a number after a colon: 52.5 (3.7-89.3), BMI 24.1, Score: 52.
		`|^[\pL ]{0,20}[ :=(\[] ?[-−]?\d+[.,]\d+\D{0,20}$|^[-−]?\d+[.,]\d+[ (\[;].{0,30}$|^[\pL ]{1,20}[:=] ?[-−]?\d+$`)

// remarkOnUnreadNumbers speaks up for a column of labels that may be measurements.
// A few classes such as 18-24 are rightly levels, and so are months.
func (d *draft) remarkOnUnreadNumbers() {
	if d.asked != "" || len(d.levels) <= fewValues && !d.hasUnits || d.mayBeAreaCodes() || isIdentifierName(d.name) {
		return
	}
	tried, found, example := 0, 0, ""
	for i := range rowset.Thin(len(d.codes), sampleRows) {
		if d.codes[i] < 0 {
			continue
		}
		level := d.levels[d.codes[i]]
		if tried++; unreadMeasure().MatchString(level) && math.IsNaN(parsePeriod(level)) {
			found, example = found+1, cmp.Or(example, level)
		}
	}
	if 2*found > tried {
		d.remark(unreadNumbers, example, d.present())
	}
}
