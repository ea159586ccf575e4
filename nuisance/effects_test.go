package nuisance

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/doseslope/doseslope/internal/glm"
	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/nuisance/internal/gam"
)

// panel has 150 units in 6 periods. Their effects are in both the dose and the outcome, whose slope is 0.3.
func panel() Data {
	rng, d := rand.New(rand.NewPCG(3, 3)), Data{Covariates: make([]lsq.Column, 1), Effects: make([][]int, 2)}
	for unit := range 150 {
		own := rng.NormFloat64()
		for period := range 6 {
			s, trend := rng.NormFloat64(), 0.2*(float64(period)-2.5)
			dose := 0.7*own + trend + 0.3*s + 0.5*rng.NormFloat64()
			y := 0.3*dose - own - trend + 0.4*math.Abs(s) + 0.1*rng.NormFloat64()
			d.T, d.Y, d.Covariates[0].Values = append(d.T, float32(dose)), append(d.Y, float32(y)), append(d.Covariates[0].Values, float32(s))
			d.Effects[0], d.Effects[1] = append(d.Effects[0], unit), append(d.Effects[1], period)
			d.Weight = append(d.Weight, 0.5+float64(period%2))
		}
	}
	d.Cluster = d.Effects[0]
	return d
}

func meanSlope(fit *Fit, rows int) (mean float64) {
	along, mu, beta := fit.Nuisances().Outcome.Along([]float64{-0.5, 0, 0.5}), make([]float64, 3), make([]float64, 3)
	for i := range rows {
		along(i, mu, beta)
		mean += floats.Sum(beta) / 3 / float64(rows)
	}
	return mean
}

func TestModelsAreFittedToWhatTheEffectsLeave(t *testing.T) {
	data := panel()
	for model, leastR2 := range map[string]float64{"auto": 0.98, "linear": 0.93} {
		fit := crossFit(t, data, Spec{Outcome: model, Additive: true, Folds: 3})
		ofOutcome, ofDose := data.Explained(data.Y, fit.OutcomeChoice().Predicted), data.Explained(data.T, fit.PredictedDose())
		if slope := meanSlope(fit, 900); !(math.Abs(slope-0.3) < 0.04 && ofOutcome > leastR2 && math.Abs(ofDose-0.8) < 0.04) {
			t.Errorf("%s: the slope is %.3f, and R² is %.3f for the outcome and %.3f for the dose", model, slope, ofOutcome, ofDose)
		}
	}
	data.Effects = nil
	if slope := meanSlope(crossFit(t, data, Spec{Outcome: "linear", Folds: 3}), 900); !(slope < 0) {
		t.Errorf("without the effects the slope is %.3f, so they do not confound", slope)
	}
}

// linked draws an outcome whose mean is a function of 0.8·(T + S₁), and returns those means, standardised as it is.
func linked(mean func(eta float64) float64, outcome func(mean float64, rng *rand.Rand) float64) (d Data, means []float64) {
	d, rng, y := draw(2000, shifted), rand.New(rand.NewPCG(4, 4)), make([]float64, 2000)
	for i := range y {
		means = append(means, mean(0.8*float64(d.T[i]+d.Covariates[1].At(i))))
		y[i] = outcome(means[i], rng)
	}
	centre, sd := stat.PopMeanStdDev(y, nil)
	d.Family = glm.Choose(y, centre, sd)
	for i := range y {
		d.Y[i], means[i] = float32((y[i]-centre)/sd), (means[i]-centre)/sd
	}
	return d, means
}

