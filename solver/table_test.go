package solver_test

import (
	"testing"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/internal/conformance"
)

// TestEveryAlgorithm is the one test that every line of the table must pass. Pick a part with,
// for instance, -run 'TestEveryAlgorithm/^adopt$/default/delay'.
func TestEveryAlgorithm(t *testing.T) {
	conformance.Run(t, append(conformance.InOneProcess, conformance.AcrossProcesses(60, conformance.InMemory))...)
}

func TestRandomProblemsAreOftenSatisfiableAndOftenNot(t *testing.T) {
	counts := map[solver.Status]int{}
	for seed := range uint64(200) {
		p := conformance.Problem(seed, solver.Algorithm{Satisfaction: true})
		result, err := solver.Solve(t.Context(), p, solver.Options{Algorithm: "sbb"})
		if err != nil {
			t.Fatal(err)
		}
		counts[result.Status]++
	}
	if counts[solver.Satisfied] < 60 || counts[solver.Infeasible] < 60 {
		t.Errorf("too far from the phase transition: %v", counts)
	}
}
