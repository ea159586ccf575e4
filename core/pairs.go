package core

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// maxPaired is the most doses that are compared in pairs. The work grows as its square.
const maxPaired = 51

// Pairs compares a curve at every two of its doses at once, as Tukey's method does means.
// Doses are given by their indices in the curve. It is not part of the public API.
type Pairs struct {
	Errors // of max |G(b) − G(a)|/se(a,b)

	doses []int // that are compared
	curve Curve // at those
	// ofHighest[k] is the p-value of the hypothesis that no dose is higher than the kth.
	ofHighest, ofLowest []float64
	unsorted            []float32 // the largest error in each draw
	draws               [][]float32
	spare               []float32 // standard normal draws, independent of those
}

// Pairs simulates the errors of all the differences of a curve. It returns nil if the curve
// has fewer than two doses with a standard error. It is not part of the public API.
func (b *Bootstrap) Pairs(c Curve, clusters int) *Pairs {
	used := c.withError()
	n := min(len(used), maxPaired)
	if n < 2 {
		return nil
	}
	p := &Pairs{Errors: Errors{clusters: clusters}}
	for k := range n {
		p.doses = append(p.doses, used[(k*(len(used)-1)+(n-1)/2)/(n-1)])
	}
	// These steps stay apart: as one function, they crashed WebKit 2.50's optimising compiler.
	p.curve = c.Pick(p.doses)
	p.draws, p.spare = b.centredDraws(p.curve), b.runs(n, 1).Row(0)
	p.calibrate(p.compare())
	return p
}

// centredDraws draws G at each dose less G at the middle one. The error of the level is taken out,
// lest it swamp the differences in float32.
func (b *Bootstrap) centredDraws(c Curve) [][]float32 {
	centred := c.Difference(len(c.Estimate) / 2)
	others, se := centred.withError(), centred.SE()
	standardised := b.standardised(centred.Pick(others), 0)
	draws := slices.Repeat([][]float32{make([]float32, drawCount)}, len(se))
	for row, k := range others {
		own := standardised.Row(row)
		for d := range own {
			own[d] *= float32(se[k])
		}
		draws[k] = own
	}
	return draws
}

// compare gives, for each dose t, the draws of the largest (G(s) − G(t))/se(s,t) over s, and
// how far the estimate at some s is above that at t, and below it, in the same units.
func (p *Pairs) compare() (draws vec.Matrix, above, below []float64) {
	n := len(p.doses)
	draws, above, below = vec.NewMatrix(n, drawCount), filled(n, 0), filled(n, 0)
	for a := range n {
		for b := a + 1; b < n; b++ {
			if difference, se := p.difference(a, b); se > 0 {
				vec.MaxDifferences(draws.Row(a), draws.Row(b), p.draws[a], p.draws[b], float32(1/se))
				z := difference / se
				above[a], above[b] = max(above[a], z), max(above[b], -z)
				below[a], below[b] = max(below[a], -z), max(below[b], z)
			}
		}
	}
	return draws, above, below
}

// calibrate turns those into p-values. −G is distributed as G, so the same draws serve the lowest dose.
func (p *Pairs) calibrate(draws vec.Matrix, above, below []float64) {
	p.unsorted = make([]float32, drawCount)
	for k := range p.doses {
		vec.MaxAbs(p.unsorted, draws.Row(k))
		p.ofHighest = append(p.ofHighest, shareAtLeast(draws.Row(k), p.normalScore(above[k])))
		p.ofLowest = append(p.ofLowest, shareAtLeast(draws.Row(k), p.normalScore(below[k])))
	}
	p.observed, p.largest = slices.Max(above), rowset.Sorted(p.unsorted)
}

// difference is the curve at the bth of the doses compared less that at the ath, and its standard error.
func (p *Pairs) difference(a, b int) (estimate, se float64) {
	n, sigma := len(p.doses), p.curve.Covariance
	return p.curve.Estimate[b] - p.curve.Estimate[a], math.Sqrt(max(sigma[a*n+a]+sigma[b*n+b]-2*sigma[a*n+b], 0))
}

// normalScore takes a statistic from Student's t, where there are clusters, to the normal scale.
func (e Errors) normalScore(t float64) float64 {
	return -distuv.UnitNormal.Quantile(e.reference().CDF(-t))
}

func shareAtLeast(draws []float32, z float64) float64 {
	count := 0
	for _, x := range draws {
		if x >= float32(z) {
			count++
		}
	}
	return float64(count) / drawCount
}

// Best returns the dose with the highest estimate or, if lowest is set, the lowest; and the
// first and the last of the doses that could truly be so. A dose t could be the highest unless
// some s has (m̂(s) − m̂(t))/se(s,t) beyond the one-sided quantile of that maximum over s: Hsu's
// (1984) comparisons with the best. The range runs on to the doses next to those, since the
// best may lie between. atEdge says that an end of the curve is among them. It is not part of
// the public API.
func (p *Pairs) Best(level float64, lowest bool) (best, first, last int, atEdge bool) {
	values, best := p.ofHighest, floats.MaxIdx(p.curve.Estimate)
	if lowest {
		values, best = p.ofLowest, floats.MinIdx(p.curve.Estimate)
	}
	first, last, end := best, best, len(values)-1
	for k, value := range values {
		if value > 1-level {
			first, last = min(first, k), max(last, k)
		}
	}
	return p.doses[best], p.doses[max(first-1, 0)], p.doses[min(last+1, end)], first == 0 || last == end
}

// NoEffect tests that the curve is flat, by the smaller of two p-values, calibrated together on
// the same draws: that of the largest difference, among which those of neighbouring doses stand
// for the slope's band; and that of the overall slope.
//
// The overall slope is close to a contrast of the curve, with the given weights on the curve's
// doses. Of two such estimates of one thing, the correlation is about the ratio of their standard
// errors (Hausman 1978), so its draws are made from the contrast's. It is not part of the public API.
func (p *Pairs) NoEffect(slope, slopeSE float64, contrast []float64) float64 {
	if !(slopeSE > 0) {
		return p.P()
	}
	weights := make([]float64, len(p.doses))
	for j, w := range contrast { // each goes to the nearest dose that is compared, or the one after
		k, _ := slices.BinarySearch(p.doses[:len(p.doses)-1], j)
		weights[k] += w
	}
	slopes := make([]float32, drawCount)
	rho := 0.0
	if _, se := p.curve.Combine(weights); se > 0 {
		rho = min(se/slopeSE, slopeSE/se)
		for k, w := range weights {
			vec.AddScaled(slopes, float32(rho*w/se), p.draws[k])
		}
	}
	vec.AddScaled(slopes, float32(math.Sqrt(1-rho*rho)), p.spare)

	least := min(p.P(), 2*p.reference().CDF(-math.Abs(slope)/slopeSE))
	ofPairs := p.largest[min(int((1-least)*drawCount), drawCount-1)]
	ofSlope, beyond := float32(-distuv.UnitNormal.Quantile(least/2)), 0
	for d, z := range slopes {
		if p.unsorted[d] >= ofPairs || max(z, -z) >= ofSlope {
			beyond++
		}
	}
	return max(float64(beyond)/drawCount, least)
}
