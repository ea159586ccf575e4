package table_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/doseslope/doseslope/table"
)

// relations compares the columns with the first two, and gives them by name.
func relations(t *testing.T, g grid) map[string]table.Relation {
	t.Helper()
	list, err := read(t, g.csv(), table.Options{}).Relations(g[0][0], g[0][1])
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string]table.Relation{}
	for j, r := range list {
		wantEqual(t, r.Name, g[0][j])
		byName[r.Name] = r
	}
	return byName
}

// from makes a column out of column j and some noise between −1 and 1.
func from(j, seed int, formula func(v, noise float64) float64) func(int, []string) string {
	return func(i int, row []string) string { return text(formula(number(row[j]), number(scatter(seed)(i, nil)))) }
}

func (g grid) named(j int, name string) grid { return g.set(1, j, name) }

// wantSuspects checks every suspect, each as its grade and its reason.
func wantSuspects(t *testing.T, g grid, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	for name, r := range relations(t, g) {
		switch {
		case r.Suspect == "":
		case r.LeftOut != "":
			got[name] = "left out: " + r.LeftOut
		case r.Strong:
			got[name] = "strong: " + r.Suspect
		default:
			got[name] = "weak: " + r.Suspect
		}
	}
	wantEqual(t, got, want)
}

func TestRelationsAreRankCorrelationsAndCorrelationRatios(t *testing.T) {
	g := grid{{"y", "t"}}
	for i := range 12 {
		g = append(g, []string{strconv.Itoa(i * i), strconv.Itoa(-i)})
	}
	g = g.with("swapped", func(i int, _ []string) string { return strconv.Itoa(i ^ 1) }).
		with("half", func(i int, _ []string) string { return []string{"low", "high"}[i/6] }).
		with("name", func(i int, _ []string) string { return fmt.Sprint("n", i) }).
		with("gappy", func(i int, row []string) string { return []string{row[0], ""}[i/11] })
	got := relations(t, g)
	spearman := 1 - 6.0*12/(12*143) // each of 12 ranks is out by 1
	epsilon := math.Sqrt(1 - (35.0/10)/(143.0/11))
	for name, want := range map[string][2]float64{
		"swapped": {spearman, -spearman}, "half": {epsilon, epsilon}, "name": {0, 0}, "gappy": {1, -1},
	} {
		if r := got[name]; math.Abs(r.Outcome-want[0]) > 1e-12 || math.Abs(r.Dose-want[1]) > 1e-12 {
			t.Errorf("%s: got %v and %v, want %v", name, r.Outcome, r.Dose, want)
		}
	}
	wantEqual(t, []bool{got["swapped"].Unsigned, got["half"].Unsigned}, []bool{false, true})
	_, err := read(t, g.csv(), table.Options{}).Relations("y", "name")
	wantError(t, err, "“n0” is not a number")
}

func TestColumnsThatRepeatTheOutcomeOrDoseAreSuspects(t *testing.T) {
	g := study(300).named(0, "wage").
		with("logged", from(0, 3, func(y, _ float64) float64 { return math.Log(y + 100) })).
		with("thousands", from(1, 3, func(t, _ float64) float64 { return math.Round(t / 300) })).
		with("grade", func(_ int, row []string) string {
			return map[bool]string{true: "pass", false: "fail"}[number(row[0]) > 2]
		}).
		with("high", func(_ int, row []string) string { return strconv.FormatBool(number(row[1]) > 900) }).
		with("cause", from(0, 4, func(y, noise float64) float64 { return y + noise })).
		with("lwage", from(0, 5, func(y, noise float64) float64 { return y + noise })).
		with("baseline", from(0, 7, func(y, noise float64) float64 { return y + noise })).
		with("confounder", from(1, 9, func(t, noise float64) float64 { return t + 200*noise }))
	wantSuspects(t, g, map[string]string{
		"logged": "left out: the outcome again", "thousands": "left out: the dose again, rounded",
		"grade": "left out: the outcome cut into classes", "high": "strong: the dose cut into classes",
		"lwage": "strong: nearly the outcome", "cause": "weak: nearly the outcome",
		"confounder": "weak: nearly the dose",
	})
}

