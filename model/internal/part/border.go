package part

import (
	"context"
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/solver"
)

// Route is a way that values cross a border.
type Route int

// A route and its opposite differ in the lowest bit: what leaves by one arrives by the other.
const (
	LanesOut  Route = iota // from our links to the companies whose tanks they touch
	LanesBack              // from our tanks to other companies' links
	TanksOut               // from our tanks to the companies whose links touch them
	TanksBack              // from our links to other companies' tanks
)

// border lists the lanes or tank slots shared with one company, by route, in an order that both know.
type border [4][]int32

// New places a network's agents. With peers, the network is one company's view, and owners names
// the companies in the order of their numbers. The run is asked to stop when ctx ends.
func New(ctx context.Context, network *domain.Network, peers solver.Peers, owners []string) *Part {
	p := &Part{Network: network, Weights: network.Weights, Limit: network.Scenario.Settings.OccupationLimit}
	p.post = &post{ctx: ctx, peers: peers, owners: owners}
	open := make([]bool, len(network.Lanes))
	for i := range open {
		open[i] = network.Lanes[i].Allowed != domain.Range{}
	}
	if !p.Alone() {
		p.learnOpenLanes(open)
	}
	p.place(open)
	return p
}

// Host is the number of the process that runs a company's agents.
func (p *Part) Host(owner string) int {
	if p.Alone() {
		return 0
	}
	return slices.Index(p.owners, owner)
}

// crossings visits, in the public order of links and products, each end of a lane whose link and
// tank have different owners, one of them ours.
func (p *Part) crossings(visit func(peer int, ourLink bool, lane, tank int)) {
	n := p.Network
	for _, link := range n.Links {
		for i := link.First; i < link.End; i++ {
			for _, tank := range [2]int{n.Lanes[i].From, n.Lanes[i].To} {
				switch {
				case tank == domain.Sea || link.Foreign == n.Tanks[tank].Foreign:
				case link.Foreign:
					visit(p.Host(link.Owner), false, i, tank)
				default:
					visit(p.Host(n.Scenario.Bases[n.Tanks[tank].Base].Owner), true, i, tank)
				}
			}
		}
	}
}

// LaneID names one of the network's lanes in terms that every company shares.
func (p *Part) LaneID(index int) int {
	lane := &p.Network.Lanes[index]
	return lane.Link*len(p.Network.Scenario.Products) + lane.Product
}

// learnOpenLanes has each link tell the bases at its ends which products it can carry.
func (p *Part) learnOpenLanes(open []bool) {
	out := make([][]float64, len(p.owners))
	p.crossings(func(peer int, ourLink bool, lane, _ int) {
		if ourLink && open[lane] {
			out[peer] = append(out[peer], float64(p.LaneID(lane)))
		}
	})
	told := map[[2]int]bool{}
	for peer, ids := range p.swap(out) {
		for _, id := range ids {
			told[[2]int{peer, int(id)}] = true
		}
	}
	p.crossings(func(peer int, ourLink bool, lane, _ int) {
		if !ourLink {
			open[lane] = told[[2]int{peer, p.LaneID(lane)}]
		}
	})
}

func (p *Part) drawBorders() {
	lanes := make(map[int]int32, len(p.LaneIndex))
	for i, index := range p.LaneIndex {
		lanes[index] = int32(i)
	}
	slots := make(map[int]int32, len(p.TankIndex))
	for i, index := range p.TankIndex {
		slots[index] = int32(i)
	}
	p.borders = make([][]border, len(p.Network.Scenario.Products)+1)
	for i := range p.borders {
		p.borders[i] = make([]border, len(p.owners))
	}
	listed := map[[4]int]bool{}
	p.crossings(func(peer int, ourLink bool, index, tank int) {
		lane, open := lanes[index]
		if !open {
			return
		}
		if peer < 0 {
			p.Fail(fmt.Errorf("link %s: it and the bases at its ends each need an owner", p.Network.Links[p.Network.Lanes[index].Link].Name))
		}
		add := func(route Route, at int32) {
			if key := [4]int{peer, int(route), int(at)}; !listed[key] {
				listed[key] = true
				for _, product := range [2]int{0, p.Network.Lanes[index].Product + 1} {
					p.borders[product][peer][route] = append(p.borders[product][peer][route], at)
				}
			}
		}
		if ourLink {
			add(LanesOut, lane)
			add(TanksBack, slots[tank])
		} else {
			add(LanesBack, lane)
			add(TanksOut, slots[tank])
		}
	})
}
