//go:build js

// Package worker is both ends of a call to a Web Worker: Client makes it, and
// Serve answers it.
//
// A call is the message {id, op, arg, data}: arg is text, and data is bytes or a
// MessagePort. A Blob goes as its size and a port to read it from. The worker answers
// with any number of {id, done, step} and then one {id, data} or {id, error}.
// If it dies, it says {failed}, and if it has no more work, {retired}.
package worker

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"syscall/js"

	"github.com/doseslope/doseslope/wasm/internal/protocol"
)

// ErrRetired is the cause of death of a worker that asked to be ended.
var ErrRetired = errors.New("the worker has done its work")

// Call is one request to a worker.
type Call struct {
	Op   string
	Arg  string
	Data js.Value // given away, unless it is a Blob
	// Progress is told the share of the work done, and the current step. It must not block.
	Progress func(done float64, step string)
}

// Client calls a Worker, or the worker at the far end of a MessagePort.
type Client struct {
	endpoint js.Value
	listener js.Func
	onDeath  func(error)

	mu      sync.Mutex
	lastID  int
	waiting map[int]pending
	closed  error
}

type pending struct {
	progress func(done float64, step string)
	reply    chan reply
	stopBlob func() // nil unless a Blob is being served
}

func (p pending) finish(r reply) {
	if p.stopBlob != nil {
		p.stopBlob()
	}
	p.reply <- r
}

type reply struct {
	data js.Value
	err  error
}

// NewClient takes charge of a Worker or a MessagePort. If the worker dies, its
// calls fail, and onDeath, unless nil, is told why.
func NewClient(endpoint js.Value, onDeath func(error)) *Client {
	c := &Client{endpoint: endpoint, onDeath: onDeath, waiting: map[int]pending{}}
	c.listener = js.FuncOf(func(_ js.Value, args []js.Value) any {
		c.receive(args[0])
		return nil
	})
	c.listen(c.listener)
	return c
}

func (c *Client) listen(listener any) {
	for _, event := range []string{"onmessage", "onmessageerror", "onerror"} {
		c.endpoint.Set(event, listener)
	}
}

// Do makes a call and waits for its answer. A busy worker hears nothing, so
// cancelling ctx only stops the wait: Close stops the work.
func (c *Client) Do(ctx context.Context, call Call) (js.Value, error) {
	select {
	case r := <-c.send(call):
		return r.data, r.err
	case <-ctx.Done():
		return js.Undefined(), ctx.Err()
	}
}

// Send makes a call without waiting. Calls arrive in the order of sending.
func (c *Client) Send(call Call) { c.send(call) }

func (c *Client) send(call Call) <-chan reply {
	replies := make(chan reply, 1)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed != nil {
		replies <- reply{err: c.closed}
		return replies
	}
	c.lastID++
	p := pending{progress: call.Progress, reply: replies}
	message, data := map[string]any{"id": c.lastID, "op": call.Op, "arg": call.Arg}, call.Data
	if data.InstanceOf(blob) {
		message["size"] = data.Get("size")
		data, p.stopBlob = serveBlob(data)
	}
	c.waiting[c.lastID] = p
	post(c.endpoint, message, data)
	return replies
}

// Close ends the worker, which frees its memory. Its calls fail with the reason.
func (c *Client) Close(reason error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed != nil {
		return
	}
	c.closed = reason
	c.listen(nil)
	c.listener.Release()
	if c.endpoint.Get("terminate").Truthy() {
		c.endpoint.Call("terminate")
	}
	for _, p := range c.waiting {
		p.finish(reply{err: reason})
	}
	clear(c.waiting)
}

// Closed reports whether the worker has ended.
func (c *Client) Closed() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.closed != nil
}

func (c *Client) receive(event js.Value) {
	if event.Get("type").String() != "message" {
		event.Call("preventDefault")
		c.die(failure(event.Get("message")))
		return
	}
	message := event.Get("data")
	if failed := message.Get("failed"); !failed.IsUndefined() {
		c.die(failure(failed))
		return
	}
	if message.Get("retired").Truthy() {
		c.die(ErrRetired)
		return
	}

	id, done := message.Get("id").Int(), message.Get("done")
	c.mu.Lock()
	p, known := c.waiting[id]
	if done.IsUndefined() {
		delete(c.waiting, id)
	}
	c.mu.Unlock()

	switch {
	case !known:
	case !done.IsUndefined():
		if p.progress != nil {
			p.progress(done.Float(), message.Get("step").String())
		}
	case !message.Get("error").IsUndefined():
		p.finish(reply{err: protocol.DecodeError(message.Get("error").String())})
	default:
		p.finish(reply{data: message.Get("data")})
	}
}

func (c *Client) die(cause error) {
	c.Close(cause)
	if c.onDeath != nil {
		c.onDeath(cause)
	}
}

// failure tells the user why a worker stopped.
func failure(cause js.Value) error {
	why := "it gave no reason"
	if cause.Truthy() {
		why = cause.String()
	}
	const useLess = "fewer rows or covariates, or the command, doseslope estimate"
	if strings.Contains(strings.ToLower(why), "out of memory") {
		return errors.New("the browser ran out of memory. Your choices are kept. Use " + useLess)
	}
	return fmt.Errorf("a background worker stopped (%s). Your data and choices are kept, so try again. "+
		"If the browser is short of memory, use %s", why, useLess)
}
