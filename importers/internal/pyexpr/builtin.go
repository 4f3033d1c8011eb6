package pyexpr

import (
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/lazy"
)

type builtin func(m *machine, args []Value) Value

var mathConstants = map[string]float64{"math.inf": math.Inf(1), "math.pi": math.Pi, "math.e": math.E}

// builtins holds each function with how many arguments it takes. A method's name starts with a
// dot, and its first argument is its object.
var builtins = map[string]struct {
	least, most int
	call        builtin
}{
	"abs":   {1, 1, absolute},
	"min":   {1, maxSource, extreme("<")},
	"max":   {1, maxSource, extreme(">")},
	"sum":   {1, 2, sum},
	"round": {1, 2, round},
	"pow":   {2, 2, func(m *machine, args []Value) Value { return m.binary("**", args[0], args[1]) }},
	"len":   {1, 1, func(m *machine, args []Value) Value { return Int(int64(len(m.members(args[0].stored())))) }},
	"any": {1, 1, func(m *machine, args []Value) Value {
		return Bool(slices.ContainsFunc(m.members(args[0]), Value.truth))
	}},
	"all": {1, 1, func(m *machine, args []Value) Value {
		return Bool(!slices.ContainsFunc(m.members(args[0]), func(v Value) bool { return !v.truth() }))
	}},

	"bool":  {1, 1, func(_ *machine, args []Value) Value { return Bool(args[0].truth()) }},
	"int":   {1, 1, parseInt},
	"float": {1, 1, parseFloat},
	"str":   {1, 1, str},
	"list":  {1, 1, func(m *machine, args []Value) Value { return m.collect("list", m.iterate(args[0])) }},
	"tuple": {1, 1, func(m *machine, args []Value) Value { return m.collect("tuple", m.iterate(args[0])) }},
	"set":   {1, 1, func(m *machine, args []Value) Value { return m.collect("set", m.members(args[0])) }},

	"sorted": {1, 1, sorted},
	"range":  {1, 3, count},
	"zip":    {1, maxSource, zip},
	"enumerate": {1, 1, func(m *machine, args []Value) Value {
		return zip(m, []Value{count(m, []Value{Int(int64(len(m.iterate(args[0]))))}), args[0]})
	}},
	".count": {2, 2, occurrences},
	".index": {2, 2, position},
	".get":   {2, 3, get},

	"math.floor": {1, 1, func(_ *machine, args []Value) Value { return toInteger(args[0], math.Floor) }},
	"math.ceil":  {1, 1, func(_ *machine, args []Value) Value { return toInteger(args[0], math.Ceil) }},
	"math.fabs":  {1, 1, func(_ *machine, args []Value) Value { return Float(math.Abs(args[0].toFloat())) }},
	"math.exp":   {1, 1, func(m *machine, args []Value) Value { return Float(m.exp(args[0].toFloat())) }},
	"math.pow":   {2, 2, func(m *machine, args []Value) Value { return Float(m.power(args[0].toFloat(), args[1].toFloat())) }},
	"math.log":   {1, 2, logarithm},
	"math.sqrt":  {1, 1, squareRoot},
}

func absolute(m *machine, args []Value) Value {
	if v := args[0]; !v.isInteger() {
		return Float(math.Abs(v.toFloat()))
	} else if compareNumbers(v, Int(0)) < 0 {
		return m.unary("-", v)
	}
	return m.unary("+", args[0])
}

func extreme(better string) builtin {
	return func(m *machine, args []Value) Value {
		if len(args) == 1 {
			args = m.members(args[0])
		}
		if len(args) == 0 {
			fail(0, "min or max is taken of nothing")
		}
		best := args[0]
		for _, v := range args[1:] {
			if m.holds(better, v, best) {
				best = v
			}
		}
		return best
	}
}

func sum(m *machine, args []Value) Value {
	total := append(args, Int(0))[1]
	if total.kind == kindString {
		fail(0, "sum does not take strings")
	}
	for _, v := range m.iterate(args[0]) {
		total = m.binary("+", total, v)
	}
	return total
}

func round(m *machine, args []Value) Value {
	if len(args) == 1 || args[1].kind == kindNone {
		return toInteger(args[0], math.RoundToEven)
	}
	m.spend(3 * bigSteps)
	return roundTo(args[0], args[1].toIndex())
}

