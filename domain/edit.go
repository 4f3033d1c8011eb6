package domain

import "math"

// Movement is a volume that a planner wrote down, whether or not the network allows it.
type Movement struct {
	Link, Product string
	Volume        float64 // signed m³: negative is reverse, or export
	Place         string  // where it was written, for messages
}

// Rule is a hard rule of the model.
type Rule string

// The rules that an edited plan can break.
const (
	RuleKnownLink    Rule = "unknown_link"
	RuleKnownProduct Rule = "unknown_product"
	RuleCarried      Rule = "not_carried"    // the product has no flowrates row for the link
	RuleWholeLots    Rule = "not_whole_lots" // Low and High are the nearest volumes that are
	RuleOpen         Rule = "link_closed"
	RuleDirection    Rule = "wrong_direction"
	RuleNomination   Rule = "nomination" // Low and High are the volumes that it allows
	RuleHours        Rule = "overbooked" // the link needs Hours, and has only High
)

// Breach is a hard rule that a movement breaks. Under RuleHours, only the link is named.
type Breach struct {
	Rule Rule
	Movement
	Low, High, Hours float64
}

// Edit is a plan as a planner left it.
type Edit struct {
	Plan     *Plan
	Breaches []Breach // none if the plan can be carried out
}

// Check works out the plan that makes the given movements and no other, and lists the hard rules
// that it breaks. Movements of one product on one link add up. A movement on no lane is left out of
// the figures. One that is not a whole number of lots counts as written, except that tanks'
// penalties, which are defined in lots, take the nearest whole number.
func (n *Network) Check(movements []Movement) *Edit {
	edit := &Edit{}
	written := edit.place(n, movements)
	lot := n.Scenario.Settings.Lot
	lots := make([]int, len(n.Lanes))
	for i, m := range written {
		lots[i] = floorLots(m.Volume/lot + 0.5)
	}
	p := n.Evaluate(lots)
	edit.Plan = p
	for i, m := range written {
		lane := &n.Lanes[i]
		m.Link, m.Product = n.Links[lane.Link].Name, n.Scenario.Products[lane.Product].Name
		// A spreadsheet keeps 15 digits, so allow more than the grid's own tolerance.
		exact := m.Volume / lot
		low, high := lots[i], lots[i]
		if math.Abs(exact-float64(lots[i])) > 1e-6 {
			low, high = floorLots(exact), ceilLots(exact)
			p.setVolume(i, m.Volume)
			edit.Breaches = append(edit.Breaches, Breach{Rule: RuleWholeLots, Movement: m, Low: float64(low) * lot, High: float64(high) * lot})
		}
		edit.checkLane(lane, m, Range{low, high})
	}
	for i, use := range p.Links {
		if use.Overbooked {
			edit.Breaches = append(edit.Breaches, Breach{Rule: RuleHours, Movement: Movement{Link: n.Links[i].Name}, Hours: use.Hours, High: n.Links[i].Hours})
		}
	}
	return edit
}

// place gives each lane its movement, and notes those that have no lane.
func (e *Edit) place(n *Network, movements []Movement) []Movement {
	links, products := make(map[string]int, len(n.Links)), map[string]int{}
	for i, link := range n.Links {
		links[link.Name] = i
	}
	for i, product := range n.Scenario.Products {
		products[product.Name] = i
	}
	lanes := make(map[[2]int]int, len(n.Lanes))
	for i := range n.Lanes {
		lanes[[2]int{n.Lanes[i].Link, n.Lanes[i].Product}] = i
	}
	written := make([]Movement, len(n.Lanes))
	for _, m := range movements {
		link, knownLink := links[m.Link]
		product, knownProduct := products[m.Product]
		lane, carried := lanes[[2]int{link, product}]
		switch {
		case knownLink && knownProduct && carried:
			written[lane].Volume += m.Volume
			written[lane].Place = m.Place
		case m.Volume == 0:
		case !knownLink:
			e.Breaches = append(e.Breaches, Breach{Rule: RuleKnownLink, Movement: m})
		case !knownProduct:
			e.Breaches = append(e.Breaches, Breach{Rule: RuleKnownProduct, Movement: m})
		default:
			e.Breaches = append(e.Breaches, Breach{Rule: RuleCarried, Movement: m})
		}
	}
	return written
}

// checkLane tests a movement that lies between two counts of lots. Too many lots for the link's
// hours are left to the link's own test.
func (e *Edit) checkLane(lane *Lane, m Movement, lots Range) {
	n := e.Plan.Network
	breach := Breach{Movement: m}
	moves := lots != Range{}
	switch {
	case n.Links[lane.Link].Foreign:
		return
	case moves && lane.Rate[direction(lots.Low)] == 0:
		breach.Rule = RuleDirection
	case moves && n.Links[lane.Link].Hours == 0:
		breach.Rule = RuleOpen
	case lots.Low < lane.Allowed.Low && lane.Allowed.Low > lane.Physical.Low,
		lots.High > lane.Allowed.High && lane.Allowed.High < lane.Physical.High:
		lot := n.Scenario.Settings.Lot
		breach.Rule, breach.Low, breach.High = RuleNomination, float64(lane.Allowed.Low)*lot, float64(lane.Allowed.High)*lot
	default:
		return
	}
	e.Breaches = append(e.Breaches, breach)
}

// setVolume moves a flow off the grid of lots, with the figures that follow from it.
func (p *Plan) setVolume(i int, volume float64) {
	n := p.Network
	settings, lane, flow := n.Scenario.Settings, &n.Lanes[i], &p.Flows[i]
	way, size := direction(int(math.Copysign(1, volume))), math.Abs(volume)
	before := *flow
	flow.Volume, flow.Cost, flow.Barred = volume, size*lane.Tariff[way], true
	if rate := lane.Rate[way]; rate > 0 {
		flow.Hours = size / rate
	}
	p.Stocks[lane.To].Closing += volume - before.Volume
	if lane.From != Sea {
		p.Stocks[lane.From].Closing -= volume - before.Volume
	}
	use := &p.Links[lane.Link]
	use.Hours += flow.Hours - before.Hours
	use.Cost += flow.Cost - before.Cost
	use.Occupation += size/settings.Lot*lane.Load[way] - lane.Occupation(before.Lots)
	over := excess(use.Occupation, settings.OccupationLimit)
	p.OccupationPenalty += n.Weights.Occupation * (over - use.Excess)
	use.Excess, use.Overbooked = over, excess(use.Occupation, 1) > 0
	p.TransportCost += flow.Cost - before.Cost
	p.Objective = p.TransportCost + p.BalancePenalty + p.OccupationPenalty + p.ShortagePenalty
}
