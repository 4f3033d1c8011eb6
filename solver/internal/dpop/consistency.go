package dpop

import (
	"fmt"
	"math"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// maxRule is the most combinations of a constraint that are searched for forbidden ones. A
// larger constraint prunes nothing below its own agent, where it still counts in full.
const maxRule = 1 << 16

// rules hands a child the hard constraints among its ancestors, for H-DPOP's consistency
// plug-in. The paper has the programmer write that test for each kind of problem. Taking it from
// the constraints gives the same pruning, and it cannot disagree with the problem.
type rules struct{ Rules []rule }

func (m *rules) String() string { return fmt.Sprintf("RULES of %d hard constraints", len(m.Rules)) }

// rule is the forbidden part of a constraint: a bit for each combination, the last variable fastest.
type rule struct {
	Scope     []int
	Forbidden []uint64
}

// full warns the parent that nothing will be left out of the sender's diagram. It runs ahead of
// the diagrams, so agents learn early that they too will need room for every combination.
type full struct {
	Worst float64 // no cost in the diagram is higher
}

func (m *full) String() string { return fmt.Sprint("FULL up to cost ", m.Worst) }

// ruleOf also gives the constraint's worst cost, or +Inf if it is too large to tell. The rule's
// Forbidden is nil if nothing forbidden was found.
func ruleOf(view *agent.View, c *agent.Constraint) (r rule, worst float64) {
	count := int(min(combinations(view.Sizes, c.Scope), maxRule+1))
	if count > maxRule {
		return r, math.Inf(1)
	}
	r.Scope = c.Scope
	values := make([]int, len(c.Scope))
	for at := range count {
		for i, rest := len(values)-1, at; i >= 0; i-- {
			size := view.Sizes[c.Scope[i]]
			values[i], rest = rest%size, rest/size
		}
		cost := c.Cost(values)
		if worst = max(worst, cost); cost >= view.Limit {
			if r.Forbidden == nil {
				r.Forbidden = make([]uint64, (count+63)/64)
			}
			r.Forbidden[at/64] |= 1 << (at % 64)
		}
	}
	return r, worst
}

// check is a rule over the levels of a join.
type check struct {
	levels    []int
	forbidden []uint64
}

// isConsistent is the plug-in: whether the join's values pass some checks.
func isConsistent(j *join, checks []check) bool {
	for _, c := range checks {
		at := 0
		for _, level := range c.levels {
			at = at*j.sizes[level] + j.values[level]
		}
		if c.forbidden[at/64]&(1<<(at%64)) != 0 {
			return false
		}
	}
	return true
}
