package afb

import "fmt"

// step is one agent's part of a partial assignment.
type step struct {
	Value int
	Stamp int     // how many assignments the agent has made, this one included
	Cost  float64 // of the assignment up to here: the paper's PC
}

func describe(path []step) string {
	values := make([]int, len(path))
	for i, s := range path {
		values[i] = s.Value
	}
	return fmt.Sprintf("%v cost %v", values, costOf(path))
}

func costOf(path []step) float64 {
	if len(path) == 0 {
		return 0
	}
	return path[len(path)-1].Cost
}

// floor is the least that each of the receiver's values will cost with the sender.
type floor struct{ Costs []float64 }

func (m *floor) String() string { return fmt.Sprint("FLOOR ", m.Costs) }

// extend hands the CPA to the next agent.
//
// It and back carry the sender's cutoff. The agent that ends the search then knows the lowest
// under which anything was discarded, even if a NEW_SOLUTION is still on its way.
type extend struct {
	Path   []step
	Cutoff float64
}

func (m *extend) String() string { return "CPA " + describe(m.Path) }

// back returns the CPA to an agent whose assignment, known by its stamp, leads nowhere.
type back struct {
	Stamp  int
	Cutoff float64
}

func (m *back) String() string { return fmt.Sprint("CPA_BACK #", m.Stamp) }

// forward asks for an estimate.
type forward struct{ Path []step }

func (m *forward) String() string { return "FB_CPA " + describe(m.Path) }

// estimate is the least that the sender adds to the receiver's assignment of that stamp.
type estimate struct {
	Stamp int
	Cost  float64
	// Prefixes, in AFB-BJ, is the same under the first k assignments alone, for each k that
	// leaves out the receiver's own: the paper's FC.
	Prefixes []float64
}

func (m *estimate) String() string {
	if len(m.Prefixes) == 0 {
		return fmt.Sprintf("FB_ESTIMATE #%d %v", m.Stamp, m.Cost)
	}
	return fmt.Sprintf("FB_ESTIMATE #%d %v, by prefix %v", m.Stamp, m.Cost, m.Prefixes)
}

// solution announces the cost of a better complete assignment.
type solution struct{ Cost float64 }

func (m *solution) String() string { return fmt.Sprint("NEW_SOLUTION ", m.Cost) }

type terminate struct{}

func (*terminate) String() string { return "TERMINATE" }
