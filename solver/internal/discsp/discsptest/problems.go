// Package discsptest makes the papers' kinds of satisfaction problem, and checks an algorithm on
// them against plain backtracking, which reaches sizes that brute force does not.
package discsptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/generate"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// New is a problem with n variables of d values, and no constraint yet.
func New(n, d int) *dcop.Problem { return solvertest.New(slices.Repeat([]int{d}, n)...) }

// Forbid gives p a constraint that forbids the values for which bad is true.
func Forbid(p *dcop.Problem, bad func(values []int) bool, scope ...int) {
	p.Constraints = append(p.Constraints, dcop.Constraint{Scope: scope, Hard: true, Cost: func(values []int) float64 {
		if bad(values) {
			return math.Inf(1)
		}
		return 0
	}})
}

// Colouring asks for different colours at the two ends of each edge.
func Colouring(n, colours int, edges ...[2]int) *dcop.Problem {
	p := New(n, colours)
	for _, e := range edges {
		Forbid(p, func(v []int) bool { return v[0] == v[1] }, e[0], e[1])
	}
	return p
}

// Clique is the colouring of n vertices that are all adjacent.
func Clique(n, colours int) *dcop.Problem {
	var edges [][2]int
	for b := range n {
		for a := range b {
			edges = append(edges, [2]int{a, b})
		}
	}
	return Colouring(n, colours, edges...)
}

// RandomColouring is the 3-colouring of a random graph.
func RandomColouring(seed uint64, n, edges int) *dcop.Problem {
	return must(generate.Coloring(generate.ColoringOptions{Vertices: n, Edges: edges, Colors: 3, Seed: seed}))
}

// RandomBinary constrains a share of the pairs of variables, and forbids a share of each one's values.
func RandomBinary(seed uint64, n, d int, density, tightness float64) *dcop.Problem {
	return must(generate.Random(generate.RandomOptions{Variables: n, Values: d, Density: density, Tightness: tightness, Seed: seed}))
}

func must(p *dcop.Problem, err error) *dcop.Problem {
	if err != nil {
		panic(err)
	}
	return p
}

// RandomClauses is a formula of three literals a clause.
func RandomClauses(seed uint64, n, clauses int) *dcop.Problem {
	random, p := rand.New(rand.NewPCG(seed, 3)), New(n, 2)
	p.Name = fmt.Sprintf("clauses-%d-%d-seed-%d", n, clauses, seed)
	for range clauses {
		falsifier := []int{random.IntN(2), random.IntN(2), random.IntN(2)}
		Forbid(p, func(v []int) bool { return slices.Equal(v, falsifier) }, random.Perm(n)[:3]...)
	}
	return p
}

// Ring is the colouring of a cycle. Two colours suffice if n is even.
func Ring(n, colours int) *dcop.Problem {
	edges := make([][2]int, n)
	for v := range edges {
		edges[v] = [2]int{v, (v + 1) % n}
	}
	return Colouring(n, colours, edges...)
}

// Wheel has a hub that is adjacent to all other vertices, which lie on a ring. Three colours suffice
// if n is odd.
func Wheel(n int) *dcop.Problem {
	var edges [][2]int
	for v := 1; v < n; v++ {
		edges = append(edges, [2]int{0, v}, [2]int{v, v%(n-1) + 1})
	}
	return Colouring(n, 3, edges...)
}
