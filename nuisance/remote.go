package nuisance

import (
	"context"
	"errors"
	"sync"

	"github.com/doseslope/doseslope/nuisance/internal/gam"
)

// Remote fits a fold elsewhere, such as in a Web Worker of the same build: it has the task
// opened there, and returns what Task.Fold does. It is called from several goroutines at
// once, with the same task for every fold of a plan.
type Remote func(ctx context.Context, task []byte, index int, progress func(done float64)) ([]byte, error)

// ErrFitHere is how a Remote leaves a fold to the caller, which has the data already. Such folds
// are fitted one at a time.
var ErrFitHere = errors.New("the fold was not sent")

// fitter fits the plan's folds here if remote is nil, and otherwise sends them to it.
func (p *Plan) fitter(remote Remote) fitter {
	if remote == nil {
		rooms := make(chan *gam.Room, p.spec.Folds) // those that are free
		return func(ctx context.Context, index int, progress func(done float64)) (*fold, error) {
			room := &gam.Room{}
			select {
			case room = <-rooms:
			default:
			}
			defer func() { rooms <- room }()
			return p.fit(ctx, room, index, progress)
		}
	}
	task := write(p.fields)
	var here sync.Mutex
	var room gam.Room
	return func(ctx context.Context, index int, progress func(done float64)) (*fold, error) {
		answer, err := remote(ctx, task, index, progress)
		if errors.Is(err, ErrFitHere) {
			here.Lock()
			defer here.Unlock()
			return p.fit(ctx, &room, index, progress)
		}
		if err != nil {
			return nil, err
		}
		f := &fold{}
		return f, read(f.fields, answer)
	}
}

// Task is a plan at the far end of a Remote. Its folds share their spline bases and their memory,
// so they must be fitted one at a time.
type Task struct {
	plan Plan
	room gam.Room
}

// OpenTask unpacks what a Remote was given.
func OpenTask(task []byte) (*Task, error) {
	t := &Task{}
	return t, read(t.plan.fields, task)
}

// Fold fits one fold, and packs it for the way back.
func (t *Task) Fold(ctx context.Context, index int, progress func(done float64)) ([]byte, error) {
	f, err := t.plan.fit(ctx, &t.room, index, progress)
	if err != nil {
		return nil, err
	}
	return write(f.fields), nil
}
