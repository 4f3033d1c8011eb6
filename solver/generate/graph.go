package generate

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// edge is two vertices, the lower first.
type edge [2]int

func pairs(vertices int) int { return vertices * (vertices - 1) / 2 }

// randomGraph draws distinct edges, each between vertices of different parts. There must be enough
// such pairs. If connected, it starts from a random spanning tree.
func randomGraph(random *rand.Rand, part []int, count int, connected bool) []edge {
	edges, laid := make([]edge, 0, count), make(map[edge]bool, count)
	lay := func(u, v int) bool {
		e := edge{min(u, v), max(u, v)}
		if part[u] == part[v] || laid[e] {
			return false
		}
		laid[e], edges = true, append(edges, e)
		return true
	}
	// A random walk's first visits make a uniform spanning tree (Aldous and Broder).
	visited, at := make([]bool, len(part)), 0
	for visited[0] = true; connected && len(edges) < len(part)-1; {
		if next := random.IntN(len(part)); part[next] != part[at] {
			if !visited[next] {
				lay(at, next)
			}
			visited[next], at = true, next
		}
	}
	for len(edges) < count {
		lay(random.IntN(len(part)), random.IntN(len(part)))
	}
	slices.SortFunc(edges, func(e, f edge) int { return cmp.Or(e[0]-f[0], e[1]-f[1]) })
	return edges
}

// apart puts each vertex in a part of its own, so that any two may be joined.
func apart(vertices int) []int {
	part := make([]int, vertices)
	for i := range part {
		part[i] = i
	}
	return part
}
