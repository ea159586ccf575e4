// Package table turns the bytes of a file into typed columns, and the columns
// that an analysis names into a numeric design.
//
// An ordinary file gives the same design as its clean twin. Whatever is skipped,
// filled in or guessed becomes a Note, and a cell that cannot be read is an error
// that names its row and column.
package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/doseslope/doseslope/internal/prose"
)

// Table is a file's typed columns. It does not change once read.
type Table struct {
	columns  []*column
	rows     int
	fileRows []int32 // each row's number in the file; nil if there was no file
	detected Options
	encoding string
	sheets   []string
	notes    []Note

	// lastVerdict spares a run the review that the page has just had made of the same columns.
	lastVerdict atomic.Pointer[verdict]
}

// Note tells the user of something skipped, filled in, guessed or suspect.
type Note struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	// Filter, if set, is a row filter that would remove the cause.
	Filter string `json:"filter,omitzero"`
	// Fix, if set, is a change of settings that would.
	Fix *Fix `json:"fix,omitzero"`
}

// Read reads a whole file of text, of any size. Package formats also reads the other formats.
func Read(data []byte, options Options) (*Table, error) { return Limits{}.Read(data, options) }

// Read reads a whole file of text, unless it is beyond the limits.
func (l Limits) Read(data []byte, options Options) (*Table, error) {
	if err := errors.Join(options.Validate(), l.CheckSize(int64(len(data)))); err != nil {
		return nil, err
	}
	text, encoding, err := decode(data)
	if err != nil {
		return nil, err
	}
	if options.Sheet != "" {
		return nil, fmt.Errorf("the sheet %s was asked for, but the file is not a workbook. Leave the sheet unset.",
			prose.QuoteShort(options.Sheet))
	}
	t := &Table{encoding: encoding}
	if encoding == windows1252 {
		t.note("encoding", "The file is not UTF-8, and was read as Windows-1252. "+
			"If names look wrong, save it as UTF-8.")
	}
	if err := t.read(text, options, l); err != nil {
		return nil, err
	}
	return t, nil
}

// FromNumbers makes a table of numeric columns, which it keeps without copying.
// NaN is a missing value.
func FromNumbers(names []string, columns [][]float64) (*Table, error) {
	if len(names) != len(columns) || len(columns) == 0 {
		return nil, fmt.Errorf("there are %d names for %d columns.", len(names), len(columns))
	}
	t := &Table{rows: len(columns[0])}
	for j, name := range t.uniqueNames(names) {
		values := columns[j]
		if len(values) != t.rows {
			return nil, fmt.Errorf("column %s has %d rows, and the first has %d.", prose.QuoteShort(name), len(values),
				t.rows)
		}
		if i := slices.IndexFunc(values, func(v float64) bool { return math.IsInf(v, 0) }); i >= 0 {
			return nil, fmt.Errorf("row %d, column %s: the value is infinite.", i+1, prose.QuoteShort(name))
		}
		c := &column{name: name, kind: typeNumber, values: values}
		c.leftOut = c.whyLeftOut(false)
		t.columns = append(t.columns, c)
	}
	return t, nil
}

func notef(code, format string, args ...any) Note {
	return Note{Code: code, Message: fmt.Sprintf(format, args...)}
}

func (t *Table) note(code, format string, args ...any) {
	t.notes = append(t.notes, notef(code, format, args...))
}

// fileRow is the number by which the user knows row i.
func (t *Table) fileRow(i int) int {
	if t.fileRows == nil {
		return i + 1
	}
	return int(t.fileRows[i])
}
