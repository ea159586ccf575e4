//go:build js

package worker

import (
	"fmt"
	"syscall/js"
	"time"

	"github.com/doseslope/doseslope/wasm/internal/protocol"
)

// progressInterval keeps a call that reports often from flooding the page.
const progressInterval = 100 * time.Millisecond

// Request is a call, as the worker that answers it sees it.
type Request struct {
	Arg      string
	Data     js.Value
	Progress func(done float64, step string)

	blobSize js.Value // undefined unless Data is a port that serves a Blob
}

// Bytes returns the request's data, whether it was sent as bytes or as a Blob.
func (r Request) Bytes() ([]byte, error) {
	if !r.blobSize.IsUndefined() {
		return readServedBlob(r.Data, r.blobSize.Int())
	}
	return FromJS(r.Data), nil
}

// Handlers answer calls, by their Op.
type Handlers map[string]func(Request) ([]byte, error)

// Serve answers the page's calls for as long as the worker lives.
func Serve(handlers Handlers) {
	Listen(js.Global(), handlers)
	select {}
}

// Retire asks the page to end this worker.
func Retire() { post(js.Global(), map[string]any{"retired": true}, js.Undefined()) }

// Listen answers the calls that arrive at an endpoint, one at a time and in
// order. The endpoint is the worker's global scope or a MessagePort.
func Listen(endpoint js.Value, handlers Handlers) {
	var previous chan struct{}
	endpoint.Set("onmessage", js.FuncOf(func(_ js.Value, args []js.Value) any {
		turn, done := previous, make(chan struct{})
		previous = done
		go func() {
			defer close(done)
			if turn != nil {
				<-turn
			}
			answer(endpoint, handlers, args[0].Get("data"))
		}()
		return nil
	}))
}

func answer(endpoint js.Value, handlers Handlers, call js.Value) {
	id := call.Get("id").Int()
	data, err := handleSafely(handlers[call.Get("op").String()], Request{
		Arg:      call.Get("arg").String(),
		Data:     call.Get("data"),
		Progress: reporter(endpoint, id),
		blobSize: call.Get("size"),
	})
	if err != nil {
		post(endpoint, map[string]any{"id": id, "error": protocol.EncodeError(err)}, js.Undefined())
		return
	}
	post(endpoint, map[string]any{"id": id}, ToJS(data))
}

func handleSafely(handle func(Request) ([]byte, error), request Request) (data []byte, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("this is a fault in Doseslope, not in your data (%v). Another model or estimator may get round it", fault)
		}
	}()
	return handle(request)
}

func reporter(endpoint js.Value, id int) func(done float64, step string) {
	var lastTime time.Time
	var lastStep string
	return func(done float64, step string) {
		if done >= 1 { // the answer follows at once, and a frame for this would hold it up
			return
		}
		if step == lastStep && time.Since(lastTime) < progressInterval {
			return
		}
		lastTime, lastStep = time.Now(), step
		post(endpoint, map[string]any{"id": id, "done": done, "step": step}, js.Undefined())
	}
}
