package pyexpr

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

var displayKinds = map[string]kind{"list": kindList, "tuple": kindTuple, "set": kindSet, "dict": kindDict, "stream": kindStream}

func (v Value) isSequence() bool {
	return v.kind == kindString || v.kind == kindList || v.kind == kindTuple
}

// collect makes a container. A set or a dict keeps the first of equal keys, and a dict the last value.
func (m *machine) collect(display string, items []Value) Value {
	m.spend(len(items))
	for _, item := range items {
		item.stored()
	}
	made := Value{kind: displayKinds[display], ref: items}
	if made.kind != kindSet && made.kind != kindDict {
		return made
	}
	var kept []Value
	for entry := range slices.Chunk(items, made.stride()) {
		if at := m.find(kept, len(entry), m.hashable(entry[0])); at < 0 {
			kept = append(kept, entry...)
		} else {
			copy(kept[at+1:], entry[1:])
		}
	}
	made.ref = kept
	return made
}

func (v Value) stride() int {
	if v.kind == kindDict {
		return 2
	}
	return 1
}

func (m *machine) hashable(v Value) Value {
	if m.spend(1); v.kind == kindTuple {
		for _, item := range v.items() {
			m.hashable(item)
		}
	} else if v.kind > kindString {
		fail(0, "%s cannot be a key or be in a set", v.kind.noun())
	}
	return v
}

// find gives the place of the first equal item, looking at every stride-th, or −1.
func (m *machine) find(items []Value, stride int, wanted Value) int {
	for i := 0; i < len(items); i += stride {
		if m.sameItem(items[i], wanted) {
			return i
		}
	}
	return -1
}

// sameItem is equality inside containers, where Python's answer for NaN depends on identity.
func (m *machine) sameItem(a, b Value) bool {
	if a.kind == kindFloat && b.kind == kindFloat && math.IsNaN(a.toFloat()) && math.IsNaN(b.toFloat()) {
		fail(0, "comparing containers that hold nan is not supported")
	}
	return m.equal(a, b)
}

func (m *machine) iterate(v Value) []Value {
	if v.kind == kindSet {
		fail(0, "looping over a set is not supported, since it has no order; wrap it in sorted()")
	}
	return m.members(v)
}

// members is iterate for uses in which order does not matter.
func (m *machine) members(v Value) (items []Value) {
	switch {
	case v.kind < kindString:
		fail(0, "%s holds no items", v.kind.noun())
	case v.kind == kindString:
		m.spend(len(v.text()))
		for _, r := range v.text() {
			items = append(items, String(string(r)))
		}
	case v.kind == kindDict:
		for entry := range slices.Chunk(v.items(), 2) {
			items = append(items, entry[0])
		}
	default:
		items = v.items()
	}
	m.spend(len(items))
	return items
}

func (m *machine) index(container, key Value) Value {
	if container.kind == kindDict {
		at := m.find(container.items(), 2, m.hashable(key))
		if at < 0 {
			fail(0, "the dict has no key %.40s", key)
		}
		return container.items()[at+1]
	}
	if !container.isSequence() {
		fail(0, "indexing %s is not supported", container.kind.noun())
	}
	items, i := m.members(container), key.toIndex()
	if i < -len(items) || i >= len(items) {
		fail(0, "index %d is outside %s of %d items", i, container.kind.noun(), len(items))
	}
	return items[(i+len(items))%len(items)]
}

func (m *machine) join(kind kind, parts []Value) Value {
	var text strings.Builder
	var items []Value
	for _, part := range parts {
		if kind == kindString {
			m.spend(len(part.text()))
			text.WriteString(part.text())
		} else {
			items = append(items, m.members(part)...)
		}
	}
	if kind == kindString {
		return String(text.String())
	}
	return Value{kind: kind, ref: items}
}

func (m *machine) repeat(v Value, times int) Value {
	times = max(0, times)
	m.spend(times)
	return m.join(v.kind, slices.Repeat([]Value{v}, times))
}

func (m *machine) holds(operator string, a, b Value) bool {
	switch operator {
	case "==", "!=":
		return m.equal(a, b) == (operator == "==")
	case "is", "is not":
		return (a.kind == b.kind && a.n == b.n) == (operator == "is")
	case "in", "not in":
		return m.contains(b, a) == (operator == "in")
	}
	order := m.order(a, b)
	return order == -1 && operator[0] == '<' || order == 1 && operator[0] == '>' || order == 0 && len(operator) == 2
}

func (m *machine) contains(container, item Value) bool {
	if container.kind == kindString {
		if m.spend(len(container.text())); item.kind != kindString {
			fail(0, "a str cannot hold %s", item.kind.noun())
		}
		return strings.Contains(container.text(), item.text())
	}
	if container.kind == kindSet || container.kind == kindDict {
		m.hashable(item)
	}
	return m.find(m.members(container), 1, item) >= 0
}

func (m *machine) equal(a, b Value) bool {
	m.spend(1)
	switch {
	case a.isNumber() && b.isNumber():
		return compareNumbers(a, b) == 0
	case a.stored().kind != b.stored().kind:
		return false
	case a.kind == kindNone:
		return true
	case a.kind == kindString:
		return m.order(a, b) == 0
	case a.kind == kindDict:
		fail(0, "comparing dicts is not supported")
	case a.kind == kindSet:
		missing := func(item Value) bool { return m.find(b.items(), 1, item) < 0 }
		return len(a.items()) == len(b.items()) && !slices.ContainsFunc(a.items(), missing)
	}
	return slices.EqualFunc(a.items(), b.items(), m.sameItem)
}

// order gives −1, 0, 1 or unordered.
func (m *machine) order(a, b Value) int {
	switch {
	case a.isNumber() && b.isNumber():
		return compareNumbers(a, b)
	case a.kind != b.kind || !a.isSequence():
		fail(0, "ordering %s and %s is not supported", a.kind.noun(), b.kind.noun())
	case a.kind == kindString:
		m.spend(len(a.text()) / 16)
		return strings.Compare(a.text(), b.text())
	}
	for i := range min(len(a.items()), len(b.items())) {
		if x, y := a.items()[i], b.items()[i]; !m.sameItem(x, y) {
			return m.order(x, y)
		}
	}
	return cmp.Compare(len(a.items()), len(b.items()))
}
