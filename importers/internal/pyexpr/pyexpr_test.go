package pyexpr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var testVariables = map[string]Value{"a": Int(7), "b": Int(-2), "x": Float(0.1), "t": Bool(true), "s": String("R")}

func evaluate(source string) (Value, error) {
	p, err := Compile(source, func(name string) bool { return testVariables[name].kind != kindUnbound })
	if err != nil {
		return Value{}, err
	}
	var values []Value
	for _, name := range p.Names {
		values = append(values, testVariables[name])
	}
	result, _, err := p.run(values)
	return result, err
}

// agreed holds what Python's str() gives. The conformance test checks that against Python.
var agreed = [][2]string{
	{"a // b", "-4"}, {"a % b", "-1"}, {"a / b", "-3.5"}, {"-7.5 // 2", "-4.0"}, {"-7.5 % 2", "0.5"},
	{"-a ** 2", "-49"}, {"2 ** b", "0.25"}, {"2 ** 3 ** 2", "512"}, {"--0.21", "0.21"}, {"x ** 3", "0.0010000000000000002"},
	{"10 ** 30 + 1 - 10 ** 30", "1"}, {"2 ** 53 + 1 == 2.0 ** 53", "False"}, {"8 ** (1 / 3)", "2.0"}, {"1e22 * 10", "1e+23"},
	{"x * 3 == 0.3", "False"}, {"x * 10 - 1", "0.0"}, {"0 < a < 5", "False"}, {"(a == 7) * 10", "10"}, {"t == 1", "True"},
	{"t + t", "2"}, {"t & t", "True"}, {"~a", "-8"}, {"a and b", "-2"}, {"0 or s", "R"}, {"not a == 7", "False"},
	{"round(2.5)", "2"}, {"round(3.5)", "4"}, {"round(2.675, 2)", "2.67"}, {"round(250, -2)", "200"},
	{"float('inf') if s == 'R' else 0", "inf"}, {"int(-3.9)", "-3"}, {"int('12')", "12"}, {"abs(b)", "2"},
	{"min(1, 1.0)", "1"}, {"max([a, b, x])", "7"}, {"sum([x, x, x])", "0.30000000000000004"}, {"sum(v * v for v in (a, b) if v)", "53"},
	{"len({a, 7.0, b})", "2"}, {"s in ['G', 'R']", "True"}, {"s not in 'RGB'", "False"}, {"{'R': 5, 'G': 6}[s]", "5"},
	{"{1: 2}.get(a, 9)", "9"}, {"[a, b, a].count(a)", "2"}, {"(1, 2, 3)[-1]", "3"}, {"(a, b) < (7, 0)", "True"}, {"t is True", "True"},
	{"0x_ff + 0b11 + 1_000", "1258"}, {"(a +\n b) # done", "5"}, {"sorted([a, b])[0]", "-2"}, {"[a for a in range(a)][2] + a", "9"},
	{"all(p < q for p, q in zip([1, 2], [2, 3]))", "True"}, {"str(a) + s * 2", "7RR"},
	{"if a == 1:\n    c = 4\nelif a == 7:\n    c = 5\nelse:\n    c = 6\nreturn c + b", "3"},
	{"n = 0\nfor i, v in enumerate([a, b]):\n\tif v < 0: continue\n\tn += v * (i + 1)\nreturn n", "7"},
	{"n = a\nwhile True:\n  n -= 2\n  if n < 0:\n    break\nreturn n", "-1"},
	{"p, q = b, a; p = r = q\nreturn p + r", "14"},
	{"import math\nreturn math.floor(math.sqrt(a)) + math.log(8, 2) + math.exp(0)", "6.0"},
	{"from math import ceil as up, inf\nreturn min(up(x), inf)", "1"},
}

