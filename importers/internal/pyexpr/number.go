package pyexpr

import (
	"cmp"
	"math"
	"math/big"
)

// bigSteps is what an operation on large or exact numbers counts for.
const bigSteps = 20

func (m *machine) arithmetic(operator string, a, b Value) Value {
	if !a.isInteger() || !b.isInteger() {
		return Float(m.floatArithmetic(operator, a.toFloat(), b.toFloat()))
	}
	if b.isSmall() && b.n == 0 && (operator == "/" || operator == "//" || operator == "%") {
		fail(0, "division by zero")
	}
	if operator == "**" && (b.n < 0 || b.ref != nil && b.toBig().Sign() < 0) {
		return Float(m.power(a.toFloat(), b.toFloat()))
	}
	if x, y := a.n, b.n; a.ref == nil && b.ref == nil && x == int64(int32(x)) && y == int64(int32(y)) {
		switch operator {
		case "+":
			return Int(x + y)
		case "-":
			return Int(x - y)
		case "*":
			return Int(x * y)
		case "/":
			return Float(float64(x) / float64(y))
		case "//":
			return Int((x - (x%y+y)%y) / y)
		case "%":
			return Int((x%y + y) % y)
		case "**":
			if y == 2 {
				return Int(x * x)
			}
		}
	}
	m.spend(bigSteps)
	result := bigArithmetic(operator, a.toBig(), b.toBig())
	if a.kind == kindBool && b.kind == kindBool && (operator == "&" || operator == "|" || operator == "^") {
		result.kind = kindBool
	}
	return result
}

func bigArithmetic(operator string, x, y *big.Int) Value {
	z := new(big.Int)
	switch operator {
	case "+":
		z.Add(x, y)
	case "-":
		z.Sub(x, y)
	case "*":
		z.Mul(x, y)
	case "&":
		z.And(x, y)
	case "|":
		z.Or(x, y)
	case "^":
		z.Xor(x, y)
	case "/":
		quotient, _ := new(big.Rat).SetFrac(x, y).Float64()
		if quotient == 0 && (x.Sign() < 0) != (y.Sign() < 0) {
			quotient = math.Copysign(0, -1)
		}
		return Float(checkOverflow(quotient))
	case "//", "%":
		_, remainder := z.QuoRem(x, y, new(big.Int))
		if remainder.Sign()*y.Sign() < 0 {
			z.Sub(z, big.NewInt(1))
			remainder.Add(remainder, y)
		}
		if operator == "%" {
			z = remainder
		}
	case "**":
		if x.BitLen() > 1 && (y.BitLen() > 11 || int64(x.BitLen()-1)*y.Int64() > maxBits) {
			failTooLarge()
		}
		z.Exp(x, y, nil)
	default:
		if y.Sign() < 0 {
			fail(0, "a shift is negative")
		} else if y.BitLen() > 11 {
			failTooLarge()
		}
		if operator == "<<" {
			z.Lsh(x, uint(y.Int64()))
		} else {
			z.Rsh(x, uint(y.Int64()))
		}
	}
	return fromBig(z)
}

// floatArithmetic rounds each result with float64(), which stops Go from fusing two operations.
func (m *machine) floatArithmetic(operator string, x, y float64) float64 {
	switch operator {
	case "+":
		return float64(x + y)
	case "-":
		return float64(x - y)
	case "*":
		return float64(x * y)
	case "**":
		return m.power(x, y)
	case "/", "//", "%":
	default:
		fail(0, "%s does not take a float", operator)
	}
	if y == 0 {
		fail(0, "division by zero")
	} else if operator == "/" {
		return x / y
	}
	remainder := math.Mod(x, y)
	quotient := (x - remainder) / y
	if remainder == 0 {
		remainder = math.Copysign(0, y)
	} else if (y < 0) != (remainder < 0) {
		remainder, quotient = remainder+y, quotient-1
	}
	if operator == "%" {
		return remainder
	} else if quotient == 0 {
		return math.Copysign(0, x/y)
	}
	whole := math.Floor(quotient)
	if quotient-whole > 0.5 {
		whole++
	}
	return whole
}

// unordered is how NaN compares with anything.
const unordered = 2

// compareNumbers is exact, even between a large integer and a float.
func compareNumbers(a, b Value) int {
	if a.isSmall() && b.isSmall() {
		return cmp.Compare(a.n, b.n)
	}
	isFloat := func(v Value) bool { return v.kind == kindFloat || v.ref == nil && -1<<53 <= v.n && v.n <= 1<<53 }
	isNaN := func(v Value) bool { return v.kind == kindFloat && math.IsNaN(v.toFloat()) }
	if isNaN(a) || isNaN(b) {
		return unordered
	} else if isFloat(a) && isFloat(b) {
		return cmp.Compare(a.toFloat(), b.toFloat())
	}
	exact := func(v Value) *big.Float {
		if v.kind == kindFloat {
			return big.NewFloat(v.toFloat())
		}
		return new(big.Float).SetInt(v.toBig())
	}
	return exact(a).Cmp(exact(b))
}

// toInteger turns a number into an int, rounding a float as told.
func toInteger(v Value, round func(float64) float64) Value {
	if v.isInteger() {
		v.kind = kindInt
		return v
	}
	x := round(v.toFloat())
	if math.IsInf(x, 0) || math.IsNaN(x) {
		fail(0, "%s cannot become an integer", formatFloat(x))
	} else if math.Abs(x) < 1<<62 {
		return Int(int64(x))
	}
	n, _ := big.NewFloat(x).Int(nil)
	return fromBig(n)
}

// roundTo rounds the number's exact value to decimal places, and a half to even.
func roundTo(v Value, places int) Value {
	exact := new(big.Rat)
	if v.isInteger() {
		exact.SetInt(v.toBig())
	} else if exact.SetFloat64(v.toFloat()) == nil {
		return v
	}
	places = max(-400, min(places, 400))
	scale := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(places, -places))), nil))
	if places < 0 {
		scale.Inv(scale)
	}
	exact.Mul(exact, scale)
	whole, rest := new(big.Int).DivMod(exact.Num(), exact.Denom(), new(big.Int))
	if side := rest.Lsh(rest, 1).Cmp(exact.Denom()); side > 0 || side == 0 && whole.Bit(0) == 1 {
		whole.Add(whole, big.NewInt(1))
	}
	if exact.SetInt(whole).Quo(exact, scale); v.isInteger() {
		return fromBig(exact.Num())
	}
	x, _ := exact.Float64()
	return Float(math.Copysign(checkOverflow(x), v.toFloat()))
}
