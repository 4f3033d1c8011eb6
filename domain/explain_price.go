package domain

import (
	"container/heap"
	"math"
)

// routeStep is how a lot gets from a node towards the troubled tank.
type routeStep struct {
	node, link int
	length     float64 // the cost with each link's saving left out, which Dijkstra's method needs
	cost       float64
}

type routeQueue []routeStep

func (q routeQueue) Len() int           { return len(q) }
func (q routeQueue) Less(i, j int) bool { return q[i].length < q[j].length }
func (q routeQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *routeQueue) Push(step any)     { *q = append(*q, step.(routeStep)) }
func (q *routeQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// priceMove finds a cheap way to bring the tank one lot from a donor in its region, and sets the
// exact cost of that move against the penalty that it saves.
func (r *residual) priceMove(t *Trouble, relief int64) {
	base := r.plan.Network.Tanks[t.Tank].Base
	if r.route == nil {
		r.route = make([]routeStep, len(r.touching))
	}
	t.Saving, t.MoveCost = -r.penaltyCost(base, r.need), math.Inf(1)
	r.scratch.clear()
	for queue := (routeQueue{{node: base}}); len(queue) > 0; {
		at := heap.Pop(&queue).(routeStep)
		if r.scratch.has(at.node) {
			continue
		}
		if at.length >= t.MoveCost {
			break
		}
		r.scratch.add(at.node)
		r.route[at.node] = at
		if r.offerOf(at.node) < relief {
			if cost := at.cost + r.penaltyCost(at.node, -r.need); cost < t.MoveCost {
				t.Partner, t.MoveCost = at.node, cost
			}
		}
		if at.node == r.sea {
			continue
		}
		for _, link := range r.touching[at.node] {
			if far := r.farEnd(link, at.node); !r.scratch.has(far) && r.barrier(link, at.node) == open {
				transport, penalty := r.arcCost(link, at.node)
				heap.Push(&queue, routeStep{far, link, at.length + max(transport+penalty, 0), at.cost + transport + penalty})
			}
		}
	}
	t.Cause = Avoidable
	if t.MoveCost >= t.Saving*(1-1e-9) {
		t.Cause, t.Obstacles = LowWeights, r.limitsBetween(t.Partner, base)
	}
	if t.Partner == r.sea {
		t.Partner = Sea
	}
}

// limitsBetween lists the links of the route found on which the lot pays the occupation penalty.
func (r *residual) limitsBetween(donor, base int) []Obstacle {
	var limits []Obstacle
	for node := donor; node != base; {
		link := r.route[node].link
		node = r.farEnd(link, node)
		if _, penalty := r.arcCost(link, node); penalty > 0 {
			limits = append(limits, Obstacle{link, r.lane[link], AtLimit})
		}
	}
	return limits
}

// arcCost is what it adds to the objective for a link to bring one more lot to a node.
func (r *residual) arcCost(link, node int) (transport, penalty float64) {
	n := r.plan.Network
	lane, now := &n.Lanes[r.lane[link]], r.plan.Flows[r.lane[link]].Lots
	next := now + r.step(link, node)
	over := excess(r.occupationWith(link, next), n.Scenario.Settings.OccupationLimit)
	return lane.TransportCost(next) - lane.TransportCost(now), n.Weights.Occupation * (over - r.plan.Links[link].Excess)
}

func (r *residual) penaltyCost(node, change int) float64 {
	if node == r.sea {
		return 0
	}
	shortage, squares := r.penaltyChange(r.tank[node], change)
	weights := r.plan.Network.Weights
	return weights.Shortage*float64(shortage) + weights.Balance*float64(squares)
}
