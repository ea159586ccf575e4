package protocol

import (
	"strings"
	"testing"

	"github.com/doseslope/doseslope/table"
)

func TestEachDeviceHasTheLimitsThatTheDocsGive(t *testing.T) {
	laptop := table.Limits{Bytes: 800e6, Unpacked: 800e6, Rows: 2_000_000, Columns: 2_000, Cells: 80e6}
	small := table.Limits{Bytes: 400e6, Unpacked: 400e6, Rows: 1_000_000, Columns: 2_000, Cells: 40e6}
	phone := table.Limits{Bytes: 200e6, Unpacked: 200e6, Rows: 500_000, Columns: 2_000, Cells: 20e6}
	for device, want := range map[Device]table.Limits{
		{}: laptop, {Gigabytes: 32}: laptop, {Gigabytes: 4}: small,
		{Mobile: true}: phone, {Gigabytes: 2, Mobile: true}: phone, {Gigabytes: 8, Mobile: true}: small,
	} {
		if got := device.Limits(); got != want {
			t.Errorf("%+v: got %+v, want %+v", device, got, want)
		}
	}
}

func TestAJobRunsWithTheFittersThatThereIsRoomFor(t *testing.T) {
	const refused = -1
	job := func(rows, numbers, indicators int, subgroups bool) Job {
		return Job{rows * 22, Shape{Rows: rows, Numbers: numbers, Indicators: indicators}, subgroups}
	}
	for _, c := range []struct {
		device  Device
		job     Job
		fitters int
	}{
		{Device{}, job(1_000_000, 20, 0, false), 1},
		{Device{Gigabytes: 4}, job(1_000_000, 20, 0, true), 0},
		{Device{Gigabytes: 4}, job(1_000_000, 40, 0, true), refused},
		{Device{Mobile: true}, job(1_000_000, 20, 0, false), refused},
		{Device{}, job(500_000, 0, 500, false), 1},
		{Device{Gigabytes: 2}, job(500_000, 0, 500, false), 0},
		{Device{Gigabytes: 2}, Job{Design: Shape{Rows: 500_000, Indicators: 500, Imputed: 100}}, refused},
		{Device{}, job(500_000, 700, 0, false), refused},
		{Device{Gigabytes: 0.25, Mobile: true}, job(4000, 20, 0, false), 5},
	} {
		got := c.device.Fitters(c.job)
		if err := c.device.Afford(c.job); err != nil && strings.Contains(err.Error(), "doseslope estimate") {
			got = refused
		}
		if got != c.fitters {
			t.Errorf("%+v on %+v: got %d fitters, want %d", c.job, c.device, got, c.fitters)
		}
	}
}
