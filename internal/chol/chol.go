// Package chol factors and inverts symmetric positive definite matrices on the
// loops of package vec. In wasm, where gonum has no vector code, it is several
// times faster than gonum's.
//
// A matrix is n×n values, row after row.
package chol

import (
	"math"

	"github.com/doseslope/doseslope/internal/vec"
)

// Factor overwrites a with the upper triangular U for which UᵀU = a. It reads only
// the upper triangle. Where rounding leaves a pivot below 10⁻¹² of its diagonal
// element, the pivot is raised to that, so the diagonal must be positive.
func Factor(a []float64, n int) { FactorDropping(a, n, 0) }

// FactorDropping is Factor for a Gram matrix whose columns may repeat each other, and whose
// rounding may then leave it short of positive. A column of which those before it leave less than
// a share gets a huge pivot instead, so that Solve gives it no part.
func FactorDropping(a []float64, n int, share float64) {
	column := make([]float64, n)
	for j := range n {
		row := a[j*n+j : (j+1)*n]
		diagonal := row[0]
		for k := range j {
			column[k] = -a[k*n+j]
		}
		vec.AddRows(row, column[:j], a[j:], n)
		if share > 0 && row[0] < share*diagonal {
			clear(row)
			row[0] = 1e18 * diagonal
		}
		row[0] = max(row[0], 1e-12*diagonal)
		scale(row, 1/math.Sqrt(row[0]))
		clear(a[j*n : j*n+j])
	}
}

// Solve overwrites b with the x for which UᵀU·x = b.
func Solve(u []float64, b []float64) {
	n := len(b)
	for j := range n {
		if b[j] == 0 { // as it is for half of a column of the identity
			continue
		}
		x, later := b[j]/u[j*n+j], b[j+1:]
		for k, above := range u[j*n+j+1:][:len(later)] {
			later[k] -= x * above
		}
		b[j] = x
	}
	for j := n - 1; j >= 0; j-- {
		x, later := b[j], b[j+1:]
		for k, above := range u[j*n+j+1:][:len(later)] {
			x -= above * later[k]
		}
		b[j] = x / u[j*n+j]
	}
}

// InverseDiagonal returns the diagonal of the inverse of UᵀU, and overwrites U with U⁻¹.
func InverseDiagonal(u []float64, n int) []float64 {
	const strip = 32 // columns done together, so that the zeros below the diagonal are skipped
	diagonal, weights := make([]float64, n), make([]float64, n)
	for j := n - 1; j >= 0; j-- {
		row, pivot := u[j*n:(j+1)*n], u[j*n+j]
		for k := j + 1; k < n; k++ {
			weights[k], row[k] = -row[k]/pivot, 0
		}
		row[j] = 1 / pivot
		for from := j + 1; from < n; from += strip {
			to := min(from+strip, n)
			vec.AddRows(row[from:to], weights[j+1:to], u[(j+1)*n+from:], n)
		}
		for _, x := range row[j:] {
			diagonal[j] += x * x
		}
	}
	return diagonal
}

func scale(x []float64, by float64) {
	for i := range x {
		x[i] *= by
	}
}
