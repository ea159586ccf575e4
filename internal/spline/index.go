package spline

// Index locates many values among the same nodes. It looks up where to start in an even grid, which
// is several times quicker than Locate's search.
type Index struct {
	nodes   []float64
	perUnit float64 // cells of the grid
	starts  []int32 // for each cell, a piece that is not beyond that of any value in it
}

// cellsPerPiece leaves few cells with more than one node, if the nodes are not very uneven.
const cellsPerPiece = 4

// NewIndex needs two or more increasing nodes.
func NewIndex(nodes []float64) Index {
	cells := cellsPerPiece * (len(nodes) - 1)
	x := Index{nodes: nodes, perUnit: float64(cells) / (nodes[len(nodes)-1] - nodes[0]), starts: make([]int32, cells+1)}
	for _, node := range nodes[1 : len(nodes)-1] {
		for cell := x.cell(node) + 1; cell <= cells; cell++ {
			x.starts[cell]++
		}
	}
	return x
}

func (x *Index) cell(value float64) int {
	switch place := (value - x.nodes[0]) * x.perUnit; {
	case place <= 0:
		return 0
	case place < float64(len(x.starts)):
		return int(place)
	}
	return len(x.starts) - 1
}

// Locate is the function Locate, on the index's nodes.
func (x *Index) Locate(value float64) (piece int, along float64) {
	piece = int(x.starts[x.cell(value)])
	for piece < len(x.nodes)-2 && !(value < x.nodes[piece+1]) {
		piece++
	}
	return piece, shareOfWay(x.nodes[piece], x.nodes[piece+1], value)
}
