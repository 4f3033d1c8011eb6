// Package prices has the agents find the prices that bound a plan's cost.
//
// Give each tank a price per lot. A link then buys at one end and sells at the other, and a tank
// pays for what it takes in. The payments cancel, so for any prices the sum of the agents' own priced
// minima is a lower bound on every plan ([Market.Bound]), and what an agent pays above its minimum
// rules values out ([Market.Narrow]).
//
// The best prices are those of the problem with lots relaxed to real numbers. Agents reach them in
// rounds between neighbours: a link moves its flows towards the prices at its ends, and a tank moves
// its price by its imbalance. This is the primal-dual hybrid gradient method, a linearised ADMM
// (Chambolle and Pock, 2011), reflected and drawn towards an anchor that is renewed now and then (Lu
// and Yang, "Restarted Halpern PDHG for linear programming", 2024). Only the renewals need sums over
// all agents. A round costs time linear in the lanes, and allocates nothing.
package prices

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// Point is where the rounds stand.
type Point struct {
	Flows  []float64 // by lane, in lots, not always whole
	Prices []float64 // by tank slot, per lot
	Step   float64   // lots that a flow moves for one unit of price
}

// Clone copies the point.
func (p Point) Clone() Point { return Point{slices.Clone(p.Flows), slices.Clone(p.Prices), p.Step} }

// Market is the agents' state in the price rounds.
type Market struct {
	Point          // the outcome of the last round
	Box   part.Box // the ranges that the lanes keep to
	// WholeLots has each link keep to mixes of whole lots, which costs more a round and gives a higher bound.
	WholeLots bool
	Rounds    int64

	part           *part.Part
	moving, anchor Point
	links          []linkState
	sent           []float64 // by lane: the reflected flow that its link last sent
	intake         []float64 // by tank: what it would take, times its stiffness over Step
	stiffness      []float64 // by tank: how far its price moves for one lot of imbalance, times Step
	usualStep      float64
	pull           float64  // how strongly this round draws all back to the anchor
	windows        []window // by tank, then by link, while narrowing
	narrowed       int
	crews          []crew
	schedule
}

// Open starts from prices of zero and no flow.
func Open(p *part.Part) *Market {
	point := Point{Flows: make([]float64, len(p.Lanes)), Prices: make([]float64, p.Slots)}
	m := &Market{Point: point, Box: p.WholeBox(), part: p, moving: point.Clone(), anchor: point.Clone(),
		links: make([]linkState, len(p.Links)), sent: make([]float64, len(p.Lanes)),
		intake: make([]float64, len(p.Tanks)), stiffness: make([]float64, len(p.Tanks))}
	m.formCrews()
	for i := range p.Tanks {
		// Dividing by the ends of all its lanes keeps the method stable on any network.
		ends := 0.0
		for _, end := range p.Ends[i] {
			ends += 2
			if p.Lanes[end.Lane].From == p.Sea {
				ends--
			}
		}
		m.stiffness[i] = 0.999 / ends
	}
	m.usualStep = m.firstStep()
	m.Step = m.usualStep
	m.Resume(m.Point, m.Box)
	return m
}

// firstStep weighs the lots that must move against what a lot costs to move.
func (m *Market) firstStep() float64 {
	p := m.part
	var lots, tanks, cost float64
	for _, t := range p.Tanks {
		lots, tanks = lots+max(t.Low, -t.High, 0), tanks+1
	}
	for _, lane := range p.Lanes[:p.OwnLanes] {
		cost += lane.Cost[0] + lane.Cost[1]
	}
	// Sums in powers of two serve as well, and say less of a company's figures.
	totals := []float64{coarse(lots), tanks, coarse(cost)}
	p.Exchange(part.Totals{Sum: totals})
	perLot := totals[2] / float64(2*max(p.AllLanes, 1))
	if perLot == 0 {
		perLot = max(p.Weights.Balance, 1)
	}
	return max(totals[0]/max(totals[1], 1), 1) / perLot / 4
}

func coarse(x float64) float64 { return math.Exp2(math.Round(math.Log2(x))) }

