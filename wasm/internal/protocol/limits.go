package protocol

import (
	"cmp"
	"fmt"

	"github.com/doseslope/doseslope/internal/prose"
	"github.com/doseslope/doseslope/table"
)

const megabyte, gigabyte = 1e6, 1e9

// Device is what the page runs on. A browser ends a tab that takes too much memory, and
// says nothing of why, so the page works out beforehand what it can afford.
type Device struct {
	Gigabytes float64 // of memory; 0 if the browser does not say, as only Chromium does
	Mobile    bool
}

// The memory that is assumed of a device that does not say, in gigabytes.
const phoneMemory, laptopMemory = 2, 8

// memory is in gigabytes. More than a laptop's is of no use, as a worker can address only four.
func (d Device) memory() float64 {
	if d.Mobile {
		return min(cmp.Or(d.Gigabytes, phoneMemory), laptopMemory/2) // a phone gives a tab less of what it has
	}
	return min(cmp.Or(d.Gigabytes, laptopMemory), laptopMemory)
}

// Limits bound what the page reads. A file at all of them takes less than half the device's memory to read.
func (d Device) Limits() table.Limits {
	each := d.memory()
	return table.Limits{
		Bytes: int64(each * 100 * megabyte), Unpacked: int64(each * 100 * megabyte),
		Rows: int(each * 250_000), Columns: 2_000, Cells: int(each * 10e6),
	}
}

// What a run takes, in bytes. These are rounded up from the peaks of tables of several shapes in Chromium.
const (
	emptyPageBytes = 300 * megabyte
	rowBytes       = 450 // for its predictions, weights and residuals
	tableCellBytes = 8
	// A number is a float32, and is also packed for the fitters. A category's indicators share a byte,
	// but a panel keeps each one's effects, and imputing writes them out. All allow for the collector's slack.
	numberBytes, indicatorBytes, imputedBytes = 12, 1, 6

	// A fitter holds the design, and works on a sample of it whose size is bounded.
	fitterRowBytes, fitterNumberBytes  = 150, 18
	fitterCellBytes, fitterSampleBytes = 60, 130 * megabyte
	// maxFitterBytes trades speed for memory: it keeps a million rows under 2 GB however many the processors.
	maxFitterBytes = 650 * megabyte
)

// Job is a run, as far as its memory goes.
type Job struct {
	TableCells int
	Design     Shape
	Subgroups  bool // which hold the design a second time
}

// Shape is the size of a design.
type Shape struct {
	Rows, Numbers, Indicators int
	Imputed                   int // of the indicators
}

// ShapeOf counts a design's rows and covariates.
func ShapeOf(design *table.Design) Shape {
	shape := Shape{Rows: len(design.Dose)}
	for _, c := range design.Covariates {
		if c.Level == "" {
			shape.Numbers++
			continue
		}
		if shape.Indicators++; c.Unfilled != nil {
			shape.Imputed++
		}
	}
	return shape
}

// room is the bytes that the page's half of the memory has left for fitters. It is negative if the job does not fit.
func (d Device) room(j Job) float64 {
	const least = 40 * megabyte // a small table runs on any device that could load the page
	s := j.Design
	design := float64(s.Rows) * float64(rowBytes+numberBytes*s.Numbers+indicatorBytes*s.Indicators+imputedBytes*s.Imputed)
	if j.Subgroups {
		design *= 2
	}
	return max(d.memory()*gigabyte/2-emptyPageBytes, least) - tableCellBytes*float64(j.TableCells) - design
}

// Afford refuses a job that there is no memory for.
func (d Device) Afford(j Job) error {
	if d.room(j) >= 0 {
		return nil
	}
	return fmt.Errorf("%s with %s, counting an indicator for each level of a category, need more memory than "+
		"this device can give a page. Choose fewer covariates or rows, or use the command, doseslope estimate",
		prose.Counted(j.Design.Rows, "row"), prose.Counted(j.Design.Numbers+j.Design.Indicators, "covariate"))
}

// Fitters is how many more workers there is room for, beside the table's, to share a job's folds.
func (d Device) Fitters(j Job) int {
	rows, numbers, indicators := float64(j.Design.Rows), float64(j.Design.Numbers), float64(j.Design.Indicators)
	held := rows * (fitterRowBytes + fitterNumberBytes*numbers + indicatorBytes*indicators)
	sample := min(fitterCellBytes*rows*(numbers+indicators), fitterSampleBytes)
	return int(max(min(d.room(j), maxFitterBytes), 0) / max(held+sample, 1))
}
