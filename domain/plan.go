package domain

import "math"

// Plan is a choice of movements with every figure that follows from it.
type Plan struct {
	Network *Network
	Flows   []Flow    // by lane
	Stocks  []Stock   // by tank
	Links   []LinkUse // by link

	TransportCost     float64
	BalancePenalty    float64
	OccupationPenalty float64
	ShortagePenalty   float64
	Objective         float64 // transport cost and the three penalties
}

// Flow is what one lane carries.
type Flow struct {
	Lots   int     // signed: negative is reverse, or export
	Volume float64 // signed m³
	Hours  float64 // pumping hours
	Cost   float64
	Barred bool // outside what the rates or the nomination allow, which breaks a hard rule
}

// Stock is how one tank ends.
type Stock struct {
	Inflow    int     // net lots received
	Closing   float64 // m³; negative where demand is left unmet
	Deviation int     // lots outside the band
	Shortage  int     // lots below empty or above full
}

// LinkUse is how busy one link is.
type LinkUse struct {
	Hours      float64 // pumping hours
	Occupation float64 // share of the available hours
	Excess     float64 // occupation above the limit
	Cost       float64
	Overbooked bool // occupation above 1, which breaks a hard rule
}

// Evaluate works out the plan that moves lots[i] on Lanes[i]. It takes any plan, even one that
// breaks a hard rule: see [Plan.Valid]. It panics unless there is one number for each lane.
func (n *Network) Evaluate(lots []int) *Plan {
	if len(lots) != len(n.Lanes) {
		panic("domain: Evaluate needs one number of lots for each lane")
	}
	settings := n.Scenario.Settings
	p := &Plan{Network: n, Flows: make([]Flow, len(n.Lanes)),
		Stocks: make([]Stock, len(n.Tanks)), Links: make([]LinkUse, len(n.Links))}
	for i, q := range lots {
		lane := &n.Lanes[i]
		flow := Flow{Lots: q, Volume: float64(q) * settings.Lot, Cost: lane.TransportCost(q), Barred: lane.Allowed.Distance(q) > 0}
		if rate := lane.Rate[direction(q)]; rate > 0 {
			flow.Hours = math.Abs(flow.Volume) / rate
		}
		p.Flows[i] = flow
		use := &p.Links[lane.Link]
		use.Hours += flow.Hours
		use.Occupation += lane.Occupation(q)
		use.Cost += flow.Cost
		p.Stocks[lane.To].Inflow += q
		if lane.From != Sea {
			p.Stocks[lane.From].Inflow -= q
		}
	}
	for i := range p.Links {
		use := &p.Links[i]
		use.Excess = excess(use.Occupation, settings.OccupationLimit)
		use.Overbooked = excess(use.Occupation, 1) > 0
		p.TransportCost += use.Cost
		p.OccupationPenalty += n.Weights.Occupation * use.Excess
	}
	for i := range p.Stocks {
		tank, stock := &n.Tanks[i], &p.Stocks[i]
		stock.Closing = tank.idle + float64(stock.Inflow)*settings.Lot
		stock.Deviation = tank.Band.Distance(stock.Inflow)
		stock.Shortage = tank.Physical.Distance(stock.Inflow)
		p.BalancePenalty += n.Weights.Balance * float64(stock.Deviation) * float64(stock.Deviation)
		p.ShortagePenalty += n.Weights.Shortage * float64(stock.Shortage)
	}
	p.Objective = p.TransportCost + p.BalancePenalty + p.OccupationPenalty + p.ShortagePenalty
	return p
}

// Lots returns the plan's movements, as [Network.Evaluate] takes them.
func (p *Plan) Lots() []int {
	lots := make([]int, len(p.Flows))
	for i, flow := range p.Flows {
		lots[i] = flow.Lots
	}
	return lots
}

// Valid reports whether the plan keeps the hard rules: no barred flow and no overbooked link.
func (p *Plan) Valid() bool {
	for _, flow := range p.Flows {
		if flow.Barred {
			return false
		}
	}
	for _, use := range p.Links {
		if use.Overbooked {
			return false
		}
	}
	return true
}

// WithinLimits reports whether every tank ends in its band and every link stays under the limit.
func (p *Plan) WithinLimits() bool {
	for _, stock := range p.Stocks {
		if stock.Deviation > 0 {
			return false
		}
	}
	for _, use := range p.Links {
		if use.Excess > 0 {
			return false
		}
	}
	return true
}
