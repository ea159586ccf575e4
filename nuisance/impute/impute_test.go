package impute

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
)

// confounded has normal covariates s₀ and s₁, and a category in three levels as two indicators.
// All of them move the outcome, and all but s₁ the dose.
func confounded(rows int) Data {
	rng, d := rand.New(rand.NewPCG(1, 1)), Data{Covariates: make([]lsq.Column, 4)}
	for range rows {
		s, level := rng.NormFloat64(), int(3*math.Pow(rng.Float64(), 1.5))
		own := []float64{s, 0.5*s + 0.87*rng.NormFloat64(), -0.5, -0.5}
		if level > 0 {
			own[1+level] = 1.5
		}
		dose := 0.6*s + 0.4*own[2] - 0.3*own[3] + 0.7*rng.NormFloat64()
		y := 0.2*dose + 0.5*s + 0.2*own[1] + 0.4*own[2] - 0.4*own[3] + 0.4*rng.NormFloat64()
		d.T, d.Y = append(d.T, float32(dose)), append(d.Y, float32(y))
		for j, x := range own {
			d.Covariates[j].Values = append(d.Covariates[j].Values, float32(x))
		}
	}
	return d.coded()
}

// coded holds the category as codes.
func (d Data) coded() Data {
	d.Covariates[2] = lsq.Coded(d.Covariates[2].All(), -0.5, 1.5, lsq.Column{})
	d.Covariates[3] = lsq.Coded(d.Covariates[3].All(), -0.5, 1.5, d.Covariates[2])
	return d
}

// erased loses about two fifths of each target's rows, more often where the outcome is high.
func (d Data) erased(targets ...Target) Data {
	rng := rand.New(rand.NewPCG(2, 2))
	d.Covariates = slices.Clone(d.Covariates)
	for _, target := range targets {
		target.Missing = rowset.Where(len(d.Y), func(i int) bool { return rng.Float64() < expit(float64(d.Y[i])-0.5) })
		for _, j := range target.Columns {
			d.Covariates[j] = lsq.Column{Values: slices.Clone(d.Covariates[j].All())}
			for _, i := range target.Missing {
				d.Covariates[j].Values[i] = float32(math.NaN())
			}
		}
		d.Targets = append(d.Targets, target)
	}
	return d.coded()
}

var (
	first, second = Target{Columns: []int{0}}, Target{Columns: []int{1}}
	category      = Target{Columns: []int{2, 3}}
)

func TestImputationsGiveTheRegressionOfTheFullData(t *testing.T) {
	const rows, draws = 3000, 4
	full := confounded(rows)
	regress := func(covariates []lsq.Column) []float64 {
		return lsq.NewProjection(rows, append(lsq.Columns(full.T), covariates...), nil, nil).Coefficients(full.Y)
	}
	want := regress(full.Covariates)
	for name, targets := range map[string][]Target{
		"a number": {first}, "a category": {category}, "all three": {first, second, category},
	} {
		holed, got := full.erased(targets...), make([]float64, len(want))
		for seed := range uint64(draws) {
			floats.AddScaled(got, 1.0/draws, regress(holed.Draw(rand.New(rand.NewPCG(seed, 3)))))
		}
		if !floats.EqualApprox(got, want, 0.04) {
			t.Errorf("%s: the coefficients are %.3f, want %.3f", name, got, want)
		}
	}
}

func TestOnlyHolesAreFilledAndOnlyWithValuesThatOccur(t *testing.T) {
	holed := confounded(300).erased(first, category)
	draw := func(seed uint64) (filled [][]float32) {
		for _, column := range holed.Draw(rand.New(rand.NewPCG(seed, 3))) {
			filled = append(filled, column.All())
		}
		return filled
	}
	filled := draw(1)
	for j := range holed.Covariates {
		column := holed.Covariates[j].All()
		for i, x := range column {
			got := filled[j][i]
			if !slices.Contains(column, got) || !math.IsNaN(float64(x)) && got != x || filled[2][i] > 0 && filled[3][i] > 0 {
				t.Fatalf("row %d of column %d was %v and is %v, or the row has two levels", i, j, x, got)
			}
		}
	}
	if !reflect.DeepEqual(filled, draw(1)) || slices.Equal(filled[0], draw(2)[0]) || slices.Equal(filled[2], draw(2)[2]) {
		t.Error("the seed does not decide the imputation")
	}
	for _, target := range holed.Targets {
		if !math.IsNaN(float64(holed.Covariates[target.Columns[0]].At(target.Missing[0]))) {
			t.Error("the data themselves were changed")
		}
	}
}

