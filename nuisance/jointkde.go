package nuisance

import (
	"math"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/spline"
	"github.com/doseslope/doseslope/internal/vec"
)

// lattice is a grid over the covariates. Each of its cells holds a run of cellWidth
// values: p(t,s) at every dose node, and p(s) in the last place.
type lattice struct {
	covariates []lsq.Column
	axes       [][]float64
	cells      int
}

const (
	cellWidth    = 64     // a whole number of SIMD vectors
	maxCells     = 22_000 // keeps a fold's lattice under 6 MB
	maxAxisNodes = 96     // with one or two covariates, more would be far finer than the bandwidth
	axisEvenness = 0.7    // nodes are nearer evenly spaced than at quantiles, since the bandwidth is fixed
)

func newLattice(covariates []lsq.Column) lattice {
	l := lattice{covariates: covariates, cells: 1}
	perAxis := min(int(math.Pow(maxCells, 1/float64(max(len(covariates), 1)))), maxAxisNodes)
	for _, s := range covariates {
		axis := spline.NewRanks(s.All()).Knots(max(perAxis-1, 1), axisEvenness)
		l.axes, l.cells = append(l.axes, axis), l.cells*len(axis)
	}
	return l
}

// corners visits the cells around a row, with their weights in multilinear interpolation.
func (l lattice) corners(grid []float32, row int, visit func(cell []float32, share float32)) {
	var descend func(axis, cell int, share float64)
	descend = func(axis, cell int, share float64) {
		if axis == len(l.axes) {
			visit(grid[cell*cellWidth:][:cellWidth], float32(share))
			return
		}
		k, along := spline.Locate(l.axes[axis], float64(l.covariates[axis].At(row)))
		descend(axis+1, cell*len(l.axes[axis])+k, share*(1-along))
		descend(axis+1, cell*len(l.axes[axis])+k+1, share*along)
	}
	descend(0, 0, 1)
}

// convolve applies the Gaussian kernel along each covariate in turn.
func (l lattice) convolve(grid []float32, bandwidth float64) []float32 {
	run, convolved := len(grid), make([]float32, len(grid))
	for _, axis := range l.axes {
		kernel := vec.NewMatrix(len(axis), len(axis))
		for k, s := range axis {
			kernelsAt(kernel.Row(k), axis, float32(s), bandwidth)
		}
		slab := func(data []float32) vec.Matrix {
			cols := run / len(axis)
			return vec.Matrix{Rows: len(axis), Cols: cols, RowStep: cols, ColStep: 1, Data: data[:run]}
		}
		for from := 0; from < len(grid); from += run {
			vec.Product(slab(convolved[from:]), kernel, slab(grid[from:]))
		}
		grid, convolved, run = convolved, grid, run/len(axis)
	}
	return grid
}

// jointKDE is Zhang and Chen's (2025) density p̂(t|s) = p̂(t,s)/p̂(s), cross-fitted. Both parts
// are Gaussian kernel densities with Silverman's bandwidth in the d dimensions of (T,S):
//
//	h = (4/((d + 2)·n))^(1/(d + 4))
//
// The rows are binned on a lattice first (Wand 1994), so that the cost is in proportion to the
// rows and not to their square. It suits up to three covariates.
func (f *Fit) jointKDE() *Density {
	data, nodes := f.plan.data, f.plan.densityNodes(cellWidth-1)
	l, dimensions := newLattice(data.Covariates), float64(len(data.Covariates)+1)
	grids, values := make([][]float32, len(f.folds)), make([]float32, cellWidth)
	for k := range grids {
		rows := f.plan.complement(k)
		bandwidth := math.Pow(4/((dimensions+2)*float64(len(rows))), 1/(dimensions+4))
		grid := make([]float32, l.cells*cellWidth)
		for _, i := range rows {
			kernelsAt(values, nodes, data.T[i], bandwidth)
			values[cellWidth-1] = 1
			weight := float32(rowset.Weight(data.Weight, i) / float64(len(rows)))
			l.corners(grid, i, func(cell []float32, share float32) { vec.AddScaled(cell, share*weight, values) })
		}
		grids[k] = l.convolve(grid, bandwidth)
	}

	joint := func(i int) []float32 {
		clear(values)
		grid := grids[f.plan.foldOf[i]]
		l.corners(grid, i, func(cell []float32, share float32) { vec.AddScaled(values, share, cell) })
		return values
	}
	conditional := make([]float32, cellWidth)
	d := f.density("joint-kde", "a Gaussian kernel density of the dose and the covariates together", tabulated{
		nodes: nodes,
		row: func(i int) []float32 {
			clear(conditional)
			vec.AddScaled(conditional, 1/(joint(i)[cellWidth-1]+1e-30), values)
			return conditional
		},
	})
	for i := range data.T {
		d.Covariates = append(d.Covariates, float64(joint(i)[cellWidth-1]))
	}
	return d
}
