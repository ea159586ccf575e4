package lsq

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
)

// The tests here compare with weighted least squares in dense matrices, in which every level of
// every factor has a dummy variable.

type problem struct {
	columns [][]float32
	y       []float32
	weights []float64
	factors [][]int
}

// newProblem has three correlated columns, and up to three factors that are far from balanced.
func newProblem(rows, factors int, weighted bool) problem {
	rng := rand.New(rand.NewPCG(uint64(rows), 1))
	p := problem{columns: make([][]float32, 3), factors: make([][]int, 3)}
	for range rows {
		unit := int(25 * math.Pow(rng.Float64(), 2))
		levels := []int{unit, (unit/5 + rng.IntN(3)) % 7, rng.IntN(4)}
		shared, y := rng.NormFloat64()+math.Sin(float64(unit)), rng.NormFloat64()
		for j, level := range levels {
			x := shared + rng.NormFloat64()
			p.columns[j], p.factors[j] = append(p.columns[j], float32(x)), append(p.factors[j], level)
			y += float64(j-1)*x + math.Cos(float64(level))
		}
		if p.y = append(p.y, float32(y)); weighted {
			p.weights = append(p.weights, 0.1+rng.ExpFloat64())
		}
	}
	p.factors = p.factors[:factors]
	for f, codes := range p.factors {
		p.factors[f] = rowset.Renumber(codes)
	}
	return p
}

func eachProblem(t *testing.T, test func(t *testing.T, p problem)) {
	for factors := range 4 {
		for _, weighted := range []bool{false, true} {
			t.Run(fmt.Sprintf("%d factors, weights=%v", factors, weighted), func(t *testing.T) {
				test(t, newProblem(300, factors, weighted))
			})
		}
	}
}

func (p problem) projection(columns ...[]float32) *Projection {
	return NewProjection(len(p.y), Columns(columns...), p.weights, NewEffects(p.factors, p.weights))
}

// dense regresses y on an intercept, some columns and the dummies.
func (p problem) dense(t *testing.T, columns ...[]float32) (coefficients, residuals []float64, squares float64) {
	t.Helper()
	n := len(p.y)
	columns = slices.Insert(slices.Clone(columns), 0, slices.Repeat([]float32{1}, n))
	for _, codes := range p.factors {
		for _, rows := range rowset.Members(codes)[1:] {
			dummy := make([]float32, n)
			for _, i := range rows {
				dummy[i] = 1
			}
			columns = append(columns, dummy)
		}
	}
	x, y := mat.NewDense(n, len(columns), nil), mat.NewVecDense(n, nil)
	root := func(i int) float64 { return math.Sqrt(rowset.Weight(p.weights, i)) }
	x.Apply(func(i, j int, _ float64) float64 { return root(i) * float64(columns[j][i]) }, x)
	for i := range n {
		y.SetVec(i, root(i)*float64(p.y[i]))
	}
	var normal mat.Dense
	var moments, beta mat.VecDense
	normal.Mul(x.T(), x)
	moments.MulVec(x.T(), y)
	if err := beta.SolveVec(&normal, &moments); err != nil {
		t.Fatal(err)
	}
	for i := range n {
		r := y.AtVec(i) - mat.Dot(x.RowView(i), &beta)
		residuals, squares = append(residuals, r/root(i)), squares+r*r
	}
	return beta.RawVector().Data, residuals, squares
}

func expectClose[T float32 | float64](t *testing.T, what string, got []T, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: there are %d, want %d", what, len(got), len(want))
	}
	for i := range want {
		if !(math.Abs(float64(got[i])-want[i]) <= tolerance*(1+math.Abs(want[i]))) {
			t.Fatalf("%s[%d] = %v, want %v", what, i, got[i], want[i])
		}
	}
}

func TestAProjectionIsLeastSquaresWithDummyVariables(t *testing.T) {
	eachProblem(t, func(t *testing.T, p problem) {
		coefficients, residuals, _ := p.dense(t, p.columns...)
		first := slices.Clone(p.columns[0])
		projection := p.projection(p.columns[0]).With(Columns(p.columns[1:]...))
		expectClose(t, "residuals", projection.Residuals(rowset.Converted[float64](p.y)), residuals, 1e-4)
		expectClose(t, "slopes", projection.Coefficients(p.y)[1:], coefficients[1:4], 1e-4)
		if !slices.Equal(first, p.columns[0]) {
			t.Error("a column was changed")
		}
		if rank := projection.Rank() + projection.effects.Rank() - 1; rank != len(coefficients) {
			t.Errorf("the rank is %d, want %d", rank, len(coefficients))
		}
	})
}

func TestAProjectionSpansSeveralBlocksOfRows(t *testing.T) {
	p := newProblem(2*blockRows+37, 0, true)
	coefficients, residuals, _ := p.dense(t, p.columns...)
	projection := p.projection(p.columns...)
	expectClose(t, "residuals", projection.Residuals(rowset.Converted[float64](p.y)), residuals, 1e-4)
	floats.SubTo(residuals, rowset.Converted[float64](p.y), residuals)
	expectClose(t, "fitted values", Predict(len(p.y), Columns(p.columns...), coefficients), residuals, 1e-4)
}

func TestAGainIsTheRiseInTheSumOfSquaresWithoutThoseColumns(t *testing.T) {
	eachProblem(t, func(t *testing.T, p problem) {
		_, _, full := p.dense(t, p.columns...)
		_, _, withoutFirst := p.dense(t, p.columns[1:]...)
		_, _, withoutOthers := p.dense(t, p.columns[0])
		got := p.projection(p.columns...).Gains(p.y, [][]int{{0}, {1, 2}})
		expectClose(t, "gains", got, []float64{withoutFirst - full, withoutOthers - full}, 1e-3)
	})
}

