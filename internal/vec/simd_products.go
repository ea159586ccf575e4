//go:build goexperiment.simd && go1.27 && !purego

package vec

import (
	"simd"
	"unsafe"
)

// Each innermost loop here is a function of its own, so that all it needs fits in registers.

func product(c, a, b Matrix, reach int) {
	var zero simd.Float32s
	lanes := zero.Len()
	rows, cols := c.Rows&^3, c.Cols-c.Cols%lanes
	for j := 0; j < cols; j += 2 * lanes {
		second := 4 * min(lanes, cols-j-lanes) // a last lone vector is done twice
		for i := 0; i < rows; i += 4 {
			tile(start(c.Data[i*c.RowStep+j:]), start(a.Data[i*a.RowStep:]), start(b.Data[j:]),
				4*c.RowStep, 4*a.RowStep, 4*a.ColStep, 4*b.RowStep, second, min(a.Cols, i+4+reach))
		}
	}
	settle()
	productScalar(c.Top(rows), a, b, 0, cols)
	productScalar(c, a, b, rows, 0)
}

// tile fills four rows by two vectors of c = a·b, with sums of count terms. The steps are
// in bytes: down c, down and across a, down b, and across to the second vector.
func tile(c, a, b unsafe.Pointer, step, down, across, next, second, count int) {
	var c00, c01, c10, c11, c20, c21, c30, c31 simd.Float32s
	for {
		b0, b1 := load32(b, 0), load32(b, second)
		x := spread32(a, 0)
		c00, c01 = x.MulAdd(b0, c00), x.MulAdd(b1, c01)
		x = spread32(a, down)
		c10, c11 = x.MulAdd(b0, c10), x.MulAdd(b1, c11)
		x = spread32(a, 2*down)
		c20, c21 = x.MulAdd(b0, c20), x.MulAdd(b1, c21)
		x = spread32(a, 3*down)
		c30, c31 = x.MulAdd(b0, c30), x.MulAdd(b1, c31)
		if count--; count == 0 {
			break
		}
		a, b = unsafe.Add(a, across), unsafe.Add(b, next)
	}
	store32(c, 0, c00)
	store32(c, second, c01)
	store32(c, step, c10)
	store32(c, step+second, c11)
	store32(c, 2*step, c20)
	store32(c, 2*step+second, c21)
	store32(c, 3*step, c30)
	store32(c, 3*step+second, c31)
}

func dots(a *[4][]float32, x, y []float32) [8]float32 {
	var zero simd.Float32s
	whole := len(x) - len(x)%zero.Len()
	var sums [8]float32
	if whole < len(x) {
		sums = dotsScalar(a, x, y, whole)
	}
	if whole == 0 {
		return sums
	}
	var parts [8][16]float32
	if &x[0] == &y[0] {
		fourDots(&parts, start(a[0]), start(a[1]), start(a[2]), start(a[3]), start(x), 4*whole)
	} else {
		eightDots(&parts, start(a[0]), start(a[1]), start(a[2]), start(a[3]), start(x), start(y), 4*whole)
	}
	settle()
	for k := range sums {
		sum := sums[k]
		for _, part := range parts[k][:zero.Len()] {
			sum += part
		}
		sums[k] = sum
	}
	return sums
}

// eightDots gives the lanes of a·x, a·y, b·x, b·y and so on, over one or more vectors of each.
func eightDots(parts *[8][16]float32, a, b, c, d, x, y unsafe.Pointer, bytes int) {
	var ax, ay, bx, by, cx, cy, dx, dy simd.Float32s
	for at := 0; ; { // with the test at the top, the compiler runs out of registers in WebAssembly
		u, v := load32(x, at), load32(y, at)
		w := load32(a, at)
		ax, ay = w.MulAdd(u, ax), w.MulAdd(v, ay)
		w = load32(b, at)
		bx, by = w.MulAdd(u, bx), w.MulAdd(v, by)
		w = load32(c, at)
		cx, cy = w.MulAdd(u, cx), w.MulAdd(v, cy)
		w = load32(d, at)
		dx, dy = w.MulAdd(u, dx), w.MulAdd(v, dy)
		if at += 4 * ax.Len(); at >= bytes {
			break
		}
	}
	ax.Store(parts[0][:])
	ay.Store(parts[1][:])
	bx.Store(parts[2][:])
	by.Store(parts[3][:])
	cx.Store(parts[4][:])
	cy.Store(parts[5][:])
	dx.Store(parts[6][:])
	dy.Store(parts[7][:])
}

