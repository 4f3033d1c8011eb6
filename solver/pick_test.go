package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/generate"
)

func generated(p *dcop.Problem, err error) *dcop.Problem {
	if err != nil {
		panic(err)
	}
	return p
}

func colouring(vertices, edges, colours, maxCost int, allPairs bool) *dcop.Problem {
	return generated(generate.Coloring(generate.ColoringOptions{Vertices: vertices, Edges: edges, Colors: colours, MaxCost: maxCost, AllPairs: allPairs}))
}

func TestPickFollowsTheShape(t *testing.T) {
	sparse := colouring(30, 45, 4, 9, true)
	for name, c := range map[string]struct {
		problem *dcop.Problem
		options Options
		want    string
	}{
		"narrow":              {sparse, Options{}, "dpop"},
		"long and narrow":     {colouring(3000, 1500, 5, 0, false), Options{}, "dpop"},
		"with little memory":  {sparse, Options{MemoryLimit: 100}, "bnb-adopt"},
		"wide and hard":       {colouring(60, 300, 5, 0, false), Options{}, "apo"},
		"large and hard":      {colouring(1200, 4000, 5, 0, false), Options{}, "scbj"},
		"mostly forbidden":    {generated(generate.Placement(generate.PlacementOptions{Servers: 8, Services: 8, Density: 0.4, MaxUtility: 9})), Options{}, "h-dpop"},
		"small and dense":     {colouring(13, 78, 6, 9, true), Options{}, "ncbb"},
		"wide with conflicts": {colouring(100, 300, 4, 9, false), Options{}, "sbb"},
		"wide with costs":     {colouring(60, 200, 5, 9, true), Options{}, "bnb-adopt"},
	} {
		if got := pick(context.Background(), c.problem, c.options); got.Algorithm != c.want {
			t.Errorf("%s: %s, because %s; want %s", name, got.Algorithm, got.reason, c.want)
		}
	}
}

func TestPickCountsTheTablesThatDPOPSends(t *testing.T) {
	p := colouring(12, 20, 3, 9, true)
	for _, options := range []Options{{Order: "min-fill"}, {Order: "degree"}, {Order: "input", Structure: "chain"}} {
		s := measure(context.Background(), p, options, true)
		options.Algorithm = "dpop"
		result, err := Solve(context.Background(), p, options)
		if err != nil {
			t.Fatal(err)
		}
		// A root has a table of one entry, which it sends to no one.
		if roots := s.entries - float64(result.Stats.TotalSize); roots < 1 || roots > 2 || int64(s.depth) != result.Stats.Depth {
			t.Errorf("%+v: measured %g entries and depth %d, and the run has %+v", options, s.entries, s.depth, result.Stats)
		}
	}
}

func TestPickFindsNarrowerTrees(t *testing.T) {
	improved := 0
	for vertices := 60; vertices < 70; vertices++ {
		p := colouring(vertices, vertices+45, 6, 9, true)
		plain, thorough := measure(context.Background(), p, Options{}, false), measure(context.Background(), p, Options{}, true)
		if thorough.work > plain.work || !isRanking(thorough.ranking) {
			t.Errorf("%d vertices: the work went from %g to %g", vertices, plain.work, thorough.work)
		} else if thorough.work < plain.work/2 {
			improved++
		}
	}
	if improved < 3 {
		t.Errorf("the work was halved on only %d of 10 graphs", improved)
	}
}

func TestARunCutShortKeepsTheLocalSearchsAssignment(t *testing.T) {
	p := colouring(60, 200, 5, 9, true)
	result, err := Solve(context.Background(), p, Options{MaxCycles: 40})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != Feasible || result.FoundBy != "mgm2" || result.Stats.Algorithm != "bnb-adopt" || result.Picked == "" ||
		result.Objective != p.Objective(result.Assignment) || result.Bound >= result.Objective {
		t.Errorf("got %+v", result)
	}
}

func TestALargeLooseProblemGoesToDBAIfBacktrackingStalls(t *testing.T) {
	random, p := rand.New(rand.NewPCG(1, 1)), &dcop.Problem{Variables: slices.Repeat([]dcop.Variable{{Size: 2}}, 1100)}
	for range 3 * len(p.Variables) {
		broken := []int{random.IntN(2), random.IntN(2), random.IntN(2)}
		p.Constraints = append(p.Constraints, dcop.Constraint{Scope: random.Perm(len(p.Variables))[:3], Cost: func(values []int) float64 {
			if slices.Equal(values, broken) {
				return math.Inf(1)
			}
			return 0
		}})
	}
	for want, p := range map[string]*dcop.Problem{"dba": p, "scbj": colouring(1200, 4000, 5, 0, false)} {
		result, err := Solve(t.Context(), p, Options{})
		if err != nil || result.Status != Satisfied || result.Stats.Algorithm != want || result.Picked == "" || p.Objective(result.Assignment) != 0 {
			t.Errorf("want %s: got %+v, %v", want, result.Stats, err)
		}
	}
}
