package prices

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// A full link cannot really fill its last fraction of a lot. Keeping its relaxed flows to mixes of
// whole choices, their convex hull, raises the bound to the best that prices can give. The link's
// step is then a small quadratic problem over that hull, which it solves by Wolfe's method for the
// nearest point of a polytope, with its knapsack to propose corners.
const (
	proposeEvery = 16 // rounds between calls on the knapsack; in between, the known corners serve
	mostCorners  = 24 // beyond those in use
	mostPivots   = 30 // a round; an unfinished step slows the rounds, and harms no bound
)

// corner is a choice of whole lots for a link's lanes.
type corner struct {
	lots   []float64
	cost   float64
	weight float64 // its share of the mix
	used   int64   // the last round in which it had one
}

// mix is a link's flows, as a weighted average of corners.
type mix struct {
	corners []corner // the first active ones make the mix
	active  int
	factor  []float64 // Cholesky factor of the Gram matrix of the active corners, less the first
	stale   bool      // factor is out of date
	solved  []float64
	cost    float64
	round   int64 // when the mix was last moved
}

// fit drops the corners that a new box rules out.
func (x *mix) fit(link part.Link, box part.Box) {
	kept := 0
	for c := range x.corners {
		inside := true
		for i, lots := range x.corners[c].lots {
			inside = inside && lots >= box.Low[link.First+i] && lots <= box.High[link.First+i]
		}
		if inside {
			x.corners[kept], x.corners[c] = x.corners[c], x.corners[kept]
			kept++
		} else if c < x.active {
			x.active = 0
		}
	}
	x.corners = x.corners[:kept]
}

// moveWithinMix replaces a link's relaxed step by the same step within its hull.
func (c *crew) moveWithinMix(x *mix, link part.Link) {
	flows, wanted := c.Flows[link.First:link.End], c.wanted[:link.End-link.First]
	propose := x.active == 0 || c.age%proposeEvery == 1 || c.Rounds-x.round > proposeEvery
	x.round = c.Rounds
	earns := c.earns[:len(flows)]
	for range mostPivots {
		level := math.Inf(1)
		if x.active > 0 {
			x.settle(wanted, c.Step)
			x.blend(flows)
		}
		scale := 0.0
		for i := range flows {
			earns[i] = (wanted[i] - flows[i]) / c.Step
			scale += math.Abs(earns[i] * flows[i])
		}
		if x.active > 0 {
			level = x.cost - dot(earns, flows) - 1e-12*(scale+x.cost)
		}
		// No point needs more corners than this; more would only pile tiny pivots on each other.
		if x.active > len(flows)+1 {
			x.active, x.corners[0].weight, x.stale = 1, 1, true
			break
		}
		next := x.cheapest(earns, level)
		if next < 0 && propose {
			next = c.propose(x, link, level)
		}
		if next < 0 {
			break
		}
		x.enter(next)
	}
	for k := range x.active {
		x.corners[k].used = c.Rounds
	}
}

// cheapest finds the idle corner whose cost, less earnings, is lowest and below level, or −1.
func (x *mix) cheapest(earns []float64, level float64) int {
	best := -1
	for c := x.active; c < len(x.corners); c++ {
		if value := x.corners[c].cost - dot(earns, x.corners[c].lots); value < level {
			best, level = c, value
		}
	}
	return best
}

// propose asks the link's knapsack for a corner below level, and returns its index, or −1.
func (c *crew) propose(x *mix, link part.Link, level float64) int {
	p, lanes := c.part, c.part.Lanes[link.First:link.End]
	c.knapsack.Pose(p, lanes, c.Box.Low[link.First:], c.Box.High[link.First:], c.earns, c.Flows[link.First:])
	c.knapsack.Whole(quickKnapsack)
	lots := c.knapsack.Lots
	var cost, occupation float64
	for i := range lanes {
		cost, occupation = cost+lanes[i].Transport(lots[i]), occupation+lanes[i].Occupation(lots[i])
	}
	cost += p.OccupationPenalty(occupation)
	if cost-dot(lots, c.earns) >= level {
		return -1
	}
	for k := range x.active {
		if slices.Equal(x.corners[k].lots, lots) {
			return -1
		}
	}
	k := len(x.corners)
	if k < x.active+mostCorners {
		x.corners = slices.Grow(x.corners, 1)[:k+1]
	} else {
		for k--; k > x.active && x.corners[k-1].used <= x.corners[k].used; {
			k--
		}
	}
	x.corners[k] = corner{lots: append(x.corners[k].lots[:0], lots...), cost: cost, used: c.Rounds}
	return k
}

