package subtree_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// colouring is a connected graph with three colours. Each pair of colours on an edge costs from 1
// to dearest or, if that is 0, a clash costs 1.
func colouring(seed uint64, vertices, edges, dearest int) *dcop.Problem {
	random := rand.New(rand.NewPCG(seed, 7))
	p := solvertest.New(slices.Repeat([]int{3}, vertices)...)
	joined := map[[2]int]bool{}
	for b := 1; len(joined) < edges; b++ {
		edge := [2]int{0, b}
		if b >= vertices {
			edge[1] = 1 + random.IntN(vertices-1)
		}
		if edge[0] = random.IntN(edge[1]); joined[edge] {
			continue
		}
		joined[edge] = true
		if dearest == 0 {
			solvertest.Add(p, edge[:], 1, 0, 0, 0, 1, 0, 0, 0, 1)
		} else {
			p.Constraints = append(p.Constraints, solvertest.Table(p, edge[:], func() float64 { return float64(1 + random.IntN(dearest)) }))
		}
	}
	return p
}

// A fault in a threshold, a heuristic or the cache leaves the answer right, and shows only in the work.
func TestEachRefinementSavesCycles(t *testing.T) {
	weighted := func(seed uint64) *dcop.Problem { return colouring(seed, 9, 18, 10_000) }
	plain := func(seed uint64) *dcop.Problem { return colouring(seed, 12, 30, 0) }
	cycles := func(m member, problem func(uint64) *dcop.Problem) (total float64) {
		for seed := range uint64(8) {
			result := solvertest.Run(t, problem(seed), solvertest.Named(algorithms, m.name), solvertest.Options{Variants: m.variants})
			total += float64(result.Stats.Cycles)
		}
		return total
	}
	adopt, informed := member{"adopt", nil}, member{"adopt", variants{"heuristic": "dp2"}}
	for _, c := range []struct {
		slow, fast member
		problem    func(uint64) *dcop.Problem
		times      float64
	}{
		{adopt, informed, weighted, 2},
		{informed, member{"adopt", variants{"heuristic": "dp2", "cache": "10000"}}, weighted, 3},
		{informed, member{"idb-adopt", nil}, weighted, 3},
		{member{"idb-adopt", nil}, member{"bnb-adopt", nil}, weighted, 1},
		{informed, member{"ncbb", nil}, weighted, 2},
		{adopt, member{"adopt-ng", variants{"variant": "Dos"}}, plain, 2},
		{adopt, member{"adopt-ng", variants{"variant": "aos"}}, plain, 2},
	} {
		if slow, fast := cycles(c.slow, c.problem), cycles(c.fast, c.problem); slow < c.times*fast {
			t.Errorf("%v took %g cycles and %v took %g; want %g times fewer", c.slow, slow, c.fast, fast, c.times)
		}
	}
}
