package prices

import "github.com/pipeplan/pipeplan/model/internal/part"

// Steps that a link may spend on its knapsack. One that runs out still gives a proven bound.
const (
	quickKnapsack    = 300
	thoroughKnapsack = 20000
)

// Bound is what any prices prove: no plan in the market's box costs less. The prices must be the
// same on both sides of each border.
func (m *Market) Bound(prices []float64) float64 {
	m.eachCrew(func(c *crew) { c.totals[sumBound], _ = c.boundShare(prices, thoroughKnapsack) })
	return m.part.Sum(m.part.Stranded + m.addUp()[sumBound])
}

// boundShare adds up our agents' priced minima. Each counts its payments from the market's present
// flows, not from zero. That changes no total, and keeps large payments from drowning small costs.
// With no steps, links take fractions of lots. Unproven is what longer knapsacks might add.
func (c *crew) boundShare(prices []float64, steps int) (share, unproven float64) {
	p := c.part
	for l := c.ownLinks.first; l < c.ownLinks.end; l++ {
		share += c.poseKnapsack(p.Links[l], prices)
		if steps == 0 {
			share -= c.knapsack.Relaxed()
		} else {
			ceiling := c.knapsack.Whole(steps)
			c.links[l].wholeGain = ceiling
			if share -= ceiling; ceiling > c.knapsack.Gain() {
				unproven += ceiling - c.knapsack.Gain()
			}
		}
	}
	for i := c.tanks.first; i < c.tanks.end; i++ {
		price := p.Capped(prices[i])
		least, most := p.Reach(i, c.Box)
		best := min(max(p.BestInflow(&p.Tanks[i], price), least), most)
		share += p.Penalty(&p.Tanks[i], best) + price*(best-p.Inflow(i, c.Flows))
	}
	return share, unproven
}

func (c *crew) poseKnapsack(link part.Link, prices []float64) float64 {
	lanes := c.part.Lanes[link.First:link.End]
	for i, lane := range lanes {
		c.earns[i] = c.part.Capped(prices[lane.To]) - c.part.Capped(prices[lane.From])
	}
	return c.knapsack.Pose(c.part, lanes, c.Box.Low[link.First:], c.Box.High[link.First:], c.earns, c.Flows[link.First:])
}

// HourPrice is what one of our links charged for a unit of occupation in the last round.
func (m *Market) HourPrice(link int) float64 { return m.links[link].hourPrice }
