package analysis_test

import (
	"runtime"
	"testing"

	"github.com/doseslope/doseslope/analysis"
	"github.com/doseslope/doseslope/table"
)

// heldBy is the bytes that a session keeps after a run, beside its table.
func heldBy(t *testing.T, data *table.Table, settings analysis.Settings) int {
	t.Helper()
	live := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // a sync.Pool is emptied only by the second
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before, session := live(), &analysis.Session{Table: data}
	if _, err := session.Run(t.Context(), settings); err != nil {
		t.Fatal(err)
	}
	defer runtime.KeepAlive(session)
	return live() - before
}

func TestACategoryTakesNoColumnForEachLevel(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs many rows")
	}
	const rows, few, levels = 30_000, 35, 95 // with fewer still, the splines would be finer
	f := drawn(t, "binary", rows, 1)
	f = f.with("shop", func(i int) float64 { return float64(i / 20) })
	f = f.with("kind", func(i int) float64 { return float64(i * i % 1009 % levels) })
	f = f.with("few", func(i int) float64 { return float64(i * i % 1009 % few) })
	lost := func(i int) bool { return i%101 == 0 }
	for name, c := range map[string]struct {
		frame
		unit string
	}{
		"complete rows": {f, ""},
		"holes":         {f.erased("kind", lost).erased("few", lost), ""},
		"a panel":       {f, "shop"},
	} {
		data, s := c.table(t), named(analysis.Settings{OutcomeModel: "linear", Structure: "independent"})
		if s.Unit = c.unit; c.unit != "" {
			s.Structure = ""
		}
		with := func(category string) int {
			s.Covariates, s.Categorical = []string{"s1", category}, []string{category}
			return heldBy(t, data, s)
		}
		// A unit's effects grow with the levels, but not with the rows.
		if more := with("kind") - with("few"); more > rows*(levels-few)/2 {
			t.Errorf("%s: %d levels take %d bytes more for each row than %d do", name, levels, more/rows, few)
		}
	}
}
