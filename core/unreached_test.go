package core

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/doseslope/doseslope/internal/lsq"
)

func TestRowsThatNeverGetSomeDosesAreNamedWithThoseDoses(t *testing.T) {
	const rows = 2000
	for _, c := range []struct{ level, above, high bool }{
		{true, true, true}, {true, false, false}, {false, true, false}, {false, false, true},
	} {
		rng, s, covariates := rand.New(rand.NewPCG(1, 1)), Sample{}, make([][]float32, 2)
		for i := range rows {
			x, dose := rng.Float64(), rng.Float64()
			if x > 0.8 { // these rows keep to one half of the doses
				dose /= 2
			}
			if c.level {
				x = above(x, 0.8)
			}
			if !c.above {
				x = -x
			}
			if !c.high {
				dose = 1 - dose
			}
			if i%50 == 0 {
				x = math.NaN()
			}
			s.T = append(s.T, dose)
			covariates[0], covariates[1] = append(covariates[0], rng.Float32()), append(covariates[1], float32(x))
		}
		columns := lsq.Columns(covariates...)
		if c.level && c.above {
			columns[1] = lsq.Coded(covariates[1], 0, 1, lsq.Column{})
		} else if c.level {
			columns[1] = lsq.Coded(covariates[1], -1, 0, lsq.Column{})
		}
		u := FindUnreached(s, columns)
		if u == nil || u.Covariate != 1 || u.Above != c.above || u.High != c.high {
			t.Errorf("%+v: found %+v", c, u)
			continue
		}
		cut, slack := 0.8, 0.15 // a row just short of the true cut ends the doses early
		if c.level {
			cut, slack = 0, 0.01
		}
		expectClose(t, "cut and share", []float64{math.Abs(u.Cut), u.RowShare}, []float64{cut, 0.2}, 0.025)
		expectClose(t, "dose", []float64{u.Dose}, []float64{0.5}, slack)
	}
}

func TestADoseSetForWholeGroupsCountsOnceForEachGroup(t *testing.T) {
	s, level := Sample{}, make([]float32, 1200)
	for i := range level {
		if s.T = append(s.T, float64(i/60)); i < 240 {
			level[i] = 1
		}
	}
	find := func() *Unreached { return FindUnreached(s, []lsq.Column{lsq.Coded(level, 0, 1, lsq.Column{})}) }
	asRows, bandwidth := find(), DefaultBandwidth(s, false)
	s.DoseGroups = 20
	if asRows == nil || find() != nil {
		t.Errorf("240 rows with low doses give %+v, and four groups %+v", asRows, find())
	}
	expectClose(t, "bandwidth", []float64{DefaultBandwidth(s, false) / bandwidth}, []float64{math.Pow(60, 0.2)}, 1e-12)
}
