package pyexpr

import (
	"math"
	"math/big"
)

// Python takes powers, exponentials and logarithms from the C library, which nearly always rounds
// them correctly. Go's can be off in the last digits, enough to flip an == or a round. So they are
// worked out to more bits and rounded once.
const (
	precision   = 128
	seriesSteps = 300 // what one of them counts for
)

func precise(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

func (m *machine) power(x, y float64) float64 {
	switch finite := !math.IsInf(x, 0) && !math.IsInf(y, 0) && !math.IsNaN(x) && !math.IsNaN(y); {
	case x == 0 && y < 0 && finite:
		fail(0, "zero is raised to a negative power")
	case x < 0 && y != math.Trunc(y) && finite:
		fail(0, "a negative number is raised to a fractional power, which is complex")
	case !finite || x == 0 || y == 0 || y == 1 || math.Abs(x) == 1:
		return math.Pow(x, y)
	case y == 2:
		return checkOverflow(x * x)
	case y == 0.5:
		return math.Sqrt(x)
	case y == math.Trunc(y) && math.Abs(y) <= 64: // by multiplying, so that exact results stay exact
		m.spend(bigSteps + int(math.Abs(y)))
		product, base := precise(1), precise(x)
		for range int(math.Abs(y)) {
			product.Mul(product, base)
		}
		if y < 0 {
			product.Quo(precise(1), product)
		}
		return toNearest(product)
	}
	m.spend(seriesSteps)
	exponent := preciseLog(math.Abs(x))
	size := toNearest(preciseExp(exponent.Mul(exponent, precise(y))))
	if x < 0 && math.Mod(y, 2) != 0 {
		return -size
	}
	return size
}

func toNearest(x *big.Float) float64 {
	nearest, _ := x.Float64()
	return checkOverflow(nearest)
}

// preciseExp sums the series for a small fraction of x, and squares it back.
func preciseExp(x *big.Float) *big.Float {
	const halvings, terms, beyondFloats = 20, 12, 1000
	if rough, _ := x.Float64(); math.Abs(rough) > beyondFloats {
		x = precise(math.Copysign(beyondFloats, rough))
	}
	small := new(big.Float).SetMantExp(x, -halvings)
	sum, term := precise(1), precise(1)
	for i := 1.0; i <= terms; i++ {
		sum.Add(sum, term.Quo(term.Mul(term, small), precise(i)))
	}
	for range halvings {
		sum.Mul(sum, sum)
	}
	return sum
}

// preciseLog improves Go's logarithm of a positive x by a step of Halley's method.
func preciseLog(x float64) *big.Float {
	fraction, exponent := math.Frexp(x) // Go's own is wrong for the smallest floats on some processors
	guess := precise(math.Log(fraction) + float64(exponent)*math.Ln2)
	back, target := preciseExp(guess), precise(x)
	step := new(big.Float).Sub(target, back)
	step.Quo(step, back.Add(back, target))
	return guess.Add(guess, step.Add(step, step))
}

func (m *machine) exp(x float64) float64 {
	if m.spend(seriesSteps); math.IsInf(x, 0) || math.IsNaN(x) {
		return math.Exp(x)
	}
	return toNearest(preciseExp(precise(x)))
}

func (m *machine) log(x float64) float64 {
	if m.spend(seriesSteps); x <= 0 {
		fail(0, "a logarithm of %s is undefined", formatFloat(x))
	} else if x == 1 || math.IsInf(x, 0) || math.IsNaN(x) {
		return math.Log(x)
	}
	return toNearest(preciseLog(x))
}
