//go:build js

package worker

import (
	"errors"
	"syscall/js"
)

var (
	uint8Array  = js.Global().Get("Uint8Array")
	messagePort = js.Global().Get("MessagePort")
	blob        = js.Global().Get("Blob")
)

// ToJS copies bytes into a Uint8Array.
func ToJS(data []byte) js.Value {
	array := uint8Array.New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

// FromJS copies the bytes out of a Uint8Array. Undefined has none.
func FromJS(array js.Value) []byte {
	if array.IsUndefined() {
		return nil
	}
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

// ReadBlob reads a Blob or a File a piece at a time, so that it is never in memory twice.
func ReadBlob(file js.Value) ([]byte, error) {
	const piece = 8 << 20
	data := make([]byte, file.Get("size").Int())
	for at := 0; at < len(data); at += piece {
		buffer, err := Await(file.Call("slice", at, at+piece).Call("arrayBuffer"))
		if err != nil {
			return nil, errors.New("the file could not be read: it may have been changed or moved since it was chosen. Choose it again")
		}
		js.CopyBytesToGo(data[at:], uint8Array.New(buffer))
	}
	return data, nil
}

// Await waits for a promise. It must not be called from a JavaScript callback.
func Await(promise js.Value) (js.Value, error) {
	replies := make(chan reply, 1)
	kept := js.FuncOf(func(_ js.Value, args []js.Value) any {
		replies <- reply{data: args[0]}
		return nil
	})
	defer kept.Release()
	broken := js.FuncOf(func(_ js.Value, args []js.Value) any {
		replies <- reply{err: errors.New(js.Global().Call("String", args[0]).String())}
		return nil
	})
	defer broken.Release()
	promise.Call("then", kept, broken)
	r := <-replies
	return r.data, r.err
}

// post sends a message, moving its data instead of copying it wherever that can be done.
func post(endpoint js.Value, message map[string]any, data js.Value) {
	message["data"] = data
	var moved []any
	switch {
	case data.InstanceOf(uint8Array):
		moved = append(moved, data.Get("buffer"))
	case data.InstanceOf(messagePort):
		moved = append(moved, data)
	}
	endpoint.Call("postMessage", message, moved)
}
