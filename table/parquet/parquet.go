// Package parquet reads Parquet files, with the library parquet-go. It is not part of the
// public API: see package formats.
package parquet

import (
	"bytes"
	"errors"
	"io"
	"runtime/debug"
	"slices"
	"strings"

	parquetgo "github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/doseslope/doseslope/table"
	"github.com/doseslope/doseslope/table/archive"
	"github.com/doseslope/doseslope/table/internal/sheet"
)

// batch is how many values of each column are decoded at a time.
const batch = 256

var errPages = damaged("its values cannot be decoded")

func damaged(fault string) error { return sheet.Damaged("Parquet", fault) }

// Extract decodes a Parquet file, which may lie in an archive.
func Extract(data []byte, name string, limits table.Limits) (table.Sheet, error) {
	return archive.Extract(data, name, limits, Decode)
}

// Decode is Extract for a file that is not in an archive.
func Decode(data []byte, name string, limits table.Limits) (s table.Sheet, err error) {
	if err := sheet.NoSheets(name); err != nil {
		return s, err
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recover() != nil { // the library indexes by what a damaged file says
			s, err = table.Sheet{}, errPages
		}
	}()
	footer, err := readFooter(data)
	if err != nil {
		return s, err
	}
	file, err := parquetgo.OpenFile(bytes.NewReader(data), int64(len(data)), parquetgo.SkipPageIndex(true),
		parquetgo.SkipBloomFilters(true))
	if err != nil {
		return s, errFooter
	}
	leaves, nested := findLeaves(file.Root(), footer.Schema)
	if leaves == nil && nested != nil {
		return s, sheet.ErrOnlyNested
	}
	columns := make([]sheet.Column, len(leaves))
	for j, l := range leaves {
		columns[j] = l.Column
	}
	w, err := sheet.NewWriter(columns, int(footer.NumRows), limits)
	if err != nil {
		return s, err
	}
	if err := checkPages(data, footer, leaves, limits); err != nil {
		return s, err
	}
	w.NoteNested(nested)
	for _, group := range file.RowGroups() {
		if err := writeGroup(w, group, leaves); err != nil {
			return s, err
		}
	}
	return w.Sheet()
}

// leaf is a column with one value in each row.
type leaf struct {
	sheet.Column
	index   int  // among all the file's columns
	defined int  // the definition level of a value that is not null
	empty   bool // its type allows only nulls
	element *format.SchemaElement
	write   func(*sheet.Writer, parquetgo.Value)
}

// findLeaves names a field of a struct as in "address.city". Lists, maps and the like are only named.
func findLeaves(root *parquetgo.Column, schema []format.SchemaElement) (leaves []leaf, nested []string) {
	var elements []*format.SchemaElement // of the columns, in their order
	for i := range schema {
		if schema[i].Type.Valid {
			elements = append(elements, &schema[i])
		}
	}
	var visit func(c *parquetgo.Column)
	visit = func(c *parquetgo.Column) {
		name := strings.ToValidUTF8(strings.Join(c.Path(), "."), "?")
		if !c.Repeated() && !c.Leaf() && c.Type().LogicalType() == nil {
			for _, child := range c.Columns() {
				visit(child)
			}
			return
		}
		l := leaf{Column: sheet.Column{Name: []byte(name)}, index: c.Index(), defined: c.MaxDefinitionLevel()}
		if c.Leaf() && !c.Repeated() {
			l.element = elements[l.index]
			l.chooseWriter(c.Type())
		}
		switch {
		case l.write == nil:
			nested = append(nested, name)
		case name == "__index_level_0__": // the row labels of pandas, which it writes last
			l.Name = []byte("index")
			leaves = slices.Insert(leaves, 0, l)
		default:
			leaves = append(leaves, l)
		}
	}
	for _, c := range root.Columns() {
		visit(c)
	}
	return leaves, nested
}

func writeGroup(w *sheet.Writer, group parquetgo.RowGroup, leaves []leaf) error {
	if group.NumRows() == 0 {
		return nil
	}
	streams := make([]stream, len(leaves))
	for j, l := range leaves {
		streams[j] = stream{pages: group.ColumnChunks()[l.index].Pages(),
			room: make([]parquetgo.Value, min(batch, group.NumRows()))}
		defer streams[j].close()
	}
	for range group.NumRows() {
		for j := range streams {
			if leaves[j].empty {
				w.Missing()
				continue
			}
			switch value, err := streams[j].next(); {
			case err != nil:
				return errPages
			case value.IsNull():
				w.Missing()
			default:
				leaves[j].write(w, value)
			}
		}
		if err := w.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

// stream gives the values of one column in one group of rows. Each lasts until the next is asked for.
type stream struct {
	pages       parquetgo.Pages
	page        parquetgo.Page
	values      parquetgo.ValueReader
	room, ready []parquetgo.Value
}

func (s *stream) next() (parquetgo.Value, error) {
	for len(s.ready) == 0 {
		if s.values == nil {
			parquetgo.Release(s.page)
			var err error
			if s.page, err = s.pages.ReadPage(); err != nil {
				return parquetgo.Value{}, err
			}
			s.values = s.page.Values()
		}
		n, err := s.values.ReadValues(s.room)
		switch s.ready = s.room[:n]; {
		case errors.Is(err, io.EOF):
			s.values = nil
		case err != nil, n == 0:
			return parquetgo.Value{}, errPages
		}
	}
	value := s.ready[0]
	s.ready = s.ready[1:]
	return value, nil
}

func (s *stream) close() {
	parquetgo.Release(s.page)
	_ = s.pages.Close() // they were only read, from memory
}
