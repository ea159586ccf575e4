// Package gam fits sums of penalised splines, with the interactions that the data call for.
//
// A fit starts from a line in every variable. It then alternates between score tests for
// terms that it lacks (curves, and tensor products of two or three variables) and estimating
// one penalty for each term. So its size follows what the data hold, and not the number of
// variables. The model is a smoothing-spline ANOVA (Wood 2017, chapter 5), built by forward selection.
package gam

import (
	"maps"
	"slices"

	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// Options say what a model may use.
type Options struct {
	// Dose is how the dose enters.
	Dose DoseRole
	// Conservative is for a response so skewed that the score tests give too many false positives.
	// The fit then derives no variables, and takes only the clearest two-way interactions.
	Conservative bool
	// WarmStart, if set, is a model of another response, whose terms are tried from the start.
	WarmStart *Model
}

// DoseRole is how the dose enters a model.
type DoseRole int

// The dose may be left out, have a curve of its own, or also interact with the covariates.
const (
	WithoutDose DoseRole = iota
	AdditiveDose
	InteractingDose
)

// Model is a fitted sum of terms. The first is the intercept.
type Model struct{ terms []*term }

const (
	// A fit looks for interactions at most maxRounds times, and starts again with derived variables at
	// most maxRefits times. Both bound the time; most fits stop sooner.
	maxRounds = 5
	maxRefits = 3
	// minUsedEDF is the edf from which a term counts as part of the model: half a parameter.
	minUsedEDF = 0.5
)

// Fit regresses a response, with one value for each of the frame's rows, on the frame.
func Fit(f *Frame, response []float32, options Options) (m *Model, residual []float32) {
	r := fitTerms(f, response, options)
	for round := 0; round < maxRefits && !options.Conservative && r.derive(); round++ {
		r = fitTerms(f, response, options) // afresh, without the terms that stood in for them
	}
	return &Model{terms: r.terms}, r.unweightedResidual()
}

// fitTerms is the forward selection: lines, then the warm start, curves and interactions.
func fitTerms(f *Frame, response []float32, options Options) *ridge {
	shapes := lines(rowset.UpTo(f.covariates + f.derived))
	if options.Dose != WithoutDose {
		shapes = append(shapes, lineOf(f.dose()), curveOf(f.dose()))
	}
	r := newRidge(f, response, shapes)
	r.updatePenalties(0)
	r.linearResidual = r.unweightedResidual()

	var initial []shape
	for slot := range f.derived {
		initial = append(initial, curveOf(f.covariates+slot))
	}
	if options.WarmStart != nil {
		initial = append(initial, options.WarmStart.shapes()...)
	}
	if r.add(initial) {
		r.updatePenalties(1)
	}
	r.add(r.screenCurves())
	r.updatePenalties(2)
	for range maxRounds {
		if !r.add(r.screenPairs(options)) && (options.Conservative || !r.add(r.screenTriples(options))) {
			break
		}
		r.updatePenalties(1)
		if r.add(r.screenCurves()) {
			r.updatePenalties(1)
		}
	}
	r.updatePenalties(2)
	return r
}

// FitLinear is least squares on a line in every covariate and the dose.
func FitLinear(f *Frame, response []float32) *Model {
	r := newRidge(f, response, lines(append(rowset.UpTo(f.covariates), f.dose())))
	for _, t := range r.terms {
		t.penalty = 0
	}
	r.solve()
	return &Model{terms: r.terms}
}

func lines(variables []int) []shape {
	shapes := make([]shape, len(variables))
	for k, v := range variables {
		shapes[k] = lineOf(v)
	}
	return shapes
}

// shapes lists the terms that the model makes real use of.
func (m *Model) shapes() []shape {
	var shapes []shape
	for _, t := range m.terms {
		if t.edf >= minUsedEDF {
			shapes = append(shapes, t.shape)
		}
	}
	return shapes
}

// EDF is the model's effective degrees of freedom: the trace of its hat matrix.
func (m *Model) EDF() (sum float64) {
	for _, t := range m.terms {
		sum += t.edf
	}
	return sum
}

// Size counts the variables that have a curve, and the sets of variables that interact.
func (m *Model) Size() (curves, interactions int) {
	var sets [][3]int
	for _, s := range m.shapes() {
		switch {
		case s.count == 1 && s.curved[0]:
			curves++
		case s.count > 1 && !slices.Contains(sets, s.variables):
			sets = append(sets, s.variables)
		}
	}
	return curves, len(sets)
}

// predictorDivisor keeps covariates with a negligible share of the variance out of messages.
const predictorDivisor = 100

// Predictors lists the covariates whose terms carry a hundredth or more of the model's variance.
// That is measured by squared coefficients, since the columns have variance about 1.
func (m *Model) Predictors(f *Frame) []int {
	variance, total := map[int]float64{}, 0.0
	for _, t := range m.terms[1:] {
		for _, c := range t.used {
			total += c.coefficient * c.coefficient
			for _, of := range c.factors {
				sources := f.variables[of.variable].sources
				if of.variable < f.covariates {
					sources = []int{of.variable}
				}
				for _, v := range sources {
					variance[v] += c.coefficient * c.coefficient
				}
			}
		}
	}
	covariates := slices.Sorted(maps.Keys(variance))
	return slices.DeleteFunc(covariates, func(v int) bool { return variance[v] < total/predictorDivisor })
}

// Predict applies a model that has no dose in it.
func (m *Model) Predict(f *Frame) []float32 { return m.byDoseFunction(f, 0).Row(0) }

// Profiles applies a model at some doses. Each row of the result holds one of the frame's
// rows: its prediction at every dose, and then the prediction's slope at every dose.
func (m *Model) Profiles(f *Frame, doses []float64) vec.Matrix {
	dose := f.variables[f.dose()]
	functions := vec.NewMatrix(1+dose.functions(), 2*len(doses))
	for j, t := range doses {
		functions.Row(0)[j] = 1
		for k := range dose.functions() {
			row := functions.Row(1 + k)
			row[j], row[len(doses)+j] = float32(dose.at(k, t, 0)), float32(dose.at(k, t, 1))
		}
	}
	profiles := vec.NewMatrix(len(f.rows), functions.Cols)
	vec.Product(profiles, m.byDoseFunction(f, dose.functions()).T(), functions)
	return profiles
}

// byDoseFunction writes the model as c₀(s) + Σₖ cₖ₊₁(s)·(the dose's function k), and
// returns each c as a row. The model must use no more of those functions than are counted.
func (m *Model) byDoseFunction(f *Frame, functions int) vec.Matrix {
	dose := f.dose()
	parts, scratch := vec.NewMatrix(1+functions, len(f.rows)), f.scratchColumn(0)
	ones := slices.Repeat([]float32{1}, len(f.rows))
	for _, t := range m.terms {
		for _, c := range t.used {
			part, rest, values := 0, c.factors, ones
			if last := len(rest) - 1; last >= 0 && rest[last].variable == dose {
				part, rest = 1+rest[last].function, rest[:last]
			}
			if len(rest) > 0 {
				values = f.product(scratch, ones, rest)
			}
			vec.AddScaled(parts.Row(part), float32(c.coefficient), values)
		}
	}
	return parts
}
