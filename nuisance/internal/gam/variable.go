package gam

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/spline"
)

// Variable is a standardised column with the functions of it that a model may use.
// Function 0 is the column itself. The others are cubic splines, uncorrelated with it
// and with each other, of mean 0 and variance 1, from the smoothest to the roughest.
type Variable struct {
	values  lsq.Column
	sources []int // the covariates that it was derived from, if any
	basis   spline.Basis
	curves  [][]float64 // the coefficients of functions 1, 2, …
	prior   []float64   // the prior variance of each function's coefficient, relative to function 1
	// The functions are tabulated at these nodes, and interpolated linearly for the rows.
	nodes spline.Index
	table [][]float32
}

const (
	// knotEvenness moves the knots from quantiles towards even spacing, so that a long tail gets some.
	knotEvenness = 0.4
	// nodesPerPiece makes the error of linear interpolation negligible beside that of the fit.
	nodesPerPiece = 8
	// gramRows are enough to make the functions nearly orthonormal, which is all that the screens
	// need.
	gramRows = 1024
	// minEigenvalue, relative to the largest, drops functions that the rows cannot tell from zero.
	minEigenvalue = 1e-7
)

// NewVariable cuts the column's range into at most so many spline pieces.
func NewVariable(column lsq.Column, pieces int) *Variable {
	v, values := &Variable{values: column, prior: []float64{1}}, column.Values
	if column.Codes != nil {
		return v
	}
	ranks := spline.NewRanks(values)
	if len(ranks.Values()) < 2 {
		return v
	}
	cut := ranks.Cutter(knotEvenness)
	v.basis = spline.NewBasis(cut(pieces), 3)
	if len(ranks.Values()) == 2 {
		return v
	}
	v.findCurves(values)
	nodes := cut(nodesPerPiece * pieces)
	v.nodes = spline.NewIndex(nodes)
	for range v.curves {
		v.table = append(v.table, make([]float32, len(nodes)))
	}
	for node, x := range nodes {
		first, b := v.basis.At(x, 0)
		for k, curve := range v.curves {
			v.table[k][node] = float32(b[0]*curve[first] + b[1]*curve[first+1] + b[2]*curve[first+2] + b[3]*curve[first+3])
		}
	}
	return v
}

// Knots are where the pieces meet, and both ends.
func (v *Variable) Knots() []float64 { return v.basis.Knots() }

func (v *Variable) functions() int { return len(v.prior) }

// at is the value (derivative 0) or the slope (1) of one function.
func (v *Variable) at(function int, x float64, derivative int) float64 {
	switch {
	case function > 0:
		return v.basis.Value(v.curves[function-1], x, derivative)
	case derivative == 0:
		return x
	}
	return 1
}

// findCurves builds the Demmler-Reinsch basis of a P-spline (Eilers and Marx 1996): the principal
// components of its prior, less the straight line. Ridge regression on them, with their variances
// as the prior, is penalised spline regression, and the first few make a small basis for screens
// and interactions.
func (v *Variable) findCurves(values []float32) {
	size, sites := v.basis.Len(), v.basis.Sites()
	gram := mat.NewDense(size, size, nil) // E[b(x)·b(x)ᵀ]
	share := 1 / float64(min(len(values), gramRows))
	for i := range rowset.Thin(len(values), gramRows) {
		first, b := v.basis.At(float64(values[i]), 0)
		for j := range 4 {
			row, weight := gram.RawRowView(first + j)[first:first+4], share*b[j]
			for k := range row {
				row[k] += weight * b[k]
			}
		}
	}
	inner := func(a, b []float64) float64 {
		return mat.Inner(mat.NewVecDense(size, a), gram, mat.NewVecDense(size, b))
	}

	// Under a second-difference penalty, the coefficients are a sum of hinges max(j − k, 0) with
	// independent weights. The constant and the line are projected out of each.
	constant, line := make([]float64, size), sites
	floats.AddConst(1, constant)
	floats.AddConst(-inner(line, constant), line)
	hinges := mat.NewDense(size-1, size, nil)
	for k := range size - 1 {
		hinge := hinges.RawRowView(k)
		for j := k; j < size; j++ {
			hinge[j] = float64(j - k)
		}
		floats.AddConst(-inner(hinge, constant), hinge)
		floats.AddScaled(hinge, -inner(hinge, line)/(inner(line, line)+1e-300), line)
	}

	var covariance mat.Dense
	covariance.Product(hinges, gram, hinges.T())
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(size-1, covariance.RawMatrix().Data), true) {
		return
	}
	var vectors, curves mat.Dense
	eigen.VectorsTo(&vectors)
	curves.Mul(vectors.T(), hinges)
	variances := eigen.Values(nil)
	largest := variances[size-2]
	for k := size - 2; k >= 0 && variances[k] > minEigenvalue*largest+1e-9; k-- {
		curve := curves.RawRowView(k)
		floats.Scale(1/math.Sqrt(variances[k]), curve)
		v.curves, v.prior = append(v.curves, curve), append(v.prior, variances[k]/largest)
	}
}
