package domain

import (
	"cmp"
	"slices"
)

// Cause is why a tank ends outside its band. Each is worded here for a tank that is too low. For
// one that is too high, read "room" for "product", and "take away" for "bring".
type Cause string

// The causes of a [Trouble].
const (
	CutOff         Cause = "cut_off"        // there is product to spare, but Obstacles bar every way from it
	NoRoute        Cause = "no_route"       // no link can bring the product to this base
	IslandBalance  Cause = "island"         // the tanks that could supply this one lack Lacking between them
	NetworkBalance Cause = "network"        // the whole network lacks Lacking, and no pier can bring it
	CoarseLots     Cause = "lots"           // there is enough, but not in whole lots
	LowWeights     Cause = "weights"        // a lot could come from Partner, but MoveCost is no less than Saving
	Avoidable      Cause = "avoidable"      // a lot from Partner would pay: the plan was edited or cut short
	OtherCompany   Cause = "across_borders" // the way leads to another company, whose figures are not known
)

// Barrier is what keeps one more lot off a link.
type Barrier string

// The barriers of an [Obstacle].
const (
	LinkFull    Barrier = "full"          // its hours hold no further lot
	LinkClosed  Barrier = "closed"        // its availability is 0
	Nominated   Barrier = "nomination"    // a nomination bounds the product on it
	LotTooLarge Barrier = "lot_too_large" // one lot takes more than all its hours
	AtLimit     Barrier = "at_limit"      // one more lot pays the occupation penalty
	OneWay      Barrier = "one_way"       // the product has no rate in that direction
	NotCarried  Barrier = "not_carried"   // the product has no rate on it at all
	Border      Barrier = "border"        // the link, or its far end, is another company's
)

// Obstacle is a link that stands in a tank's way.
type Obstacle struct {
	Link    int
	Lane    int // of the tank's product, or -1 where there is none
	Barrier Barrier
}

// Trouble is a tank outside its band, and why.
type Trouble struct {
	Tank int
	Account
	Cause     Cause
	Obstacles []Obstacle

	// Under NoRoute, IslandBalance, NetworkBalance and CoarseLots: how many tanks are concerned, and the m³
	// by which their stocks together miss their bands together. Under the other causes these are
	// the whole network's figures, if it lacks product as well, and otherwise 0.
	Tanks   int
	Lacking float64

	// Under LowWeights and Avoidable: a base, or Sea, that could send one lot; what that would add in
	// transport and other penalties; and the penalty that this tank would save.
	Partner          int
	MoveCost, Saving float64
}

// Troubles explains each tank that ends outside its band, worst first.
//
// It reads the plan's residual network, where an arc is a lane that could take one more lot, or
// give one back, without breaking a hard rule. The bases from which such arcs lead to the tank are
// its region. A donor is the sea, or a tank that would be better off after giving up a lot than
// this one is now. If the region holds a donor, only money kept the lot away. If not, the links
// that enter the region form a saturated cut, and those with a donor behind them are the cause. If
// there is no donor behind any, the product is not there to be had.
func (p *Plan) Troubles() []Trouble {
	var troubles []Trouble
	groups := map[[2]int][]int{} // by product and need
	for i, account := range p.Accounts() {
		if account.State == InBand {
			continue
		}
		key := [2]int{p.Network.Tanks[i].Product, -1}
		if account.State.Low() {
			key[1] = 1
		}
		groups[key] = append(groups[key], len(troubles))
		troubles = append(troubles, Trouble{Tank: i, Account: account})
	}
	if len(troubles) == 0 {
		return nil
	}
	touching := p.Network.linksByNode()
	for key, members := range groups {
		r := newResidual(p, touching, key[0], key[1])
		r.whole = r.wholeNetwork()
		for _, i := range members {
			r.explain(&troubles[i])
		}
	}
	slices.SortStableFunc(troubles, func(a, b Trouble) int {
		return cmp.Or(cmp.Compare(b.Beyond, a.Beyond), cmp.Compare(b.Outside, a.Outside))
	})
	return troubles
}

func (r *residual) explain(t *Trouble) {
	n := r.plan.Network
	tank := &n.Tanks[t.Tank]
	if r.plan.Stocks[t.Tank].Deviation == 0 {
		t.Cause, t.Tanks = CoarseLots, 1
		return
	}
	tolerance := n.volumeTolerance(tank)
	if r.whole.lacking > tolerance {
		t.Tanks, t.Lacking = r.whole.tanks, r.whole.lacking
	}
	relief := -r.strain(t.Tank, r.need)
	region := r.regionOf(tank.Base)
	if region.offer < relief {
		r.priceMove(t, relief)
		return
	}
	if t.Obstacles = region.obstacles(relief, false); len(t.Obstacles) > 0 {
		t.Cause = CutOff
		if slices.ContainsFunc(t.Obstacles, func(o Obstacle) bool { return o.Barrier == Border }) {
			t.Cause = OtherCompany
		}
		return
	}
	island := r.islandOf(tank.Base)
	t.Tanks, t.Lacking = island.tanks, island.lacking
	switch {
	case r.whole.lacking > tolerance && (island.tanks > 1 || r.hasLane(tank.Base)):
		t.Cause, t.Tanks, t.Lacking = NetworkBalance, r.whole.tanks, r.whole.lacking
	case island.bases == 1:
		t.Cause, t.Obstacles = NoRoute, region.obstacles(relief, true)
	case island.lacking > tolerance:
		t.Cause, t.Obstacles = IslandBalance, region.obstacles(relief, true)
	default:
		t.Cause = CoarseLots
	}
}

// pool is some tanks taken together.
type pool struct {
	bases, tanks int
	lacking      float64 // m³; negative where there is some to spare
}

func (r *residual) addTo(pool *pool, node int) {
	pool.bases++
	i := r.tank[node]
	if i < 0 {
		return
	}
	tank := &r.plan.Network.Tanks[i]
	if tank.Balance >= 0 {
		pool.tanks++
	}
	if closing := r.plan.Stocks[i].Closing; r.need > 0 {
		pool.lacking += tank.MinStock - closing
	} else {
		pool.lacking += closing - tank.MaxStock
	}
}

// wholeNetwork pools every tank of the product. The pool is empty where that would say nothing: if
// a pier could make up the difference, or if other companies' tanks are unknown.
func (r *residual) wholeNetwork() *pool {
	whole := &pool{}
	if r.plan.Network.Owner != "" {
		return whole
	}
	for _, link := range r.touching[r.sea] {
		if !r.barrier(link, r.plan.Network.Links[link].To).structural() {
			return whole
		}
	}
	for node := range r.sea {
		r.addTo(whole, node)
	}
	return whole
}

// islandOf pools the tanks that could supply a base if no link were full, closed or nominated.
func (r *residual) islandOf(base int) *pool {
	region := r.regionOf(base)
	if region.island == nil {
		region.island = &pool{}
		for _, node := range r.upstream(base, r.scratch, func(b Barrier, _ int) bool { return !b.structural() }) {
			r.addTo(region.island, node)
		}
	}
	return region.island
}

func (r *residual) hasLane(base int) bool {
	return slices.ContainsFunc(r.touching[base], func(link int) bool { return r.lane[link] >= 0 })
}
