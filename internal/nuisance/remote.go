package nuisance

import "context"

// Remote fits a fold elsewhere, such as in a Web Worker of the same build: it has the task
// opened there, and returns what Task.Fold does. It is called from several goroutines at
// once, with the same task for every fold of a plan.
type Remote func(ctx context.Context, task []byte, index int, progress func(done float64)) ([]byte, error)

type remoteKey struct{}

// WithRemote makes every plan that is run under the context send its folds away. It
// travels in the context so that package analysis need not offer it to the public.
func WithRemote(ctx context.Context, remote Remote) context.Context {
	return context.WithValue(ctx, remoteKey{}, remote)
}

func (p *Plan) fitter(ctx context.Context) fitter {
	remote, found := ctx.Value(remoteKey{}).(Remote)
	if !found {
		return p.fit
	}
	task := p.encode()
	return func(ctx context.Context, index int, progress func(done float64)) (*fold, error) {
		answer, err := remote(ctx, task, index, progress)
		if err != nil {
			return nil, err
		}
		f := &fold{}
		return f, read(f.fields, answer)
	}
}

// Task is a plan at the far end of a Remote. Its folds share their spline bases.
type Task struct{ plan Plan }

// OpenTask unpacks what a Remote was given.
func OpenTask(task []byte) (*Task, error) {
	t := &Task{}
	return t, read(t.plan.fields, task)
}

// Fold fits one fold, and packs it for the way back.
func (t *Task) Fold(ctx context.Context, index int, progress func(done float64)) ([]byte, error) {
	f, err := t.plan.fit(ctx, index, progress)
	if err != nil {
		return nil, err
	}
	return f.encode(), nil
}
