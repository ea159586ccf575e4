package gam

import "slices"

// Room is the memory of one frame after another. Most of what a fit allocates is its frame's
// columns, so using them again spares the collector. The zero value is ready.
type Room struct {
	columns [][]float32
	taken   int
	system  []float64
}

// maxKeptCells is the most that a room keeps between frames. A larger fit loses little time to the
// collector, and the memory is better free.
const maxKeptCells = 4 << 20

// Vacate ends the use of the room's frame.
func (r *Room) Vacate() {
	if len(r.columns) > 0 && len(r.columns)*len(r.columns[0]) > maxKeptCells {
		r.columns = nil
	}
	r.taken = 0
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
