package domain

import (
	"cmp"
	"math"
	"slices"
)

// residual is what one product could still do under a plan. Its nodes are the bases, then the sea.
// Its comments speak of a tank that is too low; with need -1, every arc is reversed.
type residual struct {
	plan     *Plan
	need     int     // +1 to find a lot for a tank, -1 to take one away
	sea      int     // the last node
	touching [][]int // links, by node
	tank     []int   // by node, or -1
	lane     []int   // by link, or -1

	regions         []*region // by node, once known
	whole           *pool
	inside, scratch *nodeSet
	route           []routeStep // by node, for priceMove
}

// region is the nodes from which a lot can reach a base, and the links that enter it.
type region struct {
	offer  int64 // the least strain at which one of its nodes gives up a lot
	cut    []cutLink
	island *pool
}

type cutLink struct {
	Obstacle
	offer int64 // the least strain behind it
}

// nodeSet is a set that empties in constant time, since each search needs a fresh one.
type nodeSet struct {
	marks []int
	mark  int
}

func newNodeSet(size int) *nodeSet   { return &nodeSet{marks: make([]int, size), mark: 1} }
func (s *nodeSet) clear()            { s.mark++ }
func (s *nodeSet) add(node int)      { s.marks[node] = s.mark }
func (s *nodeSet) has(node int) bool { return s.marks[node] == s.mark }

func (n *Network) linksByNode() [][]int {
	sea := len(n.Scenario.Bases)
	touching := make([][]int, sea+1)
	for i, link := range n.Links {
		from := link.From
		if from == Sea {
			from = sea
		}
		touching[from] = append(touching[from], i)
		touching[link.To] = append(touching[link.To], i)
	}
	return touching
}

func newResidual(p *Plan, touching [][]int, product, need int) *residual {
	n, nodes := p.Network, len(touching)
	r := &residual{plan: p, need: need, sea: nodes - 1, touching: touching,
		tank: slices.Repeat([]int{-1}, nodes), lane: slices.Repeat([]int{-1}, len(n.Links)),
		regions: make([]*region, nodes), inside: newNodeSet(nodes), scratch: newNodeSet(nodes)}
	for i := range n.Tanks {
		if n.Tanks[i].Product == product {
			r.tank[n.Tanks[i].Base] = i
		}
	}
	for i := range n.Lanes {
		if n.Lanes[i].Product == product {
			r.lane[n.Lanes[i].Link] = i
		}
	}
	return r
}

func (r *residual) farEnd(link, node int) int {
	l := &r.plan.Network.Links[link]
	switch {
	case l.To != node:
		return l.To
	case l.From == Sea:
		return r.sea
	}
	return l.From
}

// step is the change in a link's lots that brings one lot to a node.
func (r *residual) step(link, node int) int {
	if r.plan.Network.Links[link].To == node {
		return r.need
	}
	return -r.need
}

const open Barrier = ""

// structural reports whether the barrier is in how the network is built, not in this week's use of it.
func (b Barrier) structural() bool { return b == OneWay || b == NotCarried }

// barrier is what keeps a link from bringing one more lot to a node.
func (r *residual) barrier(link, node int) Barrier {
	n := r.plan.Network
	if n.Links[link].Foreign {
		return Border
	}
	if r.lane[link] < 0 {
		return NotCarried
	}
	lane := &n.Lanes[r.lane[link]]
	now := r.plan.Flows[r.lane[link]].Lots
	next := now + r.step(link, node)
	if next*(next-now) > 0 { // more pumping, not less
		switch way := direction(next); {
		case lane.Rate == [2]float64{}:
			return NotCarried
		case lane.Rate[way] == 0:
			return OneWay
		case n.Links[link].Hours == 0:
			return LinkClosed
		case lane.Physical.Distance(next-now) > 0:
			return LotTooLarge
		case lane.Physical.Distance(next) > 0, excess(r.occupationWith(link, next), 1) > 0:
			return LinkFull
		}
	}
	if lane.Allowed.Distance(next) > lane.Allowed.Distance(now) {
		return Nominated
	}
	if far := r.tank[r.farEnd(link, node)]; far >= 0 && n.Tanks[far].Foreign {
		return Border
	}
	return open
}

// occupationWith is a link's occupation if its lane carried so many lots.
func (r *residual) occupationWith(link, lots int) float64 {
	lane := &r.plan.Network.Lanes[r.lane[link]]
	return r.plan.Links[link].Occupation + lane.Occupation(lots) - lane.Occupation(r.plan.Flows[r.lane[link]].Lots)
}

