package structure_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/doseslope/doseslope/internal/lsq"
	"github.com/doseslope/doseslope/internal/rowset"
	"github.com/doseslope/doseslope/internal/vec"
	"github.com/doseslope/doseslope/structure"
	"github.com/doseslope/doseslope/table"
)

func schools(count int, label func(int) any) draw {
	return groups(count, 16, func(r *rand.Rand, g int, a, b float64) row { return given(r, 0.6*a, b, label(g)) })
}

// nested has 30 districts in v5, each with five schools in v4. Both have errors of their own.
func nested(ofDistrict float64) draw {
	return func(r *rand.Rand) []row {
		districts := normals(r, 30)
		return groups(150, 8, func(r *rand.Rand, g int, a, b float64) row {
			return given(r, 0.6*a+ofDistrict*districts[g/5], b, text(g), text(500+g/5))
		})(r)
	}
}

// monthly is one series, dated by its year in v4 and its month in v5.
func monthly(r *rand.Rand) (rows []row) {
	drift := normals(r, 2)
	for k := range 12 * 40 {
		drift[0], drift[1] = 0.8*drift[0]+r.NormFloat64(), 0.8*drift[1]+r.NormFloat64()
		rows = append(rows, observe(r, drift[0], drift[1], year(k/12), counter(k%12)))
	}
	return rows
}

func monthOf(k int) any { return fmt.Sprint(1990+k/12, "-", 1+k%12) }

func weekOf(k int) any { return fmt.Sprint(1990+k/52, "-", 1+k%52) }

// withinSites is a panel whose units take a site in v4, and a number within it in v5, to name.
func withinSites(r *rand.Rand) (rows []row) {
	for unit, own := range normals(r, 300) {
		for visit := range 4 {
			rows = append(rows, observe(r, 1.5*own, own, counter(unit/15), counter(unit%15), counter(visit)))
		}
	}
	return rows
}

func inMetres(d draw) draw {
	return func(r *rand.Rand) []row {
		rows := d(r)
		for _, cells := range rows {
			for j := 3; j < 5; j++ {
				cells[j] = int(1e5 * cells[j].(float64))
			}
		}
		return rows
	}
}

// split gives each part of the date in a table's last column a column of its own.
func split(d draw) draw {
	return func(r *rand.Rand) []row {
		rows := d(r)
		for i, cells := range rows {
			rows[i] = slices.Clone(cells[:len(cells)-1])
			for part := range strings.SplitSeq(fmt.Sprint(cells[len(cells)-1]), "-") {
				rows[i] = append(rows[i], strings.TrimLeft(part, "0"))
			}
		}
		return rows
	}
}

func TestEachKindIsFoundFromTheValuesAlone(t *testing.T) {
	named := table.Roles{Covariates: []string{"v3"}}
	for name, c := range map[string]struct {
		draw  draw
		roles table.Roles
		want  string
	}{
		"a panel of numbers":    {draw: panel(120, 7, number, counter), want: "panel unit=v4 time=v5 cluster=v4"},
		"a panel of text":       {draw: panel(120, 5, text, year), want: "panel unit=v4 time=v5 cluster=v4"},
		"a long panel":          {draw: panel(24, 40, counter, year), want: "panel unit=v4 time=v5 cluster=v4"},
		"a panel of two waves":  {draw: panel(400, 2, number, counter), want: "panel unit=v4 time=v5 cluster=v4"},
		"a panel, not adjusted": {panel(120, 7, number, counter), named, "clusters cluster=v4 unabsorbed=v4"},
		"schools by number":     {draw: schools(60, number), want: "clusters cluster=v4 grouped"},
		"schools by name":       {draw: schools(60, text), want: "clusters cluster=v4 grouped"},
		"schools with no label": {draw: schools(60, func(int) any { return 1 }), want: "clusters cluster=v2 grouped"},
		"alike districts":       {nested(1), named, "clusters cluster=v5 grouped"},
		"unlike districts":      {nested(0), named, "clusters cluster=v4 grouped"},
		"clusters": {
			groups(60, 16, func(r *rand.Rand, g int, a, _ float64) row { return observe(r, 0.5*a, 0, number(g)) }),
			named, "clusters cluster=v4",
		},
		"many codes that confound": {
			draw: groups(40, 30, func(r *rand.Rand, g int, a, _ float64) row { return observe(r, a, a, counter(g)) }),
			want: "clusters unit=v4 cluster=v4",
		},
		"a few codes": {
			draw: groups(12, 80, func(r *rand.Rand, g int, _, _ float64) row {
				return observe(r, float64(g%2), float64(g%3), counter(g))
			}),
			want: "independent codes=v4",
		},
		"the months of years":          {draw: monthly, want: "panel unit=v4 time=v5 cluster=v4"},
		"regions by year and month":    {draw: split(panel(24, 60, text, monthOf)), want: "panel unit=v4 time=v5 + v6 cluster=v4"},
		"shops by year and week":       {draw: split(panel(20, 104, text, weekOf)), want: "panel unit=v4 time=v5 + v6 cluster=v4"},
		"a map in whole metres":        {draw: inMetres(scattered(1.5)), want: "map location=v4,v5"},
		"people numbered within sites": {draw: withinSites, want: "panel unit=v4 + v5 time=v6 cluster=v4 + v5"},
		"days in three columns":        {draw: split(series(1100, 0.9, 0, day)), want: "series time=v4 + v5 + v6"},
		"a series of dates":            {draw: series(900, 0.9, 0, day), want: "series time=v4"},
		"a series of numbers":          {draw: series(900, 0.9, 0, counter), want: "series time=v4"},
		"only a weekly cycle":          {draw: series(900, 0, 0.7, day), want: "series time=v4"},
		"a map":                        {draw: scattered(1), want: "map location=v4,v5"},
	} {
		t.Run(name, func(t *testing.T) {
			var wrong []string
			for seed := range uint64(4) {
				if got := summary(find(t, seed, c.draw, c.roles, search)); got != c.want {
					wrong = append(wrong, got)
				}
			}
			if len(wrong) > 1 {
				t.Errorf("of four samples, these are not %q: %q", c.want, wrong)
			}
		})
	}
}

