package table_test

import (
	"fmt"
	"testing"

	"github.com/doseslope/doseslope/table"
)

// counted writes the cells for 1 to 30 in a format, and then some others.
func counted(format string, more ...string) string {
	var cells []string
	for k := 1; k <= 30; k++ {
		cells = append(cells, fmt.Sprintf(format, k))
	}
	return column(append(cells, more...)...)
}

func TestAUnitInTheCellsGivesTheDesignOfThePlainNumbers(t *testing.T) {
	want := design(t, study(60).csv(), yOnT)
	for j := range 3 {
		got := design(t, study(60).change(j, func(_ int, old string) string { return old + " mm" }).csv(), yOnT)
		wantSame(t, got, want)
		wantNote(t, got.Notes, "unit", " mm”", "without their unit")
	}
}

func TestMeasuresAreReadInAnyUnit(t *testing.T) {
	for file, want := range map[string]string{
		counted("%d,5kg"): "1.5", counted("-%d °C", "NA"): "-1", counted("%d.25 kg/m2", "7"): "1.25",
		counted("%d years", "1 year"): "1", counted("%d.000,5 µg"): "1000.5",
	} {
		c, cells := lastColumn(t, file, table.Options{})
		wantEqual(t, []string{c.Type, c.Problem, cells[0]}, []string{"number", "", want})
	}
	_, cells := lastColumn(t, column("5 mg", "10 mg"), table.Options{Types: map[string]string{"x": "number"}})
	wantEqual(t, cells, []string{"5", "10"})
}

func TestAMeasureInAnotherUnitIsNamed(t *testing.T) {
	for _, other := range []string{"11 ft", "11 ms", "11 M"} {
		c, _ := lastColumn(t, counted("%d m", other), table.Options{})
		wantParts(t, c.Problem, []string{"row 32, column “x”: “" + other + "” is not a number"})
	}
}

func TestLabelsAndDatesAreNotMeasures(t *testing.T) {
	for file, want := range map[string]string{
		column("5 mg", "10 mg", "5 mg"): "category", counted("%dth"): "text", counted("P%d"): "text", counted("%d Jan 2020"): "date",
		counted("%[1]d to %[1]d"): "text",
	} {
		c, _ := lastColumn(t, file, table.Options{})
		wantEqual(t, c.Type, want)
	}
	c, cells := lastColumn(t, counted("%d mg"), table.Options{Types: map[string]string{"x": "category"}})
	wantEqual(t, []string{c.Type, cells[0]}, []string{"category", "1 mg"})
}
