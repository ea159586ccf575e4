package explain

import (
	"cmp"
	"strings"

	"github.com/doseslope/doseslope/analysis"
	"github.com/doseslope/doseslope/internal/prose"
)

// unitInBrackets matches a label such as "Training (hours)". Longer text in brackets is a
// remark, and stays in the name.
var unitInBrackets = prose.Pattern(`^(.*\S)\s*[(\[]\s*([^()\[\]]{1,20}?)\s*[)\]]\s*$`)

// unitWords spells out the signs that cannot follow a number in a sentence.
var unitWords = map[string]string{"$": "dollars", "€": "euros", "£": "pounds", "percent": "%", "per cent": "%"}

func splitUnit(label string) (name, unit string) {
	match := unitInBrackets().FindStringSubmatch(label)
	if match == nil {
		return strings.TrimSpace(label), ""
	}
	unit = prose.Line(strings.TrimPrefix(match[2], "in "))
	return match[1], cmp.Or(unitWords[unit], unit)
}

// plainUnit matches what, in brackets after a column's own name, is surely a unit and not a remark
// such as "before" or "2019": a common unit, alone or per something.
var plainUnit = prose.Pattern(`^(%|°[CF]|dollars|euros|pounds|[kmµu]?g|t|[kcm]?m|m?[lL]|mmol|ha|pp[bm]|mmHg|kcal|kWh|` +
	`(second|minute|hour|day|week|month|year)s)((/| a | per )[\pL\pN]+)?$`)

// nameAndUnit reads them from a column's label or, if it has none, from its name in the file.
func nameAndUnit(labels map[string]string, column string) (name, unit string) {
	if name, unit = splitUnit(labels[column]); name != "" {
		return name, unit
	}
	if name, unit = splitUnit(column); plainUnit().MatchString(unit) {
		return name, unit
	}
	return column, ""
}

// plainName is a column's label without its unit, or else its name in the file.
func plainName(labels map[string]string, column string) string {
	name, _ := splitUnit(labels[column])
	return cmp.Or(name, column)
}

// name is what a sentence calls a column.
func (w words) name(column string) string { return prose.Quote(plainName(w.Settings.Labels, column)) }

func (w words) names(columns []string) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = w.name(column)
	}
	return prose.List(names)
}

// axisName is what a chart calls a column: its whole label, on the result's scale.
func (w words) axisName(column string) string {
	name := cmp.Or(strings.TrimSpace(w.Settings.Labels[column]), column)
	if w.logDose && column == w.Settings.Dose || w.logOutcome && column == w.Settings.Outcome {
		return "ln " + name
	}
	return name
}

// subject is what rises or falls: the outcome, or its probability.
func (w words) subject() string {
	if w.Diagnostics.BinaryOutcome {
		return "the probability of " + w.outcome
	}
	return w.outcome
}

// meanOutcome is what the curve's height is, once a logarithm is undone.
func (w words) meanOutcome() string {
	switch {
	case w.Diagnostics.BinaryOutcome:
		return w.subject()
	case w.logOutcome:
		return "the geometric mean of " + w.outcome
	}
	return "the mean of " + w.outcome
}

// Title names a result's question.
func Title(r *analysis.Result) string {
	w := wordsFor(r)
	return "The effect of " + w.dose + " on " + w.outcome
}

// regularPlural matches a unit that starts with a word such as "hours" or "inches", but not "ms" or "series".
var regularPlural = prose.Pattern(`^(?:([a-z]+(?:ch|sh|ss|x))e|([a-z]{2,}[^suie\W]|[a-z]+[^i\W]e|calorie))s\b`)

// singular turns "hours a week" into "hour a week". It leaves alone what it is not sure of.
func singular(unit string) string { return regularPlural().ReplaceAllString(unit, "$1$2") }

// withUnit writes a number with its unit, if it has one.
func withUnit(number, unit string) string {
	switch {
	case unit == "" || unit == "%":
		return number + unit
	case number == "1":
		unit = singular(unit)
	}
	return number + " " + unit
}

// differenceUnit is the unit of a difference between two values.
func differenceUnit(unit string) string {
	if unit == "%" {
		return "percentage points"
	}
	return unit
}
