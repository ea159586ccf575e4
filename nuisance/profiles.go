package nuisance

import (
	"github.com/doseslope/doseslope/internal/spline"
)

// profiles is the cross-fitted outcome model. Between knots, a row's μ(t,Sᵢ) is the cubic
// Hermite interpolant, which has the learner's value and exact slope at both. That is the learner
// itself for the splines, and very near it for a network. β is the cubic's own derivative.
type profiles struct {
	knots []float64
	row   func(row int) []float32
	own   []float64
}

// Own implements core.Outcome.
func (p *profiles) Own(row int) float64 { return p.own[row] }

// Along implements core.Outcome.
func (p *profiles) Along(doses []float64) func(row int, mean, slope []float64) {
	type run struct{ piece, from, to int } // of doses that lie in one piece
	var runs []run
	offsets := make([]float64, len(doses))
	for j, t := range doses {
		at := hermiteAt(p.knots, t)
		if offsets[j] = at.offset; j == 0 || runs[len(runs)-1].piece != at.piece {
			runs = append(runs, run{piece: at.piece, from: j})
		}
		runs[len(runs)-1].to = j + 1
	}
	return func(row int, mean, slope []float64) {
		profile := p.row(row)
		for _, r := range runs {
			c := cubicOf(profile, r.piece, p.knots[r.piece+1]-p.knots[r.piece])
			own := offsets[r.from:r.to]
			mean, slope := mean[r.from:][:len(own)], slope[r.from:][:len(own)]
			for j, x := range own {
				mean[j], slope[j] = c.at(x)
			}
		}
	}
}

// hermite is a dose's position among the knots.
type hermite struct {
	piece          int
	offset, length float64
}

func hermiteAt(knots []float64, t float64) hermite {
	k := spline.Piece(knots, t)
	return hermite{piece: k, offset: t - knots[k], length: knots[k+1] - knots[k]}
}

// cubic holds the coefficients of 1, x, x² and x³.
type cubic struct{ c0, c1, c2, c3 float64 }

// cubicOf is one piece of a profile, with x the distance from the piece's first knot.
func cubicOf(profile []float32, piece int, length float64) cubic {
	slopes, perUnit := profile[len(profile)/2:], 1/length
	start, left, right := float64(profile[piece]), float64(slopes[piece]), float64(slopes[piece+1])
	secant := (float64(profile[piece+1]) - start) * perUnit
	return cubic{start, left, (3*secant - 2*left - right) * perUnit, (left + right - 2*secant) * perUnit * perUnit}
}

// at evaluates the cubic and its derivative.
func (c cubic) at(x float64) (value, slope float64) {
	return c.c0 + x*(c.c1+x*(c.c2+x*c.c3)), c.c1 + x*(2*c.c2+3*x*c.c3)
}

// interpolate evaluates a profile and its derivative at the dose.
func (h hermite) interpolate(profile []float32) (value, slope float64) {
	return cubicOf(profile, h.piece, h.length).at(h.offset)
}
