//go:build js

package app

import (
	"errors"
	"time"

	"github.com/doseslope/doseslope/internal/product"
	"github.com/doseslope/doseslope/wasm/internal/protocol"
	"github.com/doseslope/doseslope/wasm/internal/worker"
)

// restTime is how long a fitter that has retired goes without a successor, unless a call comes first.
// The answer is drawn meanwhile.
const restTime = time.Second

// tableWorker returns the worker that holds the table, after starting a pool if there is none.
func (e *engine) tableWorker() *worker.Client {
	if len(e.pool) > 0 && !e.pool[0].Closed() {
		e.startFitters()
		return e.pool[0]
	}
	e.pool = make([]*worker.Client, 1+fitters())
	e.startMember(0)
	e.startFitters()
	if e.reading.Op != "" {
		e.pool[0].Send(e.reading)
	}
	return e.pool[0]
}

// startFitters fills the places that are empty, or whose fitters have retired.
func (e *engine) startFitters() {
	for place := 1; place < len(e.pool) && !e.pool[0].Closed(); place++ {
		if e.pool[place] == nil || e.pool[place].Closed() {
			e.startMember(place)
			channel := window.Get("MessageChannel").New()
			e.pool[0].Send(worker.Call{Op: protocol.OpAddFitter, Data: channel.Get("port1")})
			e.pool[place].Send(worker.Call{Op: protocol.OpServeFolds, Data: channel.Get("port2")})
		}
	}
}

// startMember starts one of the pool's workers. If it dies, the rest end too.
func (e *engine) startMember(place int) {
	pool := e.pool
	pool[place] = startWorker("engine", func(cause error) {
		if !errors.Is(cause, worker.ErrRetired) {
			closeAll(pool, cause)
			return
		}
		time.AfterFunc(restTime, func() {
			e.turn.Lock()
			defer e.turn.Unlock()
			e.startFitters()
		})
	})
}

// fitters is how many workers share the folds with the first. Each takes about 20 MB
// for the smallest table, which a phone cannot spare and two processors would not repay.
func fitters() int {
	if processors() <= 2 || thisDevice().Mobile {
		return 1
	}
	return min(processors(), product.DefaultFolds)
}

func closeAll(pool []*worker.Client, reason error) {
	for _, w := range pool {
		w.Close(reason)
	}
}

func startWorker(module string, onDeath func(error)) *worker.Client {
	return worker.NewClient(glue.Call("startWorker", module), onDeath)
}
