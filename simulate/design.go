// Package simulate draws tables whose true dose-response curve is known, and
// scores an analysis against that truth over repeated samples.
package simulate

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/doseslope/doseslope/analysis"
)

// gridPoints is the number of doses at which a design is scored by default.
const gridPoints = 21

// Design is a simulated population. Get one from Designs or Find.
type Design struct {
	Name        string // the word that the command takes
	Title       string
	Description string // one sentence
	Outcome     string // the outcome's column
	Dose        string // the dose's column
	Assume      string // the assumption that holds: analysis.Overlap or analysis.Additive
	From, To    float64
	M           func(dose float64) float64 // the true curve, scored between From and To
	Theta       func(dose float64) float64 // its derivative

	// Confounding multiplies the covariates' effect on the outcome: 1 is the
	// standard design, and at 0 the unadjusted curve is right. It changes
	// neither the doses nor the true curves.
	Confounding float64

	covariates []column
	// A design has draw if its rows are independent. If they are not, it has
	// newDraw, which starts a sample and remembers what its rows share.
	draw    rowDraw
	newDraw func(r random) rowDraw
	// erase, if set, turns some cells of a finished row to NaN. The row is the
	// outcome, the dose, then the covariates.
	erase func(r random, row []float64)

	corner *float64          // the dose at which the curve jumps or bends, if there is one
	hidden *hiddenConfounder // nil if the covariates hold every confounder
}

// rowDraw fills in the next row's covariates s, and returns its dose and its outcomes.
type rowDraw func(r random, confounding float64, s []float64) (t float64, y outcome)

// startSample returns what draws the rows of one sample, and a slice for their covariates.
// A hidden confounder has the last place in it.
func (d Design) startSample(r random) (rowDraw, []float64) {
	width := len(d.covariates)
	if d.hidden != nil {
		width++
	}
	s := make([]float64, width)
	if d.newDraw != nil {
		return d.newDraw(r), s
	}
	return d.draw, s
}

// outcome draws what one row's outcome would be at a dose. Its mean over rows is M.
type outcome func(dose float64) float64

// column is a covariate, or a label of the rows.
type column struct {
	name string
	text func(code int) string // nil for a column of numbers
}

// levels writes each code as the name at that index.
func levels(names ...string) func(int) string {
	return func(code int) string { return names[code] }
}

// Designs lists every design, the friendliest first.
func Designs() []Design {
	designs := []Design{
		fertiliser(), overlap(), wave(), skewed(), binary(), null(), fan(), bend(), threeway(), kink(),
		band(), bandWide(), spatial(), terrain(), bandLine(),
		shops(), pupils(), ozone(), holes(), rareEvent(), longTail(), jump(), hidden(),
	}
	for i := range designs {
		d := &designs[i]
		d.Confounding = 1
		if d.Outcome == "" {
			d.Outcome, d.Dose = "y", "t"
		}
	}
	return designs
}

// Find returns the design of that name.
func Find(name string) (Design, error) {
	var names []string
	for _, d := range Designs() {
		if d.Name == name {
			return d, nil
		}
		names = append(names, d.Name)
	}
	return Design{}, fmt.Errorf("there is no design %q. Use one of: %s", name, strings.Join(names, ", "))
}

// Settings fills in what s leaves open: the design's outcome, dose and
// assumption, and a grid of 21 doses from From to To.
func (d Design) Settings(s analysis.Settings) analysis.Settings {
	if s.Outcome == "" {
		s.Outcome = d.Outcome
	}
	if s.Dose == "" {
		s.Dose = d.Dose
	}
	if s.Assume == "" {
		s.Assume = d.Assume
	}
	if s.Grid == (analysis.Grid{}) {
		s.Grid = analysis.Grid{From: d.From, To: d.To, Points: gridPoints}
	}
	return s
}

// numbered returns the covariates s1, s2, … up to count.
func numbered(count int) []column {
	columns := make([]column, count)
	for j := range columns {
		columns[j].name = "s" + strconv.Itoa(j+1)
	}
	return columns
}

// constant is the function that has one value at every dose.
func constant(value float64) func(float64) float64 {
	return func(float64) float64 { return value }
}
