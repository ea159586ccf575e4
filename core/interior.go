package core

import (
	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// Interior picks, at each dose t, the rows whose covariates lie well inside the
// support of S given T = t. The zero value is not valid.
type Interior struct {
	// Zeta is ζ. For a level set it is a share of the largest density, and for a
	// shrunken support it is a distance.
	Zeta float64
	// CovariateDensity is p(Sᵢ), up to a constant. With it rows are ranked by the
	// paper's p(Sᵢ|t) ∝ p(t|Sᵢ)·p(Sᵢ). When it is nil they are ranked by p(t|Sᵢ),
	// which can be estimated with any number of covariates.
	CovariateDensity []float64
	// Shrink asks for the shrunken support in place of the level set. Distance is
	// measured in Covariates, one slice for each.
	Shrink     bool
	Covariates [][]float32
	// Columns are more covariates, which may be held as codes. They are not part of the public API.
	Columns []lsq.Column
}

const (
	// supportShare of the largest density is where the support is taken to end.
	supportShare = 0.05
	// maxLandmarks is how many rows mark out the support's edge, so that the cost
	// grows only in proportion to the rows.
	maxLandmarks = 2048
)

// restrict returns density, with zero wherever the row is outside the interior.
func (in Interior) restrict(rows, width int, density func(row int, p []float64)) func(row int, p []float64) {
	if in.Shrink {
		return in.shrunken(rows, width, in.levelSet(supportShare, rows, width, density))
	}
	return in.levelSet(in.Zeta, rows, width, density)
}

// levelSet keeps the rows whose density is at least a share of the largest.
func (in Interior) levelSet(share float64, rows, width int, density func(row int, p []float64)) func(row int, p []float64) {
	factor := func(i int) float64 {
		if in.CovariateDensity == nil {
			return 1
		}
		return in.CovariateDensity[i]
	}
	threshold, p := make([]float64, width), make([]float64, width)
	for i := range rows {
		density(i, p)
		for j, f := 0, share*factor(i); j < width; j++ {
			if f*p[j] > threshold[j] {
				threshold[j] = f * p[j]
			}
		}
	}
	return func(i int, p []float64) {
		density(i, p)
		for j, f := 0, factor(i); j < width; j++ {
			if f*p[j] < threshold[j] {
				p[j] = 0
			}
		}
	}
}

// shrunken keeps the rows of the support that have no row outside it within ζ.
func (in Interior) shrunken(rows, width int, support func(row int, p []float64)) func(row int, p []float64) {
	words := (width + 63) / 64
	nearEdge := make([]uint64, rows*words) // a bit for each row and dose
	outside, p := make([]uint64, words), make([]float64, width)
	for landmark := range rowset.Thin(rows, maxLandmarks) {
		support(landmark, p)
		clear(outside)
		for j := range p {
			if p[j] == 0 {
				outside[j/64] |= 1 << (j % 64)
			}
		}
		for i := range rows {
			if in.near(i, landmark) {
				for k, bits := range outside {
					nearEdge[i*words+k] |= bits
				}
			}
		}
	}
	return func(i int, p []float64) {
		support(i, p)
		for j := range p {
			if nearEdge[i*words+j/64]&(1<<(j%64)) != 0 {
				p[j] = 0
			}
		}
	}
}

// near reports whether two rows are less than ζ apart.
func (in Interior) near(a, b int) bool {
	left := in.Zeta * in.Zeta
	for _, s := range in.Covariates {
		if left -= square(float64(s[a] - s[b])); left <= 0 {
			return false
		}
	}
	for j := range in.Columns {
		if left -= square(float64(in.Columns[j].At(a) - in.Columns[j].At(b))); left <= 0 {
			return false
		}
	}
	return true
}
