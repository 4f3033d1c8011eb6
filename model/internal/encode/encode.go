// Package encode states what is left of a planning problem as a generic DCOP.
//
// As in the paper, a link has a variable for each product's lots, and a base has one for each
// product's final inventory. A link's last variable evaluates its occupation, and the inventory
// variable, which follows all of its tank's lanes, evaluates volume conservation. So every cost
// function stays with its owner; the others learn only scopes and the sizes of domains.
//
// With prices, each cost is an agent's remainder above its priced minimum, and is charged as early
// as it can be: after each lane, the least remainder that the other lanes' ranges still allow. A
// base does that through one-valued pseudo-agents, one after each of a tank's lanes. The last stands
// for the final inventory, whose best value follows from the flows.
package encode

import (
	"fmt"
	"math"

	"github.com/pipeplan/pipeplan/model/internal/part"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

// Choices are how to encode.
type Choices struct {
	Box         part.Box  // shared across borders
	Centre      []float64 // by lane, shared across borders: where an alternating order starts
	Prices      []float64 // by tank slot; nil for the paper's model
	Alternating bool
	Order       Order
}

// Encoding is a DCOP whose objective, plus Offset, is the plan's.
type Encoding struct {
	Problem  dcop.Problem
	Priority []int // the variables, highest first
	Hosts    []int // by variable: the process that runs it
	Offset   float64
	Values   float64 // in all domains together

	part *part.Part
	Choices
	variables []int // by lane of the part: its variable, or −1 if it has one value
}

// New encodes the plans within a box. All processes call it together.
func New(p *part.Part, choices Choices) *Encoding {
	e := &Encoding{part: p, Choices: choices, variables: make([]int, len(p.Lanes))}
	o := e.shareOutline()
	lanes := map[int]int{}
	for i, index := range p.LaneIndex {
		lanes[p.LaneID(index)], e.variables[i] = i, -1
	}
	tanks := map[int]int{}
	for i := range p.Tanks {
		tanks[e.tankID(i)] = i
	}
	// By link or tank of the part: its lanes that have a variable so far, in order.
	linkLanes, tankLanes := make([][]int, len(p.Links)), make([][]part.End, len(p.Tanks))
	for _, v := range o.arrange(choices.Order, choices.Prices != nil) {
		variable := e.addVariable(o, v)
		if v.lane < 0 {
			e.addTankCost(o, v, variable, tanks, tankLanes)
			continue
		}
		o.lanes[v.lane].variable = variable
		lane, known := lanes[o.lanes[v.lane].id]
		if known {
			e.variables[lane] = variable
			for _, slot := range [2]int32{p.Lanes[lane].From, p.Lanes[lane].To} {
				if int(slot) < len(p.Tanks) {
					tankLanes[slot] = append(tankLanes[slot], p.EndAt(slot, lane))
				}
			}
		}
		var cost func([]int) float64
		if known && lane < p.OwnLanes {
			link := p.Lanes[lane].Link
			linkLanes[link] = append(linkLanes[link], lane)
			cost = e.linkCost(p.Links[link], linkLanes[link])
		}
		e.addConstraint(o.scope(o.lanes[v.lane].link), cost)
	}
	return e
}

var zero float64

func (e *Encoding) addConstraint(scope []int, cost func([]int) float64) {
	e.Problem.Constraints = append(e.Problem.Constraints, dcop.Constraint{Scope: scope, Cost: cost, Best: &zero})
}

func (e *Encoding) addVariable(o *outline, v slot) int {
	scenario, index := e.part.Network.Scenario, len(e.Problem.Variables)
	products := len(scenario.Products)
	var id int
	var agent, owner string
	variable := dcop.Variable{Size: 1}
	if v.lane >= 0 {
		id, variable.Size = o.lanes[v.lane].id, o.lanes[v.lane].size
		link := &e.part.Network.Links[id/products]
		agent, owner = "link "+link.Name, link.Owner
	} else {
		id, variable.Size = o.groups[v.tank].id, o.groups[v.tank].size
		agent, owner = "base "+scenario.Bases[id/products].Name, scenario.Bases[id/products].Owner
	}
	variable.Agent, variable.Name = agent, fmt.Sprintf("%s/%s#%d", agent, scenario.Products[id%products].Name, index)
	e.Problem.Variables = append(e.Problem.Variables, variable)
	e.Priority, e.Hosts = append(e.Priority, index), append(e.Hosts, e.part.Host(owner))
	e.Values += float64(variable.Size)
	return index
}

func (e *Encoding) addTankCost(o *outline, v slot, variable int, tanks map[int]int, tankLanes [][]part.End) {
	var cost func([]int) float64
	if tank, ours := tanks[o.groups[v.tank].id]; ours && e.Prices != nil {
		cost = e.tankRemainder(tank, tankLanes[tank])
	} else if ours {
		cost = e.conservation(tank, tankLanes[tank])
	}
	e.addConstraint(append(o.scope(v.tank), variable), cost)
}

func (e *Encoding) tankID(tank int) int {
	t := &e.part.Network.Tanks[e.part.TankIndex[tank]]
	return t.Base*len(e.part.Network.Scenario.Products) + t.Product
}

// Flows decodes an assignment.
func (e *Encoding) Flows(assignment []int) []float64 {
	flows := make([]float64, len(e.variables))
	for lane, variable := range e.variables {
		if flows[lane] = e.Box.Low[lane]; variable >= 0 {
			flows[lane] = e.lots(lane, assignment[variable])
		}
	}
	return flows
}

// lots is the meaning of a lane's value.
func (e *Encoding) lots(lane, value int) float64 {
	return e.valueAt(value, e.Box.Low[lane], e.Box.High[lane], e.Centre[lane])
}

// valueAt lists the whole numbers from low to high. Alternating, they go centre, +1, −1, +2, −2
// and so on, and along the longer side once the shorter has run out.
func (e *Encoding) valueAt(index int, low, high, centre float64) float64 {
	i := float64(index)
	if !e.Alternating {
		return low + i
	}
	centre = min(max(math.Round(centre), low), high)
	switch below, above := centre-low, high-centre; {
	case i > 2*below && above > below:
		return low + i
	case i > 2*above:
		return high - i
	case index%2 == 1:
		return centre + (i+1)/2
	}
	return centre - i/2
}
