package model

import (
	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model/internal/part"
)

// estimate reads the figures that explain a plan off the relaxed problem's prices, given by tank slot.
func (r *run) estimate(prices, marginals []float64) {
	p, network := r.part, r.part.Network
	lot := network.Scenario.Settings.Lot
	perLot := make([]float64, len(network.Tanks))
	r.MarginalCosts = make([]float64, len(network.Tanks))
	for i := range network.Tanks {
		// A tank that nothing reaches can only draw on its own stock, or add to it.
		if t := part.TankOf(&network.Tanks[i]); !network.Tanks[i].Foreign {
			r.MarginalCosts[i] = (p.Penalty(&t, -1) - p.Penalty(&t, 0)) / lot
			perLot[i] = min(r.MarginalCosts[i]*lot, max(p.Penalty(&t, 0)-p.Penalty(&t, 1), 0))
		}
	}
	for slot, index := range p.TankIndex {
		if perLot[index] = prices[slot]; slot < len(p.Tanks) {
			r.MarginalCosts[index] = marginals[slot] / lot
		}
	}
	relaxed := make([]float64, len(network.Lanes))
	charges := make([]float64, len(network.Links))
	for l, link := range p.Links {
		charges[network.Lanes[p.LaneIndex[link.First]].Link] = r.market.HourPrice(l)
		for i := link.First; i < link.End; i++ {
			relaxed[p.LaneIndex[i]] = r.market.Flows[i]
		}
	}
	r.HourValues = make([]float64, len(network.Links))
	for i := range network.Links {
		if link := &network.Links[i]; !link.Foreign {
			r.HourValues[i] = hourValue(network, link, charges[i], perLot, relaxed)
		}
	}
}

// hourValue is what one more available hour would save on a link: the best that a pumping hour can
// earn there, times the share of the hour that would be pumped. A link with room to spare earns nothing.
func hourValue(network *domain.Network, link *domain.Link, charge float64, prices, relaxed []float64) float64 {
	settings := &network.Scenario.Settings
	var earnings, occupation float64
	full := false
	for i := link.First; i < link.End; i++ {
		lane, flow := &network.Lanes[i], relaxed[i]
		occupation += max(flow*lane.Load[0], -flow*lane.Load[1])
		difference := prices[lane.To]
		if lane.From != domain.Sea {
			difference -= prices[lane.From]
		}
		allowed, physical := lane.Allowed, lane.Physical
		if allowed.High == physical.High || flow < float64(allowed.High)-nearlyWhole {
			earnings = max(earnings, (difference-lane.Cost[0])*lane.Rate[0]/settings.Lot)
		}
		if allowed.Low == physical.Low || flow > float64(allowed.Low)+nearlyWhole {
			earnings = max(earnings, (-difference-lane.Cost[1])*lane.Rate[1]/settings.Lot)
		}
		if flow > 0 && flow == float64(physical.High) || flow < 0 && flow == float64(physical.Low) || physical == (domain.Range{}) {
			full = true // whole lots fill it, though some hours are left
		}
	}
	switch {
	case link.Hours == 0:
		return earnings * settings.OccupationLimit
	case !full && occupation < settings.OccupationLimit-1e-9:
		return 0
	}
	return max(earnings, charge/link.Hours) * max(occupation, settings.OccupationLimit)
}