func TestResults(t *testing.T) {
	for _, c := range agreed {
		if got, err := evaluate(c[0]); err != nil || got.String() != c[1] {
			t.Errorf("%q gives %v, %v; want %s", c[0], got, err, c[1])
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for source, want := range map[string]string{
		"__import__('os')":                      "function __import__ is not supported",
		"open('/etc/passwd')":                   "function open is not supported",
		"import os\nreturn 1":                   "importing os",
		"s.__class__":                           "attribute .__class__",
		"(lambda: 1)()":                         "lambda is not supported",
		"def f(): return 1\nreturn f()":         "def is not supported",
		"max(a, b, key=abs)":                    "keyword arguments",
		"[1, 2][0:1]":                           "slices",
		"f'{a}'":                                "prefix f",
		"a + missing":                           "missing is not a variable",
		"math.sqrt(a)":                          "import math",
		"a +":                                   "invalid Python",
		"(a":                                    "never closed",
		"010":                                   "leading zero",
		"c = 1":                                 "needs a return",
		"if b > 0: return 1":                    "without a return",
		"a = a + 1\nreturn a":                   "before it is assigned",
		"l = [1]\nl += [2]\nreturn 1":           "+= on a list",
		"a / 0":                                 "division by zero",
		"s < 1":                                 "ordering a str and an int",
		"b ** 0.5":                              "complex",
		"sum({x, 0.2})":                         "has no order",
		"9 ** 9 ** 9":                           "1024 bits",
		"1 << 10 ** 9":                          "1024 bits",
		"len(s * 10 ** 9)":                      "100000 steps",
		"sum(range(10 ** 9))":                   "100000 steps",
		"while True: pass\nreturn 1":            "100000 steps",
		"l = [1]\nwhile 1: l = l + l\nreturn 1": "100000 steps",
		"l = ()\nfor i in range(99): l = (l, l)\nreturn l == l":     "100000 steps",
		strings.Repeat("(", 9999) + "1" + strings.Repeat(")", 9999): "nested more than 200",
		strings.Repeat("-", 9999) + "1":                             "nested more than 200",
		strings.Repeat("1+", maxSource) + "1":                       "longer than",
	} {
		if _, err := evaluate(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v; want %q", source, err, want)
		}
	}
}

func TestShapeIgnoresOnlyNames(t *testing.T) {
	shape := func(source string) string {
		p, err := Compile(source, func(string) bool { return true })
		if err != nil {
			t.Fatal(err)
		}
		return p.Shape
	}
	if shape("9 if u == v else u") != shape("9 if p==q else p") {
		t.Error("renaming changed the shape")
	}
	for _, other := range []string{"9 if u == v else v", "9.0 if u == v else u", "'9' if u == v else u", "9 if u != v else u"} {
		if shape(other) == shape("9 if u == v else u") {
			t.Errorf("%q has another's shape", other)
		}
	}
}

// randomSource draws an expression over a, b, x, t and s, with few brackets so that precedence counts.
func randomSource(random *rand.Rand, depth int) string {
	choose := func(words string) string {
		all := strings.Split(words, ";")
		return all[random.IntN(len(all))]
	}
	if depth == 0 {
		return choose("a;b;x;t;a;b;x;0;1;2;3;-3;10;0.5;2.5;-1.5;0.7;1e3;1e-7;True;False;4294967297;9007199254740993;1e300")
	}
	form := choose("_ + _;_ - _;_ * _;_ / _;_ // _;_ % _;(_) ** 2;(_) ** -3;(_ + _);(_ - _) * (_);-_;(not _);(_ < _);(_ == _);(_ <= _ != _);(_ and _);(_ or _);" +
		"(_ if _ else _);abs(_);min(_, _);max([_, _, _]);sum([_, _]);round(_);round(_, 1);round(_, -1);int(_);float(_);(_ in (_, _));" +
		"len({_, _, _});[_, _][t];sorted([_, _])[1];(int(_) & 6 | a << 2);~int(_);(s == 'R');len(str(_));sum(v * _ for v in range(3));((_, _) > (_, _))")
	for strings.Contains(form, "_") {
		form = strings.Replace(form, "_", randomSource(random, random.IntN(depth)), 1)
	}
	return form
}

func TestBoundsHoldEveryResult(t *testing.T) {
	random, finite := rand.New(rand.NewPCG(1, 1)), 0
	domain := []Value{Int(-3), Int(0), Bool(true), Float(0.1), Int(7)}
	for range 3000 {
		source := randomSource(random, 3)
		p, err := Compile(source, func(string) bool { return true })
		if err != nil {
			t.Fatal(source, err)
		}
		low, high, ok := p.Bounds(slices.Repeat([][]Value{domain}, len(p.Names)))
		if !ok {
			continue
		}
		if !math.IsInf(low, 0) {
			finite++
		}
		for range 20 {
			values := make([]Value, len(p.Names))
			for i := range values {
				values[i] = domain[random.IntN(len(domain))]
			}
			if cost, _, err := p.Run(values); err == nil && (cost < low || cost > high) {
				t.Fatalf("%s gives %g for %v, outside %g to %g", source, cost, fmt.Sprint(values), low, high)
			}
		}
	}
	if finite < 1000 {
		t.Errorf("only %d expressions had a finite bound", finite)
	}
}

func FuzzProgram(f *testing.F) {
	for _, c := range agreed {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, source string) {
		if _, err := evaluate(source); err != nil && err.Error() == "" {
			t.Error("an error has no cause")
		}
		if p, err := Compile(source, func(string) bool { return true }); err == nil {
			p.Bounds(slices.Repeat([][]Value{{Int(1), String("R")}}, len(p.Names)))
		}
	})
}
