package generate

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

// ClusteredOptions choose one of the DisChoco paper's classes.
type ClusteredOptions struct {
	Class int // 1 to 5
	Seed  uint64
}

// classes are the paper's tuples (#A, n, d, iC, iT, Cx, C, T). Conflicts are pairs of values.
var classes = []struct {
	agents, variables, values                   int
	inside, insideConflicts                     int // constraints within each agent
	agentEdges, acrossEachEdge, acrossConflicts int
}{
	{4, 16, 8, 6, 28, 6, 5, 28},
	{6, 30, 8, 8, 22, 8, 5, 22},
	{6, 30, 8, 10, 22, 15, 6, 22},
	{6, 48, 4, 18, 6, 15, 7, 6},
	{9, 54, 4, 15, 6, 10, 5, 5},
}

// Clustered makes a random binary DisCSP whose agents have equally many variables. Each agent has a
// fixed number of constraints of its own, and so has each edge of a random graph between the agents.
func Clustered(o ClusteredOptions) (*dcop.Problem, error) {
	if err := checkCount("the class", o.Class, 1, len(classes)); err != nil {
		return nil, err
	}
	class, random := classes[o.Class-1], newRandom(o.Seed)
	p := newProblem(fmt.Sprintf("clustered-%d-seed%d", o.Class, o.Seed), class.variables, class.values, class.agents)
	forbid := func(e edge, conflicts int) {
		table := make([]float64, class.values*class.values)
		for _, cell := range random.Perm(len(table))[:conflicts] {
			table[cell] = forbidden
		}
		addTable(p, e, table)
	}
	each := class.variables / class.agents
	for agent := range class.agents {
		for _, e := range randomGraph(random, apart(each), class.inside, false) {
			forbid(edge{agent*each + e[0], agent*each + e[1]}, class.insideConflicts)
		}
	}
	for _, agents := range randomGraph(random, apart(class.agents), class.agentEdges, false) {
		for _, pair := range random.Perm(each * each)[:class.acrossEachEdge] {
			forbid(edge{agents[0]*each + pair/each, agents[1]*each + pair%each}, class.acrossConflicts)
		}
	}
	return p, nil
}
