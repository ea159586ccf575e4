// Package vec holds the few loops on which the engine spends its time.
//
// Each has a scalar form. Built with GOEXPERIMENT=simd, natively or as wasm,
// each runs on vector instructions instead, and leaves only the ragged ends of
// its slices to the scalar form. The build tag purego keeps the scalar forms.
package vec

// Matrix is a view of float32 values: element (i, j) is Data[i·RowStep + j·ColStep].
type Matrix struct {
	Rows, Cols       int
	RowStep, ColStep int
	Data             []float32
}

// NewMatrix returns a zero matrix whose rows lie one after another.
func NewMatrix(rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, RowStep: cols, ColStep: 1, Data: make([]float32, rows*cols)}
}

// T is the transpose. It shares the matrix's data.
func (m Matrix) T() Matrix {
	return Matrix{Rows: m.Cols, Cols: m.Rows, RowStep: m.ColStep, ColStep: m.RowStep, Data: m.Data}
}

// Top is the first rows of the matrix. It shares the matrix's data.
func (m Matrix) Top(rows int) Matrix {
	m.Rows, m.Data = rows, m.Data[:rows*m.RowStep]
	return m
}

// Row is row i of a matrix that is not transposed.
func (m Matrix) Row(i int) []float32 { return m.Data[i*m.RowStep:][:m.Cols] }

// Product sets c = a·b. Only a may be transposed. It is fastest when the rows
// of a are a multiple of 4 and the columns of b a multiple of Pad.
func Product(c, a, b Matrix) { checkedProduct(c, a, b, a.Cols) }

// LowerProduct is Product for an a that is zero above its diagonal. It takes half as long.
func LowerProduct(c, a, b Matrix) { checkedProduct(c, a, b, 0) }

// checkedProduct may take a to be zero further than reach above its diagonal.
func checkedProduct(c, a, b Matrix, reach int) {
	if a.Cols != b.Rows || c.Rows != a.Rows || c.Cols != b.Cols || b.ColStep != 1 || c.ColStep != 1 {
		panic("vec: the shapes do not fit")
	}
	if len(c.Data) == 0 || a.Cols == 0 {
		clear(c.Data)
		return
	}
	for _, m := range [...]Matrix{a, b, c} {
		_ = m.Data[(m.Rows-1)*m.RowStep+(m.Cols-1)*m.ColStep] // the vector loop checks no bounds
	}
	product(c, a, b, reach)
}

// Pad rounds n up to a length that fills whole vectors on every processor.
func Pad(n int) int { return (n + 15) &^ 15 }

// Cross returns the dot product of every column in a with every column in b:
// a[i]·b[j] is at i·len(b) + j. All the columns must be equally long.
func Cross(a, b [][]float32) []float64 {
	return CrossLower(a, b, func(int) int { return len(b) })
}

// CrossLower is Cross for when only the first upTo(i) products of row i are
// wanted, as in a symmetric matrix. upTo must not decrease. The other products
// may or may not be filled in.
func CrossLower(a, b [][]float32, upTo func(i int) int) []float64 {
	out := make([]float64, len(a)*len(b))
	if len(out) == 0 {
		return out
	}
	// Short runs stay in the cache, and keep float32's rounding from piling up.
	const run = 2048
	for from, n := 0, len(a[0]); from < n; from += run {
		to := min(from+run, n)
		for i := 0; i < len(a); i += 4 {
			var left [4][]float32
			for k := range left {
				left[k] = a[min(i+k, len(a)-1)][from:to]
			}
			rows := min(4, len(a)-i)
			for j, last := 0, upTo(i+rows-1); j < last; j += 2 {
				sums := dots(&left, b[j][from:to], b[min(j+1, len(b)-1)][from:to])
				for k := range rows {
					for l := range min(2, len(b)-j) {
						out[(i+k)*len(b)+j+l] += float64(sums[2*k+l])
					}
				}
			}
		}
	}
	return out
}

// Dot is Σ x[i]·y[i].
func Dot(x, y []float32) float64 { return Cross([][]float32{x}, [][]float32{y})[0] }

// AddScaled adds a·x to y.
func AddScaled(y []float32, a float32, x []float32) { addScaled(y, a, x[:len(y)]) }

// Multiply sets z[i] = x[i]·y[i].
func Multiply(z, x, y []float32) { multiply(z, x[:len(z)], y[:len(z)]) }

// MaxAbs raises each y[i] to |x[i]| where that is larger.
func MaxAbs(y, x []float32) { maxAbs(y, x[:len(y)]) }

// MaxDifferences raises each up[i] to scale·(y[i] − x[i]), and each down[i] to its negative,
// where those are larger. No up[i] or down[i] may be negative.
func MaxDifferences(up, down, x, y []float32, scale float32) {
	n := len(up)
	maxDifferences(up, down[:n], x[:n], y[:n], scale)
}

// SiLU replaces each x with x/(1+e⁻ˣ), and stores that function's derivative in slope.
func SiLU(x, slope []float32) { silu(x, slope[:len(x)]) }

// Adam takes one step of Kingma and Ba's optimiser. The caller folds the bias
// corrections into rate.
func Adam(weights, gradient, mean, square []float32, rate float32) {
	n := len(weights)
	adam(weights, gradient[:n], mean[:n], square[:n], rate)
}

// The decay rates of Adam's two running means.
const (
	AdamMeanDecay   = 0.9
	AdamSquareDecay = 0.999
	adamEpsilon     = 1e-8
)

// AddRows adds to y a combination of rows that lie step apart in x:
//
//	y[j] += Σₖ weights[k]·x[k·step + j]
func AddRows(y, weights, x []float64, step int) {
	if len(y) == 0 || len(weights) == 0 {
		return
	}
	_ = x[(len(weights)-1)*step+len(y)-1] // the vector loop checks no bounds
	addRows(y, weights, x, step)
}

// AddOuter adds x·xᵀ to a square matrix, for each x among some rows. The width must be a
// multiple of 8. Only the upper triangle of the sum is kept right.
func AddOuter(sum, rows []float64, width int) {
	if width%8 != 0 || len(sum) != width*width {
		panic("vec: the shapes do not fit")
	}
	if width > 0 && len(rows) >= width {
		addOuter(sum, rows, width)
	}
}
