package adopt

import (
	"math"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// unrepaired is an agent with one repair undone, by meddling with what it receives or sends first.
type unrepaired struct {
	*searcher
	start   func(*searcher, agent.Port)
	receive func(*searcher, *agent.Envelope)
}

func (u unrepaired) Start(port agent.Port) {
	if u.start != nil {
		u.start(u.searcher, port)
	}
	u.searcher.Start(port)
}

func (u unrepaired) Receive(port agent.Port, inbox []agent.Envelope) {
	inbox = slices.Clone(inbox)
	for i := range inbox {
		if u.receive != nil && !u.done {
			u.receive(u.searcher, &inbox[i])
		}
	}
	u.searcher.Receive(port, inbox)
}

func (u unrepaired) algorithm() agent.Algorithm {
	algorithm := Algorithms[0]
	algorithm.New = func(view *agent.View) agent.Agent {
		return unrepaired{&searcher{view: view}, u.start, u.receive}
	}
	return algorithm
}

// overwriting lets a report replace a child's bounds, even with looser ones. It is for chains.
func overwriting() unrepaired {
	held := map[[2]int32]*subtree.Bounds{} // by agent and value
	return unrepaired{receive: func(s *searcher, e *agent.Envelope) {
		if len(s.view.Children) == 0 {
			return
		}
		context := s.node.Context()
		separator, own := context[:len(context)-1], context[len(context)-1]
		held[[2]int32{own.Agent, own.Value}] = s.node.Child(0)
		if m, ok := e.Message.(*subtree.Cost); ok && separator.Agrees(m.Context) {
			if bounds := held[[2]int32{own.Agent, m.Context[len(m.Context)-1].Value}]; bounds != nil {
				*bounds = subtree.Bounds{Upper: math.Inf(1)}
			}
		}
	}}
}

// emptyContext has a leaf report before it knows any value, so its constraints count for nothing.
var emptyContext = unrepaired{start: func(s *searcher, port agent.Port) {
	if len(s.view.Children) == 0 {
		var context subtree.Context
		for _, v := range s.view.Separator {
			context = append(context, subtree.Binding{Agent: int32(v)})
		}
		port.Send(s.view.Parent, &subtree.Cost{Context: context, Bounds: subtree.Bounds{Witness: subtree.Witness{Agent: int32(s.view.Self)}}})
	}
}}

// oldThreshold ends with whatever threshold the agent had before TERMINATE.
var oldThreshold = unrepaired{receive: func(s *searcher, e *agent.Envelope) {
	if m, ok := e.Message.(terminate); ok {
		e.Message = terminate{m.Context, s.given}
	}
}}

// oldBounds ends with the context, and so the bounds, that the agent had before TERMINATE.
var oldBounds = unrepaired{receive: func(_ *searcher, e *agent.Envelope) {
	if m, ok := e.Message.(terminate); ok {
		e.Message = terminate{nil, m.Threshold}
	}
}}

// finalCost delivers one message at a time, oldest first, and gives the cost of the values that the
// agents end on, or +Inf if they go on for ever.
func finalCost(t *testing.T, p *dcop.Problem, algorithm agent.Algorithm) float64 {
	const forEver = 50_000 // deliveries; these problems need under a thousand
	m := solvertest.Script(t, p, algorithm, solvertest.Options{})
	for step := 0; !m.Over(); step++ {
		if step == forEver {
			return math.Inf(1)
		}
		oldest := m.Pending()[0]
		m.Deliver(oldest.To, oldest.From)
	}
	values := make([]int, len(p.Variables))
	for v := range values {
		values[v] = m.Value(v)
	}
	return p.Objective(values)
}

// pairs is a problem of two-valued variables. Each row is two variables and their four costs.
func pairs(variables int, rows ...[6]float64) *dcop.Problem {
	p := solvertest.New(slices.Repeat([]int{2}, variables)...)
	for _, row := range rows {
		solvertest.Add(p, []int{int(row[0]), int(row[1])}, row[2:]...)
	}
	return p
}

// The repairs are those of Noshiro and Hasebe (2023). The problems come from a seeded search.
func TestEachRepairIsNeeded(t *testing.T) {
	type row = [6]float64
	for _, c := range []struct {
		repair  string
		without unrepaired
		problem *dcop.Problem
		ends    bool // without the repair
	}{
		{"a report only tightens", overwriting(), pairs(6, row{0, 1, 6, 0, 6, 5}, row{1, 2, 0, 0, 9, 6}, row{2, 3, 1, 0, 6, 0},
			row{3, 4, 7, 8, 5, 0}, row{0, 5, 4, 3, 4, 0}, row{2, 5, 0, 3, 0, 5}, row{3, 5, 0, 8, 8, 6}, row{4, 5, 0, 2, 2, 4}), false},
		{"the first context is whole", emptyContext, pairs(2, row{0, 1, 3, 4, 0, 5}), true},
		{"TERMINATE carries the threshold", oldThreshold, pairs(4, row{0, 1, 5, 0, 1, 5}, row{1, 2, 9, 6, 0, 5},
			row{1, 3, 4, 5, 5, 0}, row{2, 3, 5, 4, 0, 1}), true},
		{"TERMINATE resets bounds", oldBounds, pairs(3, row{0, 1, 8, 8, 0, 8}, row{1, 2, 9, 2, 0, 9}), true},
	} {
		t.Run(c.repair, func(t *testing.T) {
			optimum, _ := solvertest.BruteForce(c.problem)
			if cost := finalCost(t, c.problem, Algorithms[0]); cost != optimum {
				t.Errorf("with the repair it ends on %g, want %g", cost, optimum)
			}
			if cost := finalCost(t, c.problem, c.without.algorithm()); cost == optimum || math.IsInf(cost, 1) == c.ends {
				t.Errorf("without the repair it ends on %g, which does not show the fault; the optimum is %g", cost, optimum)
			}
		})
	}
}
