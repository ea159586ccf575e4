//go:build !js

package main

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// From the WebAssembly specification, "Binary Format".
const (
	preambleBytes = 8
	codeSection   = 10
	dataSection   = 11
	segmentStart  = "\x00\x41" // active in memory 0, at an i32.const
	segmentEnd    = 0x0b       // of that expression
)

var errSegments = errors.New("the module's data are not laid out as expected: Go's linker has changed")

// repack lets edit change, in place, a module's code and the memory that it starts with. It then
// writes that memory in a few segments. Go's linker leaves out each short run of zeros, which makes
// about 100,000. Their offsets compress worse than the zeros, and a browser keeps a record of each in each worker.
func repack(module []byte, edit func(code, memory []byte) error) ([]byte, error) {
	if len(module) < preambleBytes {
		return nil, errSegments
	}
	packed, in := bytes.Clone(module[:preambleBytes]), bytes.NewBuffer(module[preambleBytes:])
	var codeStart, codeEnd int
	for in.Len() > 0 {
		id := in.Next(1)[0]
		content, err := sized(in)
		if err == nil && id == dataSection {
			if content, err = memoryOf(bytes.NewBuffer(content)); err == nil {
				err = edit(packed[codeStart:codeEnd], content)
				content = segments(content)
			}
		}
		if err != nil {
			return nil, err
		}
		if packed = appendSized(append(packed, id), content); id == codeSection {
			codeStart, codeEnd = len(packed)-len(content), len(packed)
		}
	}
	return packed, nil
}

// memoryOf reads a data section.
func memoryOf(in *bytes.Buffer) ([]byte, error) {
	count, err := binary.ReadUvarint(in)
	if err != nil {
		return nil, errSegments
	}
	var memory []byte
	for range count {
		start := string(in.Next(len(segmentStart)))
		offset, offsetErr := binary.ReadUvarint(in) // it is signed, but never negative
		end, _ := in.ReadByte()
		data, dataErr := sized(in)
		if start != segmentStart || offsetErr != nil || end != segmentEnd || dataErr != nil {
			return nil, errSegments
		}
		memory = append(memory, make([]byte, max(int(offset)+len(data)-len(memory), 0))...)
		copy(memory[offset:], data)
	}
	return memory, nil
}

// segments writes a data section. It leaves out each long run of zeros, which then takes no memory.
func segments(memory []byte) []byte {
	gap := make([]byte, 1<<16)
	var section []byte
	count := uint64(0)
	for rest := memory; len(rest) > 0; rest = bytes.TrimLeft(rest, "\x00") {
		offset := len(memory) - len(rest)
		var data []byte
		data, rest, _ = bytes.Cut(rest, gap)
		section = append(section, segmentStart...)
		for ; offset >= 0x40; offset >>= 7 { // signed LEB128
			section = append(section, byte(offset)|0x80)
		}
		section, count = appendSized(append(section, byte(offset), segmentEnd), data), count+1
	}
	return append(binary.AppendUvarint(nil, count), section...)
}

// sized reads a length, and then that many bytes.
func sized(in *bytes.Buffer) ([]byte, error) {
	size, err := binary.ReadUvarint(in)
	if err != nil || size > uint64(in.Len()) {
		return nil, errSegments
	}
	return in.Next(int(size)), nil
}

func appendSized(out, content []byte) []byte {
	return append(binary.AppendUvarint(out, uint64(len(content))), content...)
}
