package apo

import (
	"encoding/binary"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

const (
	// sliceOfWork is how many checks an agent makes before it lets the driver look at the clock.
	sliceOfWork = 1 << 17

	// The most cells of a table that is filled in advance.
	maxBinaryCells = 1 << 22
	maxWiderCells  = 1 << 14

	bytesPerTuple = 96 // and 16 for each value
)

// table is a constraint as data, which a mediator can check. One too large to fill has no bits.
// Its agents report its forbidden tuples as they run into them, and a mediator that knows only some
// solves an easier problem: a refutation stands, and a wrong solution teaches it another tuple.
type table struct {
	ID        int
	Scope     []int
	Forbidden []uint64 // one bit a cell; the scope's last variable counts fastest
}

// tuple is one forbidden combination of a table without bits.
type tuple struct {
	ID     int
	Values []int
}

// tupleSet holds such tuples.
type tupleSet struct {
	members map[string]struct{}
	key     []byte
}

func (s *tupleSet) has(id int, values []int) bool {
	s.key = binary.AppendUvarint(s.key[:0], uint64(id))
	for _, value := range values {
		s.key = binary.AppendUvarint(s.key, uint64(value))
	}
	_, has := s.members[string(s.key)]
	return has
}

// add reports whether a tuple is new, and there was room for it.
func (s *tupleSet) add(port agent.Port, t tuple) bool {
	if s.has(t.ID, t.Values) || !port.Reserve(bytesPerTuple+16*int64(len(t.Values))) {
		return false
	}
	if s.members == nil {
		s.members = map[string]struct{}{}
	}
	s.members[string(s.key)] = struct{}{}
	return true
}

// tabulator turns an agent's constraints into tables, a slice of work at a time.
type tabulator struct {
	view   *agent.View
	tables []table // the last is unfinished while cell < cells

	cell, cells int
	values      []int
}

// advance reports whether all tables are ready.
func (t *tabulator) advance(port agent.Port) bool {
	for range sliceOfWork {
		for t.cell == t.cells {
			if len(t.tables) == len(t.view.Constraints) {
				return true
			}
			if !t.open(port, t.view.Constraints[len(t.tables)]) {
				return false
			}
		}
		last := len(t.tables) - 1
		c := t.view.Constraints[last]
		if c.Cost(t.values) > 0 {
			t.tables[last].Forbidden[t.cell>>6] |= 1 << (t.cell & 63)
		}
		t.cell++
		for i := len(t.values) - 1; i >= 0; i-- {
			if t.values[i]++; t.values[i] < t.view.Sizes[c.Scope[i]] {
				break
			}
			t.values[i] = 0
		}
	}
	return false
}

func (t *tabulator) open(port agent.Port, c *agent.Constraint) bool {
	limit := maxWiderCells
	if len(c.Scope) <= 2 {
		limit = maxBinaryCells
	}
	cells := 1
	for _, member := range c.Scope {
		if t.view.Sizes[member] > limit/cells {
			t.tables = append(t.tables, table{ID: c.ID, Scope: c.Scope})
			return true
		}
		cells *= t.view.Sizes[member]
	}
	words := (cells + 63) / 64
	if !port.Reserve(8 * int64(words)) {
		return false
	}
	t.tables = append(t.tables, table{ID: c.ID, Scope: c.Scope, Forbidden: make([]uint64, words)})
	t.cell, t.cells, t.values = 0, cells, make([]int, len(c.Scope))
	return true
}
