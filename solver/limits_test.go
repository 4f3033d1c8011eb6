package solver_test

import (
	"context"
	"math"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/generate"
)

// star joins one variable to each of the others, by a hard constraint.
func star(variables, size int, cost func([]int) float64) *dcop.Problem {
	p := &dcop.Problem{Variables: []dcop.Variable{{Size: size}}}
	for v := 1; v < variables; v++ {
		p.Variables = append(p.Variables, dcop.Variable{Size: size})
		p.Constraints = append(p.Constraints, dcop.Constraint{Scope: []int{0, v}, Cost: cost, Hard: true})
	}
	return p
}

func TestCancellingEndsAStepThatChecksManyCosts(t *testing.T) {
	const size = 2000
	for _, algorithm := range solver.Algorithms() {
		for _, goroutines := range []bool{false, true} {
			ctx, cancel := context.WithCancel(t.Context())
			var checks atomic.Int64
			p := star(2, size, func([]int) float64 {
				if checks.Add(1) >= 10 {
					cancel()
					time.Sleep(time.Millisecond) // a slow cost function
				}
				return math.Inf(1)
			})
			result, err := solver.Solve(ctx, p, solver.Options{Algorithm: algorithm.Name, Goroutines: goroutines})
			cancel()
			if err != nil || result.Status != solver.Unknown || result.Stopped != "the run was interrupted" || checks.Load() >= size/2 {
				t.Errorf("%s, goroutines %v: %d checks give %+v, %v", algorithm.Name, goroutines, checks.Load(), result, err)
			}
		}
	}
}

func TestMemoryThatGrowsWithTheSquareOfTheProblemCounts(t *testing.T) {
	free := func([]int) float64 { return 0 }
	wide := star(500, 2, free)
	wide.Constraints = wide.Constraints[:1]
	for v := 2; v < len(wide.Variables); v++ {
		wide.Constraints[0].Scope = append(wide.Constraints[0].Scope, v)
	}
	for algorithm, p := range map[string]*dcop.Problem{"adopt-ng": star(3000, 2, free), "mgm": wide, "dba": wide} {
		if result := solve(t, p, solver.Options{Algorithm: algorithm, MemoryLimit: 4 << 20}); !strings.Contains(result.Stopped, "memory limit of 4 MiB") {
			t.Errorf("%s ends %s: %q", algorithm, result.Status, result.Stopped)
		}
	}
}

func TestTheDecentralisedOrderKeepsNoSeparators(t *testing.T) {
	p, err := generate.Coloring(generate.ColoringOptions{Vertices: 1000, Edges: 2000, Colors: 6})
	if err != nil {
		t.Fatal(err)
	}
	if result := solve(t, p, solver.Options{Algorithm: "sbb", Order: "decentralised", MemoryLimit: 256 << 10, MaxCycles: 10}); result.Stats.Cycles != 10 {
		t.Errorf("the search did not start: %s", result.Stopped)
	}
}
