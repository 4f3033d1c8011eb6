package ncbb

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// greedy is the sender's first value.
type greedy struct{ Value int }

func (m greedy) String() string { return fmt.Sprintf("GREEDY %d", m.Value) }

// estimate tells the parent a subtree's least conceivable cost and its greedy one.
type estimate struct {
	Floor, Cost float64
	Witness     subtree.Witness
	Links       []link // out of the subtree
}

// link says that an agent evaluates a constraint on an ancestor.
type link struct{ Ancestor, Listener int }

func (m estimate) String() string { return fmt.Sprintf("ESTIMATE %g..%g", m.Floor, m.Cost) }

// announce is the value that the sender is trying on the receiver's subtree.
type announce struct{ Value int }

func (m announce) String() string { return fmt.Sprintf("VALUE %d", m.Value) }

// rise answers an announce with how much it raised the sender's least cost.
type rise struct{ Cost float64 }

func (m rise) String() string { return fmt.Sprintf("RISE %g", m.Cost) }

// search asks a child for its subtree's best, if that adds less than Bound to what is counted.
type search struct{ Bound float64 }

func (m search) String() string { return fmt.Sprintf("SEARCH %g", m.Bound) }

// result answers a search.
type result struct {
	Found   bool
	Extra   float64 // above what the ancestors have counted
	Cost    float64 // in full
	Witness subtree.Witness
}

func (m result) String() string {
	if !m.Found {
		return "COST none"
	}
	return fmt.Sprintf("COST %g", m.Extra)
}
