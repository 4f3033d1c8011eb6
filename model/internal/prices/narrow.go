package prices

import (
	"math"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// window is a range of a link's occupation, or of a tank's inflow.
type window struct{ low, high float64 }

// Remaining is the size of what a box leaves to decide, over all companies.
type Remaining struct {
	Empty bool    // no plan at all
	Lanes int     // with more than one value
	Bits  float64 // log₂ of the number of combinations
}

// lotTolerance keeps rounding from ruling out a whole lot that just fits.
const lotTolerance = 1e-6

// mostSweeps ends a narrowing that creeps round a cycle one lot at a time.
const mostSweeps = 12

// Narrow shrinks the market's box to the plans that could cost less than cutoff, and returns the
// bound that the prices prove. No agent can pay more than cutoff − bound above its own minimum, so
// each drops such values; then tanks and links tell each other what the others' ranges still allow.
func (m *Market) Narrow(prices []float64, cutoff, enough float64) (bound float64, left Remaining) {
	p := m.part
	bound = m.Bound(prices)
	if bound >= cutoff {
		return bound, Remaining{Empty: true}
	}
	slack := cutoff - bound + 1e-13*math.Abs(cutoff)
	m.windows = m.windows[:0]
	for i := range p.Tanks {
		m.windows = append(m.windows, m.tankWindow(i, p.Capped(prices[i]), slack))
	}
	for l, link := range p.Links {
		m.windows = append(m.windows, m.crews[0].narrowByPrice(link, m.links[l].wholeGain, prices, slack))
	}
	box := m.Box
	for sweep := 1; ; sweep++ {
		for l, link := range p.Links {
			m.narrowByHours(link, m.windows[len(p.Tanks)+l])
		}
		var totals [4]float64 // lanes, bits, empty lanes, changed lanes
		for i := range p.OwnLanes {
			if width := box.High[i] - box.Low[i]; width < 0 {
				totals[2]++
			} else if width > 0 {
				totals[0], totals[1] = totals[0]+1, totals[1]+math.Log2(width+1)
			}
		}
		totals[3], m.narrowed = float64(m.narrowed), 0
		p.Exchange(part.Totals{Sum: totals[:]},
			part.Parcel{Route: part.LanesOut, Values: box.Low}, part.Parcel{Route: part.LanesOut, Values: box.High})
		if totals[2] > 0 || totals[1] <= enough || sweep > 1 && totals[3] == 0 || sweep == mostSweeps {
			m.Resume(m.Point, box)
			return bound, Remaining{totals[2] > 0, int(totals[0]), totals[1]}
		}
		for i := range p.Tanks {
			m.narrowByBalance(i, m.windows[i])
		}
		if !p.Alone() {
			p.Exchange(part.Totals{},
				part.Parcel{Route: part.LanesBack, Values: box.Low, Take: func(_ int, lane int32, low float64) { m.keep(int(lane), low, math.Inf(1)) }},
				part.Parcel{Route: part.LanesBack, Values: box.High, Take: func(_ int, lane int32, high float64) { m.keep(int(lane), math.Inf(-1), high) }})
		}
		p.Messages += 4 * int64(p.OwnLanes)
	}
}

// keep narrows a lane to the whole lots between low and high.
func (m *Market) keep(lane int, low, high float64) {
	box := m.Box
	if box.Low[lane] > box.High[lane] {
		return
	}
	if low-lotTolerance > box.Low[lane] {
		box.Low[lane] = min(math.Ceil(low-lotTolerance), box.High[lane]+1)
		m.narrowed++
	}
	if high+lotTolerance < box.High[lane] {
		box.High[lane] = max(math.Floor(high+lotTolerance), box.Low[lane]-1)
		m.narrowed++
	}
}

// tankWindow is the inflows for which a tank pays at most slack above its priced minimum.
func (m *Market) tankWindow(tank int, price, slack float64) window {
	p, t := m.part, &m.part.Tanks[tank]
	least, most := p.Reach(tank, m.Box)
	best := min(max(p.BestInflow(t, price), least), most)
	ceiling := p.Penalty(t, best) + slack
	farthest := func(direction, span float64) float64 {
		lots := 0.0
		for stride, growing := 1.0, true; stride >= 1; {
			move := direction * (lots + stride)
			if lots+stride <= span && p.Penalty(t, best+move)+price*move <= ceiling {
				lots += stride
			} else {
				growing = false
			}
			if growing {
				stride *= 2
			} else {
				stride /= 2
			}
		}
		return best + direction*lots
	}
	return window{farthest(-1, best-least), farthest(1, most-best)}
}

// narrowByPrice has a link charge its lanes for their hours, which splits its remainder into one for
// each lane and one for its occupation. It narrows the lanes, and returns the occupation's window.
func (c *crew) narrowByPrice(link part.Link, wholeGain float64, prices []float64, slack float64) window {
	p, box := c.part, c.Box
	c.poseKnapsack(link, prices)
	charge, weight := c.knapsack.HourPrice(), p.Weights.Occupation
	// The split is of the relaxed problem, whose minimum is lower by what whole lots cannot gain.
	relaxed := c.knapsack.Relaxed()
	slack += relaxed - wholeGain + 1e-13*math.Abs(relaxed)
	for i := link.First; i < link.End; i++ {
		lane, earns := &p.Lanes[i], c.earns[i-link.First]
		forward, reverse := lane.Cost[0]+charge*lane.Load[0]-earns, lane.Cost[1]+charge*lane.Load[1]+earns
		priced := func(lots float64) float64 { return max(lots*forward, -lots*reverse) }
		ceiling := min(priced(box.Low[i]), priced(box.High[i]), priced(box.Clamp(i, 0))) + slack
		for _, slope := range [2]float64{forward, -reverse} {
			if slope > 0 {
				c.keep(i, math.Inf(-1), ceiling/slope)
			} else if slope < 0 {
				c.keep(i, ceiling/slope, math.Inf(1))
			}
		}
	}
	if charge <= weight {
		return window{p.Limit - slack/charge, min(1, p.Limit+slack/(weight-charge))}
	}
	surplus := charge - weight
	return window{max(1-slack/surplus, p.Limit-(slack-surplus*(1-p.Limit))/charge), 1}
}

// narrowByHours keeps each of a link's lanes to what the others leave of an occupation window.
func (m *Market) narrowByHours(link part.Link, hours window) {
	p, box := m.part, m.Box
	span := func(i int) (least, most float64) {
		lane := &p.Lanes[i]
		return lane.Occupation(box.Clamp(i, 0)), max(lane.Occupation(box.Low[i]), lane.Occupation(box.High[i]))
	}
	spare, lacking := hours.high+2*part.Slack, hours.low-2*part.Slack
	for i := link.First; i < link.End; i++ {
		least, most := span(i)
		spare, lacking = spare-least, lacking-most
	}
	for i := link.First; i < link.End; i++ {
		least, most := span(i)
		lane, may, must := &p.Lanes[i], spare+least, lacking+most
		if may < 0 {
			m.keep(i, math.Inf(1), math.Inf(-1))
			return
		}
		m.keep(i, -may/max(lane.Load[1], math.SmallestNonzeroFloat64), may/max(lane.Load[0], math.SmallestNonzeroFloat64))
		if must <= 0 {
			continue
		}
		if -box.Low[i]*lane.Load[1] < must {
			m.keep(i, must/lane.Load[0], math.Inf(1))
		} else if box.High[i]*lane.Load[0] < must {
			m.keep(i, math.Inf(-1), -must/lane.Load[1])
		}
	}
}

// narrowByBalance keeps each of a tank's lanes to what the others leave of its inflow window.
func (m *Market) narrowByBalance(tank int, inflow window) {
	least, most := m.part.Reach(tank, m.Box)
	for _, end := range m.part.Ends[tank] {
		low, high := m.Box.Inward(end)
		low, high = inflow.low-(most-high), inflow.high-(least-low)
		if end.Sign < 0 {
			low, high = -high, -low
		}
		m.keep(int(end.Lane), low, high)
	}
}
