//go:build js

package app

import (
	"context"
	"sync"

	"github.com/doseslope/doseslope/wasm/internal/worker"
)

const maxLanes = 4

// lanes are the lessons' workers. Each starts with its first job.
type lanes []lane

type lane struct {
	turn   sync.Mutex
	worker *worker.Client
}

func newLanes() lanes { return make(lanes, min(processors(), maxLanes)) }

func (l lanes) Lanes() int { return len(l) }

func (l lanes) Work(ctx context.Context, index int, request []byte) ([]byte, error) {
	lane := &l[index%len(l)]
	lane.turn.Lock()
	defer lane.turn.Unlock()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if lane.worker == nil || lane.worker.Closed() {
		lane.worker = startWorker("engine", nil)
	}
	answer, err := lane.worker.Do(ctx, worker.Call{Op: worker.OpLesson, Data: worker.ToJS(request)})
	if err != nil && ctx.Err() != nil {
		lane.worker.Close(err)
	}
	return worker.FromJS(answer), err
}