func TestColumnsThatRepeatOthersOrTheEffectsDoNoHarm(t *testing.T) {
	p := newProblem(300, 2, true)
	ofUnitAndPeriod := make([]float32, len(p.y))
	for i := range ofUnitAndPeriod {
		ofUnitAndPeriod[i] = float32(p.factors[0][i]%3 - p.factors[1][i]%2)
	}
	_, want, _ := p.dense(t, p.columns[0])
	projection := p.projection(p.columns[0], ofUnitAndPeriod, p.columns[0])
	expectClose(t, "residuals", projection.Residuals(rowset.Converted[float64](p.y)), want, 1e-4)
	if !slices.Equal(projection.Absorbed, []int{1}) || projection.Rank() != 3 {
		t.Errorf("the columns %v are absorbed, and the rank is %d", projection.Absorbed, projection.Rank())
	}
}

// Each unit is seen in two neighbouring periods, so plain alternating projections would need
// thousands of sweeps.
func TestEffectsAreAbsorbedFromAPanelThatIsBarelyConnected(t *testing.T) {
	rng, p := rand.New(rand.NewPCG(2, 2)), problem{factors: make([][]int, 2)}
	for i := range 160 {
		period := i/4 + i%2
		p.factors[0], p.factors[1] = append(p.factors[0], i/2), append(p.factors[1], period)
		p.y = append(p.y, float32(0.1*float64(period)+rng.NormFloat64()))
	}
	_, want, _ := p.dense(t)
	NewEffects(p.factors, nil).Absorb(p.y)
	expectClose(t, "residuals", p.y, want, 1e-4)
}

func TestAFactorThatTheUnitsAlreadyFixAddsNothing(t *testing.T) {
	p := newProblem(300, 1, true)
	_, want, _ := p.dense(t)
	regions := make([]int, len(p.y))
	for i, unit := range p.factors[0] {
		regions[i] = unit % 4
	}
	NewEffects([][]int{p.factors[0], regions}, p.weights).Absorb(p.y)
	expectClose(t, "residuals", p.y, want, 1e-4)
}

func TestEffectsAmongSomeRowsForgetTheOtherLevels(t *testing.T) {
	e := NewEffects([][]int{{0, 1, 2, 2, 0, 1}}, nil).Among([]int{0, 2, 3, 4}, []float64{1, 3, 1, 1})
	x := []float32{1, 10, 14, 3}
	e.Absorb(x)
	expectClose(t, "residuals", x, []float64{-1, -1, 3, 1}, 0)
	if e.Rank() != 2 {
		t.Errorf("the rank is %d", e.Rank())
	}
}

func TestPerturbedCoefficientsHaveTheirPosteriorCovariance(t *testing.T) {
	const draws, sigma = 4000, 2
	p, rng := newProblem(50, 0, false), rand.New(rand.NewPCG(3, 3))
	projection, beta := p.projection(p.columns...), []float64{5, 1, 2, 3}
	// Under N(β, σ²(XᵀX)⁻¹), |X·(draw − β)|²/σ² is χ² with four degrees of freedom.
	statistics := make([]float64, draws)
	for d := range statistics {
		shift := projection.Perturbed(beta, sigma, rng)
		floats.Sub(shift, beta)
		moved := Predict(50, Columns(p.columns...), shift)
		statistics[d] = vec.Dot(moved, moved) / (sigma * sigma)
	}
	mean, variance := stat.MeanVariance(statistics, nil)
	expectClose(t, "mean", []float64{mean}, []float64{4}, 0.03)
	expectClose(t, "variance", []float64{variance}, []float64{8}, 0.1)
}

func TestCurvesSpanABrokenLineAndNoMoreThanTheValuesAllow(t *testing.T) {
	x := rowset.Converted[float32](floats.Span(make([]float64, 401), -1, 1))
	columns := Curves(x, 3)
	var vee []float64
	for _, value := range x {
		vee = append(vee, math.Abs(float64(value)))
	}
	residuals := NewProjection(len(x), Columns(append(columns, x)...), nil, nil).Residuals(vee)
	expectClose(t, "residuals of |x|", residuals, make([]float64, len(x)), 0.005)
	if ofTwo := Curves([]float32{0, 1, 1, 0}, 3); len(columns) != 3 || ofTwo != nil {
		t.Errorf("there are %d columns, and %d for an indicator", len(columns), len(ofTwo))
	}
}

// Sums in float32 over many equal values all round the same way, by more than the ridge.
func TestCountsThatAreMostlyZeroAndAddUpToAnotherDoNoHarm(t *testing.T) {
	const rows = 2000
	for seed := range uint64(20) {
		rng, parts, y := rand.New(rand.NewPCG(seed, 2)), make([][]float32, 4), make([]float32, rows)
		for i := range y {
			total := float32(0)
			for j := range 3 {
				count := float32(math.Floor(math.Exp(2*rng.NormFloat64() - 3)))
				parts[j], total = append(parts[j], 0.37*count-0.11), total+count
			}
			parts[3], y[i] = append(parts[3], 0.23*total-0.19), float32(rng.NormFloat64())
		}
		columns := slices.Clone(parts)
		for _, part := range parts {
			columns = append(columns, append(Curves(part, 4), part)...)
		}
		before := vec.Dot(y, y)
		NewProjection(rows, Columns(columns...), nil, nil).Residualise(y)
		if left := vec.Dot(y, y) / before; !(left > 0.97 && left <= 1) {
			t.Errorf("seed %d: the residuals have %v of the noise's sum of squares", seed, left)
		}
	}
}
