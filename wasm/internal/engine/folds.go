//go:build js

package engine

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"time"

	"github.com/doseslope/doseslope/nuisance"
	"github.com/doseslope/doseslope/table"
	"github.com/doseslope/doseslope/wasm/internal/protocol"
	"github.com/doseslope/doseslope/wasm/internal/worker"
)

// The calls that a fitter answers.
const (
	opTask   = "task"   // the bytes of a nuisance.Task's design, and the task, packed → nothing
	opFold   = "fold"   // a fold's number → that fold of the last task, fitted
	opRetire = "retire" // nothing → nothing; the page ends the fitter, and starts another
)

// fitters share the folds of a run: the other workers, each down a port of its own, and then this one.
// A worker that is fitting hears nothing, so it cannot hand out folds as others fall idle. They are
// all assigned at the start instead, in rotation. A run may have several tasks, one after another.
type fitters struct {
	others []*worker.Client
	device protocol.Device
	job    protocol.Job // the last that was asked for

	mu    sync.Mutex
	task  []byte
	using []*worker.Client // the first of the others, which have been sent the task; the same all through a run
}

func (f *fitters) add(r worker.Request) ([]byte, error) {
	// A fitter that dies tells the page, which ends this worker too.
	f.others = append(f.others, worker.NewClient(r.Data, nil))
	return nil, nil
}

// afford is a session's Afford.
func (f *fitters) afford(design *table.Design) error {
	f.job.Design = protocol.ShapeOf(design)
	worker.CollectFor(f.jobBytes())
	return f.device.Afford(f.job)
}

const cellBytes = 4 // a float32

func (f *fitters) jobBytes() int { return max(f.designBytes(), cellBytes*f.job.TableCells) }

func (f *fitters) designBytes() int {
	return cellBytes * f.job.Design.Rows * (f.job.Design.Numbers + f.job.Design.Indicators)
}

// runFold is a nuisance.Remote. It expects all the folds of a task to be asked for at once.
func (f *fitters) runFold(ctx context.Context, task []byte, fold int, progress func(done float64)) ([]byte, error) {
	others := f.share(task)
	if place := fold % (len(others) + 1); place < len(others) {
		return fitRemotely(ctx, others[place], fold, progress)
	}
	time.Sleep(time.Millisecond) // the others' folds are sent off first
	return nil, nuisance.ErrFitHere
}

// share sends a new task to as many workers as there is room for. A task is
// known by its address, which no other can have while f.task holds it.
func (f *fitters) share(task []byte) []*worker.Client {
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.task) != len(task) || &f.task[0] != &task[0] {
		f.task, f.using = task, f.others[:min(f.device.Fitters(f.job), len(f.others))]
		worker.CollectFor(f.jobBytes())
		for _, other := range f.using {
			other.Send(worker.Call{Op: opTask, Arg: strconv.Itoa(f.designBytes()), Data: worker.ToJS(task)})
		}
	}
	return f.using
}

// retire ends the workers that have fitted folds. Only that frees their memory, which the answer
// then has the use of.
func (f *fitters) retire() {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, other := range f.using {
		other.Send(worker.Call{Op: opRetire})
		other.Close(worker.ErrRetired)
	}
	worker.CollectAfterFit(f.jobBytes())
	f.task, f.using, f.others = nil, nil, f.others[len(f.using):]
}

func fitRemotely(ctx context.Context, fitter *worker.Client, fold int, progress func(done float64)) ([]byte, error) {
	// The reports are relayed here, since progress may block and a listener may not.
	reports := make(chan float64, 1)
	var relay sync.WaitGroup
	relay.Go(func() {
		for done := range reports {
			progress(done)
		}
	})
	defer relay.Wait()
	defer close(reports)

	call := worker.Call{Op: opFold, Arg: strconv.Itoa(fold), Progress: func(done float64, _ string) {
		select {
		case reports <- done:
		default:
		}
	}}
	// A fold cannot be called back, so the run is not over until it has been answered.
	fitted, err := fitter.Do(context.WithoutCancel(ctx), call)
	return worker.FromJS(fitted), err
}

// serveFolds makes this worker a fitter.
func serveFolds(r worker.Request) ([]byte, error) {
	var task *nuisance.Task
	var openErr error // nobody waits for opTask, so the folds report it
	worker.Listen(r.Data, worker.Handlers{
		opTask: func(r worker.Request) ([]byte, error) {
			task = nil                      // its memory is free for the next
			bytes, _ := strconv.Atoi(r.Arg) // without it the collector only runs less often
			worker.CollectFor(bytes)
			task, openErr = nuisance.OpenTask(worker.FromJS(r.Data))
			return nil, openErr
		},
		opFold: func(r worker.Request) ([]byte, error) {
			fold, err := strconv.Atoi(r.Arg)
			if err = errors.Join(err, openErr); err != nil {
				return nil, err
			}
			return task.Fold(context.Background(), fold, func(done float64) { r.Progress(done, "") })
		},
		opRetire: func(worker.Request) ([]byte, error) {
			worker.Retire()
			return nil, nil
		},
	})
	return nil, nil
}
