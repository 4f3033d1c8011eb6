package dpop

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// table is DPOP's UTIL message: the least cost of the sender's subtree for each combination of
// its separator's values. The last variable, which is the receiver's, changes fastest.
type table struct {
	Separator []int
	Costs     []float64
}

func (m *table) Size() int { return len(m.Costs) }

func (m *table) String() string {
	const mostShown = 16
	if len(m.Costs) > mostShown {
		return fmt.Sprintf("UTIL over %v: %d entries", m.Separator, len(m.Costs))
	}
	return fmt.Sprintf("UTIL over %v: %v", m.Separator, m.Costs)
}

// sweepWork bounds one sweep, so that a large domain cannot stretch a slice.
const sweepWork = 1 << 14

// tableAgent runs DPOP.
type tableAgent struct {
	view     *agent.View
	join     *join
	children []child

	costs []float64 // the table so far
	stale int       // the first depth whose sum is out of date
}

func newTableAgent(view *agent.View) agent.Agent { return &tableAgent{view: view} }

// Start claims the table's memory long before it is filled, so a problem that cannot fit is
// stopped before any work is done.
func (a *tableAgent) Start(port agent.Port) {
	if !port.Reserve(8 * combinations(a.view.Sizes, a.view.Separator)) {
		return
	}
	if a.join = newJoin(port, a.view); a.join != nil && len(a.view.Children) == 0 {
		port.Send(a.view.Self, &resume{})
	}
}

func (a *tableAgent) Receive(port agent.Port, inbox []agent.Envelope) {
	if a.join == nil {
		return
	}
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case *table:
			a.join.add(&term{rows: m.Costs}, a.join.levels(m.Separator[:len(m.Separator)-1]))
			a.children = append(a.children, child{e.From, m.Separator})
			if len(a.children) == len(a.view.Children) {
				a.project(port)
			}
		case *resume:
			a.project(port)
		case *values:
			a.choose(port, m)
		}
	}
}

// project fills one slice of the table, and sends the table once it is full.
func (a *tableAgent) project(port agent.Port) {
	if a.view.Parent < 0 {
		a.choose(port, &values{})
		return
	}
	if a.costs == nil {
		a.costs = make([]float64, 0, combinations(a.view.Sizes, a.view.Separator))
	}
	j, costs, stale := a.join, a.costs, a.stale
	last := len(j.sizes)
	for j.work = 0; j.work < sliceWork; {
		for ; stale < last; stale++ {
			j.sum(stale)
		}
		filled := len(costs)
		costs = costs[:filled+min(j.sizes[last-1]-j.values[last-1], 1+sweepWork/len(j.sums[0]))]
		j.sweep(costs[filled:])
		if len(costs) == cap(costs) {
			a.costs = nil
			port.Send(a.view.Parent, &table{a.view.Separator, costs})
			return
		}
		for ; j.values[stale-1] == j.sizes[stale-1]; j.values[stale-1]++ {
			j.values[stale-1] = 0
			stale--
		}
	}
	a.costs, a.stale = costs, stale
	port.Send(a.view.Self, &resume{})
}

func (a *tableAgent) choose(port agent.Port, m *values) {
	decide(port, a.join, m, a.join.sum, a.children)
}
