package wire

import (
	"encoding/binary"
	"errors"
	"math"
	"reflect"
)

const (
	// maxDepth bounds recursion. It leaves room for a linked list with a cell for each of 100,000 variables.
	maxDepth = 250_000
	// bytesPerByte bounds allocation. The densest honest input is a nil slice: 24 bytes from one.
	bytesPerByte = 64
	spareBytes   = 4096
)

var (
	errShort = errors.New("it ends too soon")
	errLong  = errors.New("it has bytes left over")
	errRange = errors.New("a number is out of range")
	errLarge = errors.New("it claims more data than it holds")
	errDeep  = errors.New("it is nested too deeply")
	errType  = errors.New("it has an unknown type of message")
)

// Decode fills the zero value that pointer points to from the whole of in, of which it keeps nothing.
func (c *Codec) Decode(in []byte, pointer any) error {
	d := decoder{codec: c, in: in, allowance: uint64(len(in))*bytesPerByte + spareBytes}
	d.value(reflect.ValueOf(pointer).Elem(), 0)
	if len(d.in) > 0 {
		d.fail(errLong)
	}
	return d.err
}

// decoder reads zeros after its first error, which unwinds any nesting.
type decoder struct {
	codec     *Codec
	in        []byte
	allowance uint64
	err       error
}

func (d *decoder) fail(err error) {
	if d.in = nil; d.err == nil {
		d.err = err
	}
}

// uint reads a number no larger than most.
func (d *decoder) uint(most uint64) uint64 {
	n, width := binary.Uvarint(d.in)
	switch {
	case width == 0:
		d.fail(errShort)
	case width < 0 || n > most:
		d.fail(errRange)
	default:
		d.in = d.in[width:]
		return n
	}
	return 0
}

func (d *decoder) bytes(n uint64) []byte {
	if n > uint64(len(d.in)) {
		d.fail(errShort)
		return nil
	}
	taken := d.in[:n]
	d.in = d.in[n:]
	return taken
}

// afford charges count values of type t to the allowance.
func (d *decoder) afford(t reflect.Type, count uint64) bool {
	size := max(uint64(t.Size()), 1)
	if count > d.allowance/size {
		d.fail(errLarge)
		return false
	}
	d.allowance -= count * size
	return true
}

func unzigzag(n uint64) int64 { return int64(n>>1) ^ -int64(n&1) }

func (d *decoder) value(v reflect.Value, depth int) {
	if depth > maxDepth {
		d.fail(errDeep)
		return
	}
	switch kind := v.Kind(); {
	case v.CanInt():
		v.SetInt(unzigzag(d.uint(math.MaxUint64 >> (64 - v.Type().Bits()))))
	case v.CanUint():
		v.SetUint(d.uint(math.MaxUint64 >> (64 - v.Type().Bits())))
	case v.CanFloat():
		v.SetFloat(d.float())
	case kind == reflect.Bool:
		v.SetBool(d.uint(1) == 1)
	case kind == reflect.String:
		v.SetString(string(d.bytes(d.uint(math.MaxUint64))))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			d.value(v.Field(i), depth+1)
		}
	case kind == reflect.Array:
		d.elements(v, depth)
	case kind == reflect.Slice:
		if n := d.uint(math.MaxUint64); n > 0 && d.afford(v.Type().Elem(), n-1) {
			v.Set(reflect.MakeSlice(v.Type(), int(n-1), int(n-1)))
			d.elements(v, depth)
		}
	case kind == reflect.Pointer:
		if d.uint(1) == 1 && d.afford(v.Type().Elem(), 1) {
			v.Set(reflect.New(v.Type().Elem()))
			d.value(v.Elem(), depth+1)
		}
	default:
		d.message(v, depth)
	}
}

func (d *decoder) elements(v reflect.Value, depth int) {
	for i := 0; i < v.Len() && d.err == nil; i++ {
		d.value(v.Index(i), depth+1)
	}
}

func (d *decoder) message(v reflect.Value, depth int) {
	tag := d.uint(math.MaxUint64)
	if tag > uint64(len(d.codec.types)) {
		d.fail(errType)
	} else if tag > 0 && d.afford(d.codec.types[tag-1], 1) {
		m := reflect.New(d.codec.types[tag-1]).Elem()
		d.value(m, depth+1)
		v.Set(m)
	}
}

func (d *decoder) float() float64 {
	switch tag := d.uint(math.MaxUint64); {
	case tag&1 == 0:
		return float64(unzigzag(tag >> 1))
	case tag == tagInfinity:
		return math.Inf(1)
	case tag != tagBits:
		d.fail(errRange)
	default:
		if bits := d.bytes(8); bits != nil {
			return math.Float64frombits(binary.LittleEndian.Uint64(bits))
		}
	}
	return 0
}
