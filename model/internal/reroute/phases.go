package reroute

import (
	"errors"
	"math"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// A squared penalty has a new slope at every lot, so a tank takes one lot a phase. When much more
// than that keeps arriving, tanks price in a coarser grain, and refine it once all is placed.
const (
	grainFactor   = 4
	crawlBacklog  = 8 // grains left over, for a phase to count as a crawl
	crawlPatience = 3 // crawls before the grain grows
)

// solve finds the product's best flows at its tolls, and prices that prove it.
func (r *Router) solve() {
	for _, tanks := range [2][]int32{r.tanks, r.foreignTanks} {
		for _, tank := range tanks {
			r.prices[tank] = r.part.Capped(r.prices[tank])
		}
	}
	r.grain = 1
	for _, tank := range r.tanks {
		r.intake[tank] = r.part.Inflow(int(tank), r.flows)
	}
	r.settleTanks()
	r.settleLanes()
	for r.balance(true); r.grain > 1; r.balance(false) {
		r.grain /= grainFactor
		r.settleTanks()
	}
}

// settleLanes moves each lane to its nearest best flow at the prices.
func (r *Router) settleLanes() {
	for _, lane := range r.lanes {
		from, to := r.prices[r.part.Lanes[lane].From], r.prices[r.part.Lanes[lane].To]
		for _, direction := range [2]float64{1, -1} {
			for {
				cost, run := r.tolls[lane].slope(r.flows[lane], direction)
				if run <= 0 || !gains(cost, direction*from, direction*to) {
					break
				}
				r.flows[lane] += direction * run
			}
		}
	}
}

// settleTanks moves each tank to a best intake at its price.
func (r *Router) settleTanks() {
	for _, tank := range r.tanks {
		t, price := &r.part.Tanks[tank], r.prices[tank]
		if r.improveIntake(tank, 1) || r.improveIntake(tank, -1) {
			if r.intake[tank] = min(max(r.intake[tank], t.Low), t.High); price != 0 {
				r.intake[tank] = r.part.BestInflow(t, price)
			}
			// That is exact in the finest grain, and near in any other.
			for r.improveIntake(tank, 1) || r.improveIntake(tank, -1) {
			}
		}
	}
}

// improveIntake moves a tank's intake to the end of its piece in one direction, if that gains.
func (r *Router) improveIntake(tank int32, direction float64) bool {
	cost, run := r.tankSlope(tank, direction)
	if !(run > 0) || math.IsInf(run, 1) || !gains(cost, direction*r.prices[tank], 0) {
		return false
	}
	r.intake[tank] += direction * run
	return true
}

// balance runs phases until no tank has an excess: first for surpluses, then for deficits.
func (r *Router) balance(mayCoarsen bool) {
	p := r.part
	// Exact arithmetic would end long before this. Flows are a valid plan after any phase.
	mostPhases := 1000 + 20*len(p.Network.Scenario.Bases)
	backlog, crawls := 0.0, 0
	for range mostPhases {
		p.Exchange(part.Totals{}, part.Parcel{Route: part.LanesOut, Product: r.number, Values: r.flows})
		found := [3]float64{2: backlog}
		for _, tank := range r.tanks {
			r.excess[tank] = p.Inflow(int(tank), r.flows) - r.intake[tank]
			if r.excess[tank] > 0 {
				found[0] = 1
			} else if r.excess[tank] < 0 {
				found[1] = 1
			}
		}
		p.Exchange(part.Totals{Max: found[:]})
		if found[0] == 0 && found[1] == 0 {
			return
		}
		if found[2] > 0 {
			crawls++
		}
		if backlog = 0; mayCoarsen && crawls >= crawlPatience {
			r.grain, crawls = r.grain*grainFactor, 0
			r.settleTanks()
			continue
		}
		sign := 2*found[0] - 1
		r.reprice(sign, r.spread(sign))
		if r.handOn(sign) > crawlBacklog*r.grain {
			backlog = 1
		}
	}
	p.Exchange(part.Totals{}, part.Parcel{Route: part.LanesOut, Product: r.number, Values: r.flows})
}

// reprice moves each price by its tank's distance, up to reach, so that cheapest ways cost nothing.
func (r *Router) reprice(sign, reach float64) {
	for _, tanks := range [2][]int32{r.tanks, r.foreignTanks} {
		for _, tank := range tanks {
			r.prices[tank] -= sign * min(r.ways[tank].distance, reach)
		}
	}
}

// handOn passes each excess along its way. It returns the most that a tank outside its band left over.
func (r *Router) handOn(sign float64) (backlog float64) {
	p := r.part
	for _, tank := range r.tanks {
		if lots := sign * r.excess[tank]; lots > 0 {
			backlog = max(backlog, r.carry(tank, lots, sign))
		}
	}
	// A way repeats no tank, so it crosses a border at most twice at each.
	for crossings := 0; !p.Alone(); crossings++ {
		if crossings > 2*len(p.Network.Scenario.Bases) {
			p.Fail(errors.New("the companies' offers go round in a circle; one of them sent a wrong figure"))
		}
		waiting := [1]float64{}
		for _, tanks := range [2][]int32{r.tanks, r.foreignTanks} {
			for _, tank := range tanks {
				waiting[0] = max(waiting[0], min(r.leaving[tank], 1))
			}
		}
		r.arrivals = r.arrivals[:0]
		give := func(peer int, tank int32) (lots float64) {
			if r.ways[tank].via == viaPeer(peer) {
				lots, r.leaving[tank] = r.leaving[tank], 0
			}
			return lots
		}
		take := func(peer int, tank int32, lots float64) {
			if lots != math.Floor(lots) || lots < 0 || math.IsInf(lots, 1) {
				p.Malformed(peer)
			} else if lots > 0 {
				r.arrivals = append(r.arrivals, arrival{tank, lots})
			}
		}
		p.Exchange(part.Totals{Max: waiting[:]},
			part.Parcel{Route: part.TanksOut, Product: r.number, Give: give, Take: take},
			part.Parcel{Route: part.TanksBack, Product: r.number, Give: give, Take: take})
		if waiting[0] == 0 {
			break
		}
		for _, a := range r.arrivals {
			backlog = max(backlog, r.carry(a.tank, a.lots, sign))
		}
	}
	return backlog
}

type arrival struct {
	tank int32
	lots float64
}

// carry takes lots from a tank along the ways, each link passing as many as cost nothing.
func (r *Router) carry(tank int32, lots, sign float64) (backlog float64) {
	p := r.part
	for lots > 0 && tank != p.Sea {
		way := &r.ways[tank]
		passed := min(lots, way.room)
		way.room -= passed
		switch {
		case way.via == viaNeed:
			return 0
		case way.via == viaKeep:
			r.intake[tank] += sign * passed
			if t := &p.Tanks[tank]; r.intake[tank] < t.Low || r.intake[tank] > t.High {
				return lots - passed
			}
			return 0
		case way.via < 0:
			r.leaving[tank] += lots
			return 0
		}
		if lane := &p.Lanes[way.via]; lane.From == tank {
			r.flows[way.via] += sign * passed
			tank = lane.To
		} else {
			r.flows[way.via] -= sign * passed
			tank = lane.From
		}
		lots = passed
		p.Messages += 2
	}
	return 0
}
