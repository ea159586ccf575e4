// Package analysis answers a question about a table: Settings in, Result out.
// It is the one entry point of the page and of the command.
package analysis

import (
	"context"
	"errors"

	"github.com/doseslope/doseslope/nuisance"
	"github.com/doseslope/doseslope/table"
)

// Session runs analyses of one table. It keeps the last fitted models, so that
// a new estimator, bandwidth, grid, level or contrast needs no refit. It is not
// safe for concurrent use.
type Session struct {
	Table *table.Table
	// Progress, if set, is told the share of the work done, from 0 to 1, and a
	// phrase for the current step. Calls do not overlap.
	Progress func(done float64, step string)
	// Workers is how many folds are fitted at once. Zero means enough to keep every
	// processor busy. It never changes the result.
	Workers int
	// RunFold, if set, has each fold fitted elsewhere, such as in a Web Worker. It is
	// exported only for the page, and is not part of the public API.
	RunFold nuisance.Remote
	// Afford, if set, may refuse a design before it is written out, for want of memory. It too is
	// exported only for the page, and is not part of the public API.
	Afford func(*table.Design) error
	// Fitted, if set, is called once a run has no more use for RunFold. It is not part of the public API.
	Fitted func()

	prepared *prepared
}

// Run answers one question about a table.
func Run(ctx context.Context, t *table.Table, settings Settings) (*Result, error) {
	return (&Session{Table: t}).Run(ctx, settings)
}

// The shares of the work that are done when fitting starts and ends.
const fitStarts, fitEnds = 0.05, 0.85

// Run answers a question. A fault in the settings is a *SettingsError.
func (s *Session) Run(ctx context.Context, asked Settings) (*Result, error) {
	if s.Table == nil {
		return nil, errors.New("the session has no table")
	}
	if err := asked.Validate(); err != nil {
		return nil, err
	}
	s.report(0, "Preparing the data")
	data, err := s.prepare(asked)
	if err != nil {
		return nil, err
	}
	settings, err := asked.withFitDefaults(data)
	if err != nil {
		return nil, err
	}
	settings, err = s.fit(ctx, data, settings)
	if s.Fitted != nil {
		s.Fitted()
	}
	if err != nil {
		return nil, err
	}

	s.report(fitEnds, "Estimating the curves")
	result := data.answer(settings.withEstimatorDefaults(data.whole))
	result.Warnings = append(result.Warnings, asked.unusedOptions()...)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.report(1, "Done")
	return result, nil
}

// Prepare does the first step of a run ahead of it, unless that would lose a fit. Run reports any
// fault. It is exported only for the page, and is not part of the public API.
func (s *Session) Prepare(asked Settings) {
	if s.prepared == nil || s.prepared.whole.fit == nil {
		_, _ = s.prepare(asked)
	}
}

func (s *Session) report(done float64, step string) {
	if s.Progress != nil {
		s.Progress(done, step)
	}
}

// prepare keeps the last data for as long as all that they depend on is the same.
func (s *Session) prepare(asked Settings) (*prepared, error) {
	if p := s.prepared; p != nil && p.table == s.Table && p.serves(asked) {
		return p, nil
	}
	s.prepared = nil // its memory is free for the next
	p, err := newPrepared(s.Table, asked, s.Afford)
	s.prepared = p
	return p, err
}
