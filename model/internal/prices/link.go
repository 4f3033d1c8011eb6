package prices

import (
	"math"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// linkState is what a link remembers between rounds.
type linkState struct {
	hourPrice float64 // what it charges its lanes for a unit of occupation
	wholeGain float64 // its knapsack's ceiling in the last bound
	mix       mix
}

// grant is a lane that shrinks as the link's charge rises: it keeps most lots until the charge
// reaches from, and is down to least at until. Charges here are multiplied by the step.
type grant struct {
	lane             int
	sign, want, load float64
	least, most      float64
	from, until      float64
}

// moveLinks has each link choose the flows that best trade its cost against the prices at its ends
// and against straying from its last flows: a soft threshold for each lane, and one charge for its hours.
func (c *crew) moveLinks() {
	p, step, pull, prices := c.part, c.Step, c.pull, c.moving.Prices
	for l := c.ownLinks.first; l < c.ownLinks.end; l++ {
		link, state := p.Links[l], &c.links[l]
		lanes := p.Lanes[link.First:link.End]
		flows, moving := c.Flows[link.First:link.End], c.moving.Flows[link.First:link.End]
		low, high, wanted := c.Box.Low[link.First:link.End], c.Box.High[link.First:link.End], c.wanted[:len(lanes)]
		occupation := 0.0
		for i := range lanes {
			lane := &lanes[i]
			want := moving[i] + step*(prices[lane.To]-prices[lane.From])
			flow := max(positive(want-step*lane.Cost[0])-positive(-want-step*lane.Cost[1]), low[i])
			if flow > high[i] {
				flow = high[i]
			}
			wanted[i], flows[i] = want, flow
			occupation += positive(flow)*lane.Load[0] + positive(-flow)*lane.Load[1]
		}
		if occupation > p.Limit+part.Slack {
			c.ration(state, link, occupation)
		} else {
			state.hourPrice = 0
		}
		if c.WholeLots && !RoundsFreely(p, link, c.Flows) {
			c.moveWithinMix(&state.mix, link)
		}
		sent, anchor := c.sent[link.First:link.End], c.anchor.Flows[link.First:link.End]
		for i, flow := range flows {
			sent[i], moving[i] = reflect(flow, moving[i], anchor[i], pull)
		}
	}
}

// ration raises a link's charge until its lanes fit under the limit, or it pays to go over.
func (c *crew) ration(state *linkState, link part.Link, occupation float64) {
	p, step := c.part, c.Step
	c.grants = c.grants[:0]
	for i := link.First; i < link.End; i++ {
		flow, way := c.Flows[i], part.Way(c.Flows[i])
		sign, least := 1.0, c.Box.Low[i]
		if way == 1 {
			sign, least = -1, -c.Box.High[i]
		}
		if least < 0 {
			least = 0
		}
		if most := sign * flow; most > least {
			load, want := p.Lanes[i].Load[way], sign*c.wanted[i-link.First]-step*p.Lanes[i].Cost[way]
			week := 1 / load
			c.grants = append(c.grants, grant{i, sign, want, load, least, most, (want - most) * week, (want - least) * week})
			occupation -= most * load
		}
	}
	penalty := step * p.Weights.Occupation
	charge := c.chargeFor(p.Limit-occupation, step*state.hourPrice)
	if charge > penalty && p.Limit < 1 {
		charge = max(penalty, c.chargeFor(1-occupation, step*state.hourPrice))
	}
	for i := range c.grants {
		g := &c.grants[i]
		c.Flows[g.lane] = g.sign * g.lots(charge)
	}
	state.hourPrice = charge / step
}

func (g *grant) lots(charge float64) float64 {
	switch {
	case charge <= g.from:
		return g.most
	case charge >= g.until:
		return g.least
	}
	return g.want - charge*g.load
}

// chargeFor finds the charge at which the grants take just the room given. Their occupation falls
// piecewise linearly, so it walks from a guess, corner by corner; the last round's charge is
// usually on the right piece already. If no charge is enough, it returns one that leaves each
// lane its least.
func (c *crew) chargeFor(room, charge float64) float64 {
	for heading := 0.0; ; {
		over, rising, falling := -room, 0.0, 0.0
		above, below := math.Inf(1), 0.0
		for i := range c.grants {
			g := &c.grants[i]
			over += g.load * g.lots(charge)
			if g.from <= charge && charge < g.until {
				rising += g.load * g.load
			}
			if g.from < charge && charge <= g.until {
				falling += g.load * g.load
			}
			for _, corner := range [2]float64{g.from, g.until} {
				if corner > charge && corner < above {
					above = corner
				} else if corner < charge && corner > below {
					below = corner
				}
			}
		}
		switch {
		case over > 0 && heading >= 0:
			if over <= rising*(above-charge) {
				return charge + over/rising
			}
			if math.IsInf(above, 1) {
				return charge
			}
			charge, heading = above, 1
		case over < 0 && heading <= 0 && charge > 0:
			if -over <= falling*(charge-below) {
				return charge + over/falling
			}
			charge, heading = below, -1
		default:
			return charge
		}
	}
}

// RoundsFreely reports whether a link's flows could each be rounded either way at no more than
// their share of the cost: no such rounding takes the link across its limit, or overbooks it.
func RoundsFreely(p *part.Part, link part.Link, flows []float64) bool {
	var down, up float64
	for i := link.First; i < link.End; i++ {
		lots, load := math.Abs(flows[i]), p.Lanes[i].Load[part.Way(flows[i])]
		down, up = down+math.Floor(lots)*load, up+math.Ceil(lots)*load
	}
	return up <= p.Limit+part.Slack || up <= 1+part.Slack && (down >= p.Limit || down == up)
}
