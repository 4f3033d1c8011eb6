package generate

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

// ColoringOptions describe a colouring problem on a random graph.
type ColoringOptions struct {
	Vertices, Edges, Colors int
	// MaxCost is 0 to forbid equal colours on an edge. Otherwise each edge has a random weight
	// from 1 to MaxCost, which equal colours cost.
	MaxCost int
	// AllPairs gives every pair of colours on an edge its own random cost from 1 to MaxCost, as in
	// the experiments on ADOPT's successors.
	AllPairs bool
	// Solvable splits the vertices evenly into hidden colours, and joins only unequal ones (Minton
	// and others, 1992). Their graphs are also Connected.
	Solvable  bool
	Connected bool // the edges include a spanning tree
	Agents    int  // how many share the vertices; 0 for one each
	Seed      uint64
}

// Coloring makes a graph colouring problem.
func Coloring(o ColoringOptions) (*dcop.Problem, error) {
	if err := firstError(checkCount("vertices", o.Vertices, 1, maxVariables), checkCount("colours", o.Colors, 1, maxValues),
		checkCount("the highest cost", o.MaxCost, 0, maxCost), checkCount("agents", o.Agents, 0, o.Vertices)); err != nil {
		return nil, err
	}
	if o.AllPairs && (o.MaxCost == 0 || o.Solvable) {
		return nil, fmt.Errorf("costs on all pairs of colours need a highest cost, and cannot be made solvable")
	}
	random, part, room := newRandom(o.Seed), apart(o.Vertices), pairs(o.Vertices)
	if o.Solvable {
		members := make([]int, o.Colors)
		for i, v := range random.Perm(o.Vertices) {
			part[v] = i % o.Colors
			room -= members[part[v]]
			members[part[v]]++
		}
	}
	if err := firstError(checkCount("edges", o.Edges, 0, room), checkSize(o.Edges, o.Colors)); err != nil {
		return nil, err
	}
	if o.Connected && o.Edges < o.Vertices-1 {
		return nil, errTooFewEdges
	}
	p := newProblem(fmt.Sprintf("coloring-%d-%d-%d-seed%d", o.Vertices, o.Edges, o.Colors, o.Seed), o.Vertices, o.Colors, o.Agents)
	p.Scored = o.MaxCost > 0
	for _, e := range randomGraph(random, part, o.Edges, o.Connected) {
		switch {
		case o.AllPairs:
			addTable(p, e, randomCosts(random, o.Colors*o.Colors, o.MaxCost))
		case p.Scored:
			addConflict(p, e, float64(1+random.IntN(o.MaxCost)))
		default:
			addConflict(p, e, forbidden)
		}
	}
	return p, nil
}
