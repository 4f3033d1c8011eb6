package pyexpr

// machine is one run of a program.
type machine struct {
	slots  []Value
	steps  int
	result Value
}

// flow is how a statement ends.
type flow uint8

const (
	finished flow = iota
	broke
	continued
	returned
)

func (m *machine) spend(steps int) {
	if m.steps += steps; m.steps > maxSteps {
		fail(0, "it takes more than %d steps, which is the limit", maxSteps)
	}
}

func (m *machine) execute(n *node) flow {
	switch m.spend(1); n.op {
	case opBlock:
		for _, statement := range n.kids {
			if ending := m.execute(statement); ending != finished {
				return ending
			}
		}
	case opAssign:
		value := m.evaluate(n.kids[0])
		for _, target := range n.kids[1:] {
			m.assign(target, value)
		}
	case opUpdate:
		old := m.evaluate(n.kids[0])
		if old.kind == kindList {
			fail(0, "%s= on a list is not supported", n.text)
		}
		m.assign(n.kids[0], m.binary(n.text, old, m.evaluate(n.kids[1])))
	case opIf:
		if m.evaluate(n.kids[0]).truth() {
			return m.execute(n.kids[1])
		} else if len(n.kids) > 2 {
			return m.execute(n.kids[2])
		}
	case opWhile:
		return m.loop(n.kids[1], func() bool { return m.evaluate(n.kids[0]).truth() })
	case opFor:
		items := m.iterate(m.evaluate(n.kids[1]))
		return m.loop(n.kids[2], func() bool {
			if len(items) == 0 {
				return false
			}
			m.assign(n.kids[0], items[0])
			items = items[1:]
			return true
		})
	case opReturn:
		m.result = m.evaluate(n.kids[0])
		return returned
	case opEvaluate:
		m.evaluate(n.kids[0])
	case opBreak:
		return broke
	case opContinue:
		return continued
	}
	return finished
}

func (m *machine) loop(body *node, again func() bool) flow {
	for again() {
		switch m.execute(body) {
		case returned:
			return returned
		case broke:
			return finished
		}
	}
	return finished
}

func (m *machine) assign(target *node, value Value) {
	if target.op == opName {
		m.slots[target.slot] = value.stored()
		return
	}
	items := m.iterate(value)
	if len(items) != len(target.kids) {
		fail(0, "%d values are unpacked into %d names", len(items), len(target.kids))
	}
	for i, kid := range target.kids {
		m.assign(kid, items[i])
	}
}

func (m *machine) evaluate(n *node) Value {
	switch m.steps++; n.op {
	case opName:
		if m.slots[n.slot].kind == kindUnbound {
			fail(0, "%.40s is read before it is assigned", n.text)
		}
		return m.slots[n.slot]
	case opUnary:
		return m.unary(n.text, m.evaluate(n.kids[0]))
	case opBinary:
		return m.binary(n.text, m.evaluate(n.kids[0]), m.evaluate(n.kids[1]))
	case opAnd, opOr:
		if left := m.evaluate(n.kids[0]); left.truth() == (n.op == opOr) {
			return left
		}
		return m.evaluate(n.kids[1])
	case opCompare:
		left := m.evaluate(n.kids[0])
		for _, link := range n.kids[1:] {
			right := m.evaluate(link.kids[0])
			if !m.holds(link.text, left, right) {
				return Bool(false)
			}
			left = right
		}
		return Bool(true)
	case opChoice:
		if m.evaluate(n.kids[0]).truth() {
			return m.evaluate(n.kids[1])
		}
		return m.evaluate(n.kids[2])
	case opDisplay:
		return m.collect(n.text, m.evaluateAll(nil, n.kids))
	case opComprehension:
		return m.collect(n.kids[0].text, m.comprehend(nil, n.kids[0], n.kids[1:]))
	case opIndex:
		return m.index(m.evaluate(n.kids[0]), m.evaluate(n.kids[1]))
	case opCall:
		return n.call(m, m.evaluateAll(nil, n.kids))
	}
	return n.value
}

func (m *machine) evaluateAll(values []Value, nodes []*node) []Value {
	for _, n := range nodes {
		values = append(values, m.evaluate(n))
	}
	return values
}

func (m *machine) comprehend(values []Value, item *node, clauses []*node) []Value {
	switch m.spend(1); {
	case len(clauses) == 0:
		return m.evaluateAll(values, item.kids)
	case clauses[0].op == opLoop:
		for _, value := range m.iterate(m.evaluate(clauses[0].kids[1])) {
			m.assign(clauses[0].kids[0], value)
			values = m.comprehend(values, item, clauses[1:])
		}
	case m.evaluate(clauses[0].kids[0]).truth():
		return m.comprehend(values, item, clauses[1:])
	}
	return values
}

func (m *machine) unary(operator string, v Value) Value {
	switch {
	case operator == "not":
		return Bool(!v.truth())
	case v.isInteger() && operator == "~":
		return m.arithmetic("-", Int(-1), v)
	case v.isInteger():
		return m.arithmetic(operator, Int(0), v)
	case v.kind != kindFloat || operator == "~":
		fail(0, "%s does not take %s", operator, v.kind.noun())
	case operator == "-":
		return Float(-v.toFloat())
	}
	return v
}

func (m *machine) binary(operator string, a, b Value) Value {
	switch {
	case a.isNumber() && b.isNumber():
		return m.arithmetic(operator, a, b)
	case operator == "+" && a.kind == b.kind && a.isSequence():
		return m.join(a.kind, []Value{a, b})
	case operator == "*" && a.isSequence() && b.isInteger():
		return m.repeat(a, b.toIndex())
	case operator == "*" && b.isSequence() && a.isInteger():
		return m.repeat(b, a.toIndex())
	}
	fail(0, "%s between %s and %s is not supported", operator, a.kind.noun(), b.kind.noun())
	return Value{}
}
