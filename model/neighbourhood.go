package model

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model/internal/part"
	"github.com/pipeplan/pipeplan/model/internal/prices"
)

const (
	firstNeighbourhood  = 80   // lanes
	neighbourhoodRounds = 1500 // spent on one, at first

	// What cutting one out, and rerouting the whole plan after it, cost in rounds of the whole network.
	restrictRounds = 4
	rerouteRounds  = 30
)

// neighbourhoods improves a large network's plan by planning a few links again, with the rest held.
type neighbourhoods struct {
	*run
	relaxed  prices.Point // of the whole network
	linksAt  [][]int      // by base
	misses   []float64    // by link: neighbourhoods around it since one gained
	deepened int64        // neighbourhoods that got more than their first rounds
	lanes    float64      // how many the next one should free
}

func (r *run) newNeighbourhoods() *neighbourhoods {
	network := r.part.Network
	n := &neighbourhoods{run: r, relaxed: r.market.Clone(), linksAt: make([][]int, len(network.Scenario.Bases)), lanes: firstNeighbourhood}
	n.misses = make([]float64, len(network.Links))
	for i, link := range network.Links {
		if n.linksAt[link.To] = append(n.linksAt[link.To], i); link.From != domain.Sea {
			n.linksAt[link.From] = append(n.linksAt[link.From], i)
		}
	}
	return n
}

// visit plans neighbourhoods until the run has done the given work.
func (n *neighbourhoods) visit(work int64) {
	for n.work < work && !n.over() {
		centre := n.centre()
		n.misses[centre]++
		few, lanes := n.part.Restrict(n.flows, n.choose(centre))
		inner := n.replan(few, lanes)
		n.work += inner.work + restrictRounds*n.roundWork()
		n.countSearch(inner.Search)
		n.Preprocessing.PriceRounds += inner.Preprocessing.PriceRounds
		n.Preprocessing.Branches += inner.Preprocessing.Branches
		// Grow while they are easily settled, and shrink while they are not.
		if inner.finished() {
			n.lanes = min(n.lanes*1.1, float64(n.part.AllLanes))
		} else {
			n.lanes = max(n.lanes/1.1, firstNeighbourhood/2)
		}
		if inner.FoundBy == "" {
			continue
		}
		n.misses[centre] = 0
		flows := slices.Clone(n.flows)
		for i, lane := range lanes {
			flows[lane] = inner.flows[i]
		}
		n.reroute(flows, n.relaxed.Prices, StepNeighbourhood)
		n.work += rerouteRounds * n.roundWork()
	}
}

// centre draws a link, the likelier the more it pays above its priced minimum: that is where the gap is.
// One that has been tried in vain grows less likely.
func (n *neighbourhoods) centre() int {
	p, draw := n.part, n.random.Uint64()
	score, centre := math.Inf(-1), 0
	for _, link := range p.Links {
		index := p.Network.Lanes[p.LaneIndex[link.First]].Link
		luck := rand.NewPCG(draw, uint64(index)).Uint64()>>11 + 1
		regret := n.regret(link) + 0.1*(n.Objective-n.LowerBound)/float64(len(p.Network.Links))
		regret /= 1 + n.misses[index]
		if own := math.Log(float64(luck)/(1<<53)) / regret; own > score {
			score, centre = own, index
		}
	}
	_, centre = n.elect(score, float64(centre), len(p.Network.Links))
	return centre
}

// regret is what a link pays in the best plan, at the relaxed prices, above what its relaxed flows do.
func (n *neighbourhoods) regret(link part.Link) float64 {
	p, paid := n.part, 0.0
	for i := link.First; i < link.End; i++ {
		lane, whole, relaxed := &p.Lanes[i], n.flows[i], n.relaxed.Flows[i]
		paid += lane.Transport(whole) - lane.Transport(relaxed) - (n.relaxed.Prices[lane.To]-n.relaxed.Prices[lane.From])*(whole-relaxed)
	}
	return max(0, paid+p.OccupationPenalty(p.Occupation(link, n.flows))-p.OccupationPenalty(min(1, p.Occupation(link, n.relaxed.Flows))))
}

// choose frees all products on the links near a centre or, as often, two products over a wider area.
func (n *neighbourhoods) choose(centre int) func(link, product int) bool {
	products := len(n.part.Network.Scenario.Products)
	order, kept := n.random.Perm(products), products
	if products > 2 && n.random.IntN(2) == 0 {
		kept = 2
	}
	links := n.around(centre, int(n.lanes)*products/kept)
	return func(link, product int) bool { return links[link] && order[product] < kept }
}

// around grows a set of bases at random from a link's ends, until the links among them have about so many lanes.
func (n *neighbourhoods) around(centre, lanes int) map[int]bool {
	links := n.part.Network.Links
	wanted := lanes * len(links) / n.part.AllLanes
	free, inside := map[int]bool{}, map[int]bool{domain.Sea: true}
	for frontier := []int{links[centre].From, links[centre].To}; len(frontier) > 0 && len(free) <= wanted; {
		// Of two draws the earlier, so that the set stays compact.
		i := min(n.random.IntN(len(frontier)), n.random.IntN(len(frontier)))
		base := frontier[i]
		if frontier = slices.Delete(frontier, i, i+1); inside[base] {
			continue
		}
		inside[base] = true
		for _, link := range n.linksAt[base] {
			if other := links[link].From + links[link].To - base; inside[other] {
				free[link] = true
			} else {
				frontier = append(frontier, other)
			}
		}
	}
	return free
}

// replan branches on a restricted part, from the best plan. The inner run's bound holds for that
// part alone, and its FoundBy is blank unless it did better.
func (n *neighbourhoods) replan(few *part.Part, lanes []int) *run {
	options := n.Options
	options.Gap, options.Progress, options.Seed = 0, nil, n.random.Uint64()
	inner := newRun(n.ctx, few, options)
	inner.market = prices.Open(few)
	from, flows := inner.market.Clone(), make([]float64, len(lanes))
	for i, lane := range lanes {
		flows[i], from.Flows[i] = n.flows[lane], n.flows[lane]
		whole := n.part.Lanes[lane]
		from.Prices[few.Lanes[i].From], from.Prices[few.Lanes[i].To] = n.relaxed.Prices[whole.From], n.relaxed.Prices[whole.To]
	}
	inner.offer(flows, "")
	inner.market.WholeLots = true
	inner.market.Resume(from, inner.market.Box)
	tree, budget := inner.newTree(), neighbourhoodRounds*inner.roundWork()
	tree.grow(budget)
	// Where much of the whole gap remains, it may take a long search: 2, 4, 2, 8, 2, 4, 2, 16, … times as long.
	if inner.Objective-inner.LowerBound > (n.Objective-n.LowerBound)/10 {
		n.deepened++
		tree.grow(budget * 2 * (n.deepened & -n.deepened))
	}
	return inner
}
