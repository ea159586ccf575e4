package nuisance

import (
	"errors"
	"unsafe"

	"github.com/doseslope/doseslope/internal/lsq"
)

// Plans and folds travel between workers as their memory, since both ends are the same
// build on the same machine. The form is not for saving.

// wire writes values or reads them back, so that one list of fields serves both ways.
type wire struct {
	bytes            []byte
	size             int // of all that has been written
	reading, damaged bool
}

type scalar interface {
	~bool | ~byte | ~int | ~uint64 | ~float32 | ~float64
}

func memory[T scalar](values []T) []byte {
	var zero T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(zero)))
}

func (w *wire) raw(memory []byte) {
	switch {
	case !w.reading:
		if w.size += len(memory); w.bytes != nil {
			w.bytes = append(w.bytes, memory...)
		}
	case len(memory) > len(w.bytes):
		w.damaged = true
	default:
		w.bytes = w.bytes[copy(memory, w.bytes):]
	}
}

func value[T scalar](w *wire, x *T) { w.raw(memory(unsafe.Slice(x, 1))) }

// length passes a list's length, and makes room for the list when reading.
func length[S ~[]T, T any](w *wire, x *S) {
	n := len(*x)
	if value(w, &n); !w.reading || n == 0 {
		return
	}
	if n < 0 || n > len(w.bytes) {
		w.damaged = true
		return
	}
	*x = make(S, n)
}

func list[S ~[]T, T scalar](w *wire, x *S) {
	length(w, x)
	w.raw(memory(*x))
}

// covariates passes the codes of a category once, with the first of its indicators.
func covariates(w *wire, x *[]lsq.Column) {
	length(w, x)
	var previous lsq.Column
	for j := range *x {
		c := &(*x)[j]
		shared := c.SharesCodes(previous)
		switch value(w, &shared); {
		case !shared:
			list(w, &c.Values)
			list(w, &c.Codes)
		case w.reading:
			c.Codes = previous.Codes
		}
		value(w, &c.Level)
		value(w, &c.Off)
		value(w, &c.On)
		previous = *c
	}
}

func (p *Plan) fields(w *wire) {
	list(w, &p.data.Y)
	list(w, &p.data.T)
	covariates(w, &p.data.Covariates)
	list(w, &p.data.Weight)
	list(w, &p.data.Cluster)
	length(w, &p.data.Effects)
	for f := range p.data.Effects {
		list(w, &p.data.Effects[f])
	}
	family := &p.data.Family
	value(w, &family.Link)
	for _, x := range []*float64{&family.Power, &family.Centre, &family.Scale, &family.Top} {
		value(w, x)
	}
	value(w, &p.data.GroupedDose)
	list(w, &p.foldOf)
	outcome := []byte(p.spec.Outcome)
	if list(w, &outcome); w.reading {
		p.spec.Outcome = string(outcome)
	}
	value(w, &p.spec.Additive)
	value(w, &p.spec.RKS)
	value(w, &p.spec.Folds)
	value(w, &p.spec.Seed)
	value(w, &p.spec.Repeat)
	value(w, &p.spec.NoBoost)
}

func (f *fold) fields(w *wire) {
	list(w, &f.knots)
	list(w, &f.profiles)
	list(w, &f.withoutNetwork)
	list(w, &f.rks)
	list(w, &f.dosePredictors)
	value(w, &f.curves)
	value(w, &f.interactions)
	value(w, &f.boosted)
	for scale := range f.doses {
		d := &f.doses[scale]
		list(w, &d.scale.knots)
		list(w, &d.scale.profile)
		list(w, &d.mean)
		list(w, &d.spread)
		list(w, &d.paper)
		for p := range spreadPowers {
			value(w, &d.sd[p])
			list(w, &d.smooth[p])
		}
	}
}

// write goes through the fields twice, the first time only to measure them.
func write(fields func(*wire)) []byte {
	var w wire
	fields(&w)
	w = wire{bytes: make([]byte, 0, w.size)}
	fields(&w)
	return w.bytes
}

func read(fields func(*wire), bytes []byte) error {
	w := wire{bytes: bytes, reading: true}
	if fields(&w); w.damaged || len(w.bytes) > 0 {
		return errors.New("a message between workers was damaged")
	}
	return nil
}
