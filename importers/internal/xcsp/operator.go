package xcsp

import (
	"math"
	"slices"
)

var unary = map[string]func(x float64) float64{
	"neg": func(x float64) float64 { return -x },
	"abs": math.Abs,
	"not": func(x float64) float64 { return truth(x == 0) },
}

// Division and remainder truncate towards zero, as in Java and C, which the format's tools use.
var binary = map[string]func(x, y float64) float64{
	"add": func(x, y float64) float64 { return x + y },
	"sub": func(x, y float64) float64 { return x - y },
	"mul": func(x, y float64) float64 { return x * y },
	"div": func(x, y float64) float64 { return math.Round((x - math.Mod(x, y)) / y) },
	"mod": math.Mod,
	"pow": func(x, y float64) float64 {
		if x == 0 && y < 0 {
			return math.NaN()
		}
		return math.Trunc(math.Pow(x, y))
	},
	"min": math.Min,
	"max": math.Max,
	"eq":  func(x, y float64) float64 { return truth(x == y) },
	"ne":  func(x, y float64) float64 { return truth(x != y) },
	"ge":  func(x, y float64) float64 { return truth(x >= y) },
	"gt":  func(x, y float64) float64 { return truth(x > y) },
	"le":  func(x, y float64) float64 { return truth(x <= y) },
	"lt":  func(x, y float64) float64 { return truth(x < y) },
	"and": func(x, y float64) float64 { return truth(x != 0 && y != 0) },
	"or":  func(x, y float64) float64 { return truth(x != 0 || y != 0) },
	"xor": func(x, y float64) float64 { return truth((x != 0) != (y != 0)) },
	"iff": func(x, y float64) float64 { return truth((x != 0) == (y != 0)) },
}

// associative operators may have more than two operands.
var associative = []string{"add", "mul", "min", "max", "and", "or"}

func truth(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func (r *reader) operation(name string, operands []term) term {
	want := 2
	switch {
	case name == "if":
		want = 3
	case unary[name] != nil:
		want = 1
	case binary[name] == nil:
		r.Fail("the operator %q is not part of XCSP 2.1", name)
	case slices.Contains(associative, name):
		want = max(2, len(operands))
	}
	if len(operands) != want {
		r.Fail("%s takes %d operands, not %d", name, want, len(operands))
	}
	one, two, isAnd, isOr := unary[name], binary[name], name == "and", name == "or"
	return func(arguments []float64) float64 {
		x := operands[0](arguments)
		switch {
		case math.IsNaN(x):
			return x
		case one != nil:
			return one(x)
		case two == nil && x != 0:
			return operands[1](arguments)
		case two == nil:
			return operands[2](arguments)
		}
		for _, operand := range operands[1:] {
			if isAnd && x == 0 || isOr && x != 0 { // so that or(eq(Y,0), …div(X,Y)…) guards its division
				return truth(isOr)
			}
			y := operand(arguments)
			exact := math.Abs(x) < exactLimit && math.Abs(y) < exactLimit
			if x = two(x, y); math.IsNaN(y) || exact && math.Abs(x) >= exactLimit {
				return math.NaN()
			}
		}
		return x
	}
}
