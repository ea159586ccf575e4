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
	const rows, levels = 40_000, 60
	f := drawn(t, "binary", rows, 1)
	f = f.with("shop", func(i int) float64 { return float64(i / 20) })
	f = f.with("kind", func(i int) float64 { return float64(i * i % 1009 % levels) })
	for name, c := range map[string]struct {
		frame
		unit string
	}{
		"complete rows": {f, ""},
		"holes":         {f.erased("kind", func(i int) bool { return i%101 == 0 }), ""},
		"a panel":       {f, "shop"},
	} {
		data, s := c.table(t), named(analysis.Settings{OutcomeModel: "linear", Structure: "independent"})
		if s.Covariates, s.Unit = []string{"s1", "kind"}, c.unit; c.unit != "" {
			s.Structure = ""
		}
		asNumber := heldBy(t, data, s)
		s.Categorical = []string{"kind"}
		// The bootstrap's draws and a unit's effects grow with the levels, but not with the rows.
		if more := heldBy(t, data, s) - asNumber; more > rows*levels/2 {
			t.Errorf("%s: the category takes %d bytes more than a number, or %d for each row", name, more, more/rows)
		}
	}
}
