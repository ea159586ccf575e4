package gam

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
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
	room                *Room // nil if models are only applied to the frame
}

// NewFrame takes the given rows of some covariates and, last, the dose. The sampling
// weights and the clusters, which are indexed like the variables' values, may be nil.
// The frame lasts until its room is vacated.
func NewFrame(room *Room, variables []*Variable, rows []int, weights []float64, clusters []int) *Frame {
	covariates := len(variables) - 1
	variables = slices.Insert(slices.Clone(variables), covariates, slices.Repeat([]*Variable{{}}, maxDerived)...)
	f := &Frame{
		covariates: covariates, room: room,
		variables: variables, rows: rows, weighted: weights != nil, gram: gram{indices: map[[3]factor]int{}},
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
		f.columns[of.variable] = [][]float32{v.values.PickInto(f.newColumn(), f.rows)}
	}
	if of.function >= len(f.columns[of.variable]) {
		f.columns[of.variable] = append(f.columns[of.variable], f.interpolateCurves(v, f.columns[of.variable][0])...)
	}
	return f.columns[of.variable][of.function]
}

// interpolateCurves evaluates functions 1, 2, … at x from the variable's table.
func (f *Frame) interpolateCurves(v *Variable, x []float32) [][]float32 {
	columns := make([][]float32, len(v.table))
	for k := range columns {
		columns[k] = f.newColumn()
	}
	var pieces [256]int
	var along [len(pieces)]float32
	for from := 0; from < len(x); from += len(pieces) {
		run := min(len(pieces), len(x)-from)
		for i, value := range x[from:][:run] {
			piece, share := v.nodes.Locate(float64(value))
			pieces[i], along[i] = piece, float32(share)
		}
		for k, table := range v.table {
			column := columns[k][from:][:run]
			for i := range column {
				low := table[pieces[i]]
				column[i] = low + along[i]*(table[pieces[i]+1]-low)
			}
		}
	}
	return columns
}

// newColumn lasts as long as the frame, and holds anything.
func (f *Frame) newColumn() []float32 { return f.room.column(len(f.rows)) }

// designColumn is a product of functions, times the root of the sampling weight. The caller
// must not change it.
func (f *Frame) designColumn(factors []factor) []float32 {
	if len(factors) == 0 {
		return f.rootWeight
	}
	if f.effects != nil {
		return f.weightedWithin(f.product(make([]float32, len(f.rows)), f.function(factors[0]), factors[1:]))
	}
	switch {
	case f.weighted: // not from the room, since a frame may be given new weights many times
		return f.product(make([]float32, len(f.rows)), f.rootWeight, factors)
	case len(factors) == 1:
		return f.function(factors[0])
	}
	return f.product(f.newColumn(), f.function(factors[0]), factors[1:])
}

// scratchColumn is the frame's kth column for temporary use. It holds whatever was last put in it.
func (f *Frame) scratchColumn(k int) []float32 {
	for len(f.scratch) <= k {
		f.scratch = append(f.scratch, f.newColumn())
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
