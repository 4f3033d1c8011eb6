package part

import (
	"math"

	"github.com/pipeplan/pipeplan/domain"
)

// Slack is the rounding forgiven in a sum of loads, as in the domain's evaluation.
const Slack = 1e-12

// Tank is a base agent's knowledge of one product. Figures are net inflows, in lots.
type Tank struct {
	Low, High   float64 // the band
	Empty, Full float64
}

// TankOf restates one of the network's tanks.
func TankOf(t *domain.Tank) Tank {
	return Tank{float64(t.Band.Low), float64(t.Band.High), float64(t.Physical.Low), float64(t.Physical.High)}
}

// Penalty is what a tank pays for a whole net inflow.
func (p *Part) Penalty(t *Tank, inflow float64) float64 {
	if inflow >= t.Low && inflow <= t.High {
		return 0
	}
	deviation := max(t.Low-inflow, inflow-t.High)
	return p.Weights.Balance*deviation*deviation + p.ShortagePenalty(t, inflow)
}

// ShortagePenalty is the part of a tank's penalty that is due for running dry or over.
func (p *Part) ShortagePenalty(t *Tank, inflow float64) float64 {
	return p.Weights.Shortage * max(t.Empty-inflow, inflow-t.Full, 0)
}

// BestInflow is the whole inflow that minimises a tank's penalty plus price × inflow. A price
// beyond [Part.PriceCap] has no such minimum.
func (p *Part) BestInflow(t *Tank, price float64) float64 {
	if price > 0 {
		return t.Low - p.lotsWorthLeavingBand(price, t.Low-t.Empty)
	}
	return t.High + p.lotsWorthLeavingBand(-price, t.Full-t.High)
}

// lotsWorthLeavingBand counts the lots whose penalty is below gain. The k-th, from 0, costs
// Balance × (2k+1), and Shortage too from the depth-th on.
func (p *Part) lotsWorthLeavingBand(gain, depth float64) float64 {
	w := p.Weights.Balance
	switch {
	case gain <= w:
		return 0
	case w == 0:
		return depth
	}
	lots := math.Ceil((gain/w - 1) / 2)
	if lots <= depth {
		return lots
	}
	return max(depth, math.Ceil(((gain-p.Weights.Shortage)/w-1)/2))
}

// PriceCap is the most that any tank's last lot can cost.
func (p *Part) PriceCap() float64 {
	if p.Weights.Balance > 0 {
		return math.Inf(1)
	}
	return p.Weights.Shortage
}

// Capped keeps a price where every tank has a priced minimum.
func (p *Part) Capped(price float64) float64 {
	if most := p.PriceCap(); math.Abs(price) > most {
		return math.Copysign(most, price)
	}
	return price
}

// Way is 0 for a forward flow and 1 for a reverse one.
func Way(lots float64) int {
	if lots < 0 {
		return 1
	}
	return 0
}

// Transport is the cost of a signed flow.
func (l *Lane) Transport(lots float64) float64 { return math.Abs(lots) * l.Cost[Way(lots)] }

// Occupation is the share of its link's hours that a signed flow takes.
func (l *Lane) Occupation(lots float64) float64 { return math.Abs(lots) * l.Load[Way(lots)] }

// Occupation is the share of a link's hours that the flows take.
func (p *Part) Occupation(link Link, flows []float64) float64 {
	total := 0.0
	for i := link.First; i < link.End; i++ {
		total += p.Lanes[i].Occupation(flows[i])
	}
	return total
}

// OccupationPenalty is what a link pays for an occupation: +Inf if it is overbooked.
func (p *Part) OccupationPenalty(occupation float64) float64 {
	switch {
	case occupation <= p.Limit+Slack:
		return 0
	case occupation > 1+Slack:
		return math.Inf(1)
	}
	return p.Weights.Occupation * (occupation - p.Limit)
}

// Objective adds up every agent's cost for whole flows. It tells the tanks across borders their flows.
func (p *Part) Objective(flows []float64) float64 {
	p.Exchange(Totals{}, Parcel{Route: LanesOut, Values: flows})
	total := p.Stranded
	for _, link := range p.Links {
		total += p.OccupationPenalty(p.Occupation(link, flows))
		for i := link.First; i < link.End; i++ {
			total += p.Lanes[i].Transport(flows[i])
		}
	}
	for i := range p.Tanks {
		total += p.Penalty(&p.Tanks[i], p.Inflow(i, flows))
	}
	return p.Sum(total)
}
