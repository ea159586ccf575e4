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

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/nuisance/internal/gam"
)

// draw makes standardised data with three normal covariates.
func draw(rows int, dose func(s []float64, noise float64) float64) Data {
	rng, columns := rand.New(rand.NewPCG(7, 7)), make([][]float64, 5)
	for range rows {
		s := []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
		t := dose(s, rng.NormFloat64())
		for j, x := range append(s, t, math.Sin(t)+0.5*t*s[0]+s[1]+0.3*rng.NormFloat64()) {
			columns[j] = append(columns[j], x)
		}
	}
	standard := make([][]float32, len(columns))
	for j, column := range columns {
		mean, sd := stat.PopMeanStdDev(column, nil)
		for _, x := range column {
			standard[j] = append(standard[j], float32((x-mean)/sd))
		}
	}
	return Data{Covariates: lsq.Columns(standard[:3]...), T: standard[3], Y: standard[4]}
}

func shifted(s []float64, noise float64) float64 { return 0.6*s[0] + 0.8*noise }

func crossFit(t *testing.T, data Data, spec Spec) *Fit {
	t.Helper()
	fit, err := NewPlan(data, spec).Run(t.Context(), Runner{AtOnce: 2}, func(float64) {}, func() {})
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

func TestBetaIsTheDerivativeOfMuForEachModel(t *testing.T) {
	data := draw(1000, shifted)
	for model, leastR2 := range map[string]float64{"auto": 0.9, "gam": 0.9, "network": 0.88, "linear": 0.6} {
		fit := crossFit(t, data, Spec{Outcome: model, Folds: 3})
		if r2 := data.Explained(data.Y, fit.OutcomeChoice().Predicted); !(r2 > leastR2) {
			t.Errorf("%s: the held-out R² is %.3f, want above %v", model, r2, leastR2)
		}
		const step = 1e-5
		mu, beta := make([]float64, 3), make([]float64, 3)
		for i := 0; i < 1000; i += 7 {
			dose := float64(data.T[i])
			fit.Nuisances().Outcome.Along([]float64{dose - step, dose, dose + step})(i, mu, beta)
			numerical := (mu[2] - mu[0]) / (2 * step)
			if !(math.Abs(beta[1]-numerical) < 1e-4) || mu[1] != fit.Nuisances().Outcome.Own(i) {
				t.Fatalf("%s, row %d: β = %v, and the numerical derivative is %v", model, i, beta[1], numerical)
			}
		}
	}
}

func TestARowsOwnOutcomeNeverReachesItsPrediction(t *testing.T) {
	data, spec := draw(400, shifted), Spec{Outcome: "auto", Folds: 4}
	before := crossFit(t, data, spec).OutcomeChoice().Predicted
	data.Y[17] += 20
	after := crossFit(t, data, spec).OutcomeChoice().Predicted
	if before[17] != after[17] || slices.Equal(before, after) {
		t.Errorf("the row's prediction went from %v to %v; want only other folds' rows to move", before[17], after[17])
	}
}

func TestClustersStayWholeInFoldsOfLikeSize(t *testing.T) {
	data := draw(600, shifted)
	for i := range data.T {
		data.Cluster = append(data.Cluster, i%50)
	}
	plan := NewPlan(data, Spec{Folds: 5, Seed: 3})
	for i, fold := range plan.foldOf {
		if fold != plan.foldOf[i%50] || len(plan.heldOut(fold)) != 120 {
			t.Fatalf("row %d is in fold %d of %d rows, and its cluster's first row in fold %d",
				i, fold, len(plan.heldOut(fold)), plan.foldOf[i%50])
		}
	}
}

func TestEachDensityIsNearTheTruthAndIntegratesToOne(t *testing.T) {
	data := draw(2000, shifted)
	fit := crossFit(t, data, Spec{Outcome: "gam", RKS: true, Folds: 3})
	doses := floats.Span(make([]float64, 301), -3, 3)
	for name, maxError := range map[string]float64{
		"auto": 0.02, "normal": 0.02, "residual-kde": 0.04, "rks": 0.06, "joint-kde": 0.09,
	} {
		density, p := fit.Density(name), make([]float64, len(doses))
		along, meanError, mass := density.Model.Along(doses), 0.0, 0.0
		for i, dose := range data.T {
			meanError += math.Abs(density.Own[i]-gaussian(float64(dose-0.6*data.Covariates[0].At(i))/0.8)/0.8) / 2000
			along(i, p)
			mass += 0.02 * floats.Sum(p) / 2000
		}
		if !(meanError < maxError && math.Abs(mass-1) < 0.04) {
			t.Errorf("%s misses the true density by %.3f on average, and has a mass of %.3f", name, meanError, mass)
		}
	}
}

func TestAutoTakesOnlyThePartsOfADensityThatTheDataCallFor(t *testing.T) {
	for want, dose := range map[string]func(s []float64, noise float64) float64{
		"":       shifted,
		"scores": func(s []float64, noise float64) float64 { return math.Exp(shifted(s, noise) / 1.5) },
		"spread": func(s []float64, noise float64) float64 { return 0.3*s[0] + (1+0.6*math.Tanh(s[2]))*noise },
		"kde":    func(s []float64, noise float64) float64 { return s[0] + math.Copysign(1, noise) + 0.2*noise },
	} {
		name := crossFit(t, draw(2000, dose), Spec{Outcome: "gam", Folds: 5}).Density("auto").Name
		if !strings.Contains(name, want) || want == "" && name != "normal" {
			t.Errorf("auto chose %q where %q was called for", name, want)
		}
	}
}

func TestAFoldIsTheSameAfterTravellingBetweenWorkers(t *testing.T) {
	plan := NewPlan(draw(300, shifted), Spec{Outcome: "auto", RKS: true, Folds: 2, Seed: 9})
	far, err := OpenTask(write(plan.fields))
	if err != nil {
		t.Fatal(err)
	}
	want, _ := plan.fit(t.Context(), &gam.Room{}, 1, func(float64) {})
	sent, _ := far.Fold(t.Context(), 1, func(float64) {})
	got := &fold{}
	if err := read(got.fields, sent); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the fold differs (error: %v)", err)
	}
	if read(got.fields, sent[:100]) == nil {
		t.Error("a fold that was cut short was accepted")
	}
}

