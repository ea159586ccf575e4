package spline

// Knots cuts the sample's range into pieces, at most one for each step between
// distinct values. With evenness 0 they hold equal shares of the sample, and
// near 1 they are equally long, but for the outermost values. A heap draws no knots,
// since there is nothing to fit within it.
func (r Ranks) Knots(pieces int, evenness float64) []float64 { return r.Cutter(evenness)(pieces) }

// Cutter is Knots for several numbers of pieces.
func (r Ranks) Cutter(evenness float64) func(pieces int) []float64 {
	low, high := r.Quantile(0.002), r.Quantile(0.998)
	least := 1e-4 * (r.Quantile(0.95) - r.Quantile(0.05))
	blend := r.Unheaped().shares
	for i, x := range r.values {
		blend[i] = (1-evenness)*blend[i] + evenness*shareOfWay(low, high, x)
	}
	return func(pieces int) []float64 {
		if pieces >= len(r.values)-1 {
			return Apart(r.values, least)
		}
		knots := make([]float64, pieces+1)
		for k := range knots {
			knots[k] = Interpolate(blend, r.values, float64(k)/float64(pieces))
		}
		return Apart(knots, least)
	}
}

// Apart leaves out inner knots until no piece is shorter than least.
func Apart(knots []float64, least float64) []float64 {
	kept, last := []float64{knots[0]}, knots[len(knots)-1]
	for _, x := range knots[1:max(len(knots)-1, 1)] {
		if x-kept[len(kept)-1] >= least && last-x >= least {
			kept = append(kept, x)
		}
	}
	return append(kept, last)
}
