// Package explain turns an analysis.Result into sentences and charts. The page,
// the text format and the report all say what it says. Its strings are plain
// text: whoever puts them in markup must escape them.
package explain

import (
	"cmp"
	"math"
	"slices"

	"github.com/doseslope/doseslope/analysis"
	"github.com/doseslope/doseslope/internal/chart"
	"github.com/doseslope/doseslope/internal/defaults"
	"github.com/doseslope/doseslope/internal/plain"
	"github.com/doseslope/doseslope/internal/slice"
)

// words writes the parts of one result in its user's names and units.
type words struct {
	*analysis.Result
	outcome, dose string // quoted
	subject       string // what rises or falls: the outcome, or its probability
	level         string // such as "95%"
	dosePlace     int    // the power of ten to which doses are rounded
	step          float64
}

func wordsFor(r *analysis.Result) words {
	w := words{
		Result: r, outcome: plain.Quote(r.Settings.Outcome), dose: plain.Quote(r.Settings.Dose),
		level: plain.Digits(100*confidence(r), 4) + "%", step: 1,
	}
	w.subject = w.outcome
	if r.Diagnostics.BinaryOutcome {
		w.subject = "the probability of " + w.outcome
	}
	if n := len(r.Dose); n > 1 {
		span := r.Dose[n-1] - r.Dose[0]
		w.dosePlace = plain.Place(span / 50)
		w.step = doseStep(span)
	}
	return w
}

func confidence(r *analysis.Result) float64 { return cmp.Or(r.Settings.Level, defaults.Level) }

// doseStep is the round change of dose in which slopes are told: one unit,
// unless that is more than half the range or less than a hundredth of it.
func doseStep(span float64) float64 {
	if span < 2 {
		return math.Pow10(plain.Place(span / 2))
	}
	return math.Pow10(max(plain.Place(span/10), 0))
}

func (w words) additive() bool   { return w.Settings.Assume == analysis.Additive }
func (w words) unadjusted() bool { return len(w.Settings.Covariates) == 0 }

// unsupported reports whether the estimate assumes an overlap that the data lack.
func (w words) unsupported() bool { return w.Diagnostics.Overlap.Poor && !w.additive() }

func anyFinite(values []float64) bool { return slices.ContainsFunc(values, plain.Finite) }

func finiteAt(values []float64, i int) bool { return plain.Finite(slice.At(values, i)) }

func flagged(flags []bool, i int) bool { return i < len(flags) && flags[i] }

// stretch is a range of doses, rounded for telling.
type stretch struct{ from, to float64 }

// inside rounds a run's doses inwards, so that nothing is claimed beyond it.
// A run too short for that becomes the dose nearest its middle.
func (w words) inside(run chart.Run) stretch {
	unit, from, to := math.Pow10(w.dosePlace), w.Dose[run.First], w.Dose[run.Last]
	if s := (stretch{math.Ceil(from/unit-1e-6) * unit, math.Floor(to/unit+1e-6) * unit}); s.from <= s.to {
		return s
	}
	middle := math.Round((from+to)/2/unit) * unit
	return stretch{middle, middle}
}

func (w words) doseText(dose float64) string { return plain.Trim(dose, w.dosePlace) }

// stretches lists runs of the grid, such as "from 80 to 640 and near 900".
func (w words) stretches(runs []chart.Run) string { return w.rounded(runs, w.inside) }

// rounded lists runs with their ends rounded as given. Of many, it names the longest.
func (w words) rounded(runs []chart.Run, round func(chart.Run) stretch) string {
	const most = 3
	named := runs
	if len(runs) > most {
		named = longestFirst(runs)[:most-1]
		slices.SortFunc(named, func(a, b chart.Run) int { return a.First - b.First })
	}
	var parts []string
	for _, run := range named {
		if s := round(run); s.from < s.to {
			parts = append(parts, "from "+w.doseText(s.from)+" to "+w.doseText(s.to))
		} else {
			parts = append(parts, "near "+w.doseText(s.from))
		}
	}
	if len(runs) > most {
		parts = append(parts, "in "+plain.Count(len(runs)-len(named))+" other stretches")
	}
	return plain.List(slices.Compact(parts))
}

func longestFirst(runs []chart.Run) []chart.Run {
	return slices.SortedStableFunc(slices.Values(runs), func(a, b chart.Run) int { return (b.Last - b.First) - (a.Last - a.First) })
}

// amount is an estimate and its interval in the units in which they are told.
type amount struct{ estimate, se, lower, upper float64 }

// amountOf multiplies an interval by a factor, and turns probabilities into percentages.
func (w words) amountOf(x analysis.Interval, factor float64) amount {
	factor *= w.percentFactor()
	return amount{factor * float64(x.Estimate), factor * float64(x.SE), factor * float64(x.Lower), factor * float64(x.Upper)}
}

func (w words) percentFactor() float64 {
	if w.Diagnostics.BinaryOutcome {
		return 100
	}
	return 1
}

func (a amount) known() bool       { return plain.Finite(a.estimate) }
func (a amount) hasInterval() bool { return plain.Finite(a.lower + a.upper) }
func (a amount) excludesZero() bool {
	return a.hasInterval() && (a.lower > 0 || a.upper < 0)
}

func (a amount) negated() amount { return amount{-a.estimate, a.se, -a.upper, -a.lower} }

// place is the last digit that the error supports. It goes a little further
// where an end of the interval would round to zero and hide its sign.
func (a amount) place() int {
	place := plain.Supported(a.estimate, a.se)
	nearest := min(math.Abs(a.lower), math.Abs(a.upper))
	for range 2 {
		if nearest > 0 && nearest < math.Pow10(place)/2 {
			place--
		}
	}
	return place
}

// sized writes the size of a change, such as "2.1 (95% interval 1.0 to 3.2)".
func (w words) sized(a amount) string {
	text := plain.Round(a.estimate, a.place()) + w.changeUnit()
	if !a.hasInterval() {
		return text
	}
	return text + " (" + w.level + " interval " + plain.Round(a.lower, a.place()) + " to " + plain.Round(a.upper, a.place()) + ")"
}

// signed writes a change with its sign, such as "+2.1 (95% interval −1.0 to +5.2)".
func (w words) signed(a amount) string {
	text := withSign(a.estimate, a.place()) + w.changeUnit()
	if !a.hasInterval() {
		return text
	}
	return text + " (" + w.level + " interval " + withSign(a.lower, a.place()) + " to " + withSign(a.upper, a.place()) + ")"
}

func withSign(x float64, place int) string {
	if x >= math.Pow10(place)/2 {
		return "+" + plain.Round(x, place)
	}
	return plain.Round(x, place)
}

func (w words) changeUnit() string {
	if w.Diagnostics.BinaryOutcome {
		return " percentage points"
	}
	return ""
}

// perStep is such as `per 100 units of “hours”`.
func (w words) perStep() string {
	if w.step == 1 {
		return "per unit of " + w.dose
	}
	return "per " + plain.Digits(w.step, 1) + " units of " + w.dose
}

// sentence starts text with a capital, unless it starts with a user's name.
func sentence(text string) string {
	if text != "" && text[0] >= 'a' && text[0] <= 'z' {
		return string(text[0]-'a'+'A') + text[1:]
	}
	return text
}

func present(texts ...string) []string {
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}
