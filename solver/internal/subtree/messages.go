package subtree

import (
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Messages lists a node's messages, and then an algorithm's own.
func Messages(own ...agent.Message) []agent.Message {
	return append([]agent.Message{Value{}, &Threshold{}, &Cost{}, Heuristic{}}, own...)
}

// Value tells a lower neighbour that is not a child of the sender's new value.
type Value struct{ Binding Binding }

func (m Value) String() string { return "VALUE " + m.Binding.String() }

// Threshold tells a child how much its subtree may cost before it should try another value. The
// context ends with the sender's own value, so a child needs no [Value].
type Threshold struct {
	Context   Context
	Threshold float64
}

func (m *Threshold) String() string { return fmt.Sprintf("THRESHOLD %g %v", m.Threshold, m.Context) }

// Cost tells the parent the bounds of the sender's subtree in a context.
type Cost struct {
	Context Context
	Bounds  Bounds
}

func (m *Cost) String() string {
	return fmt.Sprintf("COST %g..%g %v", m.Bounds.Lower, m.Bounds.Upper, m.Context)
}

// Bounds enclose the least cost of a subtree.
type Bounds struct {
	Lower, Upper float64
	Witness      Witness // costs Upper, where that is finite
}

// Heuristic tells the parent, before the search, the least that the sender's subtree can cost in
// any context: one figure for each of the parent's values, or one for all.
type Heuristic struct{ Floor []float64 }

func (m Heuristic) String() string {
	if len(m.Floor) > 10 {
		return fmt.Sprintf("HEURISTIC %d values from %g", len(m.Floor), slices.Min(m.Floor))
	}
	return fmt.Sprintf("HEURISTIC %g", m.Floor)
}

// Size is the number of figures.
func (m Heuristic) Size() int { return len(m.Floor) }
