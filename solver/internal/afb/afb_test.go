package afb

import (
	"math/rand/v2"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// maxCSP is the paper's kind of problem: each pair of values of a linked pair costs 1 or nothing.
func maxCSP(seed uint64, variables, values int, density, tightness float64) *dcop.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &dcop.Problem{}
	for v := range variables {
		p.Variables = append(p.Variables, dcop.Variable{Size: values})
		for u := range v {
			if random.Float64() < density {
				p.Constraints = append(p.Constraints, solvertest.Table(p, []int{u, v}, func() float64 {
					return float64(int(random.Float64() + tightness))
				}))
			}
		}
	}
	return p
}

func TestTranscripts(t *testing.T) {
	p := solvertest.New(2, 2, 2, 2)
	solvertest.Add(p, []int{0, 1}, 1, 0, 2, 4)
	solvertest.Add(p, []int{0, 3}, 5, 3, 0, 1)
	solvertest.Add(p, []int{1, 2}, 0, 2, 1, 0)
	solvertest.Add(p, []int{2, 3}, 0, 1, 2, 0)
	for _, algorithm := range Algorithms {
		if result := solvertest.Transcript(t, algorithm.Name, p, algorithm, solvertest.Options{Order: "input"}); result.Objective != 2 {
			t.Errorf("%s found %v, want 2", algorithm.Name, result.Objective)
		}
	}
}

// Section 4.1: under A1 = a, A3's values cost 2 and 1, and A4 and A5 at least 3 and 2.
func TestPapersJump(t *testing.T) {
	for cutoff, want := range map[float64]int{6: 0, 7: 1} {
		costs := solvertest.New(2, 2, 2)
		solvertest.Add(costs, []int{0, 2}, 2, 1, 0, 0)
		view := &agent.View{Self: 2, Sizes: []int{2, 2, 2, 2, 2}}
		view.Evaluates = []*agent.Constraint{{}}
		view.Evaluates[0].Bind(0, []int{0, 2}, costFunc(costs.Constraints[0].Cost), new(int64), make([]int, 2))
		a3 := &searcher{variant: variant{true, true}, view: view, cutoff: cutoff}
		a3.Start(deafPort{})
		a3.observe([]step{{Stamp: 1}, {Stamp: 1}})
		a3.count(3, &estimate{Prefixes: []float64{0, 3}})
		a3.count(4, &estimate{Prefixes: []float64{0, 2}})
		if got := a3.culprit(); got != want {
			t.Errorf("with B = %v, A3 goes back to A%d, want A%d", cutoff, got+1, want+1)
		}
	}
}

type deafPort struct{ agent.Port }

func (deafPort) Reserve(int64) bool      { return true }
func (deafPort) Send(int, agent.Message) {}

// Line 44 of the paper's Figure 3 holds only if the cheapest value goes first.
func TestJumpingNeedsCheapestFirst(t *testing.T) {
	unsorted := variant{backjump: true}.algorithm("unsorted", "")
	for seed := range uint64(200) {
		p := maxCSP(seed, 5, 3, 0.7, 0.6)
		solvertest.Check(t, p, solvertest.Named(Algorithms, "afb-bj"), solvertest.Options{})
		result, err := driver.Solve(t.Context(), p, &unsorted, solvertest.Options{})
		if err != nil || solvertest.Verify(p, result, true) != nil {
			return
		}
	}
	t.Error("jumping over unsorted values never lost the optimum")
}

// Long delays leave many obsolete assignments in flight.
func TestDeepSearchesUnderDelay(t *testing.T) {
	for seed := range uint64(60) {
		p := maxCSP(seed, 8, 3, 0.7, 0.7)
		for _, algorithm := range Algorithms {
			solvertest.Check(t, p, algorithm, solvertest.Options{Seed: seed, Delay: int(seed % 12)})
		}
	}
}

func TestEachVariantSavesWork(t *testing.T) {
	var messages, checks [3]int64
	for seed := range uint64(10) {
		p := maxCSP(seed, 8, 6, 0.7, 0.9)
		for i, algorithm := range Algorithms {
			stats := solvertest.Run(t, p, algorithm, solvertest.Options{Order: "input"}).Stats
			messages[i] += stats.Messages
			checks[i] += stats.NCCC
		}
	}
	for i := range 2 {
		if messages[i+1] >= messages[i] || checks[i+1] >= checks[i] {
			t.Errorf("%s saves nothing: messages %v, NCCC %v", Algorithms[i+1].Name, messages, checks)
		}
	}
}

type costFunc func([]int) float64

func (f costFunc) Cost(values []int) float64 { return f(values) }
