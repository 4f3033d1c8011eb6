package kopt

import (
	"math"
	"math/rand/v2"
	"testing"
)

// linked has a binary scope for each pair u < v that links says.
func linked(n int, links func(u, v int) bool) (scopes [][]int) {
	for v := range n {
		for u := range v {
			if links(u, v) {
				scopes = append(scopes, []int{u, v})
			}
		}
	}
	return scopes
}

func completeOf(n int) [][]int { return linked(n, func(_, _ int) bool { return true }) }
func starOf(n int) [][]int     { return linked(n, func(u, _ int) bool { return u == 0 }) }
func treeOf(n int) [][]int     { return linked(n, func(u, v int) bool { return u == (v-1)/2 }) }
func ringOf(n int) [][]int {
	return linked(n, func(u, v int) bool { return v-u == 1 || v-u == n-1 })
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-5 }

func TestShare(t *testing.T) {
	for _, c := range []struct {
		name   string
		scopes [][]int
		k      int
		share  float64
		method string
	}{
		{"the paper's Example 2", completeOf(5), 3, 1.0 / 3, ByAny},
		{"section 5, ring", ringOf(5), 3, 0.5, ByRing},
		{"section 5, star", starOf(5), 3, 0.5, ByStar},
		{"section 5, ring", ringOf(5), 4, 0.6, ByRing},
		{"section 5, star", starOf(5), 4, 0.75, ByStar},
		{"binary tree", treeOf(15), 2, 0.2, ByProgram},
		{"a 1-optimum", ringOf(5), 1, 0, ByAny},
		{"a constraint wider than k", [][]int{{0, 1, 2}}, 2, 0, ByAny},
		{"unary and repeated scopes", append(ringOf(5), []int{3}, []int{1, 0}, nil), 2, 1.0 / 3, ByRing},
		{"the worse of two components", append(starOf(6), []int{8, 9}), 2, 0.2, ByStar},
		{"no larger than k", ringOf(3), 3, 1, ByWhole},
		{"too large for the program", treeOf(100), 3, 2.0 / 196, ByAny},
	} {
		if share, method := Share(t.Context(), c.scopes, c.k); !near(share, c.share) || method != c.method {
			t.Errorf("%s, k = %d: %v by %s, want %v by %s", c.name, c.k, share, method, c.share, c.method)
		}
	}
}

// The paper proves its three formulas tight, so the program must find the same.
func TestProgramAgreesWithFormulas(t *testing.T) {
	for n := 4; n <= 7; n++ {
		var triples [][]int
		for _, pair := range completeOf(n) {
			for w := pair[1] + 1; w < n; w++ {
				triples = append(triples, []int{pair[0], pair[1], w})
			}
		}
		for k := 2; k < n; k++ {
			check := func(name string, scopes [][]int, want float64) {
				if got := components(scopes)[0].program(t.Context(), k); !near(got, want) {
					t.Errorf("%s of %d, k = %d: the program gives %v, the formula %v", name, n, k, got, want)
				}
			}
			check("complete graph", completeOf(n), anyGraph(n, 2, k))
			check("ring", ringOf(n), ring(k))
			check("star", starOf(n), star(n, k))
			if k >= 3 && n <= 6 {
				check("all triples", triples, anyGraph(n, 3, k))
			}
		}
	}
}

func TestProgramAgreesWithItsClosedForm(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		for _, g := range components(linked(9, func(_, _ int) bool { return random.IntN(3) == 0 })) {
			if solved, closed := g.program(t.Context(), 2), g.programForPairs(); !near(solved, closed) {
				t.Errorf("%v: the simplex gives %v, the closed form %v", g.scopes, solved, closed)
			}
		}
	}
}
