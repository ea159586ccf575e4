package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
)

func noise[T float32 | float64](rng *rand.Rand, n int) []T {
	x := make([]T, n)
	for i := range x {
		x[i] = T(rng.NormFloat64())
	}
	return x
}

func randomMatrix(rng *rand.Rand, rows, cols int) Matrix {
	m := NewMatrix(rows, cols)
	m.Data = noise[float32](rng, rows*cols)
	return m
}

func agree[T float32 | float64](t *testing.T, what string, got, want []T, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) <= tolerance*(1+math.Abs(float64(want[i])))) {
			t.Fatalf("%s: element %d of %d is %v, want %v", what, i, len(want), got[i], want[i])
		}
	}
}

func TestSIMDAndScalarProductsAgreeWithTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 200 {
		rows, inner, cols := 1+rng.IntN(20), 1+rng.IntN(30), 1+rng.IntN(70)
		a, b := randomMatrix(rng, rows, inner), randomMatrix(rng, inner, cols)
		if trial%2 == 0 {
			a = randomMatrix(rng, inner, rows).T()
		}
		want := NewMatrix(rows, cols)
		for i := range rows {
			for j := range cols {
				for k := range inner {
					want.Row(i)[j] += a.Data[i*a.RowStep+k*a.ColStep] * b.Row(k)[j]
				}
			}
		}
		fast, scalar := randomMatrix(rng, rows, cols), randomMatrix(rng, rows, cols)
		Product(fast, a, b)
		productScalar(scalar, a, b, 0, 0)
		agree(t, "Product", fast.Data, want.Data, 1e-5)
		agree(t, "productScalar", scalar.Data, want.Data, 1e-5)

		for i := range rows {
			for k := i + 1; k < inner; k++ {
				a.Data[i*a.RowStep+k*a.ColStep] = 0
			}
		}
		Product(want, a, b)
		LowerProduct(fast, a, b)
		agree(t, "LowerProduct", fast.Data, want.Data, 0)
	}
}

func TestCrossHoldsEveryDotProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, n := range []int{1, 15, 64, 2048, 4999} {
		columns := make([][]float32, 12)
		for j := range columns {
			columns[j] = noise[float32](rng, n)
		}
		a, b := columns[:7], columns[7:]
		var want []float64
		for _, x := range a {
			for _, y := range b {
				sum := 0.0
				for i := range x {
					sum += float64(x[i]) * float64(y[i])
				}
				want = append(want, sum)
			}
		}
		agree(t, "Cross", Cross(a, b), want, 2e-4)
		lower := CrossLower(a, b, func(i int) int { return min(i+1, len(b)) })
		for i := range a {
			agree(t, "CrossLower", lower[i*len(b):], want[i*len(b):][:min(i+1, len(b))], 2e-4)
		}
	}
}

func TestElementwiseLoopsAgreeWithTheirScalarForms(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for n := range 70 {
		x, y := noise[float32](rng, n), noise[float32](rng, n)
		got, want := slices.Clone(y), slices.Clone(y)
		AddScaled(got, 0.3, x)
		addScaledScalar(want, 0.3, x)
		agree(t, "AddScaled", got, want, 1e-6)

		Multiply(got, x, y)
		multiplyScalar(want, x, y)
		agree(t, "Multiply", got, want, 0)

		MaxAbs(got, x)
		maxAbsScalar(want, x)
		agree(t, "MaxAbs", got, want, 0)

		state, scalarState := make([]float32, 2*n), make([]float32, 2*n)
		for range 3 {
			Adam(got, x, state[:n], state[n:], 0.01)
			adamScalar(want, x, scalarState[:n], scalarState[n:], 0.01)
		}
		agree(t, "Adam", got, want, 1e-6)

		weights, rows := noise[float64](rng, 5), noise[float64](rng, 5*(n+3))
		sum, scalarSum := slices.Clone(rows[:n]), slices.Clone(rows[:n])
		AddRows(sum, weights, rows, n+3)
		addRowsScalar(scalarSum, weights, rows, n+3)
		agree(t, "AddRows", sum, scalarSum, 1e-14)
	}
}