func TestOfAFormulaOnlyTheLatestColumnIsLeftOut(t *testing.T) {
	const exactly = "left out: with other columns, gives the outcome exactly"
	start := from(2, 3, func(age, noise float64) float64 { return 60 + age + 9*noise })
	end := func(_ int, row []string) string { return fmt.Sprintf("%.2f", number(row[4])+number(row[0])) }
	wantSuspects(t, study(200).with("wt71", start).with("wt82", end).set(9, 4, ""), map[string]string{"wt82": exactly})

	loss := func(_ int, row []string) string { return text(number(row[4]) - number(row[0])) }
	wantSuspects(t, study(200).with("initial", start).with("now", loss), map[string]string{"now": exactly})
	wantSuspects(t, study(200).with("food", start).with("rent", func(_ int, row []string) string {
		return text(number(row[0]) - number(row[4]))
	}),
		map[string]string{"food": "strong: a part of the outcome", "rent": exactly})

	rates := study(200).change(0, func(_ int, old string) string {
		return text(math.Exp(number(old) / 20))
	}).with("people", start).
		with("cases", func(_ int, row []string) string { return text(number(row[0]) * number(row[4])) })
	wantSuspects(t, rates, map[string]string{"cases": exactly, "people": "weak: a part of the outcome"})
}

func TestAPartOrATotalIsSuspectedByItsNameAndSize(t *testing.T) {
	g := study(200).named(0, "cost").change(0, func(_ int, old string) string { return text(number(old) + 50) }).
		with("drug cost", from(0, 3, func(y, noise float64) float64 { return y * (0.5 + noise/4) })).
		with("household cost", from(0, 5, func(y, noise float64) float64 { return y + 20 + 20*noise })).
		with("income", from(0, 7, func(y, noise float64) float64 { return y + 20 + 20*noise }))
	wantSuspects(t, g, map[string]string{
		"drug cost":      "weak: may be a part of the outcome",
		"household cost": "weak: may be a total that includes the outcome",
	})
}

func TestLaterMeasurementsAreSuspectedByName(t *testing.T) {
	const later = "strong: named like something that came later"
	g := study(200).named(0, "earn.3")
	for k, name := range []string{"earn.1", "earn.2"} {
		g = g.with(name, from(0, 3+k, func(y, noise float64) float64 { return y + 12*noise }))
	}
	for k, name := range []string{
		"bp_post", "Follow-up visits", "died", "bmi2010", "bmi2015",
		"post code", "after_tax_pay", "post", "x1", "x2", "item3", "item4", "pm10", "pm25", "prior death of parent",
	} {
		g = g.with(name, scatter(7+k))
	}
	wantSuspects(t, g, map[string]string{
		"earn.2":  "strong: looks like the outcome at another time, perhaps after the dose",
		"bp_post": later, "Follow-up visits": later, "died": later,
		"bmi2015": "weak: named like the later of two measurements",
	})
	g = study(200).named(0, "vote2020").named(1, "ads2016").with("pay2012", scatter(3)).with("pay2016",
		scatter(4)).with("pay2020", scatter(5))
	wantSuspects(t, g, map[string]string{"pay2020": "strong: named like a measurement from the outcome's time"})
}

func TestAColumnIsJudgedAfreshForOtherRowsOrAnotherOutcome(t *testing.T) {
	text := "y,t,w,twin\n"
	for i := range 200 {
		y := math.Sin(float64(i * i))
		twin := 50 * y * y * y // on another scale, so that no regression gives it away
		if i >= 100 {
			twin = math.Cos(float64(7 * i * i))
		}
		text += fmt.Sprintf("%g,%.4f,%.4f,%g\n", y, float64(i)+math.Sin(float64(i)), math.Sin(float64(3*i*i)), twin)
	}
	data := read(t, text, table.Options{})
	for _, c := range []struct {
		roles table.Roles
		kept  bool
	}{
		{table.Roles{Outcome: "y", Dose: "t", Exclude: []string{"w"}}, true},
		{table.Roles{Outcome: "y", Dose: "t", Exclude: []string{"w"}, Filter: []string{"t < 98"}}, false},
		{table.Roles{Outcome: "w", Dose: "t", Exclude: []string{"y"}, Filter: []string{"t < 98"}}, true},
	} {
		design, err := data.Design(c.roles)
		if err != nil || slices.Contains(design.Roles.Covariates, "twin") != c.kept {
			t.Errorf("%+v: the twin should be kept: %v (error: %v)", c.roles, c.kept, err)
		}
	}
}
