//go:build !js

package main

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// Go's runtime finds the function that holds an address through a table, findfunctab, with a bucket for
// every 2¹² addresses. In WebAssembly each function has 2¹⁶ addresses, and the runtime looks up only
// the first. So fifteen buckets in sixteen are never read: 2 MB, in the page and in each of its workers.
const (
	bucketBytes        = 20 // a function's index, and sixteen offsets from it
	bucketsPerFunction = 16
	// leastFunctions are enough to tell the table from any other data. The runtime alone has more.
	leastFunctions = 500

	// The instructions of runtime.findfunc that turn a function's index into an address, that into a
	// bucket, and that into an offset. Each is an i64.const and a shift or a mask.
	toAddress, toBucket, toOffset = "\x42\x10\x86", "\x42\x0c\x88", "\x42\xff\x1f\x83"
	lookupBytes                   = 64 // all three lie within so many
)

var errFuncTable = errors.New("runtime.findfunc or its table is not as expected: Go has changed, and tools/site must follow it")

// shrinkFuncTable keeps one bucket for each function, and has the runtime shift an address by 16 bits to find it, not 12.
func shrinkFuncTable(code, memory []byte) error {
	lookup, table := findLookup(code), findBuckets(memory)
	if lookup == nil || table == nil {
		return errFuncTable
	}
	lookup[bytes.Index(lookup, []byte(toBucket))+1] = 16
	functions := len(table)/(bucketsPerFunction*bucketBytes) + 1 // the last has only part of its buckets
	clear(table)
	for k := range functions {
		binary.LittleEndian.PutUint32(table[k*bucketBytes:], uint32(k))
	}
	return nil
}

// findLookup returns the code from toAddress on, unless it is there other than once.
func findLookup(code []byte) (lookup []byte) {
	for at := range code {
		if !bytes.HasPrefix(code[at:], []byte(toAddress)) {
			continue
		}
		_, rest, _ := bytes.Cut(code[at:min(at+lookupBytes, len(code))], []byte(toBucket))
		if bytes.Contains(rest, []byte(toOffset)) {
			if lookup != nil {
				return nil
			}
			lookup = code[at:]
		}
	}
	return lookup
}

// findBuckets returns the table, up to the end of its last whole function's buckets.
func findBuckets(memory []byte) []byte {
	bucketsOf := func(function int) []byte {
		bucket := binary.LittleEndian.AppendUint32(nil, uint32(function))
		return bytes.Repeat(append(bucket, make([]byte, bucketBytes-len(bucket))...), bucketsPerFunction)
	}
	var start []byte
	for k := range leastFunctions {
		start = append(start, bucketsOf(k)...)
	}
	from := bytes.Index(memory, start)
	if from < 0 {
		return nil
	}
	to := from
	for k := 0; bytes.HasPrefix(memory[to:], bucketsOf(k)); k++ {
		to += bucketsPerFunction * bucketBytes
	}
	return memory[from:to]
}
