package spline

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAnIndexLocatesAsTheSearchDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for count := 2; count < 70; count++ {
		var nodes []float64
		for range count {
			nodes = append(nodes, math.Exp(3*rng.NormFloat64())) // very uneven
		}
		slices.Sort(nodes)
		values := append(slices.Clone(nodes), -1, math.Inf(1), math.Inf(-1))
		for _, node := range nodes {
			values = append(values, math.Nextafter(node, 0), node*(1+rng.Float64()))
		}
		index := NewIndex(nodes)
		for _, x := range values {
			wantPiece, wantAlong := Locate(nodes, x)
			if piece, along := index.Locate(x); piece != wantPiece || along != wantAlong {
				t.Fatalf("%v is %v along piece %d of %v, want %v along %d", x, along, piece, nodes, wantAlong, wantPiece)
			}
		}
	}
}
