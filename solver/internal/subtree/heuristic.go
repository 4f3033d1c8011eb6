package subtree

import (
	"math"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// sendHeuristic passes up the DP2 bound of Ali, Koenig and Tambe (2005), once the children's are
// in. For each value of the parent, it is the least over this agent's values of its constraints
// and its children's bounds, where every other ancestor takes what suits each constraint best.
func (n *Node) sendHeuristic(port agent.Port) {
	size := n.view.Sizes[n.view.Self]
	floors := make([][]float64, len(n.terms))
	rows := 1
	for i := range n.terms {
		floors[i] = n.terms[i].Floor(port, n.view.Sizes, n.view.Parent)
		rows = max(rows, len(floors[i])/size)
	}
	least := make([]float64, rows)
	for row := range least {
		least[row] = math.Inf(1)
		for value := range size {
			sum := 0.0
			for _, floor := range floors {
				sum += repeating(floor, row*size+value)
			}
			for i := range n.children {
				sum += repeating(n.children[i].floor, value)
			}
			least[row] = min(least[row], sum)
		}
	}
	for _, floor := range floors {
		port.Reserve(-8 * int64(len(floor)))
	}
	port.Send(n.view.Parent, Heuristic{least})
}

// repeating reads a list that stands for itself over and over, or for zeros if it is empty.
func repeating(list []float64, i int) float64 {
	if len(list) == 0 {
		return 0
	}
	return list[i%len(list)]
}
