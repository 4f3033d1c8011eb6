// Package dpop solves by dynamic programming over the pseudo-tree: DPOP (Petcu and Faltings,
// 2005) and H-DPOP (Kumar, Petcu and Faltings, 2007).
//
// Each agent adds its children's UTIL messages to its own constraints, and tells its parent the
// least cost of its subtree for every combination of its separator's values. The root then
// picks its value, and VALUE messages carry the choices down. That is two messages a tree edge,
// of a size exponential in the separator.
//
// DPOP's UTIL is a full table. H-DPOP's lists only the combinations that are still allowed, as
// the paths of a constraint decision diagram, with one cost a path.
//
// Neither stores the join: adding and projecting are one pass over the separator (see [join]).
// That pass is cut into slices, between which the agent yields by a message to itself.
package dpop

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{
	{
		Name:     "dpop",
		Summary:  "dynamic programming: few messages, memory exponential in the tree's width",
		Messages: []agent.Message{&table{}, &values{}, &resume{}},
		New:      newTableAgent,
		Order:    narrowestOrder,
	},
	{
		Name:    "h-dpop",
		Summary: "DPOP whose messages leave out forbidden combinations, as decision diagrams",
		Options: []agent.Option{{
			Name:    "consistency",
			Summary: "whose hard constraints prune a message: the ancestors' too, or only the subtree's",
			Default: "ancestors",
			Choices: []string{"ancestors", "subtree"},
		}},
		Messages: []agent.Message{&diagram{}, &rules{}, &full{}, &values{}, &resume{}},
		New:      newDiagramAgent,
		Order:    narrowestOrder,
	},
}

// narrowestOrder keeps separators small. The papers take any depth-first tree.
const narrowestOrder = "min-fill"

// sliceWork is how many additions an agent does before it yields: some milliseconds' worth.
const sliceWork = 1 << 22

// resume is an agent's note to itself to go on with its UTIL message.
type resume struct{}

func (*resume) String() string { return "RESUME" }

// values gives the receiver the values of its separator, or says that there is no solution.
type values struct {
	Values     []int
	Infeasible bool
}

func (m *values) String() string {
	if m.Infeasible {
		return "VALUE none"
	}
	return fmt.Sprint("VALUE ", m.Values)
}

// child is what the VALUE phase needs to know of a UTIL message's sender.
type child struct {
	agent     int
	separator []int
}

// decide takes the cheapest value under the separator's, and passes the choice down. Sum is
// [join.sum] with the children's costs.
func decide(port agent.Port, j *join, m *values, sum func(depth int) []float64, children []child) {
	view := j.view
	if m.Infeasible {
		abandon(port, view)
		return
	}
	copy(j.values, m.Values)
	var costs []float64
	for depth := range j.sums {
		costs = sum(depth)
	}
	best := 0
	for v, cost := range costs {
		if cost < costs[best] {
			best = v
		}
	}
	if view.Parent < 0 {
		port.Prove(min(costs[best], view.Limit))
		if costs[best] >= view.Limit {
			abandon(port, view)
			return
		}
	}
	port.Assign(best)
	j.values[len(j.sizes)] = best
	for _, c := range children {
		message := &values{Values: make([]int, len(c.separator))}
		for i, level := range j.levels(c.separator) {
			message.Values[i] = j.values[level]
		}
		port.Send(c.agent, message)
	}
	port.Done()
}

// abandon ends the run of a subtree, when no assignment is allowed.
func abandon(port agent.Port, view *agent.View) {
	for _, c := range view.Children {
		port.Send(c, &values{Infeasible: true})
	}
	port.Done()
}
