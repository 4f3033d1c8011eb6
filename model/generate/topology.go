package generate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// site is a base on a map that holds one base to the unit of area.
type site struct {
	x, y float64
	size float64 // scales the demand for every product
	kind string
}

type edge struct {
	a, b   int
	length float64
}

func pipelineCount(bases int) int {
	return min(max(bases-1, bases*7/5-1), bases*(bases-1)/2)
}

// layPipelines joins the sites by a short spanning tree, and closes loops between near neighbours.
func layPipelines(sites []site, random *rand.Rand) []edge {
	group := make([]int, len(sites))
	for i := range group {
		group[i] = i
	}
	find := func(i int) int {
		for group[i] != i {
			group[i] = group[group[i]]
			i = group[i]
		}
		return i
	}
	var laid, spare []edge
	for _, e := range shortEdges(sites) {
		if a, b := find(e.a), find(e.b); a != b {
			group[a] = b
			laid = append(laid, e)
		} else {
			spare = append(spare, e)
		}
	}
	loops := pipelineCount(len(sites)) - len(laid)
	spare = spare[:min(len(spare), 2*loops)]
	random.Shuffle(len(spare), func(i, j int) { spare[i], spare[j] = spare[j], spare[i] })
	laid = append(laid, spare[:loops]...)
	slices.SortFunc(laid, func(e, f edge) int { return cmp.Or(e.a-f.a, e.b-f.b) })
	return laid
}

// shortEdges lists, shortest first, each site's edges to those near it. The next few sites to the
// east count as near however far they are, so that the edges connect every site and are enough.
func shortEdges(sites []site) []edge {
	const reach, alwaysNear = 2.5, 2
	eastward := make([]int, len(sites))
	for i := range eastward {
		eastward[i] = i
	}
	slices.SortFunc(eastward, func(a, b int) int { return cmp.Or(cmp.Compare(sites[a].x, sites[b].x), a-b) })
	var edges []edge
	for i, a := range eastward {
		for step, b := range eastward[i+1:] {
			dx, dy := sites[b].x-sites[a].x, sites[b].y-sites[a].y
			if step >= alwaysNear && dx > reach {
				break
			}
			if step < alwaysNear || math.Abs(dy) <= reach {
				edges = append(edges, edge{min(a, b), max(a, b), math.Hypot(dx, dy)})
			}
		}
	}
	slices.SortFunc(edges, func(e, f edge) int { return cmp.Or(cmp.Compare(e.length, f.length), e.a-f.a, e.b-f.b) })
	return edges
}