// fourDots is eightDots for when y is x.
func fourDots(parts *[8][16]float32, a, b, c, d, x unsafe.Pointer, bytes int) {
	var ax, bx, cx, dx simd.Float32s
	for at := 0; at < bytes; at += 4 * ax.Len() {
		u := load32(x, at)
		ax, bx, cx, dx = load32(a, at).MulAdd(u, ax), load32(b, at).MulAdd(u, bx), load32(c, at).MulAdd(u, cx), load32(d, at).MulAdd(u, dx)
	}
	ax.Store(parts[0][:])
	bx.Store(parts[2][:])
	cx.Store(parts[4][:])
	dx.Store(parts[6][:])
	parts[1], parts[3], parts[5], parts[7] = parts[0], parts[2], parts[4], parts[6]
}

func addRows(y, weights, x []float64, step int) {
	var zero simd.Float64s
	lanes, j := zero.Len(), 0
	size, py, px := 8*lanes, start(y), start(x)
	for ; j+4*lanes <= len(y); j += 4 * lanes {
		at := 8 * j
		y0, y1, y2, y3 := load64(py, at), load64(py, at+size), load64(py, at+2*size), load64(py, at+3*size)
		for k, weight := range weights {
			w, from := simd.BroadcastFloat64s(weight), at+8*k*step
			y0, y1 = w.MulAdd(load64(px, from), y0), w.MulAdd(load64(px, from+size), y1)
			y2, y3 = w.MulAdd(load64(px, from+2*size), y2), w.MulAdd(load64(px, from+3*size), y3)
		}
		store64(py, at, y0)
		store64(py, at+size, y1)
		store64(py, at+2*size, y2)
		store64(py, at+3*size, y3)
	}
	for ; j+lanes <= len(y); j += lanes {
		sum := load64(py, 8*j)
		for k, weight := range weights {
			sum = simd.BroadcastFloat64s(weight).MulAdd(load64(px, 8*(j+k*step)), sum)
		}
		store64(py, 8*j, sum)
	}
	settle()
	if j < len(y) {
		addRowsScalar(y[j:], weights, x[j:], step)
	}
}

func addOuter(sum, rows []float64, width int) {
	var zero simd.Float64s
	lanes := zero.Len()
	for i := 0; i < width; i += 4 {
		for j := i - i%lanes; j < width; j += 2 * lanes {
			second := 8 * min(lanes, width-j-lanes) // a last lone vector is done twice
			outerTile(start(sum[i*width+j:]), start(rows[i:]), start(rows[j:]), 8*width, second, len(rows)/width)
		}
	}
	settle()
}

// outerTile adds to four rows by two vectors of c the outer products of count rows of a and b.
// In all three, rows lie step bytes apart.
func outerTile(c, a, b unsafe.Pointer, step, second, count int) {
	c00, c01, c10, c11 := load64(c, 0), load64(c, second), load64(c, step), load64(c, step+second)
	c20, c21, c30, c31 := load64(c, 2*step), load64(c, 2*step+second), load64(c, 3*step), load64(c, 3*step+second)
	for {
		b0, b1 := load64(b, 0), load64(b, second)
		x := spread64(a, 0)
		c00, c01 = x.MulAdd(b0, c00), x.MulAdd(b1, c01)
		x = spread64(a, 8)
		c10, c11 = x.MulAdd(b0, c10), x.MulAdd(b1, c11)
		x = spread64(a, 16)
		c20, c21 = x.MulAdd(b0, c20), x.MulAdd(b1, c21)
		x = spread64(a, 24)
		c30, c31 = x.MulAdd(b0, c30), x.MulAdd(b1, c31)
		if count--; count == 0 {
			break
		}
		a, b = unsafe.Add(a, step), unsafe.Add(b, step)
	}
	store64(c, 0, c00)
	store64(c, second, c01)
	store64(c, step, c10)
	store64(c, step+second, c11)
	store64(c, 2*step, c20)
	store64(c, 2*step+second, c21)
	store64(c, 3*step, c30)
	store64(c, 3*step+second, c31)
}
