//go:build conformance

package subtree_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// Noshiro and Hasebe's counterexamples need the tree that follows their variable numbers, and an
// unlucky order of messages, so many orders are tried.
func TestConformanceCounterexamples(t *testing.T) {
	for name, optimum := range map[string]float64{"endless": 14, "initialization": 0, "terminate": 1} {
		path := filepath.Join(os.Getenv("PIPEPLAN_SHARED"), "public", "dcop", "adopt", name+".wcsp")
		p, _, err := importers.ReadProblem([]string{path}, importers.ProblemOptions{})
		if err != nil {
			t.Fatal(err)
		}
		forEach(t, 200, func(t *testing.T, algorithm agent.Algorithm, options solvertest.Options) {
			options.Order, options.Structure = "input", "tree"
			m := solvertest.Script(t, p, algorithm, options)
			shuffle(t, m, options.Seed, nil)
			if cost := p.Objective(lastValues(p, m)); cost != optimum {
				t.Fatalf("%s, seed %d: the agents end on %g, want %g", name, options.Seed, cost, optimum)
			}
			options.Delay = int(options.Seed % 10)
			solvertest.Check(t, p, algorithm, options)
		})
	}
}
