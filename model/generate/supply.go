package generate

import (
	"container/heap"
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
)

// supply draws one product's demands, routes them from refineries and piers, and writes its balances.
func (n *network) supply(product int) {
	const medianDemand, idleShare = 19_000, 0.15
	// A band is a fifth of the tank, so in a tank of six lots it always holds a whole-lot stock.
	const leastLots = 6

	demand, need := make([]float64, n.Bases), make([]int, n.Bases)
	for b, s := range n.sites {
		if n.random.Float64() >= idleShare {
			demand[b] = math.Round(medianDemand * products[product].demand * s.size * logNormal(n.random, 0.35))
			need[b] = int(math.Round(demand[b] / n.Lot))
		}
	}
	// Two halves of each demand come by different routes, which spreads the load over the loops.
	made, shipped := make([]int, n.Bases), make([]int, n.Bases)
	first := make([]int, n.Bases)
	for b := range need {
		first[b] = int(math.Round(float64(need[b]) * n.random.Float64()))
		need[b] -= first[b]
	}
	n.route(product, first, made, shipped)
	n.route(product, need, made, shipped)

	for b := range n.sites {
		production := float64(made[b]) * n.Lot
		size := max(1.1*demand[b], 0.75*production+0.3*demand[b], 0.6*float64(shipped[b])*n.Lot, leastLots*n.Lot)
		capacity := math.Ceil(size/100) * 100
		// The sizing plan ends within half a lot of the opening stock, and that must be in the band.
		leeway := min(0.06, 0.1-0.5*n.Lot/capacity-0.01)
		n.scenario.Balances[b*n.Products+product] = domain.Balance{
			Base: n.scenario.Bases[b].Name, Product: products[product].name,
			Production: production, Demand: demand[b],
			OpeningStock: math.Round(capacity * between(n.random, 0.5-leeway, 0.5+leeway)), Capacity: capacity,
		}
	}
}

// route sends each base its lots from the nearest source, by distances that are mostly noise.
// It adds what the refineries make, and what the piers bring, to made and shipped.
func (n *network) route(product int, lots, made, shipped []int) {
	const linkNoise, sourceHandicap = 0.8, 70
	var frontier arrivals
	for b, s := range n.sites {
		if s.kind == "refinery" {
			frontier = append(frontier, arrival{between(n.random, 0, sourceHandicap), b, -1})
		}
	}
	for i, l := range n.links {
		if l.from == domain.Sea {
			frontier = append(frontier, arrival{between(n.random, 12, 20+sourceHandicap), l.to, i})
		}
	}
	heap.Init(&frontier)
	reached := make([]bool, n.Bases)
	var order []arrival
	for len(frontier) > 0 {
		at := heap.Pop(&frontier).(arrival)
		if reached[at.base] {
			continue
		}
		reached[at.base] = true
		order = append(order, at)
		for _, i := range n.touching[at.base] {
			l := &n.links[i]
			if next := l.from + l.to - at.base; !reached[next] {
				heap.Push(&frontier, arrival{at.distance + l.tariff*logNormal(n.random, linkNoise), next, i})
			}
		}
	}
	for _, at := range slices.Backward(order) {
		if at.link < 0 {
			made[at.base] += lots[at.base]
			continue
		}
		switch l := &n.links[at.link]; {
		case l.from == domain.Sea:
			l.lots[product] += lots[at.base]
			shipped[at.base] += lots[at.base]
		case l.to == at.base:
			l.lots[product] += lots[at.base]
			lots[l.from] += lots[at.base]
		default:
			l.lots[product] -= lots[at.base]
			lots[l.to] += lots[at.base]
		}
	}
}

// arrival is a way to reach a base: by a link, or by −1 at a refinery.
type arrival struct {
	distance   float64
	base, link int
}

type arrivals []arrival

func (h arrivals) Len() int           { return len(h) }
func (h arrivals) Less(i, j int) bool { return h[i].distance < h[j].distance }
func (h arrivals) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *arrivals) Push(x any)        { *h = append(*h, x.(arrival)) }
func (h *arrivals) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
