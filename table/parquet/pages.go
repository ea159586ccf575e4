package parquet

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"

	parquetgo "github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"

	"github.com/doseslope/doseslope/internal/prose"
	"github.com/doseslope/doseslope/table"
	"github.com/doseslope/doseslope/table/internal/sheet"
)

// mostPadding is how many values a page's runs may hold beyond its last. Writers fill out whole blocks.
const mostPadding = 4096

// checker walks the pages before the library does. Besides trusting their counts, the
// library fills out a page that is too short with whatever its buffer held before.
type checker struct {
	inflater
	limits table.Limits
	left   int64 // bytes that may yet be unpacked
	levels []byte
}

func checkPages(data []byte, footer *format.FileMetaData, leaves []leaf, limits table.Limits) error {
	c := &checker{limits: limits, left: sheet.MostUnpacked(limits)}
	defer c.close()
	for _, group := range footer.RowGroups {
		for _, l := range leaves {
			chunk := &group.Columns[l.index].MetaData
			start := chunk.DataPageOffset
			if chunk.DictionaryPageOffset != 0 {
				start = chunk.DictionaryPageOffset
			}
			file := &sheet.Cursor{Rest: data}
			file.Take(int(start))
			pages := file.Take(int(chunk.TotalCompressedSize))
			// The library takes the first group's codec for that of all.
			codec := footer.RowGroups[0].Columns[l.index].MetaData.Codec
			if group.NumRows > 0 && (file.Failed || chunk.Codec != codec) {
				return errFooter
			}
			if err := c.checkChunk(&sheet.Cursor{Rest: pages}, chunk.Codec, l, int(group.NumRows)); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkChunk checks the pages of one column in one group of rows.
func (c *checker) checkChunk(pages *sheet.Cursor, codec format.CompressionCodec, l leaf, rows int) error {
	if err := checkCodec(codec); err != nil {
		return err
	}
	for left, hasDictionary := rows, false; left > 0; {
		if len(pages.Rest) == 0 {
			return damaged(sheet.MissingRows(rows))
		}
		header := &format.PageHeader{}
		length := decodeThrift(pages.Rest, header)
		pages.Take(length)
		body := pages.Take(int(header.CompressedPageSize))
		if length == 0 || pages.Failed || header.UncompressedPageSize < 0 {
			return errPages
		}
		if c.left -= int64(header.UncompressedPageSize); c.left < 0 {
			return sheet.TooLarge(c.limits)
		}
		p, ok := c.open(header, body, codec, l)
		if ok && p.encoding > format.ByteStreamSplit {
			return fmt.Errorf("column %s of the Parquet file has an encoding that cannot be read here. "+
				"Write the file again with its writer's default settings.", prose.QuoteShort(string(l.Name)))
		}
		if header.Type == format.DictionaryPage {
			hasDictionary = true
		} else {
			left -= p.rows
			ok = ok && left >= 0 && (hasDictionary || !p.isIndexed()) && c.countPresent(&p, l.defined)
		}
		if !ok || !c.holdsValues(p, l.element) {
			return errPages
		}
		if c.left < 0 {
			return sheet.TooLarge(c.limits)
		}
	}
	return nil
}

// page is a page that has been unpacked.
type page struct {
	rows, present  int // the second does not count nulls
	encoding       format.Encoding
	levels, values []byte
	nulls          int // as the header says, or -1
}

func (p page) isIndexed() bool {
	return p.encoding == oldDictionary || p.encoding == format.RLEDictionary
}

func (c *checker) open(
	header *format.PageHeader, body []byte, codec format.CompressionCodec, l leaf,
) (p page, ok bool) {
	size := int(header.UncompressedPageSize)
	content := &sheet.Cursor{Rest: body, Order: binary.LittleEndian}
	switch header.Type {
	case format.DictionaryPage:
		h := header.DictionaryPageHeader.V
		p = page{present: int(h.NumValues), encoding: format.Plain}
		p.values, ok = c.inflate(codec, body, size)
		return p, ok && p.present >= 0 && (h.Encoding == format.Plain || h.Encoding == oldDictionary)
	case format.DataPage:
		h := header.DataPageHeader.V
		p = page{rows: int(h.NumValues), encoding: h.Encoding, nulls: -1}
		if content.Rest, ok = c.inflate(codec, body, size); l.defined > 0 {
			p.levels = content.Take(content.Uint(4))
			ok = ok && h.DefinitionLevelEncoding == format.RLE
		}
		p.values = content.Rest
	case format.DataPageV2:
		h := header.DataPageHeaderV2.V
		p = page{rows: int(h.NumValues), encoding: h.Encoding, nulls: int(h.NumNulls)}
		content.Take(int(h.RepetitionLevelsByteLength))
		p.levels = content.Take(int(h.DefinitionLevelsByteLength))
		if h.IsCompressed.Valid && !h.IsCompressed.V {
			codec = format.Uncompressed
		}
		p.values, ok = c.inflate(codec, content.Rest, size-(len(body)-len(content.Rest)))
	}
	return p, ok && !content.Failed && p.rows >= 0
}

// countPresent reads the definition levels, which say which rows are not null.
func (c *checker) countPresent(p *page, defined int) bool {
	if p.present = p.rows; defined > 0 {
		width := bits.Len(uint(defined))
		if !holdsRuns(p.levels, width, p.rows) {
			return false
		}
		var err error
		if c.levels, err = (&rle.Encoding{BitWidth: width}).DecodeLevels(c.levels, p.levels); err != nil {
			return false
		}
		p.present = bytes.Count(c.levels[:p.rows], []byte{byte(defined)})
	}
	return p.nulls == -1 || p.nulls == p.rows-p.present
}

// holdsValues reports whether a page's values are as many as it says.
func (c *checker) holdsValues(p page, element *format.SchemaElement) bool {
	values := &sheet.Cursor{Rest: p.values, Order: binary.LittleEndian}
	if p.present == 0 && len(p.values) == 0 {
		return true
	}
	switch p.encoding {
	case oldDictionary, format.RLEDictionary:
		width := values.Uint(1)
		return width == 0 && len(values.Rest) == 0 || holdsRuns(values.Rest, width, p.present)
	case format.RLE:
		return element.Type.V == format.Boolean && holdsRuns(values.Take(values.Uint(4)), 1, p.present)
	case format.DeltaBinaryPacked, format.DeltaLengthByteArray:
		skipDeltas(values, p.present)
	case format.DeltaByteArray: // each value starts with some bytes of the one before
		if skipDeltas(values, p.present); !values.Failed {
			// the library will meet any error again
			prefixes, _ := parquetgo.DeltaBinaryPacked.DecodeInt32(nil, p.values[:len(p.values)-len(values.Rest)])
			for _, length := range prefixes {
				c.left -= int64(max(length, 0))
			}
		}
		skipDeltas(values, p.present)
	case format.Plain, format.ByteStreamSplit:
		skipPlain(values, p.present, element)
	default:
		return false
	}
	return !values.Failed
}

func skipPlain(values *sheet.Cursor, count int, element *format.SchemaElement) {
	switch element.Type.V {
	case format.Boolean:
		values.Take((count + 7) / 8)
	case format.Int32, format.Float:
		values.Records(count, 4)
	case format.Int64, format.Double:
		values.Records(count, 8)
	case format.Int96:
		values.Records(count, 12)
	case format.FixedLenByteArray:
		if values.Records(count, int(element.TypeLength.V)); element.TypeLength.V < 1 {
			values.Fail()
		}
	default:
		for ; count > 0 && !values.Failed; count-- {
			values.Take(values.Uint(4))
		}
	}
}

// holdsRuns checks Parquet's hybrid of runs and packed bits: count values, and not many more.
func holdsRuns(runs []byte, width, count int) bool {
	c, held := &sheet.Cursor{Rest: runs}, 0
	for len(c.Rest) > 0 && held <= count+mostPadding {
		switch head := varint(c); {
		case head < 2:
		case head&1 == 1:
			held += head / 2 * 8
			c.Records(head/2, width)
		default:
			held += head / 2
			c.Take((width + 7) / 8)
		}
	}
	return !c.Failed && held >= count && held <= count+mostPadding
}

// skipDeltas passes over count numbers in the encoding DELTA_BINARY_PACKED.
func skipDeltas(c *sheet.Cursor, count int) {
	block, parts, total := varint(c), varint(c), varint(c)
	if skipVarint(c); total != count || parts == 0 || block < parts {
		c.Fail()
	}
	for left := total - 1; left > 0 && !c.Failed; {
		skipVarint(c) // the least difference
		for _, width := range c.Take(parts) {
			if left > 0 {
				c.Take(min(block/parts*int(width)/8, len(c.Rest))) // some writers do not fill out the last
				left -= block / parts
			}
		}
	}
}

// varint reads a count, which must fit in 32 bits.
func varint(c *sheet.Cursor) int {
	n, length := binary.Uvarint(c.Rest)
	if c.Take(length); length == 0 || n>>32 != 0 {
		c.Fail()
		return 0
	}
	return int(n)
}

func skipVarint(c *sheet.Cursor) {
	if _, length := binary.Uvarint(c.Rest); c.Take(length) == nil || length == 0 {
		c.Fail()
	}
}

// oldDictionary is how files of the format's first version mark a dictionary.
const oldDictionary = format.PlainDictionary //nolint:staticcheck // deprecated for writers, but still to be read
