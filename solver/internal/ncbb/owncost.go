package ncbb

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// ownCost is the paper's AgentCost and LB(x, context, k): what an agent's own constraints must
// cost, given the values of its first k ancestors.
type ownCost struct {
	context subtree.Context // the ancestors that its constraints name
	terms   []subtree.Term
	floors  [][]float64 // by term and value, while one of the term's ancestors is unknown
	least   []float64   // by k
	byValue []float64   // at the latest k
}

func newOwnCost(port agent.Port, view *agent.View) ownCost {
	c := ownCost{terms: subtree.NewTerms(view), byValue: make([]float64, view.Sizes[view.Self])}
	var ancestors []int
	for i := range c.terms {
		c.floors = append(c.floors, c.terms[i].Floor(port, view.Sizes, -1))
		ancestors = append(ancestors, c.terms[i].Scope()...)
	}
	slices.Sort(ancestors)
	for _, v := range slices.Compact(ancestors) {
		if v != view.Self {
			c.context = append(c.context, subtree.Binding{Agent: int32(v)})
		}
	}
	c.least = make([]float64, len(c.context)+1)
	c.least[0] = c.sum(-1)
	return c
}

// sum fills byValue, given the ancestors up to last, and returns the least.
func (c *ownCost) sum(last int) float64 {
	clear(c.byValue)
	for i := range c.terms {
		costs := c.floors[i]
		if term := &c.terms[i]; term.Last() <= last {
			term.Update(c.context)
			costs = term.Costs
		}
		for value, cost := range costs {
			c.byValue[value] += cost
		}
	}
	return slices.Min(c.byValue)
}

// learn takes an ancestor's value, and returns how much the least cost rises by it. Those above
// that ancestor have spoken already, and those below will speak again.
func (c *ownCost) learn(ancestor, value int) float64 {
	k, _ := c.context.Find(ancestor)
	c.context[k].Value = int32(value)
	if c.least[k+1] = c.sum(ancestor); math.IsInf(c.least[k+1], 1) {
		return math.Inf(1)
	}
	return c.least[k+1] - c.least[k]
}

// cheapest is the first value of least cost.
func (c *ownCost) cheapest() int { return slices.Index(c.byValue, slices.Min(c.byValue)) }
