package abt

import (
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp/discsptest"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

var (
	fixed   = solvertest.Named(Algorithms, "abt")
	dynamic = solvertest.Named(Algorithms, "abt-do")
)

func using(heuristic string) map[string]string { return map[string]string{"heuristic": heuristic} }

func TestAgreesWithBacktracking(t *testing.T) {
	t.Run("abt", func(t *testing.T) {
		discsptest.NearTransition(t, fixed, nil, 300)
		discsptest.Large(t, fixed, nil)
	})
	for _, heuristic := range []string{byNogood, byDomain, atRandom} {
		t.Run(heuristic, func(t *testing.T) {
			discsptest.NearTransition(t, dynamic, using(heuristic), 300)
		})
	}
	discsptest.Large(t, dynamic, nil)
}

// Yokoo's example: x0 in {1,2} and x1 in {2} both differ from x2 in {1,2}. x1 must link with x0.
func TestTranscriptOfAnAddedLink(t *testing.T) {
	p := solvertest.New(2, 1, 2)
	discsptest.Forbid(p, func(v []int) bool { return v[0] == v[1] }, 0, 2)
	discsptest.Forbid(p, func(v []int) bool { return v[1] == 1 }, 1, 2)
	result := solvertest.Transcript(t, "add-link", p, fixed, solvertest.Options{Order: "input"})
	if !slices.Equal(result.Assignment, []int{1, 0, 0}) {
		t.Errorf("got %v", result.Assignment)
	}
}

func TestTranscriptOfAReordering(t *testing.T) {
	p := solvertest.New(2, 2, 2, 1)
	for _, pair := range [][]int{{0, 1}, {1, 2}, {0, 3}} {
		discsptest.Forbid(p, func(v []int) bool { return v[0] == v[1] }, pair...)
	}
	solvertest.Transcript(t, "reorder", p, dynamic, solvertest.Options{Order: "input", Structure: "chain"})
}

// Section 3 of the ABT_DO paper.
func TestTimeStampsOfThePaper(t *testing.T) {
	before := order{{1, 4}, {2, 3}, {3, 1}, {4, 0}, {5, 1}}
	after := order{{1, 4}, {2, 4}, {4, 0}, {5, 0}, {3, 0}}
	if got, want := before.renewedAt(1), (order{{1, 4}, {2, 4}, {3, 0}, {4, 0}, {5, 0}}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if !after.newerThan(before) || before.newerThan(after) || after.newerThan(after) {
		t.Error("the second order, and only it, should be newer")
	}
}

func TestProposalsMoveOnlyLowerAgentsAndGoOnlyToThem(t *testing.T) {
	for _, heuristic := range []string{byNogood, byDomain, atRandom} {
		proposals := 0
		spied := discsptest.Spied(dynamic, func(from, to int, m agent.Message) {
			if r, is := m.(reorder); is {
				proposals++
				at := func(agent int) int { return slices.IndexFunc(r.Order, func(p place) bool { return p.Agent == agent }) }
				counted := slices.ContainsFunc(r.Order[at(from)+1:], func(p place) bool { return p.Counter != 0 })
				if at(0) != 0 || at(to) <= at(from) || r.Order[at(from)].Counter == 0 || counted {
					t.Fatalf("%s: x%d sent x%d %v", heuristic, from, to, r)
				}
			}
		})
		solvertest.Run(t, discsptest.RandomBinary(1, 10, 5, 0.6, 0.35), spied, solvertest.Options{Variants: using(heuristic), Delay: 3})
		if proposals == 0 {
			t.Errorf("%s proposed nothing", heuristic)
		}
	}
}

func TestNogoodHeuristicSavesChecks(t *testing.T) {
	var problems []*dcop.Problem
	for seed := range uint64(10) {
		problems = append(problems, discsptest.RandomBinary(seed, 20, 10, 0.4, 0.5))
	}
	without := discsptest.Totals(t, problems, fixed, nil).NCCC
	with := discsptest.Totals(t, problems, dynamic, using(byNogood)).NCCC
	if 2*with > without {
		t.Errorf("NCCC: %d with the heuristic, %d without", with, without)
	}
}

func TestOrdersCountAgainstTheMemoryLimit(t *testing.T) {
	result := solvertest.Run(t, discsptest.Ring(1000, 3), dynamic, solvertest.Options{MemoryLimit: 1 << 20})
	if result.Stopped == "" {
		t.Errorf("got %s without a stop", result.Status)
	}
}
