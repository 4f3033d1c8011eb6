package pyexpr

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Value is a Python value. The zero Value is a name with nothing assigned to it.
type Value struct {
	kind kind
	n    int64 // a bool or a small int, or the bits of a float
	ref  any   // the *big.Int of a large int, a string, or []Value; a dict's alternate key and value
}

type kind uint8

const (
	kindUnbound kind = iota
	kindNone
	kindBool
	kindInt
	kindFloat
	kindString
	kindList
	kindTuple
	kindSet
	kindDict
	kindStream // a range, a generator or the like; it can only be looped over where it is made
)

var kindNames = [...]string{"name with no value", "None", "bool", "int", "float", "str", "list", "tuple", "set", "dict", "range or iterator"}

func (k kind) String() string { return kindNames[k] }

// noun is the kind's name with its article.
func (k kind) noun() string {
	switch k {
	case kindNone:
		return k.String()
	case kindInt:
		return "an " + k.String()
	}
	return "a " + k.String()
}

// Bool is True or False.
func Bool(b bool) Value {
	if b {
		return Value{kind: kindBool, n: 1}
	}
	return Value{kind: kindBool}
}

// Int is an integer.
func Int(n int64) Value { return Value{kind: kindInt, n: n} }

// Float is a float.
func Float(x float64) Value { return Value{kind: kindFloat, n: int64(math.Float64bits(x))} }

// String is a str.
func String(s string) Value { return Value{kind: kindString, ref: s} }

func fromBig(n *big.Int) Value {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	if n.BitLen() > maxBits {
		failTooLarge()
	}
	return Value{kind: kindInt, ref: n}
}

func failTooLarge() { fail(0, "an integer has more than %d bits, which is the limit", maxBits) }

func (v Value) isInteger() bool { return v.kind == kindBool || v.kind == kindInt }
func (v Value) isSmall() bool   { return v.isInteger() && v.ref == nil }
func (v Value) isNumber() bool  { return v.isInteger() || v.kind == kindFloat }
func (v Value) text() string    { return v.ref.(string) }
func (v Value) items() []Value  { return v.ref.([]Value) }

func (v Value) toBig() *big.Int {
	if v.ref != nil {
		return v.ref.(*big.Int)
	}
	return big.NewInt(v.n)
}

func (v Value) toFloat() float64 {
	switch {
	case v.kind == kindFloat:
		return math.Float64frombits(uint64(v.n))
	case v.isSmall():
		return float64(v.n)
	case !v.isInteger():
		fail(0, "%s stands where a number is needed", v.kind.noun())
	}
	x, _ := v.toBig().Float64()
	return checkOverflow(x)
}

// toIndex gives an integer that counts or indexes something.
func (v Value) toIndex() int {
	if !v.isInteger() {
		fail(0, "%s stands where an integer is needed", v.kind.noun())
	} else if !v.isSmall() || v.n > math.MaxInt32 || v.n < math.MinInt32 {
		fail(0, "a count or an index passes 2^31, which is the limit")
	}
	return int(v.n)
}

func checkOverflow(x float64) float64 {
	if math.IsInf(x, 0) {
		fail(0, "a result is too large for a float")
	}
	return x
}

func (v Value) truth() bool {
	switch v.kind {
	case kindNone:
		return false
	case kindBool, kindInt:
		return v.n != 0 || v.ref != nil
	case kindFloat:
		return v.toFloat() != 0
	case kindString:
		return v.text() != ""
	}
	return len(v.stored().items()) > 0
}

// stored refuses to keep a stream, which in Python could be used up.
func (v Value) stored() Value {
	if v.kind == kindStream {
		fail(0, "this use of a range or an iterator is not supported; wrap it in list()")
	}
	return v
}

// String is Python's str() of a number, a string or None, and the type's name otherwise.
func (v Value) String() string {
	switch v.kind {
	case kindBool:
		return [...]string{"False", "True"}[v.n]
	case kindInt:
		return v.toBig().String()
	case kindFloat:
		return formatFloat(v.toFloat())
	case kindString:
		return v.text()
	}
	return v.kind.String()
}

func formatFloat(x float64) string {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+"))
	}
	if size := math.Abs(x); size >= 1e16 || size < 1e-4 && size != 0 {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

// Label is a bool, an int, a finite float64, or else the value as a string.
func (v Value) Label() any {
	switch {
	case v.kind == kindBool:
		return v.n != 0
	case v.isSmall():
		return int(v.n)
	case v.kind == kindFloat && math.Abs(v.toFloat()) <= math.MaxFloat64:
		return v.toFloat()
	}
	return v.String()
}
