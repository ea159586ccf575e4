package core

import (
	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/spline"
	"github.com/doseslope/doseslope/internal/vec"
)

// Residuals are the dose and the outcome, less what the covariates predict of them. It is
// not part of the public API.
type Residuals struct {
	sample Sample
	v, r   []float32 // V = T − E[T|S] and R = Y − E[Y|S]
	rank   int       // the parameters that were fitted on these same rows
	// u is R less the part that one curve, common to all rows, explains. z is a coarse basis
	// of the dose, less its mean given S, with which errors in that curve are taken out.
	u []float32
	z [][]float32
}

const (
	// coarsePieces is enough to follow the error of a fitted curve, if not the curve itself.
	coarsePieces = 6
	// coarseNodes are the doses over which a row's density is averaged.
	coarseNodes = 32
)

// LinearResiduals takes out of the dose and the outcome what a projection explains. It is not
// part of the public API.
func LinearResiduals(s Sample, p *lsq.Projection) *Residuals {
	return &Residuals{sample: s, v: p.Residuals(s.T), r: p.Residuals(s.Y), rank: p.Rank()}
}

// ProjectedResiduals is LinearResiduals with what Modifiers needs too, given the estimate of
// the common curve. It is not part of the public API.
func ProjectedResiduals(s Sample, p *lsq.Projection, outcome Outcome) *Residuals {
	res := LinearResiduals(s, p)
	basis := newDoseBasis(s.T, coarsePieces, nil)
	res.z = basis.columns(basis.atRows(s.T), s.rows())

	nodes := spline.NewRanks(s.T).Knots(fineNodes, 0.5)
	along, slopes := outcome.Along(nodes), filled(len(nodes), 0)
	curve := s.foldMeans(nil, rowset.Thin(s.rows(), maxAveraged), len(nodes), func(i int, mean []float64) { along(i, mean, slopes) })
	res.u = make([]float32, s.rows())
	for i, t := range s.T {
		res.u[i] = float32(s.Y[i] - spline.Interpolate(nodes, curve.of(i), t))
	}
	p.Residualise(append(res.z, res.u)...)
	return res
}

// CrossFittedResiduals takes E[T|S] from the dose's model, and writes
//
//	R = (Y − μ(T,S)) + (μ(T,S) − E[μ(T,S)|S])
//
// The last mean is taken over p(t|S), and moved along μ's slope to agree with E[T|S]. If μ is
// straight in the dose the second term is then exactly βV, so that an error in E[T|S] alone
// does not shrink the slope, as it would with a separate model of E[Y|S]. Last, whatever is
// still linear in the covariates is taken out. It is not part of the public API.
func CrossFittedResiduals(s Sample, nu Nuisances, predictedDose []float64, linear *lsq.Projection) *Residuals {
	n, basis := s.rows(), newDoseBasis(s.T, coarsePieces, nil)
	res := &Residuals{sample: s, v: make([]float32, n), r: make([]float32, n), u: make([]float32, n), rank: linear.Rank()}
	res.z = basis.columns(basis.atRows(s.T), n)

	nodes := spline.NewRanks(s.T).Knots(coarseNodes, 0.5)
	widths, table := trapezoidWidths(nodes), []float64{}
	for _, t := range nodes {
		table = append(table, basis.value(t)...)
	}
	density, outcome := nu.Density.Along(nodes), nu.Outcome.Along(nodes)
	p, mu, beta, expected := filled(len(nodes), 0), filled(len(nodes), 0), filled(len(nodes), 0), filled(basis.size(), 0)
	common := s.foldMeans(nu.Fold, rowset.Thin(n, maxAveraged), len(nodes), func(i int, mean []float64) { outcome(i, mean, beta) })
	for i, t := range s.T {
		density(i, p)
		floats.AddConst(1e-100, p) // for a row whose density has no mass on the doses
		floats.Mul(p, widths)
		floats.Scale(1/floats.Sum(p), p)
		clear(expected)
		vec.AddRows(expected, p, table, len(expected))
		for j, column := range res.z {
			column[i] -= float32(expected[j])
		}

		meanDose, variance := floats.Dot(p, nodes), 1e-12
		for k, node := range nodes {
			variance += p[k] * square(node-meanDose)
		}
		for k, node := range nodes { // tilted, so that its mean is the predicted dose
			p[k] *= 1 + (node-meanDose)*(predictedDose[i]-meanDose)/variance
		}
		outcome(i, mu, beta)
		r := s.Y[i] - floats.Dot(p, mu)
		own := spline.Interpolate(nodes, common.of(i), t) - floats.Dot(p, common.of(i))
		res.v[i], res.r[i], res.u[i] = float32(t-predictedDose[i]), float32(r), float32(r-own)
	}
	linear.Residualise(res.v, res.r, res.u)
	return res
}

// Among returns the residuals of some of the rows, cleared again of what a line in each
// covariate explains among just those. The weights, for all the rows, replace the sample's.
// It is not part of the public API.
func (res *Residuals) Among(rows []int, weights []float64, covariates []lsq.Column) *Residuals {
	s := res.sample
	s.Weight, s.T, s.Y = weights, rowset.Converted[float64](res.v), rowset.Converted[float64](res.r)
	s = s.among(rows)
	return LinearResiduals(s, lsq.NewProjection(len(rows), lsq.Among(covariates, rows), s.Weight, s.Effects))
}