// Resume goes on from a point, within a box that the market keeps and [Market.Narrow] changes.
func (m *Market) Resume(from Point, box part.Box) {
	copy(m.Flows, from.Flows)
	copy(m.Prices, from.Prices)
	m.Step, m.Box = from.Step, box
	m.schedule = schedule{}
	m.dropAnchor()
	for i := range m.links {
		m.links[i].mix.fit(m.part.Links[i], box)
	}
}

// round has every link, and then every tank, take one step.
func (m *Market) round() {
	p := m.part
	m.age++
	m.total++
	m.Rounds++
	m.pull = 1 / float64(m.age+1)
	m.eachCrew((*crew).moveLinks)
	// An agent across a border keeps its own copy of the other's past, so one number a round is enough.
	if !p.Alone() {
		p.Exchange(part.Totals{}, part.Parcel{Route: part.LanesOut, Values: m.Flows})
		for i := p.OwnLanes; i < len(p.Lanes); i++ {
			m.sent[i], m.moving.Flows[i] = reflect(m.Flows[i], m.moving.Flows[i], m.anchor.Flows[i], m.pull)
		}
	}
	m.eachCrew((*crew).moveTanks)
	if !p.Alone() {
		p.Exchange(part.Totals{}, part.Parcel{Route: part.TanksOut, Values: m.Prices})
		for i := len(p.Tanks); i < int(p.Sea); i++ {
			_, m.moving.Prices[i] = reflect(m.Prices[i], m.moving.Prices[i], m.anchor.Prices[i], m.pull)
		}
	}
	p.Messages += 4 * int64(p.OwnLanes)
}

// reflect goes as far beyond a step's outcome as the step began before it. The next step begins
// there, drawn back towards the anchor.
func reflect(outcome, began, anchor, pull float64) (reflected, next float64) {
	reflected = 2*outcome - began
	return reflected, reflected + pull*(anchor-reflected)
}

// moveTanks has each tank choose the intake that best trades its penalty against its price and
// against straying from what the links send, and then move its price by the difference.
func (c *crew) moveTanks() {
	p, perStep, pull, sent := c.part, 1/c.Step, c.pull, c.sent
	first, end := c.tanks.first, c.tanks.end
	tanks := p.Tanks[first:end]
	ends, stiffnesses, intakes := p.Ends[first:end], c.stiffness[first:end], c.intake[first:end]
	prices, moving, anchor := c.Prices[first:end], c.moving.Prices[first:end], c.anchor.Prices[first:end]
	for i := range tanks {
		inflow := 0.0
		for _, end := range ends[i] {
			inflow += end.Sign * sent[end.Lane]
		}
		t, stiffness := &tanks[i], stiffnesses[i]*perStep
		// At the band's lower edge the price would be short; at its upper, glut.
		base := moving[i] - stiffness*inflow
		short, glut := base+stiffness*t.Low, base+stiffness*t.High
		price := positive(short) - positive(-glut)
		if math.Abs(price) > p.Weights.Balance {
			if price > 0 {
				price = leaveBand(p, price, stiffness, t.Low-t.Empty)
			} else {
				price = -leaveBand(p, -price, stiffness, t.Full-t.High)
			}
		}
		prices[i], intakes[i] = price, price-base
		_, moving[i] = reflect(price, moving[i], anchor[i], pull)
	}
}

// positive is max(x, 0), without a branch for the processor to guess.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

// leaveBand is the price that a tank settles at when it gives up lots until their penalty meets a
// pressure that falls by stiffness with each. Between whole lots the penalty is taken as linear.
func leaveBand(p *part.Part, pressure, stiffness, depth float64) float64 {
	w := p.Weights.Balance
	whole := math.Floor((pressure + w) / (stiffness + 2*w))
	if whole > depth {
		whole = max(depth, math.Floor((pressure-p.Weights.Shortage+w)/(stiffness+2*w)))
	}
	next := w * (2*whole + 1)
	if whole >= depth {
		next += p.Weights.Shortage
	}
	return min(pressure-stiffness*whole, next)
}
