package core

import (
	"iter"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// byFold is a list of values for each fold.
type byFold struct {
	fold  []int // nil if there is only one
	means [][]float64
}

func (b byFold) index(row int) int {
	if b.fold == nil {
		return 0
	}
	return b.fold[row]
}

func (b byFold) of(row int) []float64 { return b.means[b.index(row)] }

// foldMeans is the weighted mean of several values over some of the rows, within each fold.
func (s Sample) foldMeans(fold []int, rows iter.Seq[int], width int, values func(row int, out []float64)) byFold {
	b, folds := byFold{fold: fold}, 1
	if fold != nil {
		folds = slices.Max(fold) + 1
	}
	for range folds {
		b.means = append(b.means, make([]float64, width))
	}
	totals, out := make([]float64, folds), make([]float64, width)
	for i := range rows {
		values(i, out)
		addScaled(b.of(i), s.weight(i), out)
		totals[b.index(i)] += s.weight(i)
	}
	for k, mean := range b.means {
		floats.Scale(1/max(totals[k], 1e-300), mean)
	}
	return b
}
