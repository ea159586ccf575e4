package gam

import "slices"

// Room is the memory of one frame after another. Most of what a fit allocates is its frame's
// columns, so using them again spares the collector. The zero value is ready.
type Room struct {
	columns [][]float32
	taken   int
	system  []float64
}

// column holds whatever was last put in it. A nil Room makes a new one.
func (r *Room) column(rows int) []float32 {
	if r == nil {
		return make([]float32, rows)
	}
	if r.taken == len(r.columns) {
		r.columns = append(r.columns, nil)
	}
	column := slices.Grow(r.columns[r.taken][:0], rows)[:rows]
	r.columns[r.taken] = column
	r.taken++
	return column
}

// matrix is n×n. It holds whatever was last put in it, and lasts until the next is asked for.
func (r *Room) matrix(n int) []float64 {
	r.system = slices.Grow(r.system[:0], n*n)
	return r.system[:n*n]
}