// With the model taken as known, the mean of 1,000 imputed values would vary far less than 100 recorded rows allow.
func TestImputationsVaryAsMuchAsTheirModelIsUncertain(t *testing.T) {
	rng, d := rand.New(rand.NewPCG(4, 4)), Data{Covariates: make([]lsq.Column, 2)}
	for range 1100 {
		y, dose := rng.NormFloat64(), rng.NormFloat64()
		d.Y, d.T = append(d.Y, float32(y)), append(d.T, float32(dose))
		d.Covariates[0].Values = append(d.Covariates[0].Values, float32(2*y+rng.NormFloat64()))
		d.Covariates[1].Values = append(d.Covariates[1].Values, float32(math.Copysign(1, rng.NormFloat64())))
	}
	d.Covariates[1] = lsq.Coded(d.Covariates[1].Values, -1, 1, lsq.Column{})
	for j := range 2 {
		d.Targets = []Target{{Columns: []int{j}, Missing: rowset.UpTo(1100)[100:]}}
		var means []float64
		for range 40 {
			means = append(means, stat.Mean(rowset.Converted[float64](d.Draw(rng)[j].All()[100:]), nil))
		}
		if sd := stat.StdDev(means, nil); !(sd > 0.06 && sd < 0.16) {
			t.Errorf("column %d: the imputations' means vary by %.3f, want about 0.1", j, sd)
		}
	}
}

func TestATraitOfAWholeClusterComesBackAsItself(t *testing.T) {
	d := confounded(600)
	clusters, trait := make([]int, 600), make([]float32, 600)
	for i := range trait {
		clusters[i], trait[i] = i/15, float32(math.Sin(float64(i/15)))
	}
	d.Covariates[1].Values, d.Groupings = trait, [][]int{clusters}
	filled := d.erased(second).Draw(rand.New(rand.NewPCG(5, 5)))[1].Values
	if r := stat.Correlation(rowset.Converted[float64](filled), rowset.Converted[float64](trait), nil); !(r > 0.99) {
		t.Errorf("the imputed trait correlates with the true one at %.3f", r)
	}
}

func TestChancesFollowACurveAndTheirInversesRestoreTheMean(t *testing.T) {
	const rows = 5000
	d, rng := confounded(rows), rand.New(rand.NewPCG(6, 6))
	recorded, truth := make([]bool, rows), make([]float64, rows)
	for i := range recorded {
		truth[i] = expit(1.3 - float64(d.Covariates[0].At(i)) - math.Abs(float64(d.Covariates[1].At(i))))
		recorded[i] = rng.Float64() < truth[i]
	}
	chances, weights := Chances(recorded, d.Covariates), make([]float64, rows)
	for i, p := range chances {
		if recorded[i] {
			weights[i] = 1 / p
		}
	}
	y := rowset.Converted[float64](d.Y)
	miss, gap := floats.Distance(chances, truth, 1)/rows, stat.Mean(y, weights)-stat.Mean(y, nil)
	if !(miss < 0.04 && math.Abs(gap) < 0.04) {
		t.Errorf("the chances miss by %.3f on average, and the weighted mean by %.3f", miss, gap)
	}
}

func TestChancesAreBoundedAndNeedEnoughMissingRows(t *testing.T) {
	d, recorded := confounded(1000), make([]bool, 1000)
	for i := range recorded {
		recorded[i] = d.Covariates[0].At(i) < 0
	}
	if chances := Chances(recorded, d.Covariates); !(slices.Min(chances) > 0.02 && slices.Min(chances) < 0.1) {
		t.Errorf("where a covariate settles who is recorded, the least chance is %v", slices.Min(chances))
	}
	recorded = slices.Repeat([]bool{true}, 1000)
	if recorded[0] = false; Chances(recorded, d.Covariates) != nil {
		t.Error("one missing row was enough for a model")
	}
}
