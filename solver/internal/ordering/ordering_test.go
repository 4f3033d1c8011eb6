package ordering

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

func graphOf(n int, scopes [][]int) Graph {
	p := &dcop.Problem{Variables: make([]dcop.Variable, n)}
	for _, scope := range scopes {
		p.Constraints = append(p.Constraints, dcop.Constraint{Scope: scope})
	}
	return NewGraph(p)
}

func randomGraph(seed uint64) Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	n := 3 + random.IntN(14)
	var scopes [][]int
	for range random.IntN(2 * n) {
		scopes = append(scopes, random.Perm(n)[:1+random.IntN(3)])
	}
	return graphOf(n, scopes)
}

func ranked(name string, g Graph) Graph {
	ranking := Rank(context.Background(), name, g, make([]int, len(g)), false)
	return g.Renumber(ranking, places(ranking))
}

// induce is the naive twin: it makes the induced edges, and returns each variable's induced ancestors.
func induce(g Graph) [][]int {
	above := make([][]int, len(g))
	for v := len(g) - 1; v >= 0; v-- {
		above[v] = slices.DeleteFunc(append(above[v], g[v]...), func(u int) bool { return u >= v })
		slices.Sort(above[v])
		above[v] = slices.Compact(above[v])
		for _, u := range above[v] {
			above[u] = append(above[u], above[v]...)
		}
	}
	return above
}

func TestTreesAndSeparatorsAgreeWithTheInducedGraph(t *testing.T) {
	for seed := range uint64(300) {
		for _, name := range Names {
			g := ranked(name, randomGraph(seed))
			tree := Eliminate(g)
			separators, _ := tree.Separators(g, 1000)
			for v, want := range induce(g) {
				if parent := slices.Max(append(want, -1)); tree[v] != parent || !slices.Equal(separators[v], want) {
					t.Fatalf("seed %d, %s: %d has parent %d and separator %v, want %v", seed, name, v, tree[v], separators[v], want)
				}
				if (name == "degree" || name == "domain") && tree[v] >= 0 && !slices.Contains(g[v], tree[v]) {
					t.Fatalf("seed %d, %s: the parent of %d is no neighbour", seed, name, v)
				}
			}
		}
	}
}

func TestAChainsSeparatorsHoldTheParentAndWhatIsNeededBelow(t *testing.T) {
	g := ranked("input", graphOf(4, [][]int{{0, 3}, {0, 1}, {2, 3}}))
	separators, total := Chain(4).Separators(g, 5)
	if want := [][]int{{}, {0}, {0, 1}, {0, 2}}; total != 5 || !slices.EqualFunc(separators, want, slices.Equal) {
		t.Errorf("got %v, want %v", separators, want)
	}
	if separators, _ := Chain(4).Separators(g, 4); separators != nil {
		t.Error("the limit on entries was passed")
	}
}

func TestChainsSortByDomainOrByDegree(t *testing.T) {
	g, sizes := graphOf(4, [][]int{{0, 1}, {1, 2}, {1, 3}, {2, 3}}), []int{2, 9, 5, 3}
	for name, want := range map[string][]int{"domain": {0, 3, 2, 1}, "degree": {1, 3, 2, 0}, "connected": {1, 3, 2, 0}, "input": {0, 1, 2, 3}} {
		if got := Rank(t.Context(), name, g, sizes, true); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestSmallTreeHalvesAPathAndIsNeverDeeperThanDepthFirst(t *testing.T) {
	var path [][]int
	for v := 1; v < 1023; v++ {
		path = append(path, []int{v - 1, v})
	}
	if depth := Eliminate(ranked("small-tree", graphOf(1023, path))).Depth(); depth != 10 {
		t.Errorf("a path of 1023 has depth %d, want 10", depth)
	}
	for seed := range uint64(300) {
		g := randomGraph(seed)
		if Eliminate(ranked("small-tree", g)).Depth() > Eliminate(ranked("degree", g)).Depth() {
			t.Errorf("seed %d", seed)
		}
	}
}

func TestMinFillAlwaysEliminatesAVariableOfLeastFill(t *testing.T) {
	for seed := range uint64(300) {
		g := ranked("min-fill", randomGraph(seed))
		joined := map[[2]int]bool{}
		for v := range g {
			for _, u := range g[v] {
				joined[[2]int{v, u}] = true
			}
		}
		missing := func(v, left int) (edges [][2]int) {
			for a := range left {
				for b := range left {
					if a != b && joined[[2]int{v, a}] && joined[[2]int{v, b}] && !joined[[2]int{a, b}] {
						edges = append(edges, [2]int{a, b})
					}
				}
			}
			return edges
		}
		for v := len(g) - 1; v >= 0; v-- {
			fill := missing(v, v+1)
			for u := range v {
				if len(missing(u, v+1)) < len(fill) {
					t.Fatalf("seed %d: %d went before %d", seed, v, u)
				}
			}
			for _, edge := range fill {
				joined[edge] = true
			}
		}
	}
}

func BenchmarkRank(b *testing.B) {
	const n = 10_000
	random := rand.New(rand.NewPCG(1, 0))
	var scopes [][]int
	for range 3 * n {
		v := random.IntN(n)
		scopes = append(scopes, []int{v, (v + 1 + random.IntN(n-1)) % n})
	}
	g := graphOf(n, scopes)
	for _, name := range Names {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Eliminate(ranked(name, g))
			}
		})
	}
}

func TestAnEndedContextCutsTheHeuristicsShort(t *testing.T) {
	const n = 63
	path := make(Graph, n)
	for v := range n - 1 {
		path[v], path[v+1] = append(path[v], v+1), append(path[v+1], v)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	depth := func(ctx context.Context) int {
		ranking := Rank(ctx, "small-tree", path, make([]int, n), false)
		return Eliminate(path.Renumber(ranking, places(ranking))).Depth()
	}
	if full, hurried := depth(t.Context()), depth(ended); full != 6 || hurried <= full {
		t.Errorf("the depth is %d, and %d with no time", full, hurried)
	}
}
