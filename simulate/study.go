package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/doseslope/doseslope/analysis"
)

// Study analyses repeated samples of a design, and scores them against its truth.
type Study struct {
	Design Design
	Rows   int   // in each sample
	Reps   int   // the number of samples
	Seed   int64 // of the first sample; each later one has the next seed
	// Settings are completed by Design.Settings. With no contrast they get one
	// across the middle half of the grid.
	Settings analysis.Settings
	// Workers is how many samples are analysed at once. Zero means one for each
	// processor. It never changes the result.
	Workers int
	// Progress, if set, is told how many samples are done. Calls do not overlap.
	Progress func(done int)
}

// trial is what came of one sample.
type trial struct {
	result *analysis.Result
	doses  []float64
	err    error
}

// Run carries out the study. A sample that the analysis refuses is counted in
// the summary, unless all are refused or the fault lies in the settings.
func (s Study) Run(ctx context.Context) (Summary, error) {
	settings := s.Question()
	if err := s.check(settings); err != nil {
		return Summary{}, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	tally := NewTally(s.Design)
	for pending := range s.start(ctx, settings) {
		trial := <-pending
		if _, inSettings := errors.AsType[*analysis.SettingsError](trial.err); inSettings {
			return Summary{}, trial.err
		}
		if trial.err != nil {
			tally.addFailure(trial.err)
		} else {
			tally.Add(trial.result, trial.doses)
		}
		if s.Progress != nil {
			s.Progress(tally.reps)
		}
	}
	if err := ctx.Err(); err != nil {
		return Summary{}, err
	}
	if tally.failed == tally.reps {
		return Summary{}, fmt.Errorf("no sample could be analysed: %s", tally.failure)
	}
	return tally.Summary(), nil
}

// Question returns the settings with which each sample is analysed.
func (s Study) Question() analysis.Settings {
	settings := s.Design.Settings(s.Settings)
	if g := settings.Grid; len(settings.Contrasts) == 0 && g.From < g.To {
		quarter := (g.To - g.From) / 4
		settings.Contrasts = []analysis.Contrast{{From: g.From + quarter, To: g.To - quarter}}
	}
	return settings
}

func (s Study) check(settings analysis.Settings) error {
	refuse := func(setting, reason string) error { return &analysis.SettingsError{Setting: setting, Reason: reason} }
	switch {
	case s.Rows < 1 || s.Reps < 1:
		return refuse("", "a study needs at least one row and one sample.")
	case settings.Outcome != s.Design.Outcome || settings.Dose != s.Design.Dose:
		return refuse("outcome", fmt.Sprintf("the true curve of this design is that of %q on %q. Leave the outcome and the dose out.", s.Design.Outcome, s.Design.Dose))
	case len(settings.Filter) > 0:
		return refuse("filter", "a filter changes the population, whose true curve is then unknown. Leave it out of a study.")
	case settings.Weights != "":
		return refuse("weights", "weights change the population, whose true curve is then unknown. Leave them out of a study.")
	}
	return settings.Validate()
}

// start analyses the samples in parallel, and yields a promise of each in order,
// so that the tally's sums do not depend on which finishes first.
func (s Study) start(ctx context.Context, settings analysis.Settings) <-chan chan trial {
	workers := cmp.Or(max(s.Workers, 0), runtime.GOMAXPROCS(0))
	promises := make(chan chan trial, 2*workers)
	busy := make(chan struct{}, workers)
	go func() {
		defer close(promises)
		for rep := 0; rep < s.Reps && ctx.Err() == nil; rep++ {
			promise := make(chan trial, 1)
			select {
			case promises <- promise:
			case <-ctx.Done():
				return
			}
			busy <- struct{}{}
			go func() {
				promise <- analyse(ctx, Sample{s.Design, s.Rows, s.Seed + int64(rep)}, settings)
				<-busy
			}()
		}
	}()
	return promises
}

func analyse(ctx context.Context, sample Sample, settings analysis.Settings) trial {
	data, err := sample.Table()
	if err != nil {
		return trial{err: err}
	}
	result, err := (&analysis.Session{Table: data, Workers: 1}).Run(ctx, settings)
	return trial{result, sample.doses(), err}
}
