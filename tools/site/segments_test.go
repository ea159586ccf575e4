//go:build !js

package main

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"
)

const (
	preamble = "\x00asm\x01\x00\x00\x00"
	before   = preamble + "\x05\x03\x01\x00\x01" // a memory of one page
	after    = "\x00\x02\x01x"                   // a custom section
)

func unchanged(_, _ []byte) error { return nil }

func TestJoinedSegmentsFillTheMemoryAsBefore(t *testing.T) {
	// "c" at 70, whose offset takes two bytes as it is signed, and then "ab" at 2.
	const split = "\x0b\x0f\x02" + "\x00\x41\xc6\x00\x0b\x01c" + "\x00\x41\x02\x0b\x02ab"
	want := before + "\x0b\x4d\x01" + "\x00\x41\x00\x0b\x47" + "\x00\x00ab" + strings.Repeat("\x00", 66) + "c" + after
	if got, err := repack([]byte(before+split+after), unchanged); string(got) != want || err != nil {
		t.Errorf("got %q, %v\nwant %q", got, err, want)
	}
}

func TestSegmentsOfAnotherKindAreRefused(t *testing.T) {
	for name, section := range map[string]string{
		"passive":   "\x0b\x05\x01" + "\x01\x02ab",
		"cut short": "\x0b\x07\x01" + "\x00\x41\x09\x0b\x05a",
	} {
		if _, err := repack([]byte(before+section), unchanged); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestALongRunOfZerosIsLeftOut(t *testing.T) {
	memory := []byte("ab" + strings.Repeat("\x00", 100_000) + "c\x00d")
	section := segments(memory)
	if again, err := memoryOf(bytes.NewBuffer(section)); !bytes.Equal(again, memory) || err != nil || len(section) > 20 {
		t.Errorf("%d bytes of segments fill the memory differently, or are too many (error: %v)", len(section), err)
	}
}

func TestEachFunctionIsStillFoundInTheShrunkenTable(t *testing.T) {
	const functions, lookup = 700, "\x20\x02" + toAddress + "\x22\x03" + toBucket + "\x20\x03" + toOffset
	memory := []byte("data")
	for bucket := range (functions-1)*bucketsPerFunction + 1 {
		memory = append(binary.LittleEndian.AppendUint32(memory, uint32(bucket/bucketsPerFunction)), make([]byte, 16)...)
	}
	memory = append(memory, "more"...)
	for name, code := range map[string]string{"no lookup": toAddress + toOffset, "two": lookup + lookup} {
		if shrinkFuncTable([]byte(code), memory) == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if shrinkFuncTable([]byte(lookup), memory[100:]) == nil {
		t.Error("no table: no error")
	}

	code := []byte(lookup)
	if err := shrinkFuncTable(code, memory); err != nil {
		t.Fatal(err)
	}
	for k := range functions { // as runtime.findfunc does
		address := k << 16
		bucket := memory[len("data")+address>>code[8]*bucketBytes:]
		if got := int(binary.LittleEndian.Uint32(bucket)) + int(bucket[4+address&4095>>8]); got != k {
			t.Fatalf("function %d is found at %d", k, got)
		}
	}
	if len(segments(memory)) > len(memory)/10 || !bytes.HasPrefix(memory, []byte("data")) || !bytes.HasSuffix(memory, []byte("more")) {
		t.Error("the table is no smaller, or what lies beside it has changed")
	}
}