func TestMaxDifferencesKeepsTheLargestEachWay(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for n := range 70 {
		x, y, up, down := noise[float32](rng, n), noise[float32](rng, n), noise[float32](rng, n), noise[float32](rng, n)
		var wantUp, wantDown []float32
		for i := range n {
			up[i], down[i] = max(up[i], 0), max(down[i], 0)
			wantUp, wantDown = append(wantUp, max(up[i], 0.7*(y[i]-x[i]))), append(wantDown, max(down[i], 0.7*(x[i]-y[i])))
		}
		MaxDifferences(up, down, x, y, 0.7)
		agree(t, "up", up, wantUp, 1e-6)
		agree(t, "down", down, wantDown, 1e-6)
	}
}

func TestAddOuterAddsEachRowsOuterProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for width := 8; width <= 40; width += 8 {
		for _, count := range []int{1, 7} {
			rows, want := noise[float64](rng, count*width), noise[float64](rng, width*width)
			fast, scalar := slices.Clone(want), slices.Clone(want)
			AddOuter(fast, rows, width)
			addOuterScalar(scalar, rows, width)
			for x := range slices.Chunk(rows, width) {
				for at := range want {
					want[at] += x[at/width] * x[at%width]
				}
			}
			for i := range width {
				upper := want[i*width+i : (i+1)*width]
				agree(t, "AddOuter", fast[i*width+i:], upper, 1e-14)
				agree(t, "addOuterScalar", scalar[i*width+i:], upper, 1e-14)
			}
		}
	}
}

func TestSiLUIsAccurateFarIntoBothTails(t *testing.T) {
	x := []float32{-1e4, 1e4}
	for z := float32(-100); z < 100; z += 0.037 {
		x = append(x, z)
	}
	want, slope, wantSlope := slices.Clone(x), slices.Clone(x), slices.Clone(x)
	SiLU(x, slope)
	siluScalar(want, wantSlope)
	agree(t, "value", x, want, 3e-6)
	agree(t, "slope", slope, wantSlope, 5e-6)
}

// BenchmarkProduct times a product of the size that the network's middle layer takes.
func BenchmarkProduct(b *testing.B) {
	const rows, inner, cols = 256, 104, 64
	rng := rand.New(rand.NewPCG(4, 4))
	x, y, z := randomMatrix(rng, rows, inner), randomMatrix(rng, inner, cols), NewMatrix(rows, cols)
	general := func(m Matrix) blas32.General {
		return blas32.General{Rows: m.Rows, Cols: m.Cols, Stride: m.RowStep, Data: m.Data}
	}
	for _, way := range []struct {
		name string
		run  func()
	}{
		{"simd", func() { Product(z, x, y) }},
		{"scalar", func() { productScalar(z, x, y, 0, 0) }},
		{"gonum", func() { blas32.Gemm(blas.NoTrans, blas.NoTrans, 1, general(x), general(y), 0, general(z)) }},
	} {
		b.Run(way.name, func(b *testing.B) {
			for b.Loop() {
				way.run()
			}
			b.ReportMetric(2*rows*inner*cols*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
		})
	}
}

// BenchmarkCross has the shape of a fold's Gram matrix.
func BenchmarkCross(b *testing.B) {
	const rows, cols = 3200, 128
	rng, columns := rand.New(rand.NewPCG(4, 4)), make([][]float32, cols)
	for j := range columns {
		columns[j] = noise[float32](rng, rows)
	}
	for b.Loop() {
		Cross(columns, columns)
	}
	b.ReportMetric(2*rows*cols*cols*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
}

// BenchmarkAddOuter has the shape of a block of Σ.
func BenchmarkAddOuter(b *testing.B) {
	const rows, width = 32, 104
	sum, block := make([]float64, width*width), noise[float64](rand.New(rand.NewPCG(4, 4)), rows*width)
	for b.Loop() {
		AddOuter(sum, block, width)
	}
	b.ReportMetric(rows*width*width*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
}
