// Package wire turns agents' messages into bytes and back.
//
// Both ends know the types, so the bytes hold values alone, field after field. Integers are
// varints. A float that is a whole number is one too, and any other takes nine bytes. A slice or
// string starts with its length, a pointer with whether it is nil, and a message with its place in
// the codec's list. Decoding trusts nothing: it allocates at most a fixed multiple of its input,
// and gives an error for whatever does not fit its type.
package wire

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// The first varint of a float is twice its zigzagged value, or one of these odd tags.
const (
	tagBits     = 1 // its eight bytes follow
	tagInfinity = 3
)

var messageType = reflect.TypeFor[agent.Message]()

// Codec encodes plain data, in which a field of type [agent.Message] holds one of a fixed list of types.
type Codec struct {
	types []reflect.Type
	tags  map[reflect.Type]uint64 // from 1; 0 is the nil message
}

// NewCodec takes one message of each type. It fails if any is not plain data.
func NewCodec(messages []agent.Message) (*Codec, error) {
	c := &Codec{tags: map[reflect.Type]uint64{}}
	checked := map[reflect.Type]bool{}
	for _, m := range messages {
		t := reflect.TypeOf(m)
		if err := checkPlain(t, checked); err != nil {
			return nil, fmt.Errorf("message %v cannot cross a wire: %w", t, err)
		}
		c.types = append(c.types, t)
		c.tags[t] = uint64(len(c.types))
	}
	return c, nil
}

func checkPlain(t reflect.Type, checked map[reflect.Type]bool) error {
	if checked[t] || t == messageType {
		return nil
	}
	checked[t] = true
	switch t.Kind() {
	case reflect.Slice, reflect.Array, reflect.Pointer:
		return checkPlain(t.Elem(), checked)
	case reflect.Struct:
		for field := range t.Fields() {
			if !field.IsExported() && !(field.Anonymous && field.Type.Kind() == reflect.Struct) {
				return fmt.Errorf("field %s of %v is not exported", field.Name, t)
			}
			if err := checkPlain(field.Type, checked); err != nil {
				return err
			}
		}
	case reflect.Map, reflect.Chan, reflect.Func, reflect.Interface, reflect.UnsafePointer, reflect.Complex64, reflect.Complex128:
		return fmt.Errorf("%v is not plain data", t)
	}
	return nil
}

// Append encodes what pointer points to after out.
func (c *Codec) Append(out []byte, pointer any) ([]byte, error) {
	e := encoder{codec: c, out: out}
	e.value(reflect.ValueOf(pointer).Elem())
	return e.out, e.err
}

type encoder struct {
	codec *Codec
	out   []byte
	err   error
}

func (e *encoder) uint(n uint64) { e.out = binary.AppendUvarint(e.out, n) }

func (e *encoder) flag(set bool) {
	if set {
		e.uint(1)
	} else {
		e.uint(0)
	}
}

func (e *encoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanInt():
		e.out = binary.AppendVarint(e.out, v.Int())
	case v.CanUint():
		e.uint(v.Uint())
	case v.CanFloat():
		e.float(v.Float())
	case kind == reflect.Bool:
		e.flag(v.Bool())
	case kind == reflect.String:
		e.uint(uint64(v.Len()))
		e.out = append(e.out, v.String()...)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			e.value(v.Field(i))
		}
	case kind == reflect.Array:
		e.elements(v)
	case v.IsNil():
		e.flag(false)
	case kind == reflect.Slice:
		e.uint(uint64(v.Len()) + 1)
		e.elements(v)
	case kind == reflect.Pointer:
		e.flag(true)
		e.value(v.Elem())
	default:
		tag, listed := e.codec.tags[v.Elem().Type()]
		if !listed {
			e.err = fmt.Errorf("message %v is not among the algorithm's Messages", v.Elem().Type())
			return
		}
		e.uint(tag)
		e.value(v.Elem())
	}
}

func (e *encoder) elements(v reflect.Value) {
	for i := range v.Len() {
		e.value(v.Index(i))
	}
}

func (e *encoder) float(f float64) {
	switch {
	case math.Abs(f) <= 1<<53 && math.Float64bits(float64(int64(f))) == math.Float64bits(f):
		n := int64(f)
		e.uint(uint64(n<<1^n>>63) << 1)
	case math.IsInf(f, 1):
		e.uint(tagInfinity)
	default:
		e.uint(tagBits)
		e.out = binary.LittleEndian.AppendUint64(e.out, math.Float64bits(f))
	}
}