// penaltyChange is what a change of inflow adds to a tank's shortage and squared deviation.
func (r *residual) penaltyChange(tank, change int) (shortage, squares int64) {
	t, stock := &r.plan.Network.Tanks[tank], &r.plan.Stocks[tank]
	deviation := t.Band.Distance(stock.Inflow + change)
	return int64(t.Physical.Distance(stock.Inflow+change) - stock.Shortage),
		int64(deviation-stock.Deviation) * int64(deviation+stock.Deviation)
}

// strain ranks how much worse off a tank is for a change of inflow, whatever the weights: any
// shortage outranks any deviation.
func (r *residual) strain(tank, change int) int64 {
	shortage, squares := r.penaltyChange(tank, change)
	return shortage<<60 + squares
}

const noOffer = math.MaxInt64

// offerOf is the strain at which a node gives up a lot. The sea has plenty, and another company may.
func (r *residual) offerOf(node int) int64 {
	if node == r.sea {
		return 0
	}
	if n := r.plan.Network; n.Owner != "" && n.Scenario.Bases[node].Owner != n.Owner {
		return 0
	}
	if r.tank[node] < 0 {
		return noOffer
	}
	return r.strain(r.tank[node], -r.need)
}

// upstream lists start and the nodes that lead to it over links that pass, and leaves them in seen.
func (r *residual) upstream(start int, seen *nodeSet, pass func(b Barrier, far int) bool) []int {
	seen.clear()
	seen.add(start)
	nodes := []int{start}
	for i := 0; i < len(nodes); i++ {
		if nodes[i] == r.sea {
			continue
		}
		for _, link := range r.touching[nodes[i]] {
			if far := r.farEnd(link, nodes[i]); !seen.has(far) && pass(r.barrier(link, nodes[i]), far) {
				seen.add(far)
				nodes = append(nodes, far)
			}
		}
	}
	return nodes
}

func (r *residual) regionOf(base int) *region {
	if r.regions[base] != nil {
		return r.regions[base]
	}
	region := &region{offer: noOffer}
	nodes := r.upstream(base, r.inside, func(b Barrier, _ int) bool { return b == open })
	for _, node := range nodes {
		region.offer = min(region.offer, r.offerOf(node))
	}
	if region.offer > 0 { // otherwise it has a donor for any tank, and the cut is never asked for
		region.cut = r.cutAround(nodes)
	}
	// Bases that can also receive from this one have the same region.
	r.regions[base] = region
	for queue := []int{base}; len(queue) > 0; queue = queue[1:] {
		for _, link := range r.touching[queue[0]] {
			far := r.farEnd(link, queue[0])
			if far != r.sea && r.inside.has(far) && r.regions[far] == nil && r.barrier(link, far) == open {
				r.regions[far] = region
				queue = append(queue, far)
			}
		}
	}
	return region
}

// cutAround lists the links that enter the nodes of r.inside, the least available first, since
// maintenance is the likeliest news.
func (r *residual) cutAround(nodes []int) []cutLink {
	var cut []cutLink
	for _, node := range nodes {
		for _, link := range r.touching[node] {
			if far := r.farEnd(link, node); !r.inside.has(far) {
				barrier := r.barrier(link, node)
				cut = append(cut, cutLink{Obstacle{link, r.lane[link], barrier}, r.offerBehind(far, barrier)})
			}
		}
	}
	links := r.plan.Network.Links
	slices.SortFunc(cut, func(a, b cutLink) int {
		return cmp.Or(cmp.Compare(links[a.Link].Availability, links[b.Link].Availability), a.Link-b.Link)
	})
	return cut
}

// offerBehind is the best offer that could come through a barrier, from outside r.inside, if
// barriers of its sort were lifted.
func (r *residual) offerBehind(start int, barrier Barrier) int64 {
	if barrier == Border {
		return 0
	}
	offer := r.offerOf(start)
	r.upstream(start, r.scratch, func(b Barrier, far int) bool {
		if offer <= 0 || r.inside.has(far) || b.structural() && !barrier.structural() {
			return false
		}
		if offer = min(offer, r.offerOf(far)); b == Border {
			offer = 0
		}
		return true
	})
	return offer
}

// obstacles are the links of the cut, structural or not, that hide a donor.
func (g *region) obstacles(relief int64, structural bool) []Obstacle {
	var found []Obstacle
	for _, link := range g.cut {
		if link.offer < relief && link.Barrier.structural() == structural {
			found = append(found, link.Obstacle)
		}
	}
	return found
}
