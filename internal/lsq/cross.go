package lsq

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// Cross returns Σ w·aᵢ·bⱼ at i·len(b) + j, for every column of a and of b. The weights may be nil.
func Cross(a, b []Column, weights []float64) []float64 {
	if len(a) == 0 {
		return nil
	}
	c := newCrossSum(len(a), len(b), weights)
	for from, block := range blocks(a[0].Len(), slices.Concat(a, b)) {
		c.add(from, block[:len(a)], block[len(a):])
	}
	return c.sums
}

// crossSum adds up Cross a block of rows at a time.
type crossSum struct {
	sums     []float64
	upTo     func(i int) int // how many of the products of row i are wanted
	weights  []float64
	weighted [][]float32
}

func newCrossSum(left, right int, weights []float64) *crossSum {
	return &crossSum{
		sums: make([]float64, left*right), upTo: func(int) int { return right },
		weights: weights, weighted: make([][]float32, left),
	}
}

// add takes in the block that starts at a row.
func (c *crossSum) add(from int, a, b [][]float32) {
	if c.weights != nil && len(a) > 0 {
		w := rowset.Converted[float32](c.weights[from:][:len(a[0])])
		for i := range a {
			c.weighted[i] = slices.Grow(c.weighted[i][:0], len(w))[:len(w)]
			vec.Multiply(c.weighted[i], a[i], w)
		}
		a = c.weighted
	}
	floats.Add(c.sums, vec.CrossLower(a, b, c.upTo))
}

// Predict applies coefficients, the intercept's first, to some columns.
func Predict(rows int, columns []Column, coefficients []float64) []float32 {
	predicted := slices.Repeat([]float32{float32(coefficients[0])}, rows)
	for from, block := range blocks(rows, columns) {
		for j, column := range block {
			vec.AddScaled(predicted[from:][:len(column)], float32(coefficients[j+1]), column)
		}
	}
	return predicted
}
