//go:build goexperiment.simd && go1.27 && !purego

package vec

import (
	"math"
	"simd"
	"unsafe"
)

// The vector loops address memory in bytes, through these few functions, because checking
// bounds there halves their speed. The exported functions check the bounds once.

func start[T any](x []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(x)) }

//go:nocheckptr
func load32(p unsafe.Pointer, offset int) simd.Float32s {
	return simd.LoadFloat32s((*[16]float32)(unsafe.Add(p, offset))[:])
}

//go:nocheckptr
func load64(p unsafe.Pointer, offset int) simd.Float64s {
	return simd.LoadFloat64s((*[8]float64)(unsafe.Add(p, offset))[:])
}

//go:nocheckptr
func store32(p unsafe.Pointer, offset int, x simd.Float32s) {
	x.Store((*[16]float32)(unsafe.Add(p, offset))[:])
}

//go:nocheckptr
func store64(p unsafe.Pointer, offset int, x simd.Float64s) {
	x.Store((*[8]float64)(unsafe.Add(p, offset))[:])
}

func spread32(p unsafe.Pointer, offset int) simd.Float32s {
	return simd.BroadcastFloat32s(*(*float32)(unsafe.Add(p, offset)))
}

func spread64(p unsafe.Pointer, offset int) simd.Float64s {
	return simd.BroadcastFloat64s(*(*float64)(unsafe.Add(p, offset)))
}

// vectors returns how many of n float32 values fill whole vectors, and the bytes of one vector.
func vectors(n int) (whole, size int) {
	var zero simd.Float32s
	return n - n%zero.Len(), 4 * zero.Len()
}

func addScaled(y []float32, a float32, x []float32) {
	whole, size := vectors(len(y))
	scale, px, py := simd.BroadcastFloat32s(a), start(x), start(y)
	for at := 0; at < 4*whole; at += size {
		store32(py, at, scale.MulAdd(load32(px, at), load32(py, at)))
	}
	settle()
	addScaledScalar(y[whole:], a, x[whole:])
}

func multiply(z, x, y []float32) {
	whole, size := vectors(len(z))
	px, py, pz := start(x), start(y), start(z)
	for at := 0; at < 4*whole; at += size {
		store32(pz, at, load32(px, at).Mul(load32(py, at)))
	}
	settle()
	multiplyScalar(z[whole:], x[whole:], y[whole:])
}

// larger is the greater of two numbers that are not both negative. They have the order of their
// bits, and in WebAssembly whole numbers are compared several times more quickly.
func larger(x, y simd.Float32s) simd.Float32s {
	return x.ToBits().BitsToInt32().Max(y.ToBits().BitsToInt32()).ToBits().BitsToFloat32()
}

func maxAbs(y, x []float32) {
	whole, size := vectors(len(y))
	px, py := start(x), start(y)
	for at := 0; at < 4*whole; at += size {
		store32(py, at, larger(load32(px, at).Abs(), load32(py, at)))
	}
	settle()
	maxAbsScalar(y[whole:], x[whole:])
}

func maxDifferences(up, down, x, y []float32, scale float32) {
	whole, size := vectors(len(up))
	pu, pd, px, py, by := start(up), start(down), start(x), start(y), simd.BroadcastFloat32s(scale)
	for at := 0; at < 4*whole; at += size {
		rise := load32(py, at).Sub(load32(px, at)).Mul(by)
		store32(pu, at, larger(rise, load32(pu, at)))
		store32(pd, at, larger(rise.Neg(), load32(pd, at)))
	}
	settle()
	maxDifferencesScalar(up[whole:], down[whole:], x[whole:], y[whole:], scale)
}

// silu takes e⁻ˣ as 2ⁿ·2ᶠ, with n whole and |f| ≤ ½. 2ⁿ is built from its bits,
// and 2ᶠ is a Taylor polynomial, good to three parts in a million.
func silu(x, slope []float32) {
	const ln2 = math.Ln2
	all := simd.BroadcastFloat32s
	one, toPower, low, high := all(1), all(-math.Log2E), all(-40), all(40)
	round := all(3<<22 + 127) // adding it leaves n + 127 in the lowest bits
	c1, c2, c3 := all(ln2), all(ln2*ln2/2), all(ln2*ln2*ln2/6)
	c4, c5 := all(ln2*ln2*ln2*ln2/24), all(ln2*ln2*ln2*ln2*ln2/120)
	whole, size := vectors(len(x))
	px, pSlope := start(x), start(slope)
	for at := 0; at < 4*whole; at += size {
		z := load32(px, at)
		power := z.Mul(toPower)
		power = low.IfElse(power.Less(low), power)
		power = high.IfElse(power.Greater(high), power)
		shifted := power.Add(round)
		f := power.Sub(shifted.Sub(round))
		fraction := c5.MulAdd(f, c4).MulAdd(f, c3).MulAdd(f, c2).MulAdd(f, c1).MulAdd(f, one)
		gate := one.Div(fraction.MulAdd(shifted.ToBits().ShiftAllLeft(23).BitsToFloat32(), one))
		value := z.Mul(gate)
		store32(px, at, value)
		store32(pSlope, at, value.MulAdd(one.Sub(gate), gate))
	}
	settle()
	siluScalar(x[whole:], slope[whole:])
}

func adam(weights, gradient, mean, square []float32, rate float32) {
	all := simd.BroadcastFloat32s
	meanGain, squareGain, epsilon, step := all(1-AdamMeanDecay), all(1-AdamSquareDecay), all(adamEpsilon), all(-rate)
	whole, size := vectors(len(weights))
	pw, pg, pm, ps := start(weights), start(gradient), start(mean), start(square)
	for at := 0; at < 4*whole; at += size {
		g, m, s := load32(pg, at), load32(pm, at), load32(ps, at)
		m, s = g.Sub(m).MulAdd(meanGain, m), g.Mul(g).Sub(s).MulAdd(squareGain, s)
		store32(pm, at, m)
		store32(ps, at, s)
		store32(pw, at, m.Div(s.Sqrt().Add(epsilon)).MulAdd(step, load32(pw, at)))
	}
	settle()
	adamScalar(weights[whole:], gradient[whole:], mean[whole:], square[whole:], rate)
}
