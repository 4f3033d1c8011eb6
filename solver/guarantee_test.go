package solver

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// trap is the paper's worst case on a ring: all zeros earn a third of what all ones do, and no
// two variables can improve on them.
func trap() *dcop.Problem {
	p := solvertest.New(slices.Repeat([]int{2}, 6)...)
	p.Maximize = true
	for v := range p.Variables {
		solvertest.Add(p, []int{v, (v + 1) % 6}, 1, 0, 0, 3)
	}
	return p
}

func guaranteeFor(t *testing.T, p *dcop.Problem, options Options) *Guarantee {
	t.Helper()
	result, err := Solve(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result.Guarantee
}

func TestGuaranteeIsTight(t *testing.T) {
	got := guaranteeFor(t, trap(), Options{Algorithm: "mgm2", Variants: map[string]string{"initial": "first"}})
	if want := (Guarantee{K: 2, Share: 1.0 / 3, Method: "formula for a ring", Worst: 0, Bound: 18}); got == nil || *got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNoGuaranteeWhereItsConditionsFail(t *testing.T) {
	hard, wide := trap(), trap()
	solvertest.Add(hard, []int{0, 3}, 0, math.Inf(-1), 0, 0)
	solvertest.Add(wide, []int{0, 2, 4}, 0, 0, 0, 0, 0, 0, 0, 1)
	for name, got := range map[string]*Guarantee{
		"a forbidden pair":     guaranteeFor(t, hard, Options{Algorithm: "mgm2"}),
		"a ternary constraint": guaranteeFor(t, wide, Options{Algorithm: "mgm2"}),
		"a 1-optimum":          guaranteeFor(t, trap(), Options{Algorithm: "mgm"}),
		"too few rounds":       guaranteeFor(t, trap(), Options{Algorithm: "mgm2", Variants: map[string]string{"rounds": "1"}}),
		"a run cut short":      guaranteeFor(t, trap(), Options{Algorithm: "mgm2", MaxCycles: 3}),
	} {
		if got != nil {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

// Rewards only for agreeing, and more for ones, bring local optima close to their guarantee.
func TestGuaranteesHoldAgainstBruteForce(t *testing.T) {
	const problems = 600
	given := 0
	for seed := range uint64(problems) {
		p := solvertest.Random(seed, solvertest.Shape{MaxArity: 2})
		options := Options{Algorithm: "mgm2", Seed: seed}
		if random := rand.New(rand.NewPCG(seed, 0)); seed%2 == 0 {
			p, options.Variants = solvertest.New(2, 2, 2, 2, 2, 2), map[string]string{"initial": "first"}
			for range 3 + random.IntN(5) {
				solvertest.Add(p, random.Perm(6)[:2], -1, 0, 0, -1-3*random.Float64())
			}
		}
		g := guaranteeFor(t, p, options)
		if g == nil {
			continue
		}
		given++
		if optimum, _ := solvertest.BruteForce(p); p.Maximize && optimum > g.Bound+1e-9 || !p.Maximize && optimum < g.Bound-1e-9 {
			t.Fatalf("seed %d: %+v, but the optimum is %v", seed, g, optimum)
		}
	}
	if given < problems/2 {
		t.Errorf("only %d runs had a guarantee", given)
	}
}
