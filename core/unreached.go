package core

import (
	"cmp"
	"math"
	"slices"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// Unreached is some rows, those beyond a cut in one covariate, that never have a dose at one
// end of its range. It is not part of the public API.
type Unreached struct {
	Covariate int
	Cut       float64 // the furthest value of the covariate among the rows that do
	Above     bool    // the rows are those above the cut
	RowShare  float64
	// High says that it is the doses above Dose that they never have, and not those below.
	High bool
	Dose float64

	doseShare float64
}

const (
	// The rows must be at least this share of all, if a continuous covariate marks them. Its far
	// tail misses the opposite tail of the doses whenever the two are correlated.
	minTailShare = 0.12
	// If a level marks them, a smaller share will do.
	minLevelShare = 0.02
	// By chance alone, so many rows must miss so many doses less often than this.
	maxChance = 1e-6
	// maxScanned rows are enough to find any such rows that matter.
	maxScanned = 50_000
)

// FindUnreached looks at the rows themselves, since a fitted density cannot show an edge. For
// each of some shares of the doses at either end, it takes each covariate's range among the rows
// that have them, and counts the rows beyond that range. It returns the finding that covers the
// most rows times doses, or nil. A covariate may hold NaN. It is not part of the public API.
func FindUnreached(s Sample, covariates []lsq.Column) (found *Unreached) {
	rows := slices.Collect(rowset.Thin(s.rows(), maxScanned))
	slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(s.T[a], s.T[b]) })
	n, draws := float64(len(rows)), min(s.doseDraws(), float64(len(rows)))
	for j, x := range covariates {
		least := minTailShare
		if x.Codes != nil {
			least = minLevelShare
		}
		values := x.Pick(rows)
		for _, high := range []bool{false, true} {
			for _, u := range unreachedEnds(values, high) {
				// The first row beyond the cut may share its dose with rows that are not.
				reached := int(u.doseShare * n)
				at := func(k int) float64 { return s.T[rows[fromEnd(k, len(rows), high)]] }
				u.Covariate, u.High, u.Dose = j, high, at(reached)
				for reached > 0 && at(reached-1) == u.Dose {
					reached--
				}
				u.doseShare = float64(reached) / n
				plain := u.doseShare >= minDoseShare && u.RowShare >= least && math.Pow(1-u.doseShare, u.RowShare*draws) < maxChance
				if plain && (found == nil || u.RowShare*u.doseShare > found.RowShare*found.doseShare) {
					found = &u
				}
			}
		}
	}
	return found
}

// minDoseShare is the least share of the doses whose lack is worth telling.
const minDoseShare = 0.15

func fromEnd(k, n int, high bool) int {
	if high {
		return n - 1 - k
	}
	return k
}

// unreachedEnds takes a covariate in the order of the dose. It lists the cuts that the rows at
// one end of the doses never pass, with how far from that end the first row to pass each lies.
func unreachedEnds(values []float32, high bool) (found []Unreached) {
	n := len(values)
	for _, above := range []bool{false, true} {
		sign := float32(-1)
		if above {
			sign = 1
		}
		cut, k := float32(math.Inf(-1)), 0
		for _, share := range []float64{minDoseShare, 0.3, 0.45} {
			for ; k < n && (float64(k) < share*float64(n) || !(sign*values[fromEnd(k, n, high)] > cut)); k++ {
				if x := sign * values[fromEnd(k, n, high)]; x > cut {
					cut = x
				}
			}
			beyond := 0
			for _, x := range values {
				if sign*x > cut {
					beyond++
				}
			}
			if beyond > 0 && k < n && !math.IsInf(float64(cut), 0) {
				found = append(found, Unreached{
					Cut: float64(sign * cut), Above: above, RowShare: float64(beyond) / float64(n), doseShare: (float64(k) + 0.5) / float64(n),
				})
			}
		}
	}
	return found
}
