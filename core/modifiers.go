package core

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// minModifierShare is the least share of the variance of V·X that must be its own. With less,
// X so nearly fixes the dose that a different slope cannot be told from a bent curve.
const minModifierShare = 1e-3

// Modifiers estimates, for each standardised covariate X in turn, how much steeper the slope
// is for each unit of X: the coefficient δ of
//
//	U = δ·V·X + Zᵀγ + noise
//
// U is R less the part that the common curve explains, and Z is a basis of the dose less its
// mean given S. Without them a bent curve, which different rows meet at different doses, would
// pass for a different effect. The covariance is the score test's, taken with δ = 0, which
// stays honest for a level that few rows have. It is not part of the public API.
func (res *Residuals) Modifiers(covariates []lsq.Column) Curve {
	s, count := res.sample, len(covariates)
	if count == 0 {
		return Curve{}
	}
	u, products := slices.Clone(res.u), res.interactions(covariates)
	products.commonCurve.Residualise(u)

	whole, information, c := filled(count, 0), filled(count, 0), Curve{Estimate: filled(count, 0)}
	scores, raw, d := newOuterSum(count), filled(count, 0), filled(count, 0)
	for rows := range s.units() {
		score := scores.next()
		for _, i := range rows {
			products.at(i, raw, d)
			w := s.weight(i)
			for j, x := range d {
				whole[j] += w * square(raw[j])
				information[j] += w * x * x
				score[j] += w * x * float64(u[i])
			}
		}
		floats.Add(c.Estimate, score)
	}
	for j := range count {
		if c.Estimate[j] /= information[j]; !(information[j] > minModifierShare*whole[j]) {
			c.Estimate[j], information[j] = math.NaN(), math.Inf(1)
		}
	}
	c.Covariance = scores.total()
	for at := range c.Covariance {
		c.Covariance[at] *= res.overfit() / (information[at/count] * information[at%count])
	}
	return c
}

// interactions are V·X for each covariate X. They are worked out a row at a time, since a
// category would otherwise need a column for each level.
type interactions struct {
	v           []float32
	covariates  []lsq.Column
	regressors  [][]float32 // the intercept, Z and V
	commonCurve *lsq.Projection
	negated     []float64 // minus the interactions' coefficients on those: a row for each regressor
	row         []float64 // room for the regressors
}

func (res *Residuals) interactions(covariates []lsq.Column) *interactions {
	s, count := res.sample, len(covariates)
	in := &interactions{v: res.v, covariates: covariates}
	in.regressors = slices.Concat([][]float32{slices.Repeat([]float32{1}, s.rows())}, res.z, [][]float32{res.v})
	regressors, size := lsq.Columns(in.regressors...), len(in.regressors)
	in.commonCurve = lsq.NewProjection(s.rows(), regressors[1:], s.Weight, nil)

	weights := rowset.Converted[float64](res.v)
	if s.Weight != nil {
		floats.Mul(weights, s.Weight)
	}
	in.negated, in.row = filled(size*count, 0), filled(size, 0)
	for at, coefficient := range in.commonCurve.Solve(lsq.Cross(covariates, regressors, weights)) {
		in.negated[at%size*count+at/size] = -coefficient
	}
	return in
}

// at fills in one row's interactions, and what the common curve leaves of them.
func (in *interactions) at(row int, raw, residual []float64) {
	for j := range in.covariates {
		raw[j] = float64(in.v[row]) * float64(in.covariates[j].At(row))
	}
	for k, regressor := range in.regressors {
		in.row[k] = float64(regressor[row])
	}
	copy(residual, raw)
	vec.AddRows(residual, in.row, in.negated, len(residual))
}
