package encode

import (
	"math"
	"slices"
	"sync"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// linkFloor is the least that a link pays, at the prices, with each lane in the given range.
// Fractions of lots are allowed, so it is exact once every range is one value, and never falls as
// ranges shrink. Without prices it is the cost of the least that the lanes must carry.
func (e *Encoding) linkFloor(k *part.Knapsack, link part.Link, low, high, earns []float64) float64 {
	cost := k.Pose(e.part, e.part.Lanes[link.First:link.End], low, high, earns, e.Centre[link.First:])
	return cost - k.Relaxed()
}

func (e *Encoding) earnings(link part.Link) []float64 {
	earns := make([]float64, link.End-link.First)
	for i, lane := range e.part.Lanes[link.First:link.End] {
		earns[i] = e.price(int(lane.To)) - e.price(int(lane.From))
	}
	return earns
}

func (e *Encoding) price(slot int) float64 {
	if e.Prices == nil {
		return 0
	}
	return e.part.Capped(e.Prices[slot])
}

// linkCost is what the last of the given lanes adds to its link's floor. The lanes before it have
// been charged the rest.
func (e *Encoding) linkCost(link part.Link, lanes []int) func([]int) float64 {
	var scratch struct {
		sync.Mutex
		knapsack part.Knapsack
	}
	earns := e.earnings(link)
	low, high := slices.Clone(e.Box.Low[link.First:link.End]), slices.Clone(e.Box.High[link.First:link.End])
	last := lanes[len(lanes)-1]
	return func(values []int) float64 {
		scratch.Lock()
		defer scratch.Unlock()
		for i, lane := range lanes {
			lots := e.lots(lane, values[i])
			low[lane-link.First], high[lane-link.First] = lots, lots
		}
		after := e.linkFloor(&scratch.knapsack, link, low, high, earns)
		if math.IsInf(after, 1) {
			return after
		}
		low[last-link.First], high[last-link.First] = e.Box.Low[last], e.Box.High[last]
		return max(0, after-e.linkFloor(&scratch.knapsack, link, low, high, earns))
	}
}

// tankFloor gives the least that a tank pays, at its price, for an inflow within a range.
func (e *Encoding) tankFloor(tank int) func(least, most float64) float64 {
	p, t, price := e.part, &e.part.Tanks[tank], e.price(tank)
	best, centre := p.BestInflow(t, price), p.Inflow(tank, e.Centre)
	return func(least, most float64) float64 {
		inflow := min(max(best, least), most)
		return p.Penalty(t, inflow) + price*(inflow-centre)
	}
}

// tankRemainder is what the last of the given lanes adds to its tank's floor.
func (e *Encoding) tankRemainder(tank int, ends []part.End) func([]int) float64 {
	floor := e.tankFloor(tank)
	restLeast, restMost := e.part.Reach(tank, e.Box)
	var lastLow, lastHigh float64
	for _, end := range ends {
		lastLow, lastHigh = e.Box.Inward(end)
		restLeast, restMost = restLeast-lastLow, restMost-lastHigh
	}
	return func(values []int) float64 {
		var earlier, last float64
		for i, end := range ends {
			earlier, last = earlier+last, end.Sign*e.lots(int(end.Lane), values[i])
		}
		least, most := restLeast+earlier, restMost+earlier
		return max(0, floor(least+last, most+last)-floor(least+lastLow, most+lastHigh))
	}
}

// conservation is the paper's cost: the squared gap between a tank's net inflow and the one that
// its final inventory needs, with the shortage added. The inventory is the last of the values.
func (e *Encoding) conservation(tank int, ends []part.End) func([]int) float64 {
	p, t := e.part, &e.part.Tanks[tank]
	fixed, _ := p.Reach(tank, e.Box)
	for _, end := range ends {
		low, _ := e.Box.Inward(end)
		fixed -= low
	}
	return func(values []int) float64 {
		inflow := fixed
		for i, end := range ends {
			inflow += end.Sign * e.lots(int(end.Lane), values[i])
		}
		gap := inflow - e.valueAt(values[len(ends)], t.Low, t.High, 0)
		return p.Weights.Balance*gap*gap + p.ShortagePenalty(t, inflow)
	}
}
