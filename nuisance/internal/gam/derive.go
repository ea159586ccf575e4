package gam

import (
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// Sums of low-order terms fit two common shapes badly: a single index g(aᵀs),
// and a jump. What they leave over is the same in the dose and the outcome,
// so it confounds. A fit therefore looks for both in its residuals, and makes a new
// variable of each that it finds. Later fits on the same frame can use it too.

const (
	// maxDerived is the most variables that are derived on one frame. Each one widens every later
	// screen.
	maxDerived = 8
	// derivedPieces is the size of a derived variable's spline. It is generous, since the variable is
	// known to have a curve.
	derivedPieces = 12
	// minNoiseShare is a floor on the noise variance, as a share of the response's mean square, so
	// that an exact fit does not find structure in its rounding errors.
	minNoiseShare = 1e-5
	// minLoading is the coefficient from which a covariate is reported as part of an index of variance
	// 1.
	minLoading = 0.1
	// minJumpEDF is the edf from which a curve is searched for a jump. A spline needs more to follow
	// one.
	minJumpEDF = 2.5
	// minJumpZ gives about one false positive in a hundred searches for a jump.
	minJumpZ = 4.7
	// The windows on either side of a jump hold 1/narrowWindows of the rows, which places a large
	// jump, or 1/wideWindows, which detects a small one. A window's mean is taken as normal from
	// minWindowRows.
	narrowWindows, wideWindows = 80, 25
	minWindowRows              = 5
)

// derive reports whether it made any new variable.
func (r *ridge) derive() bool {
	f, residual := r.frame, r.unweightedResidual()
	noise := 0.0
	for _, e := range residual {
		noise += float64(e*e) / float64(len(residual))
	}
	noise = r.designEffect * max(noise, minNoiseShare*r.total/float64(len(residual)))

	old := f.derived
	for _, v := range r.nonlinearCovariates() {
		if at, found := f.findJump(v, residual, noise); found {
			f.addVariable([]int{v}, func(row int) float64 {
				return math.Copysign(1, float64(f.variables[v].values.At(row)-at))
			})
		}
	}
	if f.derived > old {
		return true
	}
	variables := r.topByEDF(rowset.UpTo(f.covariates), indexVariables)
	if direction := r.findIndex(variables, residual, noise); direction != nil {
		var sources []int
		for k, a := range direction {
			if math.Abs(a) > minLoading {
				sources = append(sources, variables[k])
			}
		}
		f.addVariable(sources, func(row int) (sum float64) {
			for k, a := range direction {
				sum += a * float64(f.variables[variables[k]].values.At(row))
			}
			return sum
		})
	}
	return f.derived > old
}

// nonlinearCovariates lists the covariates whose curves are far from linear.
func (r *ridge) nonlinearCovariates() []int {
	var variables []int
	for _, t := range r.terms {
		if v := t.shape.variables[0]; t.shape == curveOf(v) && v < r.frame.covariates && t.edf > minJumpEDF {
			variables = append(variables, v)
		}
	}
	return variables
}

// slopes are the coefficients of some variables' lines.
func (r *ridge) slopes(variables []int) []float64 {
	slopes := make([]float64, len(variables))
	for _, t := range r.terms {
		if k := slices.Index(variables, t.shape.variables[0]); k >= 0 && t.shape.isLine() {
			slopes[k] = t.used[0].coefficient
		}
	}
	return slopes
}

// addVariable standardises a function of the covariates into a spare slot, if there is one.
func (f *Frame) addVariable(sources []int, value func(row int) float64) {
	if f.derived == maxDerived {
		return
	}
	values := make([]float32, f.variables[0].values.Len())
	mean, square := 0.0, 0.0
	for i := range values {
		x := value(i)
		values[i], mean, square = float32(x), mean+x/float64(len(values)), square+x*x/float64(len(values))
	}
	sd := math.Sqrt(max(square-mean*mean, 1e-12))
	for i, x := range values {
		values[i] = float32((float64(x) - mean) / sd)
	}
	v := NewVariable(lsq.Column{Values: values}, derivedPieces)
	v.sources = sources
	f.variables[f.covariates+f.derived] = v
	f.derived++
}

// findJump scans a variable for a change point with a moving-sum (MOSUM) statistic. With w
// residuals on either side of a value,
//
//	z = |Σ above − Σ below| / √(2·w·σ²)
//
// A spline through a jump leaves the two sums far apart.
func (f *Frame) findJump(variable int, residual []float32, noise float64) (at float32, found bool) {
	rows := make([]int, min(len(residual), searchRows))
	for k := range rows {
		rows[k] = k * len(residual) / len(rows)
	}
	values := f.function(factor{variable, 0})
	rows = rowset.Pick(rows, rowset.Order(rowset.Pick(values, rows)))
	x, sums := rowset.Pick(values, rows), make([]float64, len(rows)+1)
	for k, i := range rows {
		sums[k+1] = sums[k] + float64(residual[i])
	}
	largest := minJumpZ
	for _, width := range []int{len(x) / narrowWindows, len(x) / wideWindows} {
		for k := width; width >= minWindowRows && k <= len(x)-width; k++ {
			z := math.Abs(sums[k+width]-2*sums[k]+sums[k-width]) / math.Sqrt(2*float64(width)*noise)
			if z > largest && x[k] > x[k-1] {
				largest, at, found = z, (x[k-1]+x[k])/2, true
			}
		}
	}
	return at, found
}
