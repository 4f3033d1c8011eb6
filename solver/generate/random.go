package generate

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

// RandomOptions describe a random binary network ⟨n, k, p1, p2⟩.
type RandomOptions struct {
	Variables int     // n
	Values    int     // k
	Density   float64 // p1: the share of the pairs of variables that have a constraint
	Tightness float64 // p2: the share of a constraint's pairs of values that conflict
	// MaxCost is 0 for a DisCSP, which forbids conflicts, and 1 for a Max-DisCSP, which counts
	// them. Above 1, each conflict costs a random whole number up to it.
	MaxCost   int
	Agents    int  // how many share the variables; 0 for one each
	Connected bool // the constraints include a spanning tree
	Seed      uint64
}

// Random makes a network by "model B": both shares are met exactly, after rounding to whole
// constraints and conflicts, and what they cover is drawn uniformly.
func Random(o RandomOptions) (*dcop.Problem, error) {
	count := shareOf(o.Density, pairs(o.Variables))
	if err := firstError(checkCount("variables", o.Variables, 1, maxVariables), checkCount("values", o.Values, 1, maxValues),
		checkShare("density", o.Density), checkShare("tightness", o.Tightness), checkCount("the highest cost", o.MaxCost, 0, maxCost),
		checkCount("agents", o.Agents, 0, o.Variables), checkSize(count, o.Values)); err != nil {
		return nil, err
	}
	if o.Connected && count < o.Variables-1 {
		return nil, errTooFewEdges
	}
	random := newRandom(o.Seed)
	p := newProblem(fmt.Sprintf("random-%d-%d-%g-%g-seed%d", o.Variables, o.Values, o.Density, o.Tightness, o.Seed), o.Variables, o.Values, o.Agents)
	p.Scored = o.MaxCost > 0
	for _, e := range randomGraph(random, apart(o.Variables), count, o.Connected) {
		table := make([]float64, o.Values*o.Values)
		for _, cell := range random.Perm(len(table))[:shareOf(o.Tightness, len(table))] {
			if table[cell] = forbidden; p.Scored {
				table[cell] = float64(1 + random.IntN(o.MaxCost))
			}
		}
		addTable(p, e, table)
	}
	return p, nil
}
