package gam

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/spline"
	"github.com/doseslope/doseslope/internal/vec"
)

// Frame is some rows of the variables. It works out the functions of a variable
// when they are first needed, and keeps them for every model fitted or applied to it.
type Frame struct {
	variables           []*Variable // the covariates, the spare slots, then the dose
	covariates, derived int         // how many there are, and how many slots are filled
	rows                []int
	columns             [][][]float32 // by variable and function
	rootWeight          []float32     // the square root of each row's sampling weight
	weighted            bool
	cluster             []int
	effects             *lsq.Effects // nil unless some are absorbed
	gram                gram
	scratch             [][]float32
}

// NewFrame takes the given rows of some covariates and, last, the dose. The sampling
// weights and the clusters, which are indexed like the variables' values, may be nil.
func NewFrame(variables []*Variable, rows []int, weights []float64, clusters []int) *Frame {
	covariates := len(variables) - 1
	variables = slices.Insert(slices.Clone(variables), covariates, slices.Repeat([]*Variable{{}}, maxDerived)...)
	f := &Frame{
		covariates: covariates,
		variables:  variables, rows: rows, weighted: weights != nil, gram: gram{indices: map[[3]factor]int{}},
		columns: make([][][]float32, len(variables)), rootWeight: make([]float32, len(rows)),
	}
	for k, i := range rows {
		if f.rootWeight[k] = 1; f.weighted {
			f.rootWeight[k] = float32(math.Sqrt(weights[i]))
		}
	}
	if clusters != nil {
		f.cluster = rowset.Renumber(rowset.Pick(clusters, rows))
	}
	return f
}

// Absorb takes the effects of some factors, indexed like the variables' values, out of every
// response and every column that is fitted on the frame. It must come before any fit.
func (f *Frame) Absorb(factors [][]int) {
	if factors == nil {
		return
	}
	var weights []float64
	for _, root := range f.rootWeight {
		weights = append(weights, float64(root*root))
	}
	f.effects = lsq.NewEffects(factors, nil).Among(f.rows, weights)
}

// reweighted is the frame with each row's weight multiplied by a precision, and scaled to mean 1.
func (f *Frame) reweighted(sampling []float32, precision []float64) *Frame {
	g, total := *f, 0.0
	for k, root := range sampling {
		total += float64(root*root) * precision[k] / float64(len(sampling))
	}
	g.weighted, g.rootWeight, g.gram = true, make([]float32, len(sampling)), gram{indices: map[[3]factor]int{}}
	for k, root := range sampling {
		g.rootWeight[k] = root * float32(math.Sqrt(precision[k]/total))
	}
	return &g
}

// weightedWithin returns a copy of a column, less the absorbed effects, times the root of the weight.
func (f *Frame) weightedWithin(column []float32) []float32 {
	column = slices.Clone(column)
	f.effects.Absorb(column)
	vec.Multiply(column, column, f.rootWeight)
	return column
}

// At is the same variables at other rows, to which the frame's models can be applied.
func (f *Frame) At(rows []int) *Frame {
	return &Frame{variables: f.variables, rows: rows, columns: make([][][]float32, len(f.variables))}
}

func (f *Frame) dose() int { return len(f.variables) - 1 }

// function is one function of one variable at every row. The caller must not change it.
func (f *Frame) function(of factor) []float32 {
	v := f.variables[of.variable]
	if f.columns[of.variable] == nil {
		f.columns[of.variable] = [][]float32{v.values.Pick(f.rows)}
	}
	if of.function >= len(f.columns[of.variable]) {
		f.columns[of.variable] = append(f.columns[of.variable], v.interpolateCurves(f.columns[of.variable][0])...)
	}
	return f.columns[of.variable][of.function]
}

// interpolateCurves evaluates functions 1, 2, … at x from the variable's table.
func (v *Variable) interpolateCurves(x []float32) [][]float32 {
	pieces, along := make([]int32, len(x)), make([]float32, len(x))
	for i := range x {
		piece, share := spline.Locate(v.nodes, float64(x[i]))
		pieces[i], along[i] = int32(piece), float32(share)
	}
	columns := make([][]float32, len(v.table))
	for k, table := range v.table {
		column := make([]float32, len(x))
		for i, piece := range pieces {
			column[i] = table[piece] + along[i]*(table[piece+1]-table[piece])
		}
		columns[k] = column
	}
	return columns
}

// designColumn is a product of functions, times the root of the sampling weight. The caller
// must not change it.
func (f *Frame) designColumn(factors []factor) []float32 {
	if len(factors) == 0 {
		return f.rootWeight
	}
	if f.effects != nil {
		return f.weightedWithin(f.product(make([]float32, len(f.rows)), f.function(factors[0]), factors[1:]))
	}
	if len(factors) == 1 && !f.weighted {
		return f.function(factors[0])
	}
	return f.product(make([]float32, len(f.rows)), f.rootWeight, factors)
}

// scratchColumn is the frame's kth column for temporary use. It holds whatever was last put in it.
func (f *Frame) scratchColumn(k int) []float32 {
	for len(f.scratch) <= k {
		f.scratch = append(f.scratch, make([]float32, len(f.rows)))
	}
	return f.scratch[k]
}

// product fills out with start times the factors.
func (f *Frame) product(out, start []float32, factors []factor) []float32 {
	if len(factors) == 0 {
		copy(out, start)
	}
	for _, of := range factors {
		vec.Multiply(out, start, f.function(of))
		start = out
	}
	return out
}

// designEffectColumns are enough for a steady ratio. Each costs a pass over the rows.
const designEffectColumns = 16

// designEffect is Kish's (1965) ratio of a coefficient's variance to what it would be with
// independent, equally weighted rows. With scores uᵢ = wᵢ·xᵢ·rᵢ it is
//
//	Σ over clusters of (Σᵢ uᵢ)² / Σᵢ uᵢ²/wᵢ
//
// pooled over a few of the columns x, and at least 1.
func (f *Frame) designEffect(residual []float32, columns [][]float32) float64 {
	if !f.weighted && f.cluster == nil {
		return 1
	}
	actual, independent, totals := 0.0, 0.0, make([]float64, len(f.rows))
	for j := range rowset.Thin(len(columns), designEffectColumns) {
		clear(totals)
		for i, x := range columns[j] {
			score, unit := float64(x*residual[i]), i
			if f.cluster != nil {
				unit = f.cluster[i]
			}
			totals[unit] += score
			independent += score * score / float64(f.rootWeight[i]*f.rootWeight[i]+1e-30)
		}
		for _, total := range totals {
			actual += total * total
		}
	}
	return max(actual/(independent+1e-300), 1)
}