func TestAGeneralisedFitStaysInRangeAndIsNearTheTruth(t *testing.T) {
	events, chances := linked(
		func(eta float64) float64 { return 1 / (1 + math.Exp(2.5-1.5*eta)) },
		func(p float64, rng *rand.Rand) float64 { return math.Floor(p + rng.Float64()) })
	costs, means := linked(math.Exp, func(mean float64, rng *rand.Rand) float64 { return mean * rng.ExpFloat64() })
	for link, c := range map[string]struct {
		data  Data
		truth []float64
	}{"logit": {events, chances}, "log": {costs, means}} {
		fit, family := crossFit(t, c.data, Spec{Outcome: "auto", Folds: 3}), c.data.Family
		choice := fit.OutcomeChoice()
		low, high := family.Range()
		least, most := family.Centre+family.Scale*slices.Min(choice.Predicted), family.Centre+family.Scale*slices.Max(choice.Predicted)
		miss := floats.Distance(choice.Predicted, c.truth, 1) / 2000
		if !strings.Contains(choice.Description, link+" scale") || least < low || most > high || !(miss < 0.05) {
			t.Errorf("%s: the means run from %.3f to %.3f, and miss by %.3f", choice.Description, least, most, miss)
		}
		want := 0.0
		for _, s := range c.data.Covariates[1].Values {
			for _, dose := range []float64{-0.5, 0, 0.5} {
				eta := 0.8 * (dose + float64(s))
				p := 1 / (1 + math.Exp(2.5-1.5*eta))
				want += map[string]float64{"logit": 1.2 * p * (1 - p), "log": 0.8 * math.Exp(eta)}[link] / 6000 / family.Scale
			}
		}
		if slope := meanSlope(fit, 2000); math.Abs(slope/want-1) > 0.2 {
			t.Errorf("%s: the mean slope is %.3f, want %.3f", link, slope, want)
		}
	}
}

func TestAnAdditiveModelHasNoLinkSoEveryRowHasOneSlope(t *testing.T) {
	data, _ := linked(math.Exp, func(mean float64, rng *rand.Rand) float64 { return mean * rng.ExpFloat64() })
	fit := crossFit(t, data, Spec{Outcome: "gam", Additive: true, Folds: 1})
	if first, all := meanSlope(fit, 1), meanSlope(fit, 2000); math.Abs(first-all) > 1e-5 {
		t.Errorf("the first row's slope is %v, and the mean slope %v", first, all)
	}
}

func TestEachRepeatHasItsOwnSplitAndImputation(t *testing.T) {
	data, first, second := draw(100, shifted), Spec{Folds: 2}, Spec{Folds: 2, Repeat: 1}
	if slices.Equal(NewPlan(data, first).foldOf, NewPlan(data, second).foldOf) ||
		first.ImputationStream().Uint64() == second.ImputationStream().Uint64() {
		t.Error("two repeats are alike")
	}
}

func TestEveryPartOfAPlanTravels(t *testing.T) {
	data := panel()
	codes := slices.Repeat([]uint8{0, 1, 2}, len(data.T))[:len(data.T)]
	data.Covariates = append(data.Covariates, lsq.Column{Codes: codes, Level: 1, Off: -1, On: 2}, lsq.Column{Codes: codes, Level: 2, On: 3})
	data.Family, data.GroupedDose = glm.Family{Link: glm.Log, Power: 1.5, Centre: 2, Scale: 3, Top: 4}, true
	plan := NewPlan(data, Spec{Outcome: "gam", Additive: true, RKS: true, Folds: 2, Seed: 5, Repeat: 6, NoBoost: true})
	for _, part := range []any{plan.data, plan.spec} {
		for field, value := range reflect.ValueOf(part).Fields() {
			if value.IsZero() {
				t.Errorf("this test leaves %s unset", field.Name)
			}
		}
	}
	far, err := OpenTask(write(plan.fields))
	if err != nil || !reflect.DeepEqual(far.plan.data, plan.data) || far.plan.spec != plan.spec {
		t.Fatalf("the plan differs (error: %v)", err)
	}
	if levels := far.plan.data.Covariates[1:]; !levels[0].SharesCodes(levels[1]) {
		t.Error("a category's codes arrived twice")
	}
}

func TestALargePanelIsThinnedByWholeUnits(t *testing.T) {
	const rows, periods = 60_000, 5
	data := Data{T: make([]float32, rows), Effects: [][]int{make([]int, rows)}}
	for i := range rows {
		data.Effects[0][i] = i % (rows / periods)
	}
	data.Cluster = data.Effects[0]
	plan := NewPlan(data, Spec{Folds: 2})
	plan.variables = make([]*gam.Variable, 1)
	training := plan.training(0)
	units := rowset.Count(rowset.Renumber(rowset.Pick(data.Cluster, training)))
	if len(training) >= rows/2 || len(training) != periods*units || plan.foldOf[training[0]] == 0 {
		t.Errorf("%d rows of %d units are trained on", len(training), units)
	}
}
