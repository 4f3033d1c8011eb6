package pyexpr

import (
	"math"
	"slices"
)

// interval holds every number that an expression can give. Float rounding keeps order, so an
// operation on the ends bounds the same operation on what lies between.
type interval struct{ low, high float64 }

var anything = interval{math.Inf(-1), math.Inf(1)}

func spanning(xs ...float64) interval {
	if slices.ContainsFunc(xs, math.IsNaN) {
		return anything
	}
	return interval{slices.Min(xs), slices.Max(xs)}
}

// calculated gives up past 2^53, where Python's integers are exact and the interval's floats are not.
func calculated(xs ...float64) interval {
	if slices.ContainsFunc(xs, func(x float64) bool { return math.Abs(x) >= 1<<53 && !math.IsInf(x, 0) }) {
		return anything
	}
	return spanning(xs...)
}

func intervalOf(v Value) interval {
	if v.kind != kindFloat && !v.isSmall() {
		return anything
	}
	return spanning(v.toFloat())
}

// Bounds gives numbers between which every result lies, when each of Names takes its values from
// a domain. Either may be infinite. ok is false for a program that could run out of steps.
func (p *Program) Bounds(domains [][]Value) (low, high float64, ok bool) {
	if p.body.op != opReturn || !isBrief(p.body) || p.Size > maxSteps/seriesSteps*10 {
		return 0, 0, false
	}
	slots := make([]interval, p.width)
	for i, domain := range domains {
		span := intervalOf(domain[0])
		for _, v := range domain {
			span = span.with(intervalOf(v))
		}
		slots[p.slots[i]] = span
	}
	span := bound(p.body.kids[0], slots)
	return span.low, span.high, true
}

// isBrief admits the expressions whose steps are bounded by their length.
func isBrief(n *node) bool {
	switch {
	case n.op == opCall && (n.text == "range" || n.text == "pow"):
		return false
	case n.op == opBinary && (n.text == "**" || n.text == "<<") && n.kids[1].op != opConstant:
		return false
	case n.op == opBinary && n.text == "*" && (n.kids[0].op == opDisplay || n.kids[1].op == opDisplay):
		return false
	case n.op == opComprehension && slices.ContainsFunc(n.kids[2:], func(clause *node) bool { return clause.op == opLoop }):
		return false
	}
	return !slices.ContainsFunc(n.kids, func(kid *node) bool { return !isBrief(kid) })
}

func (a interval) with(b interval) interval { return interval{min(a.low, b.low), max(a.high, b.high)} }

func (a interval) size() interval {
	return interval{max(0, a.low, -a.high), max(-a.low, a.high)}
}

func (a interval) apply(operator string, b interval) interval {
	switch {
	case operator == "+":
		return calculated(a.low+b.low, a.high+b.high)
	case operator == "-":
		return calculated(a.low-b.high, a.high-b.low)
	case operator == "*" && min(a.low, b.low) >= 0 && math.IsInf(max(a.high, b.high), 1):
		return calculated(a.low*b.low, math.Inf(1))
	case operator == "*":
		return calculated(a.low*b.low, a.low*b.high, a.high*b.low, a.high*b.high)
	case operator == "/" && (b.low > 0 || b.high < 0):
		return calculated(a.low/b.low, a.low/b.high, a.high/b.low, a.high/b.high)
	case operator == "**" && b == interval{2, 2}:
		return a.size().apply("*", a.size())
	case operator == "%" && b.low > 0:
		return interval{0, b.high}
	}
	return anything
}

func bound(n *node, slots []interval) interval {
	kid := func(i int) interval { return bound(n.kids[i], slots) }
	switch {
	case n.op == opConstant:
		return intervalOf(n.value)
	case n.op == opName:
		return slots[n.slot]
	case n.op == opCompare, n.op == opUnary && n.text == "not", n.op == opCall && slices.Contains([]string{"any", "all", "bool"}, n.text):
		return interval{0, 1}
	case n.op == opUnary:
		return interval{}.apply(n.text, kid(0))
	case n.op == opBinary:
		return kid(0).apply(n.text, kid(1))
	case n.op == opAnd, n.op == opOr:
		return kid(0).with(kid(1))
	case n.op == opChoice:
		return kid(1).with(kid(2))
	case n.op != opCall:
		return anything
	case n.text == "abs":
		return kid(0).size()
	case n.text == "len", n.text == ".count":
		return interval{0, math.Inf(1)}
	case n.text == "float" && n.kids[0].op == opConstant && n.kids[0].value.kind == kindString:
		if x, _, err := (&Program{body: &node{op: opReturn, kids: []*node{n}}}).Run(nil); err == nil {
			return spanning(x)
		}
	case n.text == "min" || n.text == "max" || n.text == "sum" && len(n.kids) == 1:
		return boundFold(n, slots)
	}
	return anything
}

func boundFold(call *node, slots []interval) interval {
	items := call.kids
	if len(items) == 1 {
		if list := items[0]; list.op != opDisplay || list.text != "list" && list.text != "tuple" || len(list.kids) == 0 {
			return anything
		}
		items = items[0].kids
	}
	total := bound(items[0], slots)
	for _, item := range items[1:] {
		switch next := bound(item, slots); call.text {
		case "min":
			total = interval{min(total.low, next.low), min(total.high, next.high)}
		case "max":
			total = interval{max(total.low, next.low), max(total.high, next.high)}
		default:
			total = total.apply("+", next)
		}
	}
	return total
}
