package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/doseslope/doseslope/internal/prose"
)

// What the name of a column says about when it was measured.
var (
	earlierWords = wordSet("pre before baseline base bl initial start prior previous prev lag lagged pretest " +
		"vor vorher avant antes prima inicial")
	laterWords = wordSet("post after followup fu endline later posttest postop posttreatment " +
		"death died dead deceased dth yrdth modth dadth censored dropout attrition " +
		"nach nachher après apres después despues depois dopo suivi seguimiento " +
		"verstorben décès deces muerte fallecido óbito obito decesso")
	// After "post" or "after", these make a word that is not about the study.
	timelessWords = wordSet("code office town tax taxes secondary graduate grad school hours count id")
	// Names that only number the columns, as x1 and item12 do.
	genericStems = wordSet("var variable col column feature feat item question factor pc cov covariate dim field attr")

	digitRuns = prose.Pattern(`[0-9]+`)
	waveMark  = prose.Pattern(`(?i)(^|[^a-z])(t|w|y|wave|visit|round|time|year|month|week|day)[ _.]?[0-9]`)
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

func saysEarlier(c *column) bool {
	return namedBy(c.name+" "+c.label, earlierWords)
}

func saysLater(c *column) bool {
	words := nameWords(c.name + " " + c.label)
	if name := strings.ToLower(c.name); name == "post" || name == "after" || saysEarlier(c) {
		return false // alone, the word marks a period
	}
	for k, word := range words {
		next := ""
		if k+1 < len(words) {
			next = words[k+1]
		}
		if laterWords[word] && !timelessWords[next] || word == "follow" && next == "up" {
			return true
		}
	}
	return false
}

// compareTimes is negative if a is named as earlier than b, positive if as later, and otherwise 0.
func compareTimes(a, b *column) int {
	said := func(c *column) int {
		switch {
		case saysLater(c):
			return 1
		case saysEarlier(c):
			return -1
		}
		return 0
	}
	order := cmp.Compare(said(a), said(b))
	if x, y := parseStamp(a.name), parseStamp(b.name); order == 0 && x.stamped() && x.stem == y.stem {
		return cmp.Compare(x.last, y.last)
	}
	return order
}

// stampedName is a name with numbers in it that may be times: wt82_71 has the stem wt,
// and runs from 71 to 82.
type stampedName struct {
	stem        string // empty if there are no such numbers
	first, last int
	isTime      bool // the numbers are plainly years or waves
}

func (n stampedName) stamped() bool { return n.stem != "" }

func parseStamp(name string) stampedName {
	stem := strings.Join(nameWords(name), "")
	var numbers []int
	for _, digits := range digitRuns().FindAllString(name, -1) {
		if number, err := strconv.Atoi(digits); err == nil {
			numbers = append(numbers, number)
		}
	}
	if numbers == nil || len(stem) < 2 || genericStems[stem] {
		return stampedName{}
	}
	n := stampedName{stem: stem, first: slices.Min(numbers), last: slices.Max(numbers)}
	isYear := n.first >= 1900 && n.last < 2100 || n.first >= 60 && n.last < 100
	n.isTime = isYear || waveMark().MatchString(name)
	return n
}

// timeline holds the times in a table's names.
type timeline struct {
	outcome, dose stampedName
	earliest      map[string]int // for each stem
}

func newTimeline(names []string, outcome, dose string) *timeline {
	t := &timeline{outcome: parseStamp(outcome), dose: parseStamp(dose), earliest: map[string]int{}}
	for _, name := range names {
		n := parseStamp(name)
		if earliest, ok := t.earliest[n.stem]; !ok || n.last < earliest {
			t.earliest[n.stem] = n.last
		}
	}
	return t
}

func (t *timeline) followsAnother(n stampedName) bool { return n.last > t.earliest[n.stem] }

func (t *timeline) beforeDose(n stampedName) bool {
	return n.isTime && t.dose.isTime && n.last <= t.dose.first
}

// atOutcome reports whether a name bears the outcome's time, in a table that spans several.
func (t *timeline) atOutcome(n stampedName) bool {
	spansTimes := t.outcome.first < t.outcome.last || t.dose.isTime || t.followsAnother(n)
	return n.isTime && t.outcome.isTime && n.last == t.outcome.last && spansTimes
}
