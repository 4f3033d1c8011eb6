package adopt

import (
	"math"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// workedExample follows the IDB-ADOPT paper's Figure 1. Its text gives the costs between x0 and x1,
// and the totals 15 at 0,0,0 and 9 at 1,1,1; the other two tables are chosen to fit.
func workedExample() *dcop.Problem {
	p := solvertest.New(2, 2, 2)
	for _, scope := range [][]int{{0, 1}, {0, 2}, {1, 2}} {
		solvertest.Add(p, scope, 5, 8, 20, 3)
	}
	return p
}

// watched records what an algorithm's agents tell the driver.
type watched struct {
	agent.Agent
	agent.Port
	*claims
}

type claims struct {
	offers [][]int
	bounds []float64
}

func (w *watched) Start(port agent.Port) {
	w.Port = port
	w.Agent.Start(w)
}

func (w *watched) Receive(_ agent.Port, inbox []agent.Envelope) { w.Agent.Receive(w, inbox) }

func (w *watched) Offer(assignment []int) {
	w.offers = append(w.offers, assignment)
	w.Port.Offer(assignment)
}

func (w *watched) Prove(bound float64) {
	w.bounds = append(w.bounds, bound)
	w.Port.Prove(bound)
}

func watch(name string) (agent.Algorithm, *claims) {
	algorithm, seen := solvertest.Named(Algorithms, name), &claims{}
	create := algorithm.New
	algorithm.New = func(view *agent.View) agent.Agent { return &watched{Agent: create(view), claims: seen} }
	return algorithm, seen
}

// unshifted keeps the driver from taking each constraint's least cost out of the figures.
func unshifted(p *dcop.Problem) *dcop.Problem {
	for i := range p.Constraints {
		p.Constraints[i].Best = new(0.0)
	}
	return p
}

func TestWorkedExample(t *testing.T) {
	options := solvertest.Options{Order: "input", Variants: map[string]string{"heuristic": "none"}}
	for _, name := range []string{"adopt", "idb-adopt"} {
		algorithm, seen := watch(name)
		result := solvertest.Transcript(t, name, unshifted(workedExample()), algorithm, options)
		if result.Objective != 9 || !slices.Equal(result.Assignment, []int{1, 1, 1}) {
			t.Errorf("%s: got %+v, want 9 at 1,1,1", name, result)
		}
		if len(seen.bounds) < 2 || !slices.IsSorted(seen.bounds) || slices.Max(seen.bounds) != 9 {
			t.Errorf("%s proved %v, want bounds that rise to 9", name, seen.bounds)
		}
		// Figure 5: the first search ends on 15, and the second on 9.
		if want := [][]int{{0, 0, 0}, {1, 1, 1}}; name == "idb-adopt" && !slices.EqualFunc(seen.offers, want, slices.Equal) {
			t.Errorf("%s offered %v, want %v", name, seen.offers, want)
		}
	}
}

func TestDP2IsExactOnATree(t *testing.T) {
	p := solvertest.New(2, 3, 2, 2)
	solvertest.Add(p, []int{0, 1}, 4, 1, 7, 2, 9, 3)
	solvertest.Add(p, []int{1, 2}, 1, 5, 8, 6, 2, 4)
	solvertest.Add(p, []int{1, 3}, 9, 3, 2, 2, math.Inf(1), 1)
	algorithm, seen := watch("adopt")
	result := solvertest.Check(t, unshifted(p), algorithm, solvertest.Options{Order: "input", Variants: map[string]string{"heuristic": "dp2"}})
	if seen.bounds[0] != result.Objective {
		t.Errorf("the first bound is %g, want the optimum %g", seen.bounds[0], result.Objective)
	}
}

func TestKeepsItsValueOnATie(t *testing.T) {
	p := solvertest.New(2, 2)
	solvertest.Add(p, []int{0}, 1, 0)
	solvertest.Add(p, []int{0, 1}, 0, 0, 1, 1)
	m := solvertest.Script(t, p, Algorithms[0], solvertest.Options{})
	if !m.Deliver(1, 0) || !m.Deliver(0, 1, 1) || m.Value(0) != 1 {
		t.Errorf("x0 is %d after both its values came to cost 1, want it to stay on 1", m.Value(0))
	}
}