var (
	intText   = lazy.Pattern(`^[-+]?\d+$`)
	floatText = lazy.Pattern(`(?i)^[-+]?(inf|infinity|nan|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)$`)
)

func (m *machine) numberText(v Value, pattern *regexp.Regexp) string {
	m.spend(bigSteps + len(v.text()))
	text := strings.Trim(v.text(), " \t\n")
	if len(text) > maxBits || !pattern.MatchString(text) {
		fail(0, "%.40q cannot be read as that kind of number", text)
	}
	return text
}

func parseInt(m *machine, args []Value) Value {
	if args[0].kind != kindString {
		return toInteger(args[0], math.Trunc)
	}
	n, _ := new(big.Int).SetString(m.numberText(args[0], intText()), 10)
	return fromBig(n)
}

func parseFloat(m *machine, args []Value) Value {
	if args[0].kind != kindString {
		return Float(args[0].toFloat())
	}
	text := m.numberText(args[0], floatText())
	if strings.HasSuffix(strings.ToLower(text), "nan") {
		return Float(math.NaN())
	}
	x, _ := strconv.ParseFloat(text, 64) // out of range is infinity, as in Python
	return Float(x)
}

func str(m *machine, args []Value) Value {
	if m.spend(bigSteps); args[0].kind > kindString {
		fail(0, "str of %s is not supported", args[0].kind.noun())
	}
	return String(args[0].String())
}

func sorted(m *machine, args []Value) Value {
	items := slices.Clone(m.members(args[0]))
	slices.SortStableFunc(items, func(a, b Value) int {
		order := m.order(a, b)
		if m.spend(1); order == unordered {
			fail(0, "sorting nan is not supported")
		}
		return order
	})
	return m.collect("list", items)
}

func count(m *machine, args []Value) Value {
	if len(args) == 1 {
		args = []Value{Int(0), args[0]}
	}
	args = append(args, Int(1))
	start, stop, step := args[0].toIndex(), args[1].toIndex(), args[2].toIndex()
	if step == 0 {
		fail(0, "the step of a range is zero")
	}
	var items []Value
	for i := start; step > 0 && i < stop || step < 0 && i > stop; i += step {
		m.spend(1)
		items = append(items, Int(int64(i)))
	}
	return Value{kind: kindStream, ref: items}
}

func zip(m *machine, args []Value) Value {
	columns, length := make([][]Value, len(args)), math.MaxInt
	for i, arg := range args {
		columns[i] = m.iterate(arg)
		length = min(length, len(columns[i]))
	}
	rows := make([]Value, length)
	for i := range rows {
		var row []Value
		for _, column := range columns {
			row = append(row, column[i])
		}
		rows[i] = m.collect("tuple", row)
	}
	return Value{kind: kindStream, ref: rows}
}

func (m *machine) listItems(method string, v Value) []Value {
	if v.kind != kindList && v.kind != kindTuple {
		fail(0, "%s of %s is not supported", method, v.kind.noun())
	}
	return v.items()
}

func occurrences(m *machine, args []Value) Value {
	found := Int(0)
	for _, item := range m.listItems("count", args[0]) {
		found.n += Bool(m.sameItem(item, args[1])).n
	}
	return found
}

func position(m *machine, args []Value) Value {
	at := m.find(m.listItems("index", args[0]), 1, args[1])
	if at < 0 {
		fail(0, "%.40s is not in the %s", args[1], args[0].kind)
	}
	return Int(int64(at))
}

func get(m *machine, args []Value) Value {
	if args[0].kind != kindDict {
		fail(0, "get of %s is not supported", args[0].kind.noun())
	}
	if m.contains(args[0], args[1]) {
		return m.index(args[0], args[1])
	}
	return append(args, Value{kind: kindNone})[2]
}

func logarithm(m *machine, args []Value) Value {
	x := m.log(args[0].toFloat())
	if len(args) == 2 {
		x = m.floatArithmetic("/", x, m.log(args[1].toFloat()))
	}
	return Float(x)
}

func squareRoot(_ *machine, args []Value) Value {
	x := args[0].toFloat()
	if x < 0 {
		fail(0, "the square root of %s is undefined", formatFloat(x))
	}
	return Float(math.Sqrt(x))
}