func TestOnlyADoseThatIsNotNormalGetsAModelOfItsScores(t *testing.T) {
	skewed := func(s []float64, noise float64) float64 { return math.Exp(0.3 * shifted(s, noise)) }
	for want, data := range map[bool]Data{false: draw(1500, shifted), true: draw(1500, skewed)} {
		for k, fold := range crossFit(t, data, Spec{Outcome: "linear", Folds: 2}).folds {
			if got := fold.doses[scoreScale].scale.knots != nil; got != want {
				t.Errorf("fold %d has scores: %v, want %v", k, got, want)
			}
		}
	}
}

func TestANetworkIsAddedOnlyWhereItFindsWhatTheSplinesCannot(t *testing.T) {
	plain, folded := draw(3000, shifted), draw(3000, shifted)
	for i := range folded.Y { // creases that run along no axis
		s := func(j int) float64 { return float64(folded.Covariates[j].At(i)) }
		folded.Y[i] = 0.1*folded.Y[i] + float32(max(s(0)+s(1), s(1)-s(2), s(2)-s(0), -s(0)-s(1))-1.3)
	}
	auto := Spec{Outcome: "auto", Folds: 2}
	if crossFit(t, plain, auto).Boosted() || !crossFit(t, folded, auto).Boosted() {
		t.Error("the network must be added to the creased outcome, and only to it")
	}
	if auto.NoBoost = true; crossFit(t, folded, auto).Boosted() {
		t.Error("a network was added though none was to be tried")
	}
}

func TestAFoldIsTheSameInARoomThatOthersHaveUsed(t *testing.T) {
	plan, used := NewPlan(draw(601, shifted), Spec{Outcome: "gam", Folds: 3}), &gam.Room{}
	for index := range 3 {
		want, _ := plan.fit(t.Context(), &gam.Room{}, index, func(float64) {})
		if got, err := plan.fit(t.Context(), used, index, func(float64) {}); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("fold %d differs (error: %v)", index, err)
		}
	}
}
