package domain

import "math"

// Total is what was pumped of one product, on one link, or on one owner's links.
type Total struct {
	Name   string
	Volume float64 // m³, counted on each link that it crosses
	Hours  float64
	Cost   float64

	Imported, Exported float64 // the part of Volume that crosses a pier, each way
}

// Totals splits a plan's transport cost three ways. Each list is in the scenario's order and adds
// up to the transport cost. Other companies' links are left out.
type Totals struct{ ByProduct, ByLink, ByOwner []Total }

// Totals adds up the plan's movements.
func (p *Plan) Totals() Totals {
	n := p.Network
	var totals Totals
	for _, product := range n.Scenario.Products {
		totals.ByProduct = append(totals.ByProduct, Total{Name: product.Name})
	}
	owners := map[string]int{}
	for _, link := range n.Links {
		if link.Foreign {
			continue
		}
		owner, known := owners[link.Owner]
		if !known {
			owner = len(totals.ByOwner)
			owners[link.Owner] = owner
			totals.ByOwner = append(totals.ByOwner, Total{Name: link.Owner})
		}
		total := Total{Name: link.Name}
		for lane := link.First; lane < link.End; lane++ {
			total.add(p.Flows[lane], link)
			totals.ByOwner[owner].add(p.Flows[lane], link)
			totals.ByProduct[n.Lanes[lane].Product].add(p.Flows[lane], link)
		}
		totals.ByLink = append(totals.ByLink, total)
	}
	return totals
}

func (t *Total) add(flow Flow, link Link) {
	t.Volume += math.Abs(flow.Volume)
	t.Hours += flow.Hours
	t.Cost += flow.Cost
	if link.From == Sea {
		t.Imported += max(flow.Volume, 0)
		t.Exported += max(-flow.Volume, 0)
	}
}

// TankState is where a closing stock lies.
type TankState string

// The states of a tank.
const (
	InBand      TankState = "in_band"
	BelowBand   TankState = "below_band"
	AboveBand   TankState = "above_band"
	Short       TankState = "short"       // below empty: demand is left unmet
	Overflowing TankState = "overflowing" // above full: product has nowhere to go
)

// Low reports whether the tank needs more product.
func (s TankState) Low() bool { return s == BelowBand || s == Short }

// Account is one tank's week, in m³: Opening + Production − Demand + Received − Sent = Closing.
type Account struct {
	Opening, Production, Demand, Received, Sent, Closing float64

	Capacity float64 // 0 where the base has no tank for the product
	State    TankState
	Outside  float64 // from the closing stock to the band
	Beyond   float64 // the part of that which is below empty or above full
}

// Accounts gives each tank's week. A foreign tank's is blank.
func (p *Plan) Accounts() []Account {
	n := p.Network
	accounts := make([]Account, len(n.Tanks))
	enter := func(tank int, inflow float64) {
		if tank != Sea && !n.Tanks[tank].Foreign {
			accounts[tank].Received += max(inflow, 0)
			accounts[tank].Sent += max(-inflow, 0)
		}
	}
	for i, flow := range p.Flows {
		enter(n.Lanes[i].To, flow.Volume)
		enter(n.Lanes[i].From, -flow.Volume)
	}
	for i := range n.Tanks {
		tank, a := &n.Tanks[i], &accounts[i]
		a.State = InBand
		if tank.Foreign {
			continue
		}
		if tank.Balance >= 0 {
			row := &n.Scenario.Balances[tank.Balance]
			a.Opening, a.Production, a.Demand, a.Capacity = row.OpeningStock, row.Production, row.Demand, row.Capacity
		}
		a.Closing = p.Stocks[i].Closing
		a.judge(tank, n.volumeTolerance(tank))
	}
	return accounts
}

func (a *Account) judge(tank *Tank, tolerance float64) {
	switch {
	case a.Closing < tank.MinStock-tolerance:
		a.State, a.Outside = BelowBand, tank.MinStock-a.Closing
		if a.Closing < -tolerance {
			a.State, a.Beyond = Short, -a.Closing
		}
	case a.Closing > tank.MaxStock+tolerance:
		a.State, a.Outside = AboveBand, a.Closing-tank.MaxStock
		if a.Closing > a.Capacity+tolerance {
			a.State, a.Beyond = Overflowing, a.Closing-a.Capacity
		}
	}
}

// volumeTolerance is the grid's tolerance in m³, so that a tank is out of its band in m³ whenever
// it is in lots.
func (n *Network) volumeTolerance(tank *Tank) float64 {
	lot := n.Scenario.Settings.Lot
	return lot * gridTolerance((math.Abs(tank.idle)+tank.MaxStock)/lot)
}
