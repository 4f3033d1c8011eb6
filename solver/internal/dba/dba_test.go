package dba

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

var forbidden = math.Inf(1)

func differ(p *dcop.Problem, u, v int) {
	p.Constraints = append(p.Constraints, dcop.Constraint{Scope: []int{u, v}, Cost: func(values []int) float64 {
		if values[0] == values[1] {
			return forbidden
		}
		return 0
	}})
}

// The search starts with x1 ≠ x2 broken, and either's move would break another constraint.
func TestBreaksOutOfALocalMinimum(t *testing.T) {
	p := solvertest.New(2, 2, 2, 2)
	solvertest.Add(p, []int{0, 1}, 0, forbidden, forbidden, 0)
	differ(p, 1, 2)
	solvertest.Add(p, []int{2, 3}, 0, forbidden, forbidden, 0)
	options := solvertest.Options{Order: "input", Variants: map[string]string{"initial": "first"}}
	if result := solvertest.Transcript(t, "breakout", p, Algorithms[0], options); result.Status != driver.Satisfied {
		t.Errorf("%+v", result)
	}
}

// With no limit on rounds, a run ends only when the agents declare a solution. Long chains are
// where a counter that is too short would declare it early.
func TestDeclaresOnlyTrueSolutions(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		n, colours := 2+random.IntN(40), 2+random.IntN(2)
		p := solvertest.New(slices.Repeat([]int{colours}, n)...)
		for v := 1; v < n; v++ {
			differ(p, v-1, v)
			if u := random.IntN(v); seed%2 == 0 && u%colours != v%colours {
				differ(p, u, v)
			}
		}
		options := solvertest.Options{Seed: seed, Order: "input", Delay: int(seed % 5), MaxCycles: 1e6, Variants: map[string]string{"rounds": "0"}}
		if result := solvertest.Run(t, p, Algorithms[0], options); result.Status != driver.Satisfied || result.Stopped != "" {
			t.Fatalf("seed %d: %+v", seed, result)
		}
	}
}

func TestGivesUpWithoutAClaim(t *testing.T) {
	p := solvertest.New(2, 2, 2)
	for v := range 3 {
		differ(p, v, (v+1)%3)
	}
	result := solvertest.Run(t, p, Algorithms[0], solvertest.Options{Variants: map[string]string{"rounds": "50"}})
	if result.Status != driver.Unknown || result.Stats.Messages != 50*2*6 {
		t.Errorf("%+v", result)
	}
}
