package prices

import (
	"math"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// Steps that a link may spend on its knapsack. One that runs out still gives a proven bound.
const (
	quickKnapsack    = 300
	thoroughKnapsack = 20000
)

// Bound is what any prices prove: no plan in the market's box costs less. The prices must be the
// same on both sides of each border.
func (m *Market) Bound(prices []float64) float64 {
	share, _ := m.boundShare(prices, thoroughKnapsack)
	return m.part.Sum(share)
}

// boundShare adds up our agents' priced minima. Each counts its payments from the market's present
// flows, not from zero. That changes no total, and keeps large payments from drowning small costs.
// With no steps, links take fractions of lots. Unproven is what longer knapsacks might add.
func (m *Market) boundShare(prices []float64, steps int) (share, unproven float64) {
	p := m.part
	share = p.Stranded
	for _, link := range p.Links {
		share += m.poseKnapsack(link, prices)
		if steps == 0 {
			share -= m.knapsack.Relaxed()
		} else {
			ceiling := m.knapsack.Whole(steps)
			share, unproven = share-ceiling, unproven+ceiling-m.knapsack.Gain()
		}
	}
	for i := range p.Tanks {
		price := m.capped(prices[i])
		least, most := p.Reach(i, m.Box)
		best := min(max(p.BestInflow(&p.Tanks[i], price), least), most)
		share += p.Penalty(&p.Tanks[i], best) + price*(best-p.Inflow(i, m.Flows))
	}
	return share, unproven
}

// capped keeps a price where every tank has a minimum.
func (m *Market) capped(price float64) float64 {
	if most := m.part.PriceCap(); math.Abs(price) > most {
		return math.Copysign(most, price)
	}
	return price
}

func (m *Market) poseKnapsack(link part.Link, prices []float64) float64 {
	lanes := m.part.Lanes[link.First:link.End]
	for i, lane := range lanes {
		m.earns[i] = m.capped(prices[lane.To]) - m.capped(prices[lane.From])
	}
	return m.knapsack.Pose(m.part, lanes, m.Box.Low[link.First:], m.Box.High[link.First:], m.earns, m.Flows[link.First:])
}

// HourPrice is what one of our links charged for a unit of occupation in the last round.
func (m *Market) HourPrice(link int) float64 { return m.links[link].hourPrice }
