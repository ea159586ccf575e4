//go:build js

package app

import (
	"context"
	"encoding/json"
	"sync"
	"time"

	"github.com/doseslope/doseslope/analysis"
	"github.com/doseslope/doseslope/table"
	"github.com/doseslope/doseslope/wasm/internal/protocol"
	"github.com/doseslope/doseslope/wasm/internal/ui"
	"github.com/doseslope/doseslope/wasm/internal/worker"
)

const (
	// Up to smallFile bytes, a run's first step is done on the chance that it will be wanted.
	smallFile = 1 << 20
	// Above largeFile, a file's workers are ended with it, to free their memory.
	largeFile = 4 << 20
)

// engine is ui.Engine: a pool of workers, of which the first holds the table and
// the others share its folds. A pool that is closed or dies is replaced unnoticed.
type engine struct {
	turn sync.Mutex // one call at a time
	pool []*worker.Client
	// reading is the call that gave the pool its table, to be made again for a new pool.
	reading worker.Call
	size    int // of that table's file
}

// start starts the pool ahead of its first call, and returns the worker that is needed last.
func (e *engine) start() *worker.Client {
	e.turn.Lock()
	defer e.turn.Unlock()
	e.tableWorker()
	return e.pool[len(e.pool)-1]
}

func (*engine) Limits() table.Limits { return thisDevice().Limits() }

func (e *engine) Read(ctx context.Context, source ui.Source, options table.Options) (summary table.Summary, err error) {
	call, sheets, err := readCall(ctx, source, protocol.Reading{Options: options, Device: thisDevice()})
	if err != nil {
		return summary, err
	}
	e.turn.Lock()
	defer e.turn.Unlock()
	if err := ctx.Err(); err != nil {
		return summary, err
	}
	if e.size > largeFile {
		closeAll(e.pool, context.Canceled)
	}
	before := e.reading
	e.reading = worker.Call{}
	if err := e.do(ctx, call, &summary); err != nil {
		// The next pool reads the earlier table again, and what this one took is freed.
		e.reading = before
		closeAll(e.pool, err)
		return table.Summary{Sheets: sheets}, err
	}
	e.reading, e.size = call, call.Data.Get("size").Int()
	return summary, nil
}

func (e *engine) Count(ctx context.Context, filter []string) (rows int, err error) {
	e.turn.Lock()
	defer e.turn.Unlock()
	err = e.ask(ctx, worker.Call{Op: protocol.OpCount}, filter, &rows)
	return rows, err
}

func (e *engine) Relate(ctx context.Context, roles table.Roles) (relations []table.Relation, err error) {
	e.turn.Lock()
	defer e.turn.Unlock()
	call := worker.Call{Op: protocol.OpRelate}
	if call.Arg, err = encode(roles); err != nil {
		return nil, err
	}
	if err = e.do(ctx, call, &relations); err == nil && e.size <= smallFile {
		call.Op = protocol.OpPrepare // while the user looks at the covariates
		e.pool[0].Send(call)
	}
	return relations, err
}

func (e *engine) Run(ctx context.Context, settings analysis.Settings, progress func(done float64, step string)) (*analysis.Result, error) {
	e.turn.Lock()
	defer e.turn.Unlock()
	var result analysis.Result
	start := time.Now()
	if err := e.ask(ctx, worker.Call{Op: protocol.OpRun, Progress: progress}, settings, &result); err != nil {
		return nil, err
	}
	if time.Since(start) > time.Second/4 {
		nextTask() // decoding and drawing are then two short tasks, not one long one
	}
	return &result, nil
}

// ask is do, for a call whose argument has yet to be encoded.
func (e *engine) ask(ctx context.Context, call worker.Call, arg, answer any) (err error) {
	if call.Arg, err = encode(arg); err != nil {
		return err
	}
	return e.do(ctx, call, answer)
}

// do calls the worker that holds the table. Cancelling ctx replaces the pool.
func (e *engine) do(ctx context.Context, call worker.Call, answer any) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	data, err := e.tableWorker().Do(ctx, call)
	if err != nil && ctx.Err() != nil {
		closeAll(e.pool, err)
		e.tableWorker()
	}
	if err != nil {
		return err
	}
	return json.Unmarshal(worker.FromJS(data), answer)
}

func encode(value any) (string, error) {
	text, err := json.Marshal(value)
	return string(text), err
}
