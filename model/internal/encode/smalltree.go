package encode

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A doubling of a domain weighs as much as this many more lanes in the largest branch below it.
	lanesPerBit = 2
	// In a part with more lanes, trying each for the top would take long, and one seldom splits it.
	mostTried = 64
)

// smallTree builds a shallow pseudo-tree from its root. On top of each connected part goes the lane
// that leaves the smallest largest branch, for the size of its domain. Lanes come out branch by branch.
func (o *outline) smallTree() []int {
	g := laneGraph{around: make([][]int, len(o.lanes)), mark: make([]int, len(o.lanes))}
	all := make([]int, len(o.lanes))
	for lane := range all {
		all[lane], g.around[lane] = lane, o.neighbours(lane)
	}
	slices.SortStableFunc(all, func(a, b int) int { return cmp.Compare(o.lanes[a].size, o.lanes[b].size) })
	var order []int
	var place func(lanes []int)
	place = func(lanes []int) {
		for _, part := range g.parts(lanes, -1) {
			if len(part) > mostTried {
				top := len(part) / 16
				order = append(order, part[:top]...)
				place(part[top:])
				continue
			}
			best, bestScore := 0, math.Inf(1)
			for i, lane := range part {
				largest := 0
				for _, branch := range g.parts(part, lane) {
					largest = max(largest, len(branch))
				}
				if score := float64(largest) + lanesPerBit*math.Log2(float64(o.lanes[lane].size)); score < bestScore {
					best, bestScore = i, score
				}
			}
			order = append(order, part[best])
			place(slices.Delete(part, best, best+1))
		}
	}
	place(all)
	return order
}

// laneGraph joins the lanes that share a link or a tank.
type laneGraph struct {
	around [][]int
	mark   []int // by lane: a number that no earlier call of parts has used
	marks  int
}

// parts divides some lanes, less one, into connected parts, each in the order given.
func (g *laneGraph) parts(lanes []int, without int) (parts [][]int) {
	g.marks++
	unseen := g.marks
	for _, lane := range lanes {
		if lane != without {
			g.mark[lane] = unseen
		}
	}
	var pending []int
	for _, lane := range lanes {
		if g.mark[lane] == unseen {
			g.marks++
			g.mark[lane], parts = g.marks, append(parts, nil)
			for pending = append(pending[:0], lane); len(pending) > 0; pending = pending[1:] {
				for _, other := range g.around[pending[0]] {
					if g.mark[other] == unseen {
						g.mark[other], pending = g.marks, append(pending, other)
					}
				}
			}
		}
		if part := g.mark[lane] - unseen - 1; part >= 0 {
			parts[part] = append(parts[part], lane)
		}
	}
	return parts
}
