package parquet

import (
	"encoding/binary"
	"encoding/hex"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	parquetgo "github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/doseslope/doseslope/table/internal/sheet"
)

const (
	julian1970 = 2_440_588 // the Julian day of 1 January 1970
	// The widest decimal in use, Arrow's, has 76 digits in 32 bytes.
	mostDecimalDigits, mostDecimalBytes = 76, 32
)

// chooseWriter decides how a column's values are written. It leaves write nil for a type that no cell can hold.
func (l *leaf) chooseWriter(kind parquetgo.Type) {
	logical := l.element.LogicalType.Value
	if logical == nil && kind.LogicalType() != nil { // the library works it out for an older file
		logical = kind.LogicalType().Value
	}
	if converted := l.element.ConvertedType; converted.Valid && converted.V == deprecated.Interval {
		return
	}
	var asNumber func(*sheet.Writer, parquetgo.Value)
	if stored := l.element.Type.V; stored == format.Int32 || stored == format.Int64 {
		asNumber = func(w *sheet.Writer, v parquetgo.Value) { w.Number(float64(signed(v))) }
	}
	switch logical := logical.(type) {
	case *format.NullType:
		l.write, l.empty = writePlain, true
	case *format.DateType:
		l.write, l.Moment = asNumber, func(days float64) float64 { return days * sheet.Day }
	case *format.TimestampType:
		ticks := perSecond(logical.Unit)
		l.write, l.Moment = asNumber, func(v float64) float64 { return v / ticks }
	case *format.TimeType:
		l.write, l.PerHour = asNumber, 60*60*perSecond(logical.Unit)
	case *format.DecimalType:
		if logical.Scale >= 0 && logical.Scale <= mostDecimalDigits {
			l.write = func(w *sheet.Writer, v parquetgo.Value) { w.Decimal(spellDecimal(v, int(logical.Scale))) }
		}
	case *format.IntType:
		if l.write = writePlain; !logical.IsSigned {
			l.write = writeUnsigned
		}
	case *format.Float16Type:
		l.write = func(w *sheet.Writer, v parquetgo.Value) {
			w.Number(fromHalf(binary.LittleEndian.Uint16(v.ByteArray())))
		}
	case *format.UUIDType:
		l.write = func(w *sheet.Writer, v parquetgo.Value) { w.Text(hex.AppendEncode([]byte("0x"), v.ByteArray())) }
	case *format.BsonType, *format.GeometryType, *format.GeographyType:
	default:
		if l.write = writePlain; l.element.Type.V == format.Int96 {
			l.Moment = func(seconds float64) float64 { return seconds }
		}
	}
}

func perSecond(unit format.TimeUnit) float64 {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return 1e3
	case *format.MicroSeconds:
		return 1e6
	}
	return 1e9
}

func signed(v parquetgo.Value) int64 {
	if v.Kind() == parquetgo.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func writePlain(w *sheet.Writer, v parquetgo.Value) {
	var digits [24]byte
	switch v.Kind() {
	case parquetgo.Boolean:
		w.Decimal(strconv.AppendBool(digits[:0], v.Boolean()))
	case parquetgo.Int32, parquetgo.Int64:
		w.Decimal(strconv.AppendInt(digits[:0], signed(v), 10))
	case parquetgo.Int96: // as Impala and Spark write a moment: nanoseconds, and then a Julian day
		parts := v.Int96()
		w.Number((float64(parts[2])-julian1970)*sheet.Day + float64(uint64(parts[1])<<32|uint64(parts[0]))/1e9)
	case parquetgo.Float:
		w.Float32(v.Float())
	case parquetgo.Double:
		w.Number(v.Double())
	default:
		text := v.ByteArray()
		if !utf8.Valid(text) {
			text = hex.AppendEncode([]byte("0x"), text)
		}
		w.Text(text)
	}
}

func writeUnsigned(w *sheet.Writer, v parquetgo.Value) {
	var digits [24]byte
	n := v.Uint64()
	if v.Kind() == parquetgo.Int32 {
		n = uint64(v.Uint32())
	}
	w.Decimal(strconv.AppendUint(digits[:0], n, 10))
}

// spellDecimal writes a whole number divided by 10^scale. In bytes, it is big-endian and in two's complement.
func spellDecimal(v parquetgo.Value, scale int) []byte {
	var n big.Int
	switch v.Kind() {
	case parquetgo.Int32, parquetgo.Int64:
		n.SetInt64(signed(v))
	default:
		raw := v.ByteArray()
		if len(raw) > mostDecimalBytes {
			return []byte("Inf")
		}
		if n.SetBytes(raw); len(raw) > 0 && raw[0] >= 0x80 {
			n.Sub(&n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(raw))))
		}
	}
	digits, negative := strings.CutPrefix(n.String(), "-")
	digits = strings.Repeat("0", max(0, scale+1-len(digits))) + digits
	point := len(digits) - scale
	if digits = strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), "."); negative {
		digits = "-" + digits
	}
	return []byte(digits)
}

// fromHalf decodes an IEEE 754 number of 16 bits.
func fromHalf(bits uint16) float64 {
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	size := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		size = math.Ldexp(fraction, -24)
	case exponent == 0x1f && fraction == 0:
		size = math.Inf(1)
	case exponent == 0x1f:
		return math.NaN()
	}
	if bits>>15 == 1 {
		return -size
	}
	return size
}
