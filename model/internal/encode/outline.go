package encode

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model/internal/part"
)

// outline is what all processes know of the problem: which lanes are undecided, and how many values
// each variable has. The scopes follow from the public network.
type outline struct {
	lanes  []openLane
	groups []group
}

type openLane struct {
	id, size int
	link     int   // its link's group
	tanks    []int // its tanks' groups
	variable int   // −1 until it has one
}

// group is the undecided lanes of one link or one tank.
type group struct {
	tank     bool
	id, size int // of a tank, and of its inventory variable
	lanes    []int
}

// shareOutline has every process publish its share of the offset, then an id and a size for each of
// its variables: lanes as they are, and tanks with the id negated.
func (e *Encoding) shareOutline() *outline {
	p, box := e.part, e.Box
	list := []float64{p.Stranded}
	var knapsack part.Knapsack
	for _, link := range p.Links {
		list[0] += e.linkFloor(&knapsack, link, box.Low[link.First:], box.High[link.First:], e.earnings(link))
		for i := link.First; i < link.End; i++ {
			if box.Low[i] < box.High[i] {
				list = append(list, float64(p.LaneID(p.LaneIndex[i])), box.High[i]-box.Low[i]+1)
			}
		}
	}
	for i, t := range p.Tanks {
		least, most := p.Reach(i, box)
		if least == most || e.Prices != nil {
			list[0] += e.tankFloor(i)(least, most)
		} else {
			list = append(list, -1-float64(e.tankID(i)), t.High-t.Low+1)
		}
	}
	network := p.Network
	products := len(network.Scenario.Products)
	o, groups := &outline{}, map[[2]int]int{}
	groupOf := func(tank bool, id int) int {
		key := [2]int{id}
		if tank {
			key[1] = 1
		}
		if _, found := groups[key]; !found {
			groups[key], o.groups = len(o.groups), append(o.groups, group{tank: tank, id: id, size: 1})
		}
		return groups[key]
	}
	for peer, list := range p.Gather(list) {
		if len(list)%2 != 1 {
			p.Malformed(peer)
		}
		e.Offset += list[0]
		for list = list[1:]; len(list) > 0; list = list[2:] {
			id, size := int(list[0]), int(min(list[1], math.MaxInt32))
			if size < 1 || id >= len(network.Links)*products || id < -len(network.Scenario.Bases)*products {
				p.Malformed(peer)
			}
			if id < 0 {
				tank := groupOf(true, -1-id)
				o.groups[tank].size = size
				continue
			}
			link := &network.Links[id/products]
			lane := openLane{id: id, size: size, link: groupOf(false, id/products), variable: -1}
			for _, base := range [2]int{link.From, link.To} {
				if base != domain.Sea {
					lane.tanks = append(lane.tanks, groupOf(true, base*products+id%products))
				}
			}
			for _, g := range lane.groups() {
				o.groups[g].lanes = append(o.groups[g].lanes, len(o.lanes))
			}
			o.lanes = append(o.lanes, lane)
		}
	}
	return o
}

func (l *openLane) groups() []int { return append([]int{l.link}, l.tanks...) }

// scope lists the variables that a group's lanes have so far, in the order in which they got them.
func (o *outline) scope(group int) []int {
	scope := make([]int, 0, len(o.groups[group].lanes)+1)
	for _, lane := range o.groups[group].lanes {
		if variable := o.lanes[lane].variable; variable >= 0 {
			scope = append(scope, variable)
		}
	}
	slices.Sort(scope)
	return scope
}
