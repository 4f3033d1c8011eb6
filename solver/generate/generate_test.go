package generate

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/ordering"
)

func must(p *dcop.Problem, err error) *dcop.Problem {
	if err != nil {
		panic(err)
	}
	return p
}

// tally counts how often each cost occurs in a binary constraint.
func tally(p *dcop.Problem, c dcop.Constraint) map[float64]int {
	counts := map[float64]int{}
	for a := range p.Variables[c.Scope[0]].Size {
		for b := range p.Variables[c.Scope[1]].Size {
			counts[c.Cost([]int{a, b})]++
		}
	}
	return counts
}

func TestRandomMeetsItsShares(t *testing.T) {
	for maxCost, conflict := range []float64{math.Inf(1), 1} {
		p := must(Random(RandomOptions{Variables: 20, Values: 10, Density: 0.4, Tightness: 0.37, MaxCost: maxCost, Agents: 5}))
		scopes := map[edge]bool{}
		for _, c := range p.Constraints {
			scopes[edge(c.Scope)] = true
			if counts := tally(p, c); counts[conflict] != 37 || counts[0] != 63 || c.Scope[0] >= c.Scope[1] {
				t.Fatalf("a constraint on %v has the costs %v", c.Scope, counts)
			}
		}
		if len(scopes) != 76 || len(p.Constraints) != 76 || p.Variables[3].Agent != "a0" || p.Variables[19].Agent != "a4" {
			t.Errorf("%d constraints on %d pairs, and the variables %v", len(p.Constraints), len(scopes), p.Variables)
		}
	}
}

func TestTheSeedDecides(t *testing.T) {
	fingerprint := func(seed uint64) (text string) {
		p := must(Coloring(ColoringOptions{Vertices: 8, Edges: 12, Colors: 3, MaxCost: 10_000, AllPairs: true, Seed: seed}))
		for _, c := range p.Constraints {
			text += fmt.Sprint(c.Scope, tally(p, c))
		}
		return text
	}
	if first := fingerprint(1); first != fingerprint(1) || first == fingerprint(2) {
		t.Error("the problem does not follow the seed")
	}
}

func TestSolvableColouringsAreConnectedAndSolvable(t *testing.T) {
	for seed := range uint64(30) {
		// From a bare tree up to every edge that three hidden colours allow.
		edges := 14 + int(seed)*61/29
		p := must(Coloring(ColoringOptions{Vertices: 15, Edges: edges, Colors: 3, Solvable: true, Connected: true, Seed: seed}))
		result, err := solver.Solve(context.Background(), p, solver.Options{Algorithm: "sbb"})
		if err != nil || result.Status != solver.Satisfied {
			t.Fatalf("seed %d: %+v, %v", seed, result, err)
		}
		if parts := ordering.NewGraph(p).Components(apart(15)); len(parts) != 1 || len(p.Constraints) != edges {
			t.Errorf("seed %d: %d components, %d edges", seed, len(parts), len(p.Constraints))
		}
	}
}

func TestPlacementGivesEachServerItsOwnService(t *testing.T) {
	for services, want := range map[int]solver.Status{4: solver.Infeasible, 5: solver.Optimal} {
		p := must(Placement(PlacementOptions{Servers: 5, Services: services, Density: 0.5, MaxUtility: 9}))
		result, err := solver.Solve(context.Background(), p, solver.Options{Algorithm: "h-dpop"})
		if err != nil || result.Status != want || want == solver.Optimal && (result.Objective < 5 || result.Objective > 45) {
			t.Errorf("%d services: %+v, %v", services, result, err)
		}
	}
}

func TestImpossibleOptionsAreRefused(t *testing.T) {
	refused := func(_ *dcop.Problem, err error) {
		if t.Helper(); err == nil {
			t.Error("no error")
		}
	}
	refused(Random(RandomOptions{Variables: 5, Values: 2, Density: math.NaN()}))
	refused(Random(RandomOptions{Variables: 100_000, Values: 10, Density: 1}))
	refused(Random(RandomOptions{Variables: 5, Values: 2, Density: 0.1, Connected: true}))
	refused(Coloring(ColoringOptions{Vertices: 15, Edges: 76, Colors: 3, Solvable: true}))
	refused(Coloring(ColoringOptions{Vertices: 4, Edges: 7, Colors: 3}))
	refused(Coloring(ColoringOptions{Vertices: 4, Edges: 3, Colors: 3, AllPairs: true}))
	refused(Placement(PlacementOptions{Servers: 1000, Services: 1000, MaxUtility: 1}))
}
