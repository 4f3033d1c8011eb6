package prices

import (
	"math"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// burst is the rounds between looks at the sums.
const burst = 16

// The anchor is renewed when the pace, which is how far a round moves, has fallen enough since the
// last renewal; or has fallen somewhat and is rising again; or when the anchor is simply old.
const (
	enoughFall = 0.2
	someFall   = 0.8
	oldAge     = 0.2 // of all rounds so far
)

// A renewal corrects the step: in full if it has trustedAge rounds to go by, and at most by mostShift.
const (
	trustedAge = 64
	mostShift  = 30.0
)

// imbalanceMarkup is how many times its present price a lot of imbalance is taken to be worth. At
// just its price, a tank whose price has far to climb would look settled.
const imbalanceMarkup = 2

// schedule decides when to renew the anchor.
type schedule struct {
	age, total          int // rounds since the anchor was dropped, and since Resume
	firstPace, lastPace float64
}

// Reading is the state of the market after a burst of rounds.
type Reading struct {
	Bound float64 // proven for every plan in the box
	// The others are guesses, which prove nothing and only say when to stop: what Market.Bound would
	// give for these prices, and how much more rounds could still add to that.
	Likely, Doubt float64
}

// Advance runs a burst of rounds.
func (m *Market) Advance() Reading {
	for range burst {
		m.round()
	}
	m.eachCrew((*crew).measure)
	totals := m.addUp()
	totals[sumBound] += m.part.Stranded
	totals[sumEstimate] += m.part.Stranded
	m.part.Exchange(part.Totals{Sum: totals[:]})
	pace := math.Sqrt(totals[sumPace])
	if m.firstPace == 0 {
		m.firstPace = pace
	}
	if pace <= enoughFall*m.firstPace || pace <= someFall*m.firstPace && pace > m.lastPace ||
		float64(m.age) >= oldAge*float64(m.total) {
		m.rebalance(totals[sumFlowsMoved], totals[sumPricesMoved])
		m.dropAnchor()
	}
	m.lastPace = pace
	likely := totals[sumBound] + totals[sumUnproven]
	return Reading{totals[sumBound], likely, math.Abs(totals[sumEstimate] - likely)}
}

// The sums that the agents make after each burst.
const (
	sumPace = iota
	sumFlowsMoved
	sumPricesMoved
	sumEstimate
	sumBound
	sumUnproven
	sumCount
)

func (c *crew) measure() {
	p := c.part
	var totals [sumCount]float64
	steps := 0
	if c.WholeLots {
		steps = quickKnapsack
	}
	totals[sumBound], totals[sumUnproven] = c.boundShare(c.Prices, steps)
	square := func(x float64) float64 { return x * x }
	// A reflected round ends as far beyond its outcome as it began before it.
	pull := c.pull
	moved := func(outcome, moving, anchor float64) float64 { return (moving-pull*anchor)/(1-pull) - outcome }
	for l := c.ownLinks.first; l < c.ownLinks.end; l++ {
		link := p.Links[l]
		for i := link.First; i < link.End; i++ {
			totals[sumPace] += square(moved(c.Flows[i], c.moving.Flows[i], c.anchor.Flows[i])) / c.Step
			totals[sumFlowsMoved] += square(c.Flows[i] - c.anchor.Flows[i])
		}
		totals[sumEstimate] += c.linkCost(&c.links[l], link)
	}
	for i := c.tanks.first; i < c.tanks.end; i++ {
		var inflow, inflowMoved float64
		for _, end := range p.Ends[i] {
			inflow += end.Sign * c.Flows[end.Lane]
			inflowMoved += end.Sign * moved(c.Flows[end.Lane], c.moving.Flows[end.Lane], c.anchor.Flows[end.Lane])
		}
		priceMoved := moved(c.Prices[i], c.moving.Prices[i], c.anchor.Prices[i])
		totals[sumPace] += square(priceMoved)*c.Step/c.stiffness[i] + 2*priceMoved*inflowMoved
		totals[sumPricesMoved] += square(c.Prices[i]-c.anchor.Prices[i]) / c.stiffness[i]

		intake := c.intake[i] * c.Step / c.stiffness[i]
		whole := math.Floor(intake)
		below, above := p.Penalty(&p.Tanks[i], whole), p.Penalty(&p.Tanks[i], whole+1)
		totals[sumEstimate] += below + (intake-whole)*(above-below) + imbalanceMarkup*math.Abs(c.Prices[i]*(intake-inflow))
	}
	c.totals = totals
}

// linkCost is what a link pays for its relaxed flows.
func (m *Market) linkCost(state *linkState, link part.Link) float64 {
	if m.WholeLots && state.mix.round == m.Rounds {
		return state.mix.cost
	}
	p := m.part
	cost := p.OccupationPenalty(min(1, p.Occupation(link, m.Flows)))
	for i := link.First; i < link.End; i++ {
		cost += p.Lanes[i].Transport(m.Flows[i])
	}
	return cost
}

// rebalance moves the step towards the ratio in which flows and prices have lately moved.
func (m *Market) rebalance(flowsMoved, pricesMoved float64) {
	if flowsMoved == 0 && pricesMoved == 0 {
		return
	}
	shift := math.Pow(math.Sqrt(flowsMoved/pricesMoved)/m.Step, min(1, float64(m.age)/trustedAge))
	m.Step *= min(max(shift, 1/mostShift), mostShift)
	// When one side stands still for good, the ratio runs away.
	m.Step = min(max(m.Step, m.usualStep*1e-16), m.usualStep*1e8)
}

func (m *Market) dropAnchor() {
	for _, point := range [2]Point{m.moving, m.anchor} {
		copy(point.Flows, m.Flows)
		copy(point.Prices, m.Prices)
	}
	m.age, m.firstPace = 0, 0
}
