package driver

import (
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/ordering"
)

// rankByAgents has the agents build a pseudo-tree, and ranks the variables level by level.
//
// They run on a problem with the same scopes and no costs, in which a variable's value is its
// depth, so building a tree needs nothing of the runtimes that solving does not.
func (r *run) rankByAgents(g ordering.Graph) ([]int, error) {
	ranking := ordering.Rank(r.ctx, "degree", g, make([]int, len(g)), true)
	shape := &dcop.Problem{Variables: slices.Clone(r.problem.Variables)}
	for _, part := range g.Components(ranking) {
		for _, v := range part {
			shape.Variables[v].Size, shape.Variables[v].Labels = len(part)+1, nil
		}
	}
	for _, c := range r.problem.Constraints {
		if len(c.Scope) > 1 {
			shape.Constraints = append(shape.Constraints, dcop.Constraint{Scope: c.Scope, Cost: func([]int) float64 { return 0 }, Hard: true})
		}
	}
	o := r.options
	o.TreeBuilder, o.Variants, o.Priority, o.Structure = nil, nil, ranking, ""
	o.ErrorBound, o.RelativeGap, o.Threshold, o.MaxCycles = 0, 0, 0, 0
	built, err := Solve(r.ctx, shape, r.options.TreeBuilder, o)
	if err != nil {
		return nil, err
	}
	r.stats.addOrdering(built.Stats)
	if built.Stopped != "" {
		r.stop(built.Stopped)
		return ranking, nil
	}
	depths := built.Assignment
	if depths == nil {
		return nil, fmt.Errorf("%s: the agents did not build a tree", r.options.TreeBuilder.Name)
	}
	slices.SortStableFunc(ranking, func(a, b int) int { return depths[a] - depths[b] })
	return ranking, nil
}
