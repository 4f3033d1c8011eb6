// Package reroute has the agents turn relaxed flows into a plan, and improve plans.
//
// With the other products held, one product's problem is a minimum-cost flow with convex costs,
// which has a whole optimum. The agents find it exactly by a primal-dual method. Every link and tank
// first takes what is best for it at the present prices, which leaves some tanks with too much or too
// little. Then, in phases, a wave of offers tells each tank its cheapest way to pass a lot on; prices
// move until those ways cost nothing; and the excess is handed along them as far as it goes.
//
// Within a process the cheapest offer is delivered first, so a wave costs what Dijkstra's method
// does. Prices from the rounds are nearly right already, so few phases are needed.
package reroute

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// Router holds the agents' working state, so that it can be used again.
type Router struct {
	part     *part.Part
	whole    part.Box
	products []product

	*product                // the one being rerouted
	flows, prices []float64 // the caller's
	before        []float64 // by lane: the flows to go back to
	tolls         []toll    // by own lane
	intake        []float64 // by tank: what it means to keep
	excess        []float64 // by tank: what arrives beyond that
	grain         float64   // tanks price deviations in steps of this many lots
	wave
}

// product lists one product's share of the part.
type product struct {
	number              int // plus one, as a parcel names it
	lanes, piers        []int32
	foreignLanes        []int32
	tanks, foreignTanks []int32
}

// New prepares a part's agents.
func New(p *part.Part) *Router {
	r := &Router{part: p, whole: p.WholeBox(), products: make([]product, len(p.Network.Scenario.Products)),
		before: make([]float64, len(p.Lanes)), tolls: make([]toll, p.OwnLanes),
		intake: make([]float64, len(p.Tanks)), excess: make([]float64, len(p.Tanks)), wave: newWave(p)}
	for i := range r.products {
		r.products[i].number = i + 1
	}
	for i, index := range p.LaneIndex {
		product := &r.products[p.Network.Lanes[index].Product]
		if i >= p.OwnLanes {
			product.foreignLanes = append(product.foreignLanes, int32(i))
			continue
		}
		product.lanes = append(product.lanes, int32(i))
		if p.Lanes[i].From == p.Sea {
			product.piers = append(product.piers, int32(i))
		}
	}
	for slot, index := range p.TankIndex {
		product := &r.products[p.Network.Tanks[index].Product]
		if slot < len(p.Tanks) {
			product.tanks = append(product.tanks, int32(slot))
		} else {
			product.foreignTanks = append(product.foreignTanks, int32(slot))
		}
	}
	return r
}

// Round has each link take its flows to the nearest whole lots, but for those that would carry it
// over the limit, or overbook it.
func (r *Router) Round(flows []float64) {
	p := r.part
	for _, link := range p.Links {
		ceiling := 1.0
		if p.Occupation(link, flows) <= p.Limit+1e-9 {
			ceiling = p.Limit
		}
		for i := link.First; i < link.End; i++ {
			r.before[i] = r.whole.Clamp(i, flows[i])
			flows[i] = math.Round(r.before[i])
		}
		for p.Occupation(link, flows) > ceiling+part.Slack {
			lane, raised := -1, math.Inf(-1)
			for i := link.First; i < link.End; i++ {
				if by := math.Abs(flows[i]) - math.Abs(r.before[i]); by > raised && flows[i] != r.whole.Clamp(i, 0) {
					lane, raised = i, by
				}
			}
			if lane < 0 {
				break
			}
			flows[lane] -= math.Copysign(1, flows[lane])
		}
	}
	p.Exchange(part.Totals{}, part.Parcel{Route: part.LanesOut, Values: flows})
}

// Improve reroutes one product after another, from first, until none can lower the objective. It
// changes flows, which must be a valid plan, and prices, which may be any that agree across borders.
func (r *Router) Improve(flows, prices []float64, first int) {
	r.flows, r.prices = flows, prices
	for next, settled := first, 0; settled < len(r.products); next++ {
		r.product = &r.products[next%len(r.products)]
		for _, lanes := range [2][]int32{r.lanes, r.foreignLanes} {
			for _, lane := range lanes {
				r.before[lane] = flows[lane]
			}
		}
		for _, lane := range r.lanes {
			r.tolls[lane] = r.tollBesideOthers(int(lane))
		}
		r.solve()
		if r.saved() {
			settled = 1
			continue
		}
		// A tie is undone, as it could open a saving to a product already settled.
		settled++
		for _, lanes := range [2][]int32{r.lanes, r.foreignLanes} {
			for _, lane := range lanes {
				flows[lane] = r.before[lane]
			}
		}
	}
}

// Sharpen replaces prices by the best there are within a box, given what each link charges for a
// unit of occupation. It starts from whole flows, and changes them.
func (r *Router) Sharpen(flows, prices []float64, box part.Box, hourPrice func(link int) float64) {
	r.flows, r.prices = flows, prices
	for l, link := range r.part.Links {
		for i := link.First; i < link.End; i++ {
			flows[i] = box.Clamp(i, flows[i])
			if link.End-link.First == 1 {
				r.tolls[i] = r.tollBesideOthers(i)
			} else {
				r.tolls[i] = flatToll(&r.part.Lanes[i], hourPrice(l))
			}
			r.tolls[i].low, r.tolls[i].high = box.Low[i], box.High[i]
		}
	}
	r.part.Exchange(part.Totals{}, part.Parcel{Route: part.LanesOut, Values: flows})
	for i := range r.products {
		r.product = &r.products[i]
		r.solve()
	}
}

// Marginals follows [Router.Sharpen]. It raises each price to the cost of bringing that tank one
// more lot by the cheapest way, which is the highest of its best prices.
func (r *Router) Marginals() []float64 {
	marginals := slices.Clone(r.prices)
	for i := range r.products {
		r.product = &r.products[i]
		for _, tank := range r.tanks {
			r.excess[tank] = -1
		}
		r.spread(-1)
		for _, tank := range r.tanks {
			marginals[tank] += r.ways[tank].distance
		}
	}
	return marginals
}

// saved reports whether the product's new flows cost less than those before, rounding apart.
func (r *Router) saved() bool {
	p := r.part
	var totals [2]float64
	note := func(change float64) { totals[0], totals[1] = totals[0]+change, totals[1]+math.Abs(change) }
	for _, lane := range r.lanes {
		if now, before := r.flows[lane], r.before[lane]; now != before {
			note(r.tolls[lane].total(now) - r.tolls[lane].total(before))
		}
	}
	for _, tank := range r.tanks {
		if now, before := p.Inflow(int(tank), r.flows), p.Inflow(int(tank), r.before); now != before {
			note(p.Penalty(&p.Tanks[tank], now) - p.Penalty(&p.Tanks[tank], before))
		}
	}
	r.part.Exchange(part.Totals{Sum: totals[:]})
	return totals[0] < -roundingShare*totals[1]
}