func TestIndependentRowsAreLeftAloneWhateverTheirColumnsLookLike(t *testing.T) {
	const samples = 8
	decoys, alarms := map[string]draw{
		"a label that means nothing": independent(800, func(r *rand.Rand, _ int) row {
			return observe(r, 0, 0, text(r.IntN(40)), number(r.IntN(60)))
		}),
		"a date and a row number": independent(800, func(r *rand.Rand, i int) row { return observe(r, 0, 0, day(i), i) }),
		"an age with a curved effect": independent(800, func(r *rand.Rand, _ int) row {
			age := 18 + r.IntN(60)
			return observe(r, math.Pow(float64(age-45)/15, 2), float64(age)/20, age)
		}),
		"a rating with a straight effect": independent(800, func(r *rand.Rand, _ int) row {
			rating := r.IntN(7)
			return observe(r, float64(rating), 0.3*float64(rating), rating)
		}),
		"a rounded dose": independent(800, func(r *rand.Rand, _ int) row {
			return given(r, 0, math.Round(12*r.NormFloat64())/10)
		}),
		"a rounded dose with a jump": independent(2000, func(r *rand.Rand, _ int) row {
			steps := math.Round(12 * r.NormFloat64())
			return given(r, math.Copysign(1, steps-3.5), steps/10)
		}),
		"two ratings that interact": independent(800, func(r *rand.Rand, _ int) row {
			a, b := r.IntN(10), r.IntN(10)
			return observe(r, 0.04*float64((a-5)*(b-5)), 0, a, b)
		}),
		"two covariates that interact": independent(800, func(r *rand.Rand, _ int) row {
			a, b := r.NormFloat64(), r.NormFloat64()
			return observe(r, a*b, 0, a, b)
		}),
		"rows numbered after sorting": independent(800, func(r *rand.Rand, i int) row {
			return given(r, 0, float64(i)/200, i+1)
		}),
		"coordinates that mean nothing": scattered(0),
	}, 0
	for name, d := range decoys {
		var wrong []string
		for seed := range uint64(samples) {
			if f := find(t, seed, d, table.Roles{}, search); summary(f) != structure.Independent || f.Notes != nil {
				wrong = append(wrong, summary(f))
			}
		}
		if alarms += len(wrong); len(wrong) > 2 {
			t.Errorf("%s: of %d samples, these are not independent: %q", name, samples, wrong)
		}
	}
	if alarms > samples*len(decoys)/10 {
		t.Errorf("%d of %d samples are not independent", alarms, samples*len(decoys))
	}
}

func TestAPanelsEffectsAreItsUnitsAndPeriodsAndLeaveTheStatedShare(t *testing.T) {
	f := find(t, 1, panel(300, 20, text, year), table.Roles{}, search)
	if len(f.Effects) != 2 || rowset.Count(f.Effects[0]) != 300 || rowset.Count(f.Effects[1]) != 20 ||
		!slices.Equal(f.Clusters, f.Effects[0]) || !slices.Equal(f.Recoding.Absorbed, []string{"v4", "v5"}) {
		t.Fatalf("there are %d effects, and the columns are recoded as %+v", len(f.Effects), f.Recoding)
	}
	// The dose's variance is 1 between units, 0.25 between periods and 1.25 within.
	if want := 1.25 * 14 / 15 / 2.5; math.Abs(f.WithinShare-want) > 0.06 {
		t.Errorf("the share within units is %.3f, want about %.3f", f.WithinShare, want)
	}
	expectNote(t, f, "structure", "300 units of “v4” over 20 periods of “v5”")
	expectNote(t, f, "structure", "to undo this")
}

