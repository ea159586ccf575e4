package parquet_test

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	parquetgo "github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/doseslope/doseslope/table"
	"github.com/doseslope/doseslope/table/internal/filetest"
	"github.com/doseslope/doseslope/table/parquet"
)

var (
	read   = filetest.Named(parquet.Extract, "")
	codecs = []compress.Codec{&parquetgo.Uncompressed, &parquetgo.Snappy, &parquetgo.Gzip, &parquetgo.Brotli, &parquetgo.Zstd,
		&parquetgo.Lz4Raw}
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func write[Row any](tb testing.TB, rows []Row, options ...parquetgo.WriterOption) []byte {
	var file bytes.Buffer
	must(tb, parquetgo.Write(&file, rows, options...))
	return file.Bytes()
}

// mixed has a column in each encoding.
type mixed struct {
	Plain  *float64 `parquet:"plain"`
	Split  float32  `parquet:"split,split"`
	Delta  int64    `parquet:"delta,delta"`
	Listed *string  `parquet:"listed,dict"`
	Prefix string   `parquet:"prefix,delta"`
	Length string   `parquet:"length"`
	Flag   *bool    `parquet:"flag"`
}

func mixedRows(count int) (rows []mixed, csv string) {
	var text strings.Builder
	for i := range count {
		row := mixed{Split: 1.1, Delta: int64(i*i) - 5, Prefix: fmt.Sprint("case ", i), Length: "é"}
		if i%3 == 0 {
			fmt.Fprintf(&text, ",1.1,%d,,case %d,é,\n", row.Delta, i)
		} else {
			row.Plain, row.Listed, row.Flag = new(float64(i)+0.5), new([]string{"a", "b"}[i%2]), new(i > 20)
			fmt.Fprintf(&text, "%v,1.1,%d,%s,case %d,é,%v\n", *row.Plain, row.Delta, *row.Listed, i, *row.Flag)
		}
		rows = append(rows, row)
	}
	return rows, text.String()
}

func TestEveryCodecAndEncodingReadsAcrossPagesAndGroups(t *testing.T) {
	rows, want := mixedRows(700)
	for _, codec := range codecs {
		for version := 1; version <= 2; version++ {
			t.Run(fmt.Sprint(codec, version), func(t *testing.T) {
				read.Cells(t, write(t, rows, parquetgo.Compression(codec), parquetgo.DataPageVersion(version),
					parquetgo.PageBufferSize(1000), parquetgo.MaxRowsPerRowGroup(400)), want)
			})
		}
	}
}

func TestLogicalTypesReadAsWhatTheyMean(t *testing.T) {
	noon := time.Date(2020, 1, 31, 12, 0, 1, 0, time.UTC)
	for _, c := range []struct {
		node  parquetgo.Node
		value any
		want  string
	}{
		{parquetgo.Decimal(2, 9, parquetgo.Int32Type), int32(-5), "-0.05"},
		{parquetgo.Decimal(3, 18, parquetgo.Int64Type), int64(1234), "1.2340"},
		{parquetgo.Decimal(2, 18, parquetgo.Int64Type), int64(10000), "100"},
		{parquetgo.Decimal(1, 4, parquetgo.FixedLenByteArrayType(2)), [2]byte{0xff, 0x01}, "-25.5"},
		{parquetgo.Date(), int32(-1), "1969-12-31"},
		{parquetgo.Timestamp(parquetgo.Millisecond), noon.UnixMilli(), "2020-01-31 12:00:01"},
		{parquetgo.Timestamp(parquetgo.Microsecond), noon.UnixMicro(), "2020-01-31 12:00:01"},
		{parquetgo.Timestamp(parquetgo.Nanosecond), noon.UnixNano(), "2020-01-31 12:00:01"},
		{parquetgo.Leaf(parquetgo.Int96Type), deprecated.Int96{1e9, 0, 2_440_589}, "1970-01-02 00:00:01"},
		{parquetgo.Time(parquetgo.Millisecond), int32(5_400_000), "1.5"},
		{parquetgo.Uint(32), int32(-1), "4294967295"},
		{parquetgo.Uint(64), int64(-1), "18446744073709551615"},
		{parquetgo.Int(64), int64(math.MinInt64 + 1), "-9223372036854775807"},
		{parquetgo.Leaf(parquetgo.DoubleType), math.NaN(), ""},
		{parquetgo.Leaf(parquetgo.ByteArrayType), []byte{0xff, 0}, "0xff00"},
	} {
		var file bytes.Buffer
		w := parquetgo.NewWriter(&file, parquetgo.NewSchema("", parquetgo.Group{"x": c.node}))
		_, err := w.WriteRows([]parquetgo.Row{{parquetgo.ValueOf(c.value).Level(0, 0, 0)}})
		must(t, err)
		must(t, w.Close())
		read.Cells(t, file.Bytes(), c.want+"\n")
	}
}

func TestTypesThatTheLibraryCannotWriteAreRead(t *testing.T) {
	type row struct {
		Half  [2]byte
		Empty *int32
	}
	file := withFooter(t, write(t, []row{{Half: [2]byte{0x00, 0xbe}}, {Half: [2]byte{0x01, 0x7c}}}),
		func(footer *format.FileMetaData) {
			footer.Schema[1].LogicalType.Value, footer.Schema[2].LogicalType.Value = &format.Float16Type{},
				&format.NullType{}
		})
	read.Cells(t, file, "-1.5,\n,\n")
}

func TestStructsBecomeColumnsAndListsAreLeftOutWithANote(t *testing.T) {
	type home struct{ City string }
	type row struct {
		Tags  []string `parquet:"tags,list"`
		Home  *home
		Marks map[string]int32
		Index int64 `parquet:"__index_level_0__"`
	}
	s := read.Cells(t, write(t, []row{{Tags: []string{"a", "b"}, Home: &home{"Oslo"}, Index: 4}, {Index: 7}}),
		"4,Oslo\n7,\n")
	filetest.Equal(t, s.Columns, []table.SheetColumn{{Name: "index"}, {Name: "Home.City"}})
	filetest.Equal(t, strings.Contains(s.Notes[0].Message, "2 columns with a nested list or the like in each cell: "+
		"“tags” and “Marks”"), true)
	read.Refuses(t, write(t, []struct{ Tags []int32 }{{}}), table.Limits{}, "every column of the file is nested")
}

// withFooter rewrites a file's metadata.
func withFooter(t *testing.T, file []byte, edit func(*format.FileMetaData)) []byte {
	start := len(file) - 8 - int(binary.LittleEndian.Uint32(file[len(file)-8:]))
	var footer format.FileMetaData
	must(t, thrift.Unmarshal(&thrift.CompactProtocol{}, file[start:len(file)-8], &footer))
	edit(&footer)
	encoded, err := thrift.Marshal(&thrift.CompactProtocol{}, &footer)
	must(t, err)
	return sealed(file[:start], encoded)
}

func sealed(pages, footer []byte) []byte {
	return slices.Concat(pages, footer, binary.LittleEndian.AppendUint32(nil, uint32(len(footer))), []byte("PAR1"))
}

func TestAFooterThatClaimsTooMuchIsRefused(t *testing.T) {
	rows, _ := mixedRows(9)
	claiming := func(total, inGroup int64) []byte {
		return withFooter(t, write(t, rows), func(footer *format.FileMetaData) {
			footer.NumRows, footer.RowGroups[0].NumRows = total, inGroup
		})
	}
	read.Refuses(t, claiming(5e9, 9), table.Limits{}, "the 5,000,000,000 rows")
	read.Refuses(t, claiming(5e9, 5e9), table.Limits{}, "unpacks to more than")
	read.Refuses(t, claiming(5e6, 5e6), table.Limits{}, "the 5,000,000 rows")
	read.Refuses(t, claiming(8, 8), table.Limits{}, "cannot be decoded")

	deep := withFooter(t, write(t, rows), func(footer *format.FileMetaData) {
		group := format.SchemaElement{Name: "g", NumChildren: thrift.New[int32](1)}
		footer.Schema = slices.Concat(slices.Repeat([]format.SchemaElement{group}, 20_000), footer.Schema)
	})
	for _, file := range [][]byte{
		deep,
		sealed([]byte("PAR1"), []byte("\x29\xfc\xff\xff\xff\xff\x07")), // a schema of two billion columns
		sealed([]byte("PAR1"), bytes.Repeat([]byte{0xfc}, 100_000)),    // a struct in a struct in a …
	} {
		read.Refuses(t, file, table.Limits{}, "the list of contents")
	}
}

// onePage makes a file of nine rows, with an optional column of int32, from the bytes of its page.
func onePage(t *testing.T, codec format.CompressionCodec, encoding format.Encoding, size int, body string) []byte {
	header, err := thrift.Marshal(&thrift.CompactProtocol{}, &format.PageHeader{
		Type: format.DataPage, UncompressedPageSize: int32(size), CompressedPageSize: int32(len(body)),
		DataPageHeader: thrift.New(format.DataPageHeader{NumValues: 9, Encoding: encoding,
			DefinitionLevelEncoding: format.RLE}),
	})
	must(t, err)
	model := write(t, make([]struct{ X *int32 }, 9))
	return withFooter(t, slices.Concat([]byte("PAR1"), header, []byte(body), model), func(footer *format.FileMetaData) {
		chunk := &footer.RowGroups[0].Columns[0].MetaData
		chunk.Codec, chunk.DataPageOffset, chunk.TotalCompressedSize = codec, 4, int64(len(header)+len(body))
	})
}

func TestAPageThatClaimsTooMuchIsRefused(t *testing.T) {
	const ninePresent, billions = "\x02\x00\x00\x00\x12\x01", "\xfe\xff\xff\xff\x07"
	values := strings.Repeat("\x07\x00\x00\x00", 9)
	read.Cells(t, onePage(t, format.Uncompressed, format.Plain, 42, ninePresent+values), strings.Repeat("7\n", 9))
	for name, file := range map[string][]byte{
		"too few values": onePage(t, format.Uncompressed, format.Plain, 38, ninePresent+values[4:]),
		"a run of levels": onePage(t, format.Uncompressed, format.Plain, 46,
			"\x06\x00\x00\x00"+billions+"\x01"+values),
		"a count of deltas": onePage(t, format.Uncompressed, format.DeltaBinaryPacked, 15,
			ninePresent+"\x80\x01\x04"+billions+"\x00"),
		"no dictionary":     onePage(t, format.Uncompressed, format.RLEDictionary, 9, ninePresent+"\x01\x12\x00"),
		"a page's size":     onePage(t, format.Snappy, format.Plain, 1<<30, "\x80\x80\x80\x80\x04\x00"),
		"Snappy's own size": onePage(t, format.Snappy, format.Plain, 42, billions+"\x00"),
		"damaged LZ4":       onePage(t, format.Lz4Raw, format.Plain, 42, "\x0f\xff\xff"),
		"damaged gzip":      onePage(t, format.Gzip, format.Plain, 1<<30, "no gzip"),
	} {
		t.Run(name, func(t *testing.T) { read.Refuses(t, file, table.Limits{}, "its values cannot be decoded") })
	}
	read.Refuses(t, onePage(t, format.LZO, format.Plain, 1, "x"), table.Limits{}, "compressed with LZO")
	read.Refuses(t, onePage(t, format.Uncompressed, 99, 42, ninePresent+values), table.Limits{},
		"an encoding that cannot be read")
}

func TestTheLimitsApplyToWhatIsUnpacked(t *testing.T) {
	rows := slices.Repeat([]struct{ S string }{{strings.Repeat("x", 1000)}}, 3000)
	file := write(t, rows, parquetgo.Compression(&parquetgo.Zstd))
	read.Refuses(t, file, table.Limits{Unpacked: 1_000_000}, "unpacks to more than 1 MB")
	read.Refuses(t, file, table.Limits{Rows: 2999}, "more than 2,999 rows")
}

// withoutChecksums drops what would catch damage to a page before the decoders could meet it.
func withoutChecksums(tb testing.TB, file []byte) []byte {
	opened, err := parquetgo.OpenFile(bytes.NewReader(file), int64(len(file)))
	must(tb, err)
	footer, pages := opened.Metadata(), []byte("PAR1")
	for j := range footer.RowGroups[0].Columns {
		chunk := &footer.RowGroups[0].Columns[j].MetaData
		start, from := len(pages), cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset)
		for rest := file[from : from+chunk.TotalCompressedSize]; len(rest) > 0; {
			var header format.PageHeader
			r := (&thrift.CompactProtocol{}).NewReaderFromBytes(rest)
			must(tb, thrift.NewDecoder(r).Decode(&header))
			header.CRC = 0
			encoded, err := thrift.Marshal(&thrift.CompactProtocol{}, &header)
			must(tb, err)
			end := r.BytesRead() + int(header.CompressedPageSize)
			pages, rest = slices.Concat(pages, encoded, rest[r.BytesRead():end]), rest[end:]
		}
		chunk.DictionaryPageOffset, chunk.DataPageOffset, chunk.TotalCompressedSize = 0, int64(start),
			int64(len(pages)-start)
	}
	encoded, err := thrift.Marshal(&thrift.CompactProtocol{}, footer)
	must(tb, err)
	return sealed(pages, encoded)
}

func samples(tb testing.TB) (files [][]byte) {
	rows, want := mixedRows(12)
	for k, codec := range append(codecs, &parquetgo.Uncompressed) {
		file := withoutChecksums(tb, write(tb, rows, parquetgo.Compression(codec), parquetgo.DataPageVersion(1+k%4/2),
			parquetgo.DataPageStatistics(false)))
		read.Cells(tb, file, want)
		files = append(files, file)
	}
	return files
}

func TestDamageNeverGivesAPanicOrPartOfATable(t *testing.T) {
	for _, file := range samples(t) {
		read.GivesNoPart(t, file)
		read.SurvivesDamage(t, file)
	}
}

func FuzzExtract(f *testing.F) { read.Fuzz(f, samples(f)...) }
