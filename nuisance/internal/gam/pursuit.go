package gam

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/internal/chol"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

const (
	indexVariables = 48   // the most covariates in an index
	searchRows     = 8192 // the most rows on which a new variable is looked for
	indexNodes     = 15   // of the linear spline that stands for the curve during the search
)

const (
	// indexLimit is the linear spline's reach, in standard deviations. It covers 99.5% of a normal
	// index.
	indexLimit = 2.8
	// A direction's gain is the sum of squares that its curve explains, over the noise variance. It
	// must pass startGain to be refined, and acceptGain to be kept. In noise, a direction that was
	// fitted to the residuals gains in proportion to the number of variables, so its bar rises with
	// them.
	startGain, startGainPerVariable   = 30, 2.5
	acceptGain, acceptGainPerVariable = 50, 3
	// The iterations are fixed in number, which bounds the time. The direction need not be exact,
	// since the model is refitted around it.
	gaussNewtonSteps = 6
	powerIterations  = 40
	// An index with more than maxLoading of its norm on one covariate is that covariate's own curve.
	maxLoading = 0.98
	// damping multiplies the diagonal in a Gauss-Newton step (Marquardt 1963), for collinear
	// covariates.
	damping = 1.001
	// garrotte is the squared z-score below which a loading becomes 0. It is the bar that AIC sets.
	garrotte = 2
)

// pursuit is Friedman and Stuetzle's (1981) projection pursuit: the search for a
// direction a along which the residuals have a curve g(aᵀs).
type pursuit struct {
	columns, scaled [][]float32 // the covariates, and room for each times something
	residual        []float32
	// From the last call of smooth, for each row: aᵀs, g′, and what g leaves of the residual.
	index, slope, remainder []float32
}

// findIndex starts from the model's own slopes, which find most odd curves, and from the
// principal Hessian directions of the response and of the residuals, which find even ones.
// It returns nil unless the curve explains far more than a search would find in noise.
func (r *ridge) findIndex(variables []int, residual []float32, noise float64) []float64 {
	if len(variables) < 2 {
		return nil
	}
	p, size := r.frame.newPursuit(variables, residual), float64(len(variables))
	var best []float64
	bestGain := (acceptGainPerVariable*size + acceptGain) * noise
	for _, start := range []struct {
		direction []float64
		minGain   float64
	}{
		{r.slopes(variables), startGain},
		{p.hessianDirection(thin(r.linearResidual)), startGain},
		{p.hessianDirection(p.residual), startGain + startGainPerVariable*size},
	} {
		a := start.direction
		if gain := p.smooth(a); !(gain > start.minGain*noise) {
			continue
		}
		for range gaussNewtonSteps {
			p.gaussNewton(a, 0)
			p.smooth(a)
		}
		p.gaussNewton(a, noise)
		oneCovariate := floats.Norm(a, math.Inf(1)) > maxLoading*floats.Norm(a, 2)
		if gain := p.smooth(a); gain > bestGain && !oneCovariate {
			best, bestGain = a, gain
		}
	}
	return best
}

func thin(values []float32) []float32 {
	if len(values) <= searchRows {
		return values
	}
	thinned := make([]float32, 0, searchRows)
	for i := range rowset.Thin(len(values), searchRows) {
		thinned = append(thinned, values[i])
	}
	return thinned
}

func (f *Frame) newPursuit(variables []int, residual []float32) *pursuit {
	p := &pursuit{residual: thin(residual)}
	p.index, p.slope, p.remainder = slices.Clone(p.residual), slices.Clone(p.residual), slices.Clone(p.residual)
	for k, v := range variables {
		p.columns = append(p.columns, thin(f.function(factor{v, 0})))
		p.scaled = append(p.scaled, f.scratchColumn(k)[:len(p.residual)])
	}
	return p
}

func (p *pursuit) scale(by []float32) [][]float32 {
	for j, column := range p.columns {
		vec.Multiply(p.scaled[j], column, by)
	}
	return p.scaled
}

// hessianDirection is the leading eigenvector of Σ y·ssᵀ (Li 1992), by power iteration.
func (p *pursuit) hessianDirection(y []float32) []float64 {
	hessian, size := vec.Cross(p.scale(y), p.columns), len(p.columns)
	a, next := make([]float64, size), make([]float64, size)
	for j := range a {
		a[j] = math.Sin(float64(j*j + 1)) // an arbitrary start that needs no seed
	}
	for range powerIterations {
		clear(next)
		vec.AddRows(next, a, hessian, size)
		floats.ScaleTo(a, 1/(floats.Norm(next, 2)+1e-300), next)
	}
	return a
}

// smooth scales a so that aᵀs has variance 1, fits g, and returns the sum of squares that g explains.
func (p *pursuit) smooth(a []float64) (gain float64) {
	clear(p.index)
	for j, column := range p.columns {
		vec.AddScaled(p.index, float32(a[j]), column)
	}
	sd := math.Sqrt(vec.Dot(p.index, p.index)/float64(len(p.index))) + 1e-30
	floats.Scale(1/sd, a)
	const perUnit = (indexNodes - 1) / (2 * indexLimit)
	locate := func(i int) (node int, along float64) {
		position := min(max((float64(p.index[i])/sd+indexLimit)*perUnit, 0), indexNodes-1-1e-9)
		return int(position), position - float64(int(position))
	}

	system, g := make([]float64, indexNodes*indexNodes), make([]float64, indexNodes)
	add := func(node int, first, between, second float64) {
		system[node*indexNodes+node] += first
		system[node*indexNodes+node+1] += between
		system[(node+1)*indexNodes+node+1] += second
	}
	for node := range indexNodes - 1 {
		add(node, 1.01, -1, 1.01) // a first-difference penalty worth one row, and a slight ridge
	}
	for i, e := range p.residual {
		node, along := locate(i)
		add(node, (1-along)*(1-along), along*(1-along), along*along)
		g[node], g[node+1] = g[node]+(1-along)*float64(e), g[node+1]+along*float64(e)
	}
	chol.Factor(system, indexNodes)
	chol.Solve(system, g)
	for i, e := range p.residual {
		node, along := locate(i)
		rise := g[node+1] - g[node]
		p.slope[i], p.remainder[i] = float32(rise*perUnit), e-float32(g[node]+along*rise)
	}
	return vec.Dot(p.residual, p.residual) - vec.Dot(p.remainder, p.remainder)
}

// gaussNewton takes a step in a, by regressing what g leaves on g′(aᵀs)·s. Given a noise variance,
// it then applies the non-negative garrotte (Breiman 1995), which removes most covariates that
// play no part:
//
//	aⱼ ← aⱼ·max(1 − garrotte·Var(aⱼ)/aⱼ², 0)
func (p *pursuit) gaussNewton(a []float64, noise float64) {
	columns, size := p.scale(p.slope), len(a)
	system, step := vec.Cross(columns, columns), vec.Cross(columns, [][]float32{p.remainder})
	for j := range a {
		system[j*size+j] = damping*system[j*size+j] + 1e-12
	}
	chol.Factor(system, size)
	chol.Solve(system, step)
	floats.Add(a, step)
	for j, variance := range chol.InverseDiagonal(system, size) {
		a[j] *= max(1-garrotte*noise*variance/(a[j]*a[j]+1e-300), 0)
	}
}
