// Package spline holds B-spline bases, and the placing of their knots.
package spline

// MaxOrder is the most basis functions that are not zero at any one point.
const MaxOrder = 5

// Basis is the B-splines of one degree on a set of knots.
type Basis struct {
	degree int
	knots  []float64 // with each end repeated degree more times
}

// NewBasis needs strictly increasing knots, both ends among them, and a degree below MaxOrder.
func NewBasis(knots []float64, degree int) Basis {
	padded := make([]float64, len(knots)+2*degree)
	for i := range padded {
		padded[i] = knots[min(max(i-degree, 0), len(knots)-1)]
	}
	return Basis{degree: degree, knots: padded}
}

// Len is the number of functions in the basis.
func (b Basis) Len() int { return len(b.knots) - b.degree - 1 }

// Knots returns the distinct knots.
func (b Basis) Knots() []float64 { return b.knots[b.degree : b.Len()+1] }

// At evaluates a derivative of the basis at x; derivative 0 is the value. Only the
// functions first to first+degree can differ from zero, and values holds those.
// Beyond either end, the basis keeps its values at that end.
func (b Basis) At(x float64, derivative int) (first int, values [MaxOrder]float64) {
	knots := b.Knots()
	x = min(max(x, knots[0]), knots[len(knots)-1])
	first = Piece(knots, x)

	// De Boor's recurrence raises the degree one step at a time. Its last few
	// steps are replaced by those of the derivative.
	values[0] = 1
	for degree := 1; degree <= b.degree; degree++ {
		carried := 0.0
		for j := range degree {
			left, right := b.knots[first+b.degree+1+j-degree], b.knots[first+b.degree+1+j]
			share := values[j] / (right - left)
			if degree > b.degree-derivative {
				values[j], carried = carried-float64(degree)*share, float64(degree)*share
			} else {
				values[j], carried = carried+(right-x)*share, (x-left)*share
			}
		}
		values[degree] = carried
	}
	return first, values
}

// Row is At, written out with one value for every function in the basis.
func (b Basis) Row(x float64, derivative int) []float64 {
	row := make([]float64, b.Len())
	first, values := b.At(x, derivative)
	copy(row[first:], values[:b.degree+1])
	return row
}

// Value is a derivative at x of the spline with the given coefficients.
func (b Basis) Value(coefficients []float64, x float64, derivative int) float64 {
	first, values := b.At(x, derivative)
	sum := 0.0
	for j, value := range values[:b.degree+1] {
		sum += value * coefficients[first+j]
	}
	return sum
}

// Sites are Greville's points, one for each function. Exactly one spline takes
// any given values there.
func (b Basis) Sites() []float64 {
	sites := make([]float64, b.Len())
	for j := range sites {
		for _, knot := range b.knots[j+1 : j+1+b.degree] {
			sites[j] += knot / float64(b.degree)
		}
	}
	return sites
}

// Piece returns the i for which x lies from nodes[i] to nodes[i+1], or the
// nearest such i. It needs two or more increasing nodes.
func Piece(nodes []float64, x float64) int {
	// A binary search, written out: the one in package sort is three times slower in wasm.
	piece := 0
	for count := len(nodes) - 1; count > 1; {
		half, beyond := count/2, 0
		if !(x < nodes[piece+half]) {
			beyond = 1 // in this form it compiles to no branch, which would be mispredicted half the time
		}
		piece, count = piece+beyond*half, count-half
	}
	return piece
}

// Locate returns the Piece of x, and how far along it x lies, from 0 to 1.
func Locate(nodes []float64, x float64) (piece int, along float64) {
	piece = Piece(nodes, x)
	return piece, shareOfWay(nodes[piece], nodes[piece+1], x)
}

// shareOfWay is how far x lies from low to high, from 0 to 1. It does without min and max, which are
// calls in WebAssembly.
func shareOfWay(low, high, x float64) float64 {
	along := (x - low) / (high - low)
	if along <= 0 {
		return 0
	} else if along > 1 {
		return 1
	}
	return along
}

// Interpolate evaluates the broken line through the points (nodes[i], values[i]).
// It is level beyond the ends.
func Interpolate(nodes, values []float64, x float64) float64 {
	i, along := Locate(nodes, x)
	return values[i] + along*(values[i+1]-values[i])
}
