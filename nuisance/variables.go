package nuisance

import (
	"cmp"
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/spline"
	"github.com/doseslope/doseslope/nuisance/internal/gam"
)

// ditheredDose has its heaps spread out. The densities learn from it and are judged on
// it, since on a heap a model could raise its likelihood without limit by a spike.
func (p *Plan) ditheredDose() []float32 {
	p.dither.Do(func() { p.dithered = spline.NewRanks(p.data.T).Dither(p.data.T) })
	return p.dithered
}

const (
	// covariatePieces is the size of a covariate's spline. The penalty sets the smoothness, so this
	// only trades the finest detail against time.
	covariatePieces = 8
	// With more than fineRows rows to resolve detail, and at most fineCovariates to pay for, a spline
	// has finePieces.
	finePieces     = 12
	fineRows       = 10_000
	fineCovariates = 30
	// The dose has dosePiecesRatio times as many, since its derivative is wanted too.
	dosePiecesRatio = 2
)

// prepareVariables builds the spline bases, which depend on no outcome.
func (p *Plan) prepareVariables() {
	p.prepare.Do(func() {
		p.usedIndex = p.data.screenCovariates(MaxCovariates)
		p.used = rowset.Pick(p.data.Covariates, p.usedIndex)
		pieces := covariatePieces
		if len(p.foldOf) > fineRows && len(p.used) <= fineCovariates {
			pieces = finePieces
		}
		for _, s := range p.used {
			p.variables = append(p.variables, gam.NewVariable(s, pieces))
		}
		p.variables = append(p.variables, gam.NewVariable(lsq.Column{Values: p.data.T}, dosePiecesRatio*pieces))
	})
}

// screenCovariates lists, in their order, up to limit of the covariates: those with the largest
// cor(S,T)² + cor(S,Y)². Compare sure independence screening (Fan and Lv 2008).
func (d Data) screenCovariates(limit int) []int {
	if len(d.Covariates) <= limit {
		return rowset.UpTo(len(d.Covariates))
	}
	order, strength := rowset.UpTo(len(d.Covariates)), make([]float64, len(d.Covariates))
	for j, s := range d.Covariates {
		withDose, withOutcome := 0.0, 0.0
		for i, x := range s.All() {
			withDose, withOutcome = withDose+float64(x*d.T[i]), withOutcome+float64(x*d.Y[i])
		}
		strength[j] = math.Hypot(withDose, withOutcome)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
	return slices.Sorted(slices.Values(order[:limit]))
}
