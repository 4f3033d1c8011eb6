package subtree

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Witness is an assignment of a subtree, which shows that an upper bound can be met. It shares
// its children's witnesses, so making one costs no more than listing them.
type Witness struct {
	Agent, Value int32
	Below        []Witness // one for each child, ascending
}

// Assignment spells out the root's witness for a component of the given size.
func (w Witness) Assignment(variables int) []int {
	assignment := make([]int, variables)
	w.fill(assignment)
	return assignment
}

func (w Witness) fill(assignment []int) {
	assignment[w.Agent] = int(w.Value)
	for _, below := range w.Below {
		below.fill(assignment)
	}
}

// Stop ends the search in a subtree, and gives it its part of the best assignment, if any.
type Stop struct {
	Solved  bool
	Witness Witness
}

func (m Stop) String() string {
	if !m.Solved {
		return "STOP unsolved"
	}
	return fmt.Sprintf("STOP #%d=%d", m.Witness.Agent, m.Witness.Value)
}

// Obey takes the agent's value, stops its children, and says that it is done.
func (m Stop) Obey(port agent.Port, view *agent.View) {
	if m.Solved {
		port.Assign(int(m.Witness.Value))
	}
	for i, child := range view.Children {
		part := Stop{Solved: m.Solved}
		if m.Solved {
			part.Witness = m.Witness.Below[i]
		}
		port.Send(child, part)
	}
	port.Done()
}
