package decentralised

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// graph lists each vertex's neighbours.
type graph [][]int

func (g *graph) link(u, v int) {
	for len(*g) <= max(u, v) {
		*g = append(*g, nil)
	}
	if u != v && !slices.Contains((*g)[u], v) {
		(*g)[u], (*g)[v] = append((*g)[u], v), append((*g)[v], u)
	}
}

// problem has the graph's shape, and room in each domain for a depth.
func (g graph) problem() *dcop.Problem {
	p := solvertest.New(slices.Repeat([]int{len(g)}, len(g))...)
	for v, neighbours := range g {
		for _, u := range neighbours {
			if u < v {
				p.Constraints = append(p.Constraints, dcop.Constraint{Scope: []int{u, v}, Hard: true, Cost: func([]int) float64 { return 0 }})
			}
		}
	}
	return p
}

// clustered hangs clusters of up to size vertices, rings with chords, from one another. Each hangs
// from one of the last few vertices, so a small few makes the graph long.
func clustered(random *rand.Rand, clusters, size, few int) (g graph, largest int) {
	g = graph{nil}
	for range clusters {
		members := []int{len(g) - 1 - random.IntN(min(few, len(g)))}
		for i := range 1 + random.IntN(size-1) {
			members = append(members, len(g)+i)
		}
		for i, v := range members {
			g.link(v, members[(i+1)%len(members)])
			g.link(v, members[random.IntN(len(members))])
		}
		largest = max(largest, len(members))
	}
	if largest == 2 {
		largest = 1 // a bridge is on no cycle
	}
	return g, largest
}

// distances are from a vertex, to those that it reaches at a depth or below.
func (g graph) distances(from int, depths []int, top int) map[int]int {
	distance := map[int]int{from: 0}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, u := range g[queue[0]] {
			if _, seen := distance[u]; !seen && depths[u] >= top {
				distance[u], queue = distance[queue[0]]+1, append(queue, u)
			}
		}
	}
	return distance
}

func (g graph) eccentricity(from int, depths []int, top int) (most int) {
	for _, d := range g.distances(from, depths, top) {
		most = max(most, d)
	}
	return most
}

func order(t *testing.T, g graph, seed uint64) []int {
	options := solvertest.Options{Seed: seed, Delay: int(seed % 6), Priority: rand.New(rand.NewPCG(seed, 1)).Perm(len(g))}
	result := solvertest.Run(t, g.problem(), Algorithm, options)
	if result.Stopped != "" || result.Assignment == nil {
		t.Fatalf("seed %d: %+v", seed, result)
	}
	return result.Assignment
}

func TestChainIsHalved(t *testing.T) {
	var g graph
	for v := range 6 {
		g.link(v, v+1)
	}
	result := solvertest.Transcript(t, "chain", g.problem(), Algorithm, solvertest.Options{Order: "input"})
	if want := []int{2, 1, 2, 0, 2, 1, 2}; !slices.Equal(result.Assignment, want) {
		t.Errorf("the depths are %v, want %v", result.Assignment, want)
	}
}

func TestPseudoTreeWithinThePapersBound(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		g, k := clustered(random, 1+random.IntN(30), 2+random.IntN(7), 1+random.IntN(12))
		depths := order(t, g, seed)
		if depth := slices.Max(depths); float64(depth) > math.Sqrt(float64(2*k*len(g))) {
			t.Errorf("seed %d: depth %d, with %d vertices in clusters of %d", seed, depth, len(g), k)
		}
		// In a pseudo-tree, all that a vertex reaches without going higher is below it.
		for v, depth := range depths {
			for u := range g.distances(v, depths, depth) {
				if u != v && depths[u] == depth {
					t.Fatalf("seed %d: the branches of %d and %d are linked", seed, u, v)
				}
			}
		}
	}
}

// Section 2.1: each part's first vertex is the one whose longest route is shortest.
func TestTreesAreCutAtTheirCentres(t *testing.T) {
	for seed := range uint64(60) {
		g, _ := clustered(rand.New(rand.NewPCG(seed, 0)), 30, 2, 1+int(seed%8))
		depths := order(t, g, seed)
		for v, depth := range depths {
			for _, u := range g[v] {
				if depths[u] > depth && g.eccentricity(u, depths, depth) < g.eccentricity(v, depths, depth) {
					t.Fatalf("seed %d: %d is nearer the centre than %d", seed, u, v)
				}
			}
		}
	}
}
