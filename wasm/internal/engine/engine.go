//go:build js

// Package engine answers the page's calls in its workers. One worker holds the table and runs
// the analysis; it shares the folds with the others, which are its fitters.
package engine

import (
	"context"
	"encoding/json"
	"errors"
	"math"

	"github.com/doseslope/doseslope/analysis"
	"github.com/doseslope/doseslope/table"
	"github.com/doseslope/doseslope/wasm/internal/learn"
	"github.com/doseslope/doseslope/wasm/internal/protocol"
	"github.com/doseslope/doseslope/wasm/internal/worker"
)

// everyFold, as a session's Workers, has it ask for all the folds of a task at once.
const everyFold = math.MaxInt32

var errNoTable = errors.New("the file could not be read again: it may have been changed or moved. Choose it again")

// engine is the worker that holds the table. It shares the folds with its fitters.
type engine struct {
	session *analysis.Session
	fitters fitters
}

// Handlers returns the handlers of the page's own module.
func Handlers() worker.Handlers {
	e := &engine{}
	return worker.Handlers{
		protocol.OpRead:       e.reader(table.Limits.Read),
		protocol.OpReadSheet:  e.reader(readSheet),
		protocol.OpCount:      e.count,
		protocol.OpRelate:     e.relate,
		protocol.OpPrepare:    e.prepare,
		protocol.OpRun:        e.run,
		protocol.OpAddFitter:  e.fitters.add,
		protocol.OpServeFolds: serveFolds,
		protocol.OpLesson:     lesson,
		protocol.OpWarmUp:     warmUp,
	}
}

type readFunc func(table.Limits, []byte, table.Options) (*table.Table, error)

func (e *engine) reader(read readFunc) func(worker.Request) ([]byte, error) {
	return func(r worker.Request) ([]byte, error) {
		e.session = nil
		var reading protocol.Reading
		if err := json.Unmarshal([]byte(r.Arg), &reading); err != nil {
			return nil, err
		}
		data, err := r.Bytes()
		if err != nil {
			return nil, err
		}
		worker.CollectFor(len(data))
		t, err := read(reading.Device.Limits(), data, reading.Options)
		if err != nil {
			return nil, err
		}
		summary := t.Summary()
		e.fitters.device, e.fitters.job = reading.Device, protocol.Job{TableCells: summary.Rows * len(summary.Columns)}
		e.session = &analysis.Session{
			Table: t, Workers: everyFold, Afford: e.fitters.afford, RunFold: e.fitters.runFold, Fitted: e.fitters.retire,
		}
		return json.Marshal(summary)
	}
}

func readSheet(limits table.Limits, packed []byte, options table.Options) (*table.Table, error) {
	sheet, err := protocol.UnpackSheet(packed)
	if err != nil {
		return nil, err
	}
	return limits.ReadSheet(sheet, options)
}

func (e *engine) count(r worker.Request) ([]byte, error) {
	var filter []string
	if err := e.decode(r, &filter); err != nil {
		return nil, err
	}
	rows, err := e.session.Table.Count(filter)
	if err != nil {
		return nil, err
	}
	return json.Marshal(rows)
}

func (e *engine) relate(r worker.Request) ([]byte, error) {
	var roles table.Roles
	if err := e.decode(r, &roles); err != nil {
		return nil, err
	}
	relations, err := e.session.Table.Relations(roles.Outcome, roles.Dose)
	if err != nil {
		return nil, err
	}
	return json.Marshal(relations)
}

func (e *engine) prepare(r worker.Request) ([]byte, error) {
	var settings analysis.Settings
	if err := e.decode(r, &settings.Roles); err != nil {
		return nil, err
	}
	e.fitters.job.Subgroups = false
	e.session.Prepare(settings)
	return nil, nil
}

func (e *engine) run(r worker.Request) ([]byte, error) {
	var settings analysis.Settings
	if err := e.decode(r, &settings); err != nil {
		return nil, err
	}
	e.session.Progress, e.fitters.job.Subgroups = r.Progress, settings.By != ""
	result, err := e.session.Run(context.Background(), settings)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}

func lesson(r worker.Request) ([]byte, error) {
	return learn.Work(context.Background(), worker.FromJS(r.Data))
}

// decode reads the argument of a call that needs the table.
func (e *engine) decode(r worker.Request, arg any) error {
	if e.session == nil {
		return errNoTable
	}
	return json.Unmarshal([]byte(r.Arg), arg)
}
