package subtree

import (
	"math"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Term is a constraint that an agent evaluates, with its cost for each of the agent's values.
// It is checked again only when one of its own variables has changed.
type Term struct {
	Costs []float64 // by the agent's value, as of the last Update

	constraint *agent.Constraint
	values     []int // by place in the scope
	own        int   // the agent's place
	checked    bool
}

// NewTerms gives a term for each constraint that the agent evaluates.
func NewTerms(view *agent.View) []Term {
	size := view.Sizes[view.Self]
	terms := make([]Term, len(view.Evaluates))
	costs := make([]float64, size*len(terms))
	for i, c := range view.Evaluates {
		terms[i] = Term{Costs: costs[i*size : (i+1)*size], constraint: c, values: make([]int, len(c.Scope))}
		for place, v := range c.Scope {
			if v == view.Self {
				terms[i].own = place
			}
		}
	}
	return terms
}

// TermBytes is the memory that [NewTerms] takes.
func TermBytes(view *agent.View) int64 {
	return 8 * int64(view.Sizes[view.Self]) * int64(len(view.Evaluates))
}

// Scope lists the constraint's agents.
func (t *Term) Scope() []int { return t.constraint.Scope }

// Last is the lowest in priority of the constraint's other agents, or −1 if it has none.
func (t *Term) Last() int {
	last := -1
	for place, v := range t.constraint.Scope {
		if place != t.own {
			last = max(last, v)
		}
	}
	return last
}

// Update brings Costs in line with a context, and reports whether it had to. A variable that the
// context does not name is at value 0.
func (t *Term) Update(context Context) bool {
	for place, v := range t.constraint.Scope {
		if place == t.own {
			continue
		}
		if i, found := context.Find(v); found && t.values[place] != int(context[i].Value) {
			t.values[place], t.checked = int(context[i].Value), false
		}
	}
	if t.checked {
		return false
	}
	for value := range t.Costs {
		t.values[t.own] = value
		t.Costs[value] = t.constraint.Cost(t.values)
	}
	t.checked = true
	return true
}

// maxFloorChecks is the most combinations that are tried to find one constraint's least costs.
const maxFloorChecks = 1 << 18

// Floor gives the constraint's least cost for each of the agent's values, whatever the others
// take. If kept is in the scope, there is one such row for each of its values, end to end. The
// result is nil, which stands for zeros, if the constraint has too many combinations or the run is
// out of time or memory.
func (t *Term) Floor(port agent.Port, sizes []int, kept int) []float64 {
	scope := t.constraint.Scope
	combinations, rows, keptPlace := 1, 1, -1
	for place, v := range scope {
		if combinations *= sizes[v]; combinations > maxFloorChecks && len(scope) > 1 {
			return nil
		}
		if v == kept {
			rows, keptPlace = sizes[v], place
		}
	}
	if !port.Reserve(8 * int64(rows*len(t.Costs))) {
		return nil
	}
	floor := make([]float64, rows*len(t.Costs))
	for i := range floor {
		floor[i] = math.Inf(1)
	}
	values := make([]int, len(scope))
	for range combinations {
		cell := values[t.own]
		if keptPlace >= 0 {
			cell += values[keptPlace] * len(t.Costs)
		}
		floor[cell] = min(floor[cell], t.constraint.Cost(values))
		for place, v := range scope {
			if values[place]++; values[place] < sizes[v] {
				break
			}
			values[place] = 0
		}
	}
	return floor
}