func (x *mix) enter(c int) {
	x.corners[c], x.corners[x.active] = x.corners[x.active], x.corners[c]
	x.corners[x.active].weight = 0
	if x.active == 0 {
		x.corners[0].weight = 1
	}
	x.active++
	x.stale = true
}

// settle moves the weights to the best mix of the active corners, and drops those that fall to zero.
func (x *mix) settle(wanted []float64, step float64) {
	for {
		target := x.solve(wanted, step)
		share, leaving := 1.0, -1
		for c, weight := range target {
			if now := x.corners[c].weight; weight < 0 && now/(now-weight) < share {
				share, leaving = now/(now-weight), c
			}
		}
		for c, weight := range target {
			x.corners[c].weight += share * (weight - x.corners[c].weight)
		}
		if leaving < 0 {
			return
		}
		x.active--
		x.corners[leaving], x.corners[x.active] = x.corners[x.active], x.corners[leaving]
		x.stale = true
	}
}

// solve returns the weights, summing to 1 but of any sign, that minimise
// step × cost + ½ |mix − wanted|² over the active corners.
func (x *mix) solve(wanted []float64, step float64) []float64 {
	n, first := x.active, &x.corners[0]
	if x.stale {
		x.factorise()
	}
	weights := x.solved[:n]
	for c := 1; c < n; c++ {
		sum := step * (first.cost - x.corners[c].cost)
		for i, lots := range x.corners[c].lots {
			sum += (lots - first.lots[i]) * (wanted[i] - first.lots[i])
		}
		weights[c] = (sum - dot(x.factor[c*n+1:c*n+c], weights[1:])) / x.factor[c*n+c]
	}
	weights[0] = 1
	for c := n - 1; c > 0; c-- {
		for d := c + 1; d < n; d++ {
			weights[c] -= x.factor[d*n+c] * weights[d]
		}
		weights[c] /= x.factor[c*n+c]
		weights[0] -= weights[c]
	}
	return weights
}

func (x *mix) factorise() {
	n, first := x.active, x.corners[0].lots
	x.factor, x.solved, x.stale = slices.Grow(x.factor[:0], n*n)[:n*n], slices.Grow(x.solved[:0], n), false
	for c := 1; c < n; c++ {
		for d := 1; d <= c; d++ {
			gram := 0.0
			for i, lots := range x.corners[c].lots {
				gram += (lots - first[i]) * (x.corners[d].lots[i] - first[i])
			}
			rest := gram - dot(x.factor[c*n+1:c*n+d], x.factor[d*n+1:])
			if d < c {
				x.factor[c*n+d] = rest / x.factor[d*n+d]
			} else {
				// A corner in the span of the others gets a tiny pivot, so a huge weight, which
				// makes settle swap it for one of them, as a simplex pivot would.
				x.factor[c*n+c] = math.Sqrt(max(rest, 1e-14*gram, 1e-14))
			}
		}
	}
}

// blend writes the mix's flows, and notes its cost.
func (x *mix) blend(flows []float64) {
	first := &x.corners[0]
	copy(flows, first.lots)
	x.cost = first.cost
	for c := 1; c < x.active; c++ {
		corner := &x.corners[c]
		for i := range flows {
			flows[i] += corner.weight * (corner.lots[i] - first.lots[i])
		}
		x.cost += corner.weight * (corner.cost - first.cost)
	}
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, value := range a {
		sum += value * b[i]
	}
	return sum
}