func TestASecondLabelOfTheUnitsIsNoCovariate(t *testing.T) {
	d := groups(40, 30, func(r *rand.Rand, g int, a, _ float64) row { return observe(r, a, a, number(g), text(g)) })
	f := find(t, 1, d, table.Roles{Unit: "v4"}, search)
	if !slices.Equal(f.Recoding.Dropped, []string{"v5"}) {
		t.Errorf("the columns are recoded as %+v", f.Recoding)
	}
}

func TestAnEstimatorWithoutUnitEffectsGetsClustersAndIsToldWhatItLacks(t *testing.T) {
	f := find(t, 1, panel(120, 7, number, year), table.Roles{}, structure.Options{Search: true})
	if summary(f) != "clusters cluster=v4 unabsorbed=v4" || len(f.Unabsorbed) != 2 || !f.RestsOnUnitEffects ||
		!slices.Contains(f.Recoding.Dropped, "v4") {
		t.Errorf("got %s, with %d effects unabsorbed and %+v", summary(f), len(f.Unabsorbed), f.Recoding)
	}
}

func TestTheLabelOfAGroupedDoseIsNoCovariate(t *testing.T) {
	for _, label := range []func(int) any{number, text} {
		f := find(t, 2, schools(60, label), table.Roles{}, search)
		if !slices.Equal(f.Recoding.Dropped, []string{"v4"}) || rowset.Count(f.DoseGroups) != 60 {
			t.Errorf("%d groups, with %+v", rowset.Count(f.DoseGroups), f.Recoding)
		}
	}
}

func TestASeriesIsCutIntoUnbrokenBlocksAndGetsItsSeasons(t *testing.T) {
	data := tableOf(t, 3, series(900, 0.8, 1, day))
	selection, err := data.Select(table.Roles{Outcome: "v1", Dose: "v2"}, table.LeaveHoles)
	if err != nil {
		t.Fatal(err)
	}
	f, err := structure.Find(selection, search)
	if err != nil {
		t.Fatal(err)
	}
	days, order := selection.Fields[1].Values(selection.Rows), rowset.UpTo(len(selection.Rows))
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(days[i], days[j]) })
	blocks, runs := rowset.Count(f.Clusters), len(slices.Compact(rowset.Pick(f.Clusters, order)))
	if blocks < 10 || blocks > 60 || runs != blocks || rowset.EffectiveCount(f.Clusters, nil) < 0.99*float64(blocks) {
		t.Errorf("there are %d blocks, in %d runs", blocks, runs)
	}
	var waves [][]float32
	for _, wave := range f.Recoding.Derived {
		waves = append(waves, rowset.Converted[float32](wave.Values))
	}
	for _, period := range []float64{7, 365.25} {
		cycle := make([]float64, len(days))
		for i, day := range days {
			cycle[i] = math.Sin(2*math.Pi*day/period + 1)
		}
		if left := lsq.NewProjection(len(days), lsq.Columns(waves...), nil, nil).Residuals(cycle); vec.Dot(left, left) > 1e-3 {
			t.Errorf("the %d waves do not span a cycle of %v days", len(waves), period)
		}
	}
	expectNote(t, f, "series-gaps", "17 gaps, the longest of 5 missing steps")
}

func TestAMapIsCutIntoCompactBlocksOfOneSize(t *testing.T) {
	roles := table.Roles{Outcome: "v1", Dose: "v2", Location: []string{"v4", "v5"}}
	selection, err := tableOf(t, 4, scattered(0)).Select(roles, table.LeaveHoles)
	if err != nil {
		t.Fatal(err)
	}
	f, err := structure.Find(selection, structure.Options{})
	if err != nil || f.Kind != structure.Map || rowset.EffectiveCount(f.Clusters, nil) < 20 {
		t.Fatalf("got %+v, %v", f, err)
	}
	for _, coordinate := range selection.Fields[1:] {
		all := coordinate.Values(selection.Rows)
		for block, rows := range rowset.Members(f.Clusters) {
			own := rowset.Pick(all, rows)
			if share := (slices.Max(own) - slices.Min(own)) / (slices.Max(all) - slices.Min(all)); share > 0.35 {
				t.Errorf("block %d spans %.2f of %s", block, share, coordinate.Name)
			}
		}
	}
}
